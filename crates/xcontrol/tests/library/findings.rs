//! Inputs with which fuzzing or a long property run once broke an invariant.

use xcontrol::{Document, LineKind};

use crate::invariants::{hold_for_file, hold_for_job};

/// Each with the choice of target and file name.
const FILES: &[(&[u8], usize)] = &[
    (b"<number>:", 10),
    (b"$cons\ntoms=s\xad", 255),
    (b"$set\nchrg \x7f", 112),
    (b"$dock\n maxgen\n", 1),
    (b"a # b\r   \n$end", 2),
    (b"```xcontrol\n$sa\rerand\n```\n", 40),
];

const SCRIPTS: &[&str] = &[
    "xtb m.xyz -- in.inp\n",
    "xtb m.xyz -- < in.inp\n",
    "xtb m.xy \"\0\0\0in.inp -p-ott 1\nxtb m.xyz -I in.inp xyz -I in.inp --fscal 1",
    "xtb m.xyz -I in.inp --c > out`m.xyz -",
    "cat >'a <<E'\n$md\n time=x\na <<Ed\n$md\n",
];

#[test]
fn invariants_hold() {
    SCRIPTS.iter().for_each(|script| hold_for_job(script, 0));
    FILES.iter().for_each(|&(bytes, choice)| hold_for_file(bytes, choice));
}

#[test]
fn an_edit_that_starts_on_a_blank_line_reaches_the_lines_below() {
    let mut document = Document::parse("$scc\n a\n=600\n temp=600\n$cmd\n");
    document.edit(14..15, "\n1-3").unwrap();
    assert_eq!(document.line(4).unwrap().kind(), LineKind::Option);
}

#[test]
fn the_example_for_an_old_charge_leaves_out_the_bad_value() {
    let found = xcontrol::check("$set\n chrg x\n$end\n");
    assert!(found.iter().any(|found| found.message.ends_with("as in `chrg 2`.")), "{found:?}");
}

#[test]
fn a_soft_hyphen_in_front_of_a_file_name_is_removed() {
    let mended = crate::fixed("$write\n gridfile=\u{ad}f\n$end", xcontrol::Fixes::Safe);
    assert_eq!(mended, "$write\n gridfile=f\n$end");
}

#[test]
fn completion_inside_a_character_of_a_script_starts_in_front_of_it() {
    let script = xcontrol::Source::new("job.sh", "xtb m.xyz > Å").unwrap();
    let items = xcontrol::Checker::new().complete_in_script(&script, 13);
    assert_eq!(items[0].span, 12..12);
}

#[test]
fn guesses_do_not_eat_the_words_before_a_bare_input_flag() {
    let script = xcontrol::Source::new("job.sh", "xtb a.txt b c.xm d -I --opt\n").unwrap();
    let mended = xcontrol::Checker::new().fix(&script, xcontrol::Fixes::All).source;
    assert_eq!(mended.text(), script.text());
}

#[test]
fn no_option_makes_any_target_panic() {
    for group in xcontrol::Schema::default().instructions() {
        for (option, choice) in group.options().iter().flat_map(|it| (0..6).map(move |at| (it, at)))
        {
            let key = option.key();
            let text = format!("${}\n {key}=x\n {key}: x\n$end\n {key} x\n", group.name());
            hold_for_file(text.as_bytes(), choice);
        }
    }
}

#[test]
fn a_run_of_carriage_returns_goes_at_once() {
    let text = format!("xtb m.xyz{}\n", "\r".repeat(100));
    let script = xcontrol::Source::new("job.sh", text).unwrap();
    let mended = xcontrol::Checker::new().fix(&script, xcontrol::Fixes::Safe);
    assert_eq!((mended.source.text(), mended.count), ("xtb m.xyz\n", 1));
}

#[test]
fn the_advice_for_the_input_flag_of_crest_is_a_spelling_that_it_takes() {
    for (wrong, right) in [("--i", "-i"), ("i", "-i"), ("-input", "--input")] {
        let script = |flag: &str| format!("crest m.xyz {flag} run.toml\n");
        let source = xcontrol::Source::new("job.sh", script(wrong)).unwrap();
        let mended = xcontrol::Checker::new().fix(&source, xcontrol::Fixes::Safe);
        assert_eq!((mended.source.text(), mended.remaining.len()), (&*script(right), 0));
    }
}
