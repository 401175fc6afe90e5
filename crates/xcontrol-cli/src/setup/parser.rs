//! Compiles the parser into a library that editors can load.

use std::{env, fs, process::Command};

use anyhow::{Context, bail};
use tree_sitter_xcontrol::assets;

pub fn compile() -> anyhow::Result<Vec<u8>> {
    let scratch = tempfile::tempdir().context("cannot make a temporary folder")?;
    fs::create_dir(scratch.path().join("tree_sitter"))?;
    for (name, content) in assets::PARSER {
        fs::write(scratch.path().join(name), content)?;
    }
    let chosen = env::var("CC").ok().filter(|command| !command.trim().is_empty());
    let compilers = chosen.as_deref().map_or(vec!["cc", "gcc", "clang"], |command| vec![command]);
    let run = |compiler: &&str| {
        let mut words = compiler.split_whitespace();
        let flags = ["-shared", "-fPIC", "-O2", "-I.", "parser.c", "-o", "xcontrol.so"];
        Command::new(words.next()?).args(words).args(flags).current_dir(&scratch).output().ok()
    };
    let Some(output) = compilers.iter().find_map(run) else {
        bail!(
            "found no C compiler (tried {}), so nothing is changed. Install gcc or clang, or name one in CC",
            compilers.join(", ")
        );
    };
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        let reason = errors.lines().next().map_or_else(|| output.status.to_string(), str::to_owned);
        bail!("the C compiler failed, so nothing is changed: {reason}");
    }
    fs::read(scratch.path().join("xcontrol.so"))
        .context("the C compiler made no library, so nothing is changed")
}
