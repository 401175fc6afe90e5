//! What CREST's readers lead to beyond the conformance suite: rules, fixes and comments.

use xcontrol::{Checker, Document, Fixes, SourceKind, Target, detect};

use crate::{alarms, alarms_in, source, with_ethanol};

const BLOCKS: &str = "$constrain\n distance: 1,2,auto\n distance: 2,3,auto\n angle: 1,2,3,auto\n\
    $wall\n sphere: auto,all\n$metadyn\n atoms: 4-9\n";

fn crest() -> Checker {
    with_ethanol().with_target(Target::Crest)
}

fn mended(checker: &Checker, text: &str) -> String {
    let fixed = checker.fix(&source("a.inp", text), Fixes::Safe);
    assert_eq!(alarms(&fixed.remaining), [], "{}", fixed.source.text());
    fixed.source.into_text()
}

#[test]
fn each_block_has_its_own_settings_and_the_last_one_wins() {
    let text = "$constrain\n Force Constant=0.1\n force constant=0.2\n bond: 1,2,1.5\n\
        $constrain\n bondrange: 1, 3, 2.2, 2.6\n$end\n";
    assert_eq!(alarms_in(&crest(), text), [(2, "duplicate-option")]);
    let settings = crest().explain(&Document::parse(text)).settings;
    assert_eq!(
        settings.iter().map(|setting| &*setting.value).collect::<Vec<_>>(),
        ["0.2", "1,2,1.5", "1,3,2.2,2.6"]
    );
    assert!(xcontrol::check(text).iter().any(|found| found.message.contains("--target crest")));
}

#[test]
fn comments_on_top_move_to_where_they_still_count() {
    let text = format!(
        "# xcontrol: target=crest\r\n# xcontrol: ignore=known-trap\r\n{}",
        BLOCKS.replace('\n', "\r\n")
    );
    let moved = mended(&Checker::new(), &text);
    assert!(moved.starts_with("$constrain  # xcontrol: ignore=known-trap\r\n"), "{moved}");
    assert!(moved.ends_with(" atoms: 4-9\r\n$end\r\n# xcontrol: target=crest\r\n"), "{moved}");
}

#[test]
fn repeated_blocks_keep_their_settings_when_they_are_mended() {
    let block =
        |stiffness| format!("$constrain\n force constant={stiffness}\n distance: 1,2,auto\n");
    let text = [1, 2, 3].map(block).concat() + "$end\n";
    assert_eq!(alarms_in(&crest(), &text), [(4, "crest-layout")]);
    let settings = |text: &str| crest().explain(&Document::parse(text)).settings;
    assert_eq!(settings(&mended(&crest(), &text)), settings(&text));
}

#[test]
fn one_cause_of_an_overrun_gives_one_diagnostic() {
    assert_eq!(
        alarms_in(&crest(), &format!("\u{FEFF}{BLOCKS}$end\n")),
        [(1, "unreadable-encoding")]
    );
    assert_eq!(alarms_in(&crest(), &BLOCKS.replacen("\n", "\n\n", 1)), [(2, "crest-layout")]);
}

#[test]
fn crest2_reads_like_xtb_but_from_the_copy() {
    let crest2 = with_ethanol().with_target(Target::Crest2);
    assert_eq!(
        alarms_in(&crest2, "  $wall\n potential=logfermi\n temp=600.0\n sphere: 9,all\n$end\n"),
        []
    );
    assert_eq!(alarms_in(&crest2, "$constrain\n bond: 1,2,1.5\n$end\n"), [(2, "crest-only")]);
    assert_eq!(
        alarms_in(&crest2, "$fix\n atoms: 1\n$constrain\n\n atoms: 2,3\n"),
        [(4, "crest-layout")]
    );
    let long = format!("$fix\n   atoms: {}2\n$end\n", "1,".repeat(70));
    assert_eq!(
        (alarms_in(&crest2, &long), alarms_in(&crest(), &long)),
        (vec![(2, "line-too-long")], vec![])
    );
}

#[test]
fn an_escape_in_a_here_document_is_no_indentation() {
    let script =
        |indent| format!("#!/bin/sh\ncat > c.inp << EOF\n{indent}\\$fix\n atoms: 1\n\\$end\nEOF\n");
    let found = |indent| alarms(&crest().check_source(&source("job.sh", script(indent))));
    assert_eq!((found(""), found("  ")), (vec![], vec![(3, "malformed-header")]));
}

#[test]
fn a_rule_is_ignored_where_the_comment_does_no_harm() {
    let checker = Checker::new();
    let document = Document::parse(format!("$chrg 1.0\n{BLOCKS}$end\n"));
    let fix = checker.suppression(&document, &checker.check(&document)[0]).unwrap();
    assert_eq!(fix.edits[0].new_text, "  # xcontrol: ignore=compiler-dependent");
}

#[test]
fn the_formatter_leaves_the_spaces_that_crest_heeds() {
    let document = Document::parse("  $fix\n   atoms: 1\n$metadyn\n   atoms:1-3\n$end\n");
    assert_eq!(crest().format(&document).edits, []);
    assert_eq!(Checker::new().format(&document).edits.len(), 2);
}

#[test]
fn its_toml_input_is_named_as_such() {
    let text = "input = \"m.xyz\"\n[[calculation.level]]\nmethod = \"gfnff\"\n";
    for name in ["input.toml", "crest.inp", ""] {
        assert_eq!(detect(name, text), SourceKind::Foreign("CREST's TOML input"), "{name}");
    }
}
