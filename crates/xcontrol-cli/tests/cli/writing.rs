//! `check --fix` and `fmt`, which change users' files.

use std::fs;

use crate::{FAULTY, Folder, MENDED, Run};

#[test]
fn fix_writes_and_diff_does_not() {
    let folder = Folder::with(&[("a", FAULTY)]);
    let diff = folder.run("check --diff");
    assert_eq!(
        (diff.status, &*diff.stdout),
        (1, "--- a\n+++ a\n@@ -1,3 +1,3 @@\n $opt\n-   maxcycle: 50\n+   maxcycle=50\n $end\n")
    );
    assert_eq!(folder.read("a"), FAULTY);
    let fix = folder.run("check --fix");
    assert_eq!(
        (fix.status, &*fix.stderr),
        (0, "Checked 1 file (1 input, 0 jobs): 1 fixed, no faults left.\n")
    );
    assert_eq!(folder.read("a"), MENDED);
}

#[test]
fn standard_input_comes_out_mended() {
    let folder = Folder::with(&[]);
    let typo = "$opt\n   maxcylce=50\n$end\n";
    let safe = folder.pipe("check - --fix", typo);
    assert_eq!((safe.status, &*safe.stdout), (1, typo));
    assert_eq!(folder.pipe("check - --fix --unsafe-fixes", typo).stdout, MENDED);
    assert_eq!(folder.pipe("fmt -", "$opt\nmaxcycle = 50\n$end\n").stdout, MENDED);
}

#[test]
fn fmt_checks_diffs_and_writes() {
    let folder =
        Folder::with(&[("a", "$opt\nmaxcycle = 50\n$end\n"), ("tab", "$opt\n\tmaxcycle = 50\n")]);
    let check = folder.run("fmt --check");
    assert_eq!((check.status, &*check.stdout), (1, "Would format a\n"));
    assert!(
        check.stderr.starts_with("tab:2: left 1 line alone")
            && check.stderr.contains("check --fix"),
        "{}",
        check.stderr
    );
    assert!(folder.run("fmt --diff").stdout.contains("\n+   maxcycle=50\n"));
    assert_eq!([folder.run("fmt").status, folder.run("fmt --check").status], [0, 0]);
    assert_eq!([folder.read("a"), folder.read("tab")], [MENDED, "$opt\n\tmaxcycle = 50\n"]);
}

#[test]
#[cfg(unix)]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real/a", FAULTY), ("locked", FAULTY)]);
    symlink("real/a", folder.path("link")).unwrap();
    fs::set_permissions(folder.path("real/a"), fs::Permissions::from_mode(0o640)).unwrap();
    fs::set_permissions(folder.path("locked"), fs::Permissions::from_mode(0o444)).unwrap();
    assert_eq!(folder.run("check --fix link locked").status, 2);
    assert!(folder.path("link").is_symlink());
    assert_eq!(fs::metadata(folder.path("link")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!([folder.read("real/a"), folder.read("locked")], [MENDED, FAULTY]);
}

#[test]
#[cfg(unix)]
fn a_failed_write_leaves_the_old_file_whole() {
    let text = format!("{FAULTY}{}", "# padding\n".repeat(1000));
    let folder = Folder::with(&[("a", &text)]);
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" check --fix a",
        env!("CARGO_BIN_EXE_xcontrol"),
    ]);
    let run = Run::of(limited.current_dir(folder.path("")), b"");
    assert!(
        run.status == 2 && run.stderr.starts_with("error: a: cannot write, so it is unchanged"),
        "{}",
        run.stderr
    );
    assert_eq!((folder.read("a"), fs::read_dir(folder.path("")).unwrap().count()), (text, 1));
}
