//! The picture of an input, and the lines for picked atoms.

use serde_json::{Value, json};
use xcontrol::{Checker, Geometry, Source, Target};

use crate::with_ethanol;

fn picture(checker: &Checker, text: &str) -> Value {
    json!(checker.explain_source(&Source::new("", text).unwrap()))["picture"].take()
}

fn marks(checker: &Checker, text: &str) -> Value {
    let picture = picture(checker, text);
    picture["marks"]
        .as_array()
        .unwrap()
        .iter()
        .map(|mark| json!([mark["kind"], mark["atoms"], mark["line"]]))
        .collect()
}

#[test]
fn marks_are_what_the_program_takes() {
    let text = "$fix\n atoms: 1 2 3\n elements: O\n atoms= 5\n$constrain\n atoms: 4-6\n$metadyn\n save=5\n atoms: 1-2\n$isotope\n 9: 2.0\n$end\n";
    let found = marks(&with_ethanol(), text);
    assert_eq!(
        found.as_array().unwrap()[..4],
        [
            json!(["fixed", [1], 1]),
            json!(["fixed", [3], 2]),
            json!(["restrained", [4, 5, 6], 5]),
            json!(["biased", [1, 2], 8])
        ]
    );
    assert_eq!(
        marks(&with_ethanol(), "#!/bin/sh\ncat > a << 'E'\n$fix\n atoms: 2\n$end\nE\n"),
        json!([["fixed", [2], 3]])
    );
    assert_eq!(
        marks(&with_ethanol().with_target(Target::Crest), "$metadyn\n atoms: 1-3\n$end\n"),
        json!([["biased", [1, 2, 3], 1]])
    );
    assert_eq!(picture(&Checker::new(), text), Value::Null);
}

#[test]
fn what_is_idle_in_the_job_is_not_marked() {
    let marks_in = |run: &str| {
        marks(
            &with_ethanol(),
            &format!("#!/bin/sh\ncat > a << 'E'\n$fix\n atoms: 2\n$end\nE\nxtb m.xyz {run} -I a\n"),
        )
    };
    assert_eq!([marks_in("--opt"), marks_in("--md")], [json!([["fixed", [2], 3]]), json!([])]);
}

#[test]
fn measures_have_their_present_and_target_values() {
    let text = "$constrain\n distance: 1,2,1.5\n angle: 1,2,3,auto\n dihedral: 1,2,3,99,0\n$scan\n 1: 1.4,1.9,5\n$end\n";
    let drawn = picture(&with_ethanol(), text);
    assert_eq!(
        (drawn["atoms"][2]["element"].as_str(), drawn["bonds"].as_array().unwrap().len()),
        (Some("O"), 8)
    );
    let [scan, angle] = &drawn["measures"].as_array().unwrap()[..] else { panic!("{drawn}") };
    assert_eq!(
        [&scan["label"], &scan["lines"], &scan["end"]],
        [&json!("1.519 Å → 1.400 Å … 1.900 Å"), &json!([1, 5]), &json!(1.9)]
    );
    assert_eq!([&angle["target"], &angle["atoms"]], [&angle["present"], &json!([1, 2, 3])]);
}

/// The `auto` radii are those that xtb prints for this molecule.
#[test]
fn walls_are_to_scale() {
    for (body, radii) in [
        ("sphere: 10,all", "5.292 5.292 5.292"),
        ("ellipsoid: 10,20,auto,1-3", "5.292 10.584 2.911"),
        ("potential=logfermi\n sphere: auto,all", "3.890 3.890 3.890"),
    ] {
        let drawn = with_ethanol()
            .explain(&xcontrol::Document::parse(format!("$wall\n {body}\n$end\n")))
            .picture
            .unwrap();
        assert_eq!(drawn.walls[0].radii.map(|radius| format!("{radius:.3}")).join(" "), radii);
        assert_eq!(drawn.walls[0].centre, [0.0; 3]);
    }
    assert_ne!(
        picture(&with_ethanol(), "$cma\n$wall\n sphere: 9,all\n$end\n")["walls"][0]["centre"],
        json!([0.0, 0.0, 0.0])
    );
    assert_eq!(
        picture(&with_ethanol(), "$wall\n potential=logfermi\n sandwich: 9,all\n$end\n")["linesLeftOut"],
        1
    );
}

#[test]
fn a_large_picture_counts_what_it_leaves_out() {
    let rows: String = (0..5003).map(|atom| format!("He {} 0 0\n", 3 * atom)).collect();
    let checker =
        Checker::new().with_geometry(Geometry::parse("", &format!("5003\n\n{rows}")).unwrap());
    let drawn = picture(
        &checker,
        &format!(
            "$fix\n atoms: 4999-5003\n$constrain\n{}$end\n",
            " distance: 1,2,3\n".repeat(1001)
        ),
    );
    assert_eq!(
        [&drawn["atomsLeftOut"], &drawn["linesLeftOut"], &drawn["marks"][0]["atoms"]],
        [&json!(3), &json!(2), &json!([4999, 5000])]
    );
}

#[test]
fn picked_atoms_become_lines_that_leave_the_rest_as_it_was() {
    let added = |text: &str, atoms: &[i32]| -> Vec<String> {
        let offers = with_ethanol().restraints(&xcontrol::Document::parse(text), atoms);
        let edits = offers.iter().map(|offer| &offer.edits[0]);
        edits
            .map(|edit| [&text[..edit.span.start], &edit.new_text, &text[edit.span.end..]].concat())
            .collect()
    };
    assert_eq!(
        added("$constrain\n force constant=1 # k\n\n$end\n", &[3, 2, 1]),
        [
            "$constrain\n force constant=1 # k\n   angle: 3,2,1,107.0\n\n$end\n",
            "$constrain\n force constant=1 # k\n\n$fix\n   atoms: 1-3\n$end\n",
            "$constrain\n force constant=1 # k\n   atoms: 1-3\n\n$end\n",
        ]
    );
    assert_eq!(added("$chrg 0", &[9]), ["$chrg 0\n$fix\n   atoms: 9\n$end\n"]);
    let inline = "$constrain\n angle: 1,2,3,auto\n$scan\n distance: 1,2,1.5; 1.5,1.9,5\n";
    assert_eq!(
        added(inline, &[1, 2, 3, 9])[0],
        format!("{inline}$constrain\n   dihedral: 1,2,3,9,180.0\n$end\n")
    );
    assert!(
        added("", &[1, 10]).is_empty()
            && added("", &[]).is_empty()
            && added("", &[1, 1]).len() == 1
    );
}
