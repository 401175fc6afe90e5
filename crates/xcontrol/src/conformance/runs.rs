//! What only a whole run of xtb can show.

use std::fs;

use super::{BUILDS, ETHANOL, is_alarm, mutations, xtb};
use crate::ide::SNIPPETS;
use crate::{Checker, Diagnostic, Geometry, Target};

#[test]
#[ignore = "needs xtb"]
fn what_xtb_writes_raises_no_alarm() {
    // xtb 6.5.1 does crash on the atom list that it writes for a wall.
    let is_false_alarm =
        |found: &Diagnostic| is_alarm(found) && !found.message.starts_with("xtb 6.5.1 can crash");
    for target in BUILDS {
        for input in mutations::valid_files().chain(["$end\n".to_owned()]) {
            let written = xtb::copy(target, input.as_bytes()).unwrap();
            for checker in [Checker::new(), Checker::new().with_target(target)] {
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
    for (target, snippet) in
        BUILDS.into_iter().flat_map(|target| SNIPPETS.iter().map(move |snippet| (target, snippet)))
    {
        let flags = snippet
            .description
            .split_once('(')
            .map_or("--sp", |(_, flags)| flags.trim_end_matches(')'));
        let flags = flags.replace("FILE", "product.xyz");
        let run = xtb::run(
            target,
            format!("$samerand\n{}", snippet.text()).as_bytes(),
            &flags.split(' ').collect::<Vec<_>>(),
        );
        let is_quiet =
            !["[WARNING]", "[ERROR]", "NaN"].iter().any(|word| run.output.contains(word));
        assert!(run.succeeded && is_quiet, "{target}, {}: {}", snippet.name, run.output);
    }
}

/// How far atom 1 gets in Å, though `$fix` names it.
fn drift(target: Target, more: &str, flag: &str, result: &str) -> f64 {
    let run = xtb::run(target, format!("$fix\n atoms: 1-3\n{more}").as_bytes(), &[flag]);
    let frames = fs::read_to_string(run.folder.path().join(result)).unwrap();
    let lines: Vec<_> = frames.lines().collect();
    let last = lines[lines.len() - ETHANOL.lines().count()..].join("\n");
    let [before, after] =
        [ETHANOL, &last].map(|text| Geometry::parse("", text).unwrap().atoms[0].position);
    crate::geometry::distance(before, after)
}

#[test]
#[ignore = "needs xtb"]
fn fixed_atoms_move_where_the_traps_say() {
    for target in BUILDS {
        let drifts = drift(target, "", "--opt", "xtbopt.xyz") > 1e-4;
        assert_eq!(drifts, target.dialect().fixed_atoms_drift, "{target}");
        assert!(
            drift(target, "$opt\n engine=inertial\n", "--opt", "xtbopt.xyz") < 1e-4,
            "{target}"
        );
        assert!(drift(target, "$samerand\n$md\n time=0.2\n", "--md", "xtb.trj") > 1e-2, "{target}");
    }
}

#[test]
#[ignore = "needs xtb"]
fn masses_count_where_no_trap_is_reported() {
    for target in BUILDS {
        let energy = |input: &str| {
            let output = xtb::run(target, input.as_bytes(), &["--hess"]).output;
            let line = output.lines().find(|line| line.contains("zero point energy")).unwrap();
            line.split_whitespace().find_map(|word| word.parse::<f64>().ok()).unwrap()
        };
        let heavy = "$hess\n element mass: H,2.014\n$end\n";
        let checker = Checker::new().with_target(target);
        let is_used = (energy(heavy) - energy("$end\n")).abs() > 1e-3;
        assert_eq!(is_used, checker.check(&checker.parse(heavy)).is_empty(), "{target}");
    }
}
