//! `explain`, `parse`, `doc`, `completions` and `man`.

use crate::{FAULTY, Folder, Run, repository, xcontrol};

#[test]
fn explain_puts_the_verdicts_in_the_margin() {
    let explain = |name: &str| {
        Run::of(&mut xcontrol(&repository(), &format!("explain examples/{name}")), b"").stdout
    };
    insta::assert_snapshot!(["faulty.inp", "scan.inp", "job.sh"].map(explain).join("\n"));
}

#[test]
fn explain_has_json() {
    let json = Folder::with(&[]).pipe("explain - --format json", FAULTY).json();
    assert_eq!(json["lines"][1]["line"], 1);
    assert_eq!(
        [&json["lines"][0]["verdict"], &json["lines"][1]["verdict"]],
        ["applied", "ignored"]
    );
    assert_eq!(json["settings"], serde_json::json!([]));
}

#[test]
fn the_token_table_gives_the_source_back() {
    let source = "\u{feff}$opt \r\n\ta = \"1\",2.5\\ # Å\t\n\n?";
    let table = Folder::with(&[]).pipe("parse - --format tokens", source).stdout;
    let text =
        |row: &str| serde_json::from_str::<String>(row.rsplit('\t').next().unwrap()).unwrap();
    assert_eq!(table.lines().skip(1).map(text).collect::<String>(), source);
    assert!(table.contains("key\t2:2\t2:3\t$opt\t\"a\"\n"), "{table}");
}

#[test]
fn parse_prints_the_model_and_the_tree() {
    let folder = Folder::with(&[("a", FAULTY)]);
    assert_eq!(folder.run("parse a").json()["instructions"][0]["options"][0]["key"], "maxcycle");
    assert!(folder.run("parse a --format tree").stdout.contains("key: (key [1, 3] - [1, 11])"));
}

#[test]
fn doc_finds_instructions_keys_and_rules() {
    let folder = Folder::with(&[]);
    for (topic, part) in [
        ("doc", "`$wall`"),
        ("doc $md", "`hmass=integer`"),
        ("doc constrain force constant", "0.05 Eh/bohr²"),
        ("doc hmass", "`$md`"),
        ("doc stray-text", "Good:"),
    ] {
        assert!(folder.run(topic).stdout.contains(part), "{topic}");
    }
    let run = folder.run("doc opt maxcycles");
    assert_eq!(
        (run.status, &*run.stderr),
        (2, "error: `maxcycles` is not an option of `$opt`. Did you mean `maxcycle`?\n")
    );
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let folder = Folder::with(&[]);
    for command in ["completions bash", "completions zsh", "completions fish", "man"] {
        assert!(folder.run(command).stdout.replace('\\', "").contains("unsafe-fixes"), "{command}");
    }
}
