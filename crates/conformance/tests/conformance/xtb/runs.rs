//! What only a whole run of xtb can show.

use std::fs;

use xcontrol::ide::SNIPPETS;
use xcontrol::{Checker, Diagnostic, Target};

use super::ask;
use crate::programs::{Program, XTB};
use crate::{ETHANOL, is_alarm, mutations, recommended};

/// conda-forge's 6.6.1 crashes with the default optimiser, whatever the input.
fn working_optimiser(program: &Program) -> &'static str {
    if program.target == Target::V6_6 { "$opt\n engine=lbfgs\n" } else { "" }
}

#[test]
#[ignore = "needs xtb"]
fn what_xtb_writes_raises_no_alarm() {
    // Most builds do crash on the atom list that it writes for a wall, and one input has no `kpush`.
    let is_false_alarm = |found: &Diagnostic| {
        is_alarm(found)
            && ["on a wall with several", "without `kpush`"]
                .iter()
                .all(|text| !found.message.contains(text))
    };
    for program in &XTB {
        let target = program.name;
        for input in mutations::valid_files().chain(["$end\n".to_owned()]) {
            let written = ask::copy(program, input.as_bytes()).unwrap();
            for checker in [Checker::new(), Checker::new().with_target(program.target)] {
                let alarms: Vec<_> = checker
                    .check(&checker.parse(&written))
                    .into_iter()
                    .filter(is_false_alarm)
                    .collect();
                assert!(alarms.is_empty(), "{target}, from {input}: {alarms:#?}");
            }
        }
    }
}

#[test]
#[ignore = "needs xtb"]
fn snippets_run() {
    for (program, snippet) in
        XTB.iter().flat_map(|program| SNIPPETS.iter().map(move |snippet| (program, snippet)))
    {
        let flags = snippet
            .description
            .split_once('(')
            .map_or("--sp", |(_, flags)| flags.trim_end_matches(')'));
        let flags = flags.replace("FILE", "product.xyz");
        let run = ask::run(
            program,
            format!("$samerand\n{}{}", working_optimiser(program), snippet.text()).as_bytes(),
            &flags.split(' ').collect::<Vec<_>>(),
        );
        let is_quiet =
            !["[WARNING]", "[ERROR]", "NaN"].iter().any(|word| run.output.contains(word));
        assert!(run.succeeded && is_quiet, "{}, {}: {}", program.name, snippet.name, run.output);
    }
}

/// How far atom 1 gets in Å, though `$fix` names it.
fn drift(program: &Program, more: &str, flag: &str, result: &str) -> f64 {
    let run = ask::run(program, format!("$fix\n atoms: 1-3\n{more}").as_bytes(), &[flag]);
    let frames = fs::read_to_string(run.folder.path().join(result)).unwrap();
    let lines: Vec<_> = frames.lines().collect();
    let last = &lines[lines.len() - ETHANOL.lines().count()..];
    let position = |row: &str| -> Vec<f64> {
        row.split_whitespace().skip(1).map(|x| x.parse().unwrap()).collect()
    };
    let [before, after] = [ETHANOL.lines().nth(2).unwrap(), last[2]].map(position);
    before.iter().zip(after).map(|(before, after)| (before - after).powi(2)).sum::<f64>().sqrt()
}

#[test]
#[ignore = "needs xtb"]
fn what_the_project_recommends_runs() {
    for program in &XTB {
        let checker = program.checker();
        let is_for_it = |text: &&String| {
            !text.contains("target=crest")
                && !checker.check(&checker.parse(*text)).iter().any(is_alarm)
        };
        for text in recommended().iter().filter(is_for_it) {
            let run = ask::run(program, text.as_bytes(), &["--sp"]);
            assert!(
                run.succeeded && !run.output.contains("[ERROR]"),
                "{}, {text}: {}",
                program.name,
                run.output
            );
        }
    }
}

#[test]
#[ignore = "needs xtb"]
fn the_default_optimiser_crashes_where_a_trap_is_reported() {
    for program in XTB.iter().filter(|program| program.name.ends_with("conda")) {
        let (input, checker) = ("$opt\n maxcycle=50\n$end\n", program.checker());
        let runs = ask::run(program, input.as_bytes(), &["--opt"]).succeeded;
        assert_eq!(runs, checker.check(&checker.parse(input)).is_empty(), "{}", program.name);
    }
}

#[test]
#[ignore = "needs xtb"]
fn fixed_atoms_move_where_the_traps_say() {
    for program in &XTB {
        let (target, checker) = (program.name, program.checker());
        let drifts = drift(program, working_optimiser(program), "--opt", "xtbopt.xyz") > 1e-4;
        assert_eq!(
            drifts,
            !checker.check(&checker.parse("$fix\n atoms: 1-3\n$end\n")).is_empty(),
            "{target}"
        );
        assert!(
            drift(program, "$opt\n engine=inertial\n", "--opt", "xtbopt.xyz") < 1e-4,
            "{target}"
        );
        assert!(
            drift(program, "$samerand\n$md\n time=0.2\n", "--md", "xtb.trj") > 1e-2,
            "{target}"
        );
    }
}

#[test]
#[ignore = "needs xtb"]
fn masses_count_where_no_trap_is_reported() {
    for program in &XTB {
        let target = program.name;
        let energy = |input: &str| {
            let output = ask::run(program, input.as_bytes(), &["--hess"]).output;
            let line = output.lines().find(|line| line.contains("zero point energy")).unwrap();
            line.split_whitespace().find_map(|word| word.parse::<f64>().ok()).unwrap()
        };
        let heavy = "$hess\n element mass: H,2.014\n$end\n";
        let checker = Checker::new().with_target(program.target);
        let is_used = (energy(heavy) - energy("$end\n")).abs() > 1e-3;
        assert_eq!(is_used, checker.check(&checker.parse(heavy)).is_empty(), "{target}");
    }
}
