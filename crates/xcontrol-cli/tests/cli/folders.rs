//! Searches through folders.

use std::process::Stdio;

use crate::{FAULTY, Folder, ORCA, WATER, xcontrol};

#[test]
fn files_are_found_by_content_and_reported_in_order() {
    let script = format!("cat > a << 'EOF'\n{FAULTY}EOF\n");
    let fence = format!("# Notes\n\n```xcontrol\n{FAULTY}```\n");
    let folder = Folder::with(&[
        (".gitignore", "scratch/\n.*\n!.xtbrc\n"),
        (".xtbrc", FAULTY),
        ("xcontrol.toml", "exclude = ['old', 'b/*.bak']"),
        ("b/settings.txt", FAULTY),
        ("b/settings.bak", FAULTY),
        ("a/job", &script),
        ("a/notes.md", &fence),
        ("a/orca.inp", ORCA),
        ("a/plain.sh", "echo\n"),
        ("old/x.inp", FAULTY),
        ("scratch/x.inp", FAULTY),
    ]);
    // Sparse, and far too large to be read in a test.
    folder.write("xtb.trj", WATER.repeat(1000));
    std::fs::File::options()
        .write(true)
        .open(folder.path("xtb.trj"))
        .unwrap()
        .set_len(1 << 36)
        .unwrap();
    let run = folder.run("check --format concise");
    assert_eq!(run.places(), [".xtbrc:2", "a/job:3", "a/notes.md:5", "b/settings.txt:2"]);
    assert_eq!((run.status, &*run.stderr), (1, "Checked 4 files: 4 warnings. `--fix` mends 4.\n"));
    assert_eq!(
        folder.run("check old/x.inp ./old/x.inp --format concise").places(),
        ["old/x.inp:2"]
    );
}

#[test]
fn a_named_foreign_file_gets_one_message_and_is_not_touched() {
    let folder = Folder::with(&[("xtb.inp", ORCA)]);
    for command in ["check --fix --unsafe-fixes xtb.inp", "fmt xtb.inp", "explain xtb.inp"] {
        let run = folder.run(command);
        assert_eq!((run.status, &*run.stdout), (2, ""));
        assert_eq!(
            run.stderr,
            "error: xtb.inp: not xcontrol: it looks like an ORCA input, so it is left alone\n"
        );
    }
    assert_eq!(folder.read("xtb.inp"), ORCA);
}

#[test]
#[cfg(unix)]
fn loops_dangling_links_and_pipes_do_no_harm() {
    let folder = Folder::with(&[("a/x.inp", FAULTY)]);
    for (target, link) in
        [("..", "a/up"), ("self", "self"), ("none", "dangling"), ("a/x.inp", "link")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success()
    );
    let run = folder.run("check --format concise");
    assert_eq!((run.status, run.places()), (1, vec!["a/x.inp:2".to_owned(), "link:2".to_owned()]));
}

#[test]
fn many_files_keep_their_order_and_survive_a_closed_pipe() {
    let folder = Folder::with(&[]);
    let names: Vec<_> = (0..600).map(|number| format!("{number:03}")).collect();
    names.iter().for_each(|name| folder.write(name, FAULTY));
    assert_eq!(
        folder.run("check --format concise").places(),
        names.iter().map(|name| format!("{name}:2")).collect::<Vec<_>>()
    );

    let mut child = xcontrol(&folder.path(""), "check")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"Checked 600 files"));
}
