//! `run`, in front of mock programs.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::{ffi::OsStrExt, fs::PermissionsExt, fs::symlink, process::ExitStatusExt};
use std::process::{Command, Stdio};

use crate::{Folder, Run, WATER, xcontrol};

/// It notes each call, and ends as `STATUS` says.
const XTB: &str = "#!/bin/sh\necho \"$@\" >> calls\n[ \"$1\" = --version ] && exec echo ' * xtb version 6.5.1 (x)'\n\
    cat\nexit ${STATUS:-0}\n";
const CREST: &str =
    "#!/bin/sh\n[ \"$1\" = --version ] && exec echo 'Version 3.0.2, Sun'\nxtb m.xyz --inner\n";

fn folder() -> Folder {
    let folder =
        Folder::with(&[("m.xyz", WATER), ("bin/xtb", XTB), ("bin/crest", CREST), ("calls", "")]);
    for program in ["bin/xtb", "bin/crest"] {
        fs::set_permissions(folder.path(program), Permissions::from_mode(0o755)).unwrap();
    }
    folder
}

fn guarded(folder: &Folder, arguments: &str) -> Command {
    let mut command = xcontrol(&folder.path(""), &format!("run {arguments}"));
    command
        .env("PATH", format!("{}:/usr/bin:/bin", folder.path("bin").display()))
        .env("XTBPATH", ".");
    command
}

fn workflow(folder: &Folder, flags: &str, script: &str) -> Run {
    Run::of(guarded(folder, &format!("{flags}sh -c")).arg(script), b"")
}

#[test]
fn a_good_call_runs_as_if_called_directly() {
    let folder = folder();
    let run = Run::of(guarded(&folder, "xtb m.xyz --opt").env("STATUS", "7"), b"piped");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (7, "piped", ""));
    assert_eq!(folder.read("calls"), "--version\nm.xyz --opt\n");
}

#[test]
fn a_faulty_call_is_refused_unless_it_is_only_to_be_warned_of() {
    let folder = folder();
    let run = Run::of(&mut guarded(&folder, "xtb m.xyz --tblite"), b"");
    assert!(run.status == 1 && run.stderr.contains("newer-than-target"), "{}", run.stderr);
    assert_eq!(folder.read("calls"), "--version\n");
    for flags in ["--warn-only", "--ignore newer-than-target", "--target 6.7"] {
        assert_eq!(
            Run::of(&mut guarded(&folder, &format!("{flags} xtb m.xyz --tblite")), b"").status,
            0
        );
    }
    assert_eq!(folder.read("calls").matches("m.xyz --tblite").count(), 3);
}

#[test]
fn calls_beneath_a_workflow_are_guarded_and_each_finding_is_told_once() {
    let folder = folder();
    let script = "for n in 1 2 3 4 5 6; do xtb m.xyz --chrg=2 & xtb m.xyz -P $n & done > /dev/null 2>&1; wait";
    let run = workflow(&folder, "", script);
    assert_eq!(
        (run.status, run.stderr.matches("[dropped-word]").count()),
        (1, 1),
        "{}",
        run.stderr
    );
    assert!(run.stderr.contains("refused 6 calls"));
    let calls = folder.read("calls");
    assert_eq!(["--version", "-P", "--chrg"].map(|word| calls.matches(word).count()), [1, 6, 0]);
    assert_eq!(workflow(&folder, "--warn-only ", "xtb m.xyz --chrg=2").status, 0);
    assert_eq!(workflow(&folder, "", "xtb m.xyz; exit 9").status, 9);
}

#[test]
fn the_calls_that_crest_makes_pass_through() {
    let folder = folder();
    let run = workflow(&folder, "", "crest m.xyz");
    assert_eq!((run.status, &*run.stderr, &*folder.read("calls")), (0, "", "m.xyz --inner\n"));
}

#[test]
fn a_stand_in_never_calls_itself() {
    let folder = folder();
    let nested = format!("'{}' run sh -c 'xtb m.xyz'", env!("CARGO_BIN_EXE_xcontrol"));
    assert_eq!(workflow(&folder, "--target 6.7 ", &nested).status, 0);
    assert_eq!(folder.read("calls").matches("m.xyz").count(), 1);
    fs::remove_file(folder.path("bin/xtb")).unwrap();
    symlink(env!("CARGO_BIN_EXE_xcontrol"), folder.path("bin/xtb")).unwrap();
    let mut command = guarded(&folder, "/bin/sh -c");
    let run = Run::of(command.arg("xtb m.xyz").env("PATH", folder.path("bin")), b"");
    assert!(run.status == 127 && run.stderr.contains("no such program"), "{}", run.stderr);
}

#[test]
fn arguments_that_are_not_utf8_survive() {
    let folder = folder();
    let name = OsStr::from_bytes(b"\xe4.xyz");
    fs::write(folder.path("").join(name), WATER).unwrap();
    assert_eq!(Run::of(guarded(&folder, "--target 6.7 xtb").arg(name), b"").status, 0);
    assert_eq!(Run::of(guarded(&folder, "--target 6.7 env xtb").arg(name), b"").status, 0);
    assert_eq!(fs::read(folder.path("calls")).unwrap(), b"\xe4.xyz\n\xe4.xyz\n");
}

#[test]
fn a_failure_of_ours_is_reported_and_blocks_nothing() {
    let folder = folder();
    folder.write("xcontrol.toml", "target = ");
    let run = workflow(&folder, "", "xtb m.xyz");
    assert!(run.status == 0 && run.stderr.contains("could not check this job"), "{}", run.stderr);
    let run = Run::of(guarded(&folder, "env xtb m.xyz").env("TMPDIR", folder.path("none")), b"");
    assert!(run.status == 0 && run.stderr.contains("unchecked"), "{}", run.stderr);
    assert_eq!(folder.read("calls"), "m.xyz\nm.xyz\n");
}

#[test]
fn signals_go_to_the_workflow_and_come_back() {
    let folder = folder();
    let script = "sleep 0.2; echo ready; exec sleep 60";
    let mut run = guarded(&folder, "sh -c").arg(script).stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(run.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    Command::new("sh").args(["-c", &format!("kill {}", run.id())]).status().unwrap();
    assert_eq!(run.wait().unwrap().signal(), Some(15));
}
