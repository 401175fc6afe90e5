//! Molecules as chemists' programs write them.

use xcontrol::{Checker, Document, Geometry};

use crate::{alarms_in, with_ethanol};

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
