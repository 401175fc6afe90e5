//! Files that are made from the schema and the rules. `XCONTROL_GENERATE=1` writes them.

use std::{env, fs, path::Path};

use xcontrol::{Checker, InstructionKind, Schema, manual};

fn assert_fresh(name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name);
    if env::var_os("XCONTROL_GENERATE").is_some() {
        fs::write(&path, text).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == text,
        "{name} is stale: run the tests with XCONTROL_GENERATE=1"
    );
}

#[test]
fn reference_pages_are_fresh() {
    let notice = "<!-- Generated: see docs/development.md. -->\n\n";
    assert_fresh("docs/rules.md", &format!("{notice}{}", manual::rules()));
    assert_fresh("docs/flags.md", &format!("{notice}{}", manual::flags()));
    assert_fresh("docs/options.md", &format!("{notice}{}", manual::options(&Schema::default())));
}

#[test]
fn neovim_names_are_fresh() {
    let schema = serde_json::to_value(Schema::default()).unwrap();
    let checker = Checker::new();
    let set = |kind: InstructionKind| {
        let is_telling = |name: &&String| {
            xcontrol::detect("", &format!("${name}")) == xcontrol::SourceKind::Xcontrol
        };
        let has_kind = |name: &&String| {
            checker.parse(format!("${name}")).instructions().all(|node| node.kind() == kind)
        };
        schema
            .as_object()
            .unwrap()
            .keys()
            .filter(is_telling)
            .filter(has_kind)
            .map(|name| format!("    {name} = true,\n"))
            .collect::<String>()
    };
    let (groups, logicals) = (set(InstructionKind::Group), set(InstructionKind::Logical));
    let text = format!(
        "-- Generated: see docs/development.md.\nreturn {{\n  groups = {{\n{groups}  }},\n  logicals = {{\n{logicals}  }},\n}}\n"
    );
    assert_fresh("editors/neovim/lua/xcontrol/names.lua", &text);
}
