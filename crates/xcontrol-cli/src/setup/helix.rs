//! What Helix needs.

use std::{env, fs, io, path::Path};

use anyhow::{Context, anyhow};
use toml::{Table, Value};
use tree_sitter_xcontrol::assets;

use super::{Plan, parser, placed};

pub fn plan(config: &Path) -> anyhow::Result<Plan> {
    let path = config.join("languages.toml");
    let old = match fs::read_to_string(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(String::new()),
        other => other.map_err(anyhow::Error::from),
    };
    let languages = old
        .and_then(with_entries)
        .with_context(|| format!("{}: cannot use it, so nothing is changed", path.display()))?;
    let library = parser::compile()?;
    let mut plan = vec![(path, languages.into_bytes())];
    plan.extend(placed(assets::HELIX_QUERIES, &config.join("runtime/queries/xcontrol")));
    // Helix versions differ in the extension that they expect on macOS.
    let mut extensions = vec!["so", env::consts::DLL_EXTENSION];
    extensions.dedup();
    plan.extend(extensions.iter().map(|extension| {
        (config.join(format!("runtime/grammars/xcontrol.{extension}")), library.clone())
    }));
    Ok(plan)
}

fn parse(text: &str) -> anyhow::Result<Table> {
    toml::from_str(text).map_err(|error: toml::de::Error| {
        let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        anyhow!("line {}: {}", before.matches('\n').count() + 1, error.message().trim())
    })
}

/// Appends the entries that are missing, which leaves every byte of the user's in place.
fn with_entries(mut text: String) -> anyhow::Result<String> {
    let table = parse(&text)?;
    let is_ours =
        |language: &Value| language.get("name").and_then(Value::as_str) == Some("xcontrol");
    let has_server =
        table.get("language-server").is_some_and(|servers| servers.get("xcontrol").is_some());
    let has_language = table
        .get("language")
        .and_then(Value::as_array)
        .is_some_and(|languages| languages.iter().any(is_ours));
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let entries = assets::HELIX_LANGUAGES.split("\n\n").zip([has_server, has_language]);
    for (entry, _) in entries.filter(|&(_, is_there)| !is_there) {
        let gap = if text.is_empty() { 0 } else { 2 - usize::from(text.ends_with('\n')) };
        text += &format!("{}{}\n", "\n".repeat(gap), entry.trim_end()).replace('\n', newline);
    }
    parse(&text).map_err(|_| anyhow!("`language` or `language-server` is written inline; use `[[language]]` and `[language-server.NAME]` tables"))?;
    Ok(text)
}
