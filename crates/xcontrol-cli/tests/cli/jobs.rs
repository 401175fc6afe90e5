//! `job`, and the jobs of scripts in a folder.

use crate::{Folder, Run, WATER, repository, xcontrol};

const FAR: &str = "$constrain\n   distance: 1,5,auto\n$end\n";

#[test]
fn the_plan_names_the_source_of_each_part() {
    let mut command = xcontrol(
        &repository().join("examples"),
        "job --target 6.7 xtb ethanol.xyz --opt tight -I scan.inp",
    );
    let run = Run::of(command.env("XTBPATH", "."), b"");
    assert_eq!(run.status, 0);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn json_has_the_diagnostics_of_command_and_input_and_the_plan() {
    let folder = Folder::with(&[("m.xyz", WATER), ("x.inp", FAR)]);
    let run = folder.run("job --target 6.7 --format json xtb m.xyz --chrg=2 -I x.inp");
    let (json, diagnostics) = (run.json(), run.json()["diagnostics"].clone());
    assert_eq!(run.status, 1);
    assert_eq!([&diagnostics[0]["file"], &diagnostics[1]["file"]], ["<command>", "x.inp"]);
    assert_eq!(diagnostics[0]["range"]["start"]["character"], 10);
    assert_eq!((&json["plan"]["charge"], &json["plan"]["run"]), (&0.into(), &"sp".into()));
}

#[test]
fn our_flags_end_at_the_program() {
    let folder = Folder::with(&[("m.xyz", WATER)]);
    let plan = |arguments: &str| {
        folder.run(&format!("job --target 6.7 --format json xtb {arguments}")).json()["plan"]["command"].clone()
    };
    for arguments in
        ["--help", "--version", "-- m.xyz", "--opt -- m.xyz", "m.xyz --target 6.5 --format full"]
    {
        assert_eq!(plan(arguments), format!("xtb {arguments}"));
    }
    let run = folder.run("job orca m.inp");
    assert!(run.status == 2 && run.stderr.contains("neither xtb nor CREST"), "{}", run.stderr);
}

#[test]
fn an_input_is_judged_once_with_the_jobs_that_name_it() {
    let folder = Folder::with(&[
        ("data/m.xyz", WATER),
        ("data/x.inp", FAR),
        ("a.sh", "cd data\nxtb m.xyz --opt -I x.inp\nxtb m.xyz --hess -I x.inp\n"),
        ("b.sh", "xtb data/m.xyz -I data/x.inp --chrg=2\n"),
    ]);
    assert_eq!(folder.run("check --format concise").places(), ["b.sh:1", "data/x.inp:2"]);
    assert_eq!(folder.run("check a.sh --format concise").places(), ["data/x.inp:2"]);
    assert!(folder.run("explain a.sh").stdout.contains("will compute the Hessian"));
}
