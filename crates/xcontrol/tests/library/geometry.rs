//! Molecules as chemists' programs write them.

use xcontrol::{Checker, Document, Geometry};

use crate::{alarms_in, with_ethanol};

pub const WATERS: &[&str] = &[
    "3\nwater\nO 0 0 0\nH 0.96 0 0\nH 0 0.96 0\n",
    "\u{feff} 3\r\n\r\n8\t0.0 0.0 0.0 -0.8\r\nh 9.6E-1 0 0 0.4\r\nH2 0 0.96D0 0 0.4\r\n1\r\nnext frame\r\nC 0 0 0",
    "$coord\n 0 0 0 o f\n 1.81413689 0 0 h\n 0 1.81413689 0 H\n$end\n",
    "$title\n$coord angs\n 0 0 0 o\n 0.96 0 0 h\n 0 0.96 0 h\n$end\n",
    "3\n  made\n\n  3  2  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 O   0  0\n    0.9600    0.0000    0.0000 H   0  0\n    0.0000    0.9600    0.0000 H   0  0\n  1  2  1  0\nM  END\n$$$$\n",
    "\n\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN ATOM\nM  V30 1 O 0 0 0 0\nM  V30 2 H 0.96 0 0 0\nM  V30 3 H 0 0.96 0 0\nM  V30 END ATOM\nM  END\n",
    "HETATM    1  O   HOH A   1       0.000   0.000   0.000  1.00  0.00           O\nATOM      2  H1  HOH A   1       0.960   0.000   0.000\nATOM      3 HO21 HOH A   1       0.000   0.960   0.000\nENDMDL\nATOM      1  C   ALA A   1       0.000   0.000   0.000\n",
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
