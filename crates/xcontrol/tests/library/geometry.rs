//! Molecules as chemists' programs write them.

use xcontrol::{Checker, Document, Fixes, Geometry, Severity};

use crate::{alarms_in, source, with_ethanol};

pub const WATERS: &[&str] = &[
    include_str!("../data/waters/plain.xyz"),
    include_str!("../data/waters/odd.xyz"),
    include_str!("../data/waters/bohr.coord"),
    include_str!("../data/waters/angstrom.coord"),
    include_str!("../data/waters/v2000.sdf"),
    include_str!("../data/waters/v3000.mol"),
    include_str!("../data/waters/models.pdb"),
];

#[test]
fn every_format_gives_the_same_molecule() {
    for text in WATERS {
        let water = Geometry::parse("water", text).unwrap();
        assert_eq!(water.atom_count(), 3, "{text}");
        let lines = Checker::new()
            .with_geometry(water)
            .explain(&Document::parse("$constrain\n distance: 1,2,1\n angle: 2,1,3,95"))
            .lines;
        assert!(lines[1].detail.starts_with("O1-H2, now 0.960 Å"), "{text}: {lines:?}");
        assert!(lines[2].detail.starts_with("H2-O1-H3, now 90.0°"), "{text}: {lines:?}");
    }
}

#[test]
fn a_broken_geometry_names_its_line() {
    let cases = [
        ("2\n\nH 0 0 0\nH 0 0 x\n", "a.xyz:4: `x` is not a coordinate"),
        ("1\n\nH 0,5 0 0\n", "a.xyz:3: `0,5` is not a coordinate"),
        ("1\n\nXx 0 0 0\n", "a.xyz:3: `Xx` is not an element"),
        (
            "999999999999\n\nH 0 0 0\n",
            "a.xyz:1: this line promises 999999999999 atoms, but there are 1",
        ),
    ];
    for (text, message) in cases {
        assert_eq!(Geometry::parse("a.xyz", text).unwrap_err().to_string(), message);
    }
}

#[test]
fn the_files_own_coordinates_are_its_molecule() {
    let text = format!("{}$fix\n atoms: 4\n elements: n\n$end\n", WATERS[2]);
    assert_eq!(alarms_in(&Checker::new(), &text), [(7, "not-in-molecule"), (8, "not-in-molecule")]);
}

#[test]
fn spin_is_judged_only_beside_a_charge() {
    assert_eq!(alarms_in(&with_ethanol(), "$spin 1\n"), []);
    assert_eq!(alarms_in(&with_ethanol(), "$chrg 1\n$spin 1\n"), []);
    assert_eq!(alarms_in(&with_ethanol(), "$chrg 1\n$spin 2\n"), [(2, "impossible-spin")]);
}

fn ethanols() -> Vec<(String, String)> {
    let folder =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/ethanol")).unwrap();
    let read = |entry: std::fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
    };
    folder.map(|entry| read(entry.unwrap())).collect()
}

#[test]
fn every_format_of_xtb_is_told_by_its_content_and_is_clean_under_its_name() {
    let checker = Checker::new();
    for (name, text) in ethanols() {
        let with_molecule = Checker::new().with_geometry(Geometry::parse("", &text).unwrap());
        let lines =
            with_molecule.explain(&Document::parse("$constrain\n distance: 2,3,auto")).lines;
        assert!(
            lines[1].detail.contains("C2-O3") && lines[1].detail.contains("1.428"),
            "{name}: {lines:?}"
        );
        let found = checker.check_source(&source(&name, &*text));
        assert!(
            found.iter().all(|found| found.message.contains("periodic structure with GFN2")),
            "{name}: {found:?}"
        );
        let is_turbomole = text.starts_with("$coord");
        assert_eq!(checker.check_geometry("m.txt", &text).is_empty(), is_turbomole, "{name}");
    }
}

#[test]
fn safe_fixes_mend_a_geometry_and_keep_its_line_ends() {
    let cases = [
        ("m.xyz", "\u{FEFF}1\r\n\r\nHe,0,0,0\r\n", "1\r\n\r\nHe 0 0 0\r\n"),
        ("m.xyz", "\n2\nH 0 0 0\nH 0 0 0.7\n", "2\n\nH 0 0 0\nH 0 0 0.7\n"),
        ("coord", "$coord ang\n0 0 0 h\n\n0 0 0.7 h", "$coord angs\n0 0 0 h\n0 0 0.7 h\n$end\n"),
        ("m.qchem", "$molecule\n0 1\nHe 0 0 0\n", "$molecule\n0 1\nHe 0 0 0\n$end\n"),
    ];
    for (name, text, mended) in cases {
        let fixed = Checker::new().fix(&source(name, text), Fixes::Safe);
        assert_eq!((fixed.source.text(), fixed.remaining), (mended, vec![]));
    }
}

#[test]
fn a_molecule_is_judged_and_a_true_oddity_gets_no_alarm() {
    let xyz =
        |atoms: &str| format!("{}\n\n{}\n", atoms.split('|').count(), atoms.replace('|', "\n"));
    let cases = [
        ("O 0 0 0|H 1.81 0 0|H -0.45 1.76 0", Some((3, Severity::Warning))),
        ("O 0 0 0|H 0.96 0 0|H 0.96 0 0", Some((5, Severity::Error))),
        ("O 0 0 0|H 0.96 0 0|H -0.24 0.93 0|H 0.96 0.1 0", Some((6, Severity::Warning))),
        ("C 0 0 0|H 1.1 0 0|H 0 1.1 0|H -1.1 0 0|H 0 -1.1 0", Some((3, Severity::Warning))),
        ("C 0 0 0|F 1.3 0 0|F -0.33 1.26 0", Some((3, Severity::Info))),
        ("O -1.16 0 0|C 0 0 0|O 1.16 0 0", None),
        ("Ar 0 0 0|Ar 3.8 0 0|Ar 1.9 3.3 0", None),
        ("Cr 0 0 0|Cr 1.68 0 0", None),
        ("H 0 0 0|H 5 0 0", None),
    ];
    for (atoms, expected) in cases {
        let found = Checker::new().check_geometry("m.xyz", &xyz(atoms));
        let found: Vec<_> = found.iter().map(|it| (it.range.start.line + 1, it.severity)).collect();
        assert_eq!(found, Vec::from_iter(expected), "{atoms}");
    }
}

#[test]
fn atoms_above_the_groups_of_a_file_are_its_molecule() {
    let text = format!("{}$fix\n freeze: 12\n$end\n", crate::ETHANOL);
    let found = Checker::new().check_source(&source("m.xyz", &*text));
    let alarms: Vec<_> =
        found.iter().filter(|it| it.severity > Severity::Info).map(|it| it.rule.name()).collect();
    assert_eq!(alarms, ["not-in-molecule"]);
}

#[test]
fn docking_numbers_a_second_molecule_after_the_first() {
    let text = "$constrain\n distance: 1,12,3.5\n$directed\n atoms: 12\n$end\n";
    assert_eq!(alarms_in(&with_ethanol(), text), [(4, "not-in-molecule")]);
}
