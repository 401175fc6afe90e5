//! Faults that people have reported in public.

use std::fs;

use crate::{alarms_in, data, with_ethanol, with_files};

#[test]
fn each_case_is_reported_and_its_mended_form_is_not() {
    let table = fs::read_to_string(data("cases/expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, lines, least, flags, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let checker = match flags.split_once(' ') {
            Some(("--target", target)) => with_files().with_target(target.parse().unwrap()),
            Some(_) => with_ethanol(),
            None => with_files(),
        };
        let read = |suffix: &str| fs::read_to_string(data(&format!("cases/{name}{suffix}")));
        let (first, last) = lines.split_once('-').unwrap_or((lines, lines));
        let lines = first.parse::<usize>().unwrap()..=last.parse().unwrap();
        let least =
            if least == "info" { xcontrol::Severity::Info } else { xcontrol::Severity::Warning };
        let found = checker.check(&checker.parse(read(".inp").unwrap()));
        assert!(
            found
                .iter()
                .any(|found| lines.contains(&(found.range.start.line + 1))
                    && found.severity >= least),
            "{name}"
        );
        if let Ok(mended) = read(".fixed.inp") {
            assert_eq!(alarms_in(&checker, &mended), [], "{name}");
        }
    }
}
