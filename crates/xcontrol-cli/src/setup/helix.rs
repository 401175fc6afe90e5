//! What Helix needs.

use std::{env, fs, io, path::Path};

use anyhow::{Context, anyhow};
use toml_edit::{DocumentMut, Item, Table, Value};
use tree_sitter_xcontrol::assets;

use super::{Plan, parser};

/// The first release had no such server, so with it the file has had its upgrade.
const HOSTS_SERVER: &str = "xcontrol-hosts";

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
    let mut plan = Plan::new(config.join("runtime/queries/xcontrol"), assets::HELIX_QUERIES);
    // Helix never moves a header back as it is typed, so with this query each group would stand deeper.
    plan.files.push((plan.folder.join("indents.scm"), None));
    plan.replaced.push((path, languages.into_bytes()));
    // Helix versions differ in the extension that they expect on macOS.
    let mut extensions = vec!["so", env::consts::DLL_EXTENSION];
    extensions.dedup();
    plan.replaced.extend(extensions.iter().map(|extension| {
        (config.join(format!("runtime/grammars/xcontrol.{extension}")), library.clone())
    }));
    Ok(plan)
}

fn parse(text: &str) -> anyhow::Result<DocumentMut> {
    text.parse().map_err(|error: toml_edit::TomlError| {
        let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        anyhow!("line {}: {}", before.matches('\n').count() + 1, error.message().trim())
    })
}

fn language<'a>(document: &'a mut DocumentMut, name: &str) -> Option<&'a mut Table> {
    let mut languages = document.get_mut("language")?.as_array_of_tables_mut()?.iter_mut();
    languages.find(|language| language.get("name").and_then(Item::as_str) == Some(name))
}

/// Adds what is missing. No value of the user's is changed or taken away.
fn with_entries(text: String) -> anyhow::Result<String> {
    let (mut own, mut missing) = (parse(&text)?, String::new());
    let has_server = |document: &DocumentMut, name: &str| {
        document.get("language-server").is_some_and(|servers| servers.get(name).is_some())
    };
    if has_server(&own, HOSTS_SERVER) && language(&mut own, "xcontrol").is_some() {
        return Ok(text);
    }
    for entry in assets::HELIX_LANGUAGES.split("\n\n") {
        let ours = parse(entry)?;
        let server =
            ours.get("language-server").and_then(|servers| servers.as_table()?.iter().next());
        let table =
            ours.get("language").and_then(|languages| languages.as_array_of_tables()?.get(0));
        let is_there = server.is_some_and(|(name, _)| has_server(&own, name));
        match table
            .and_then(|table| Some((table, language(&mut own, table.get("name")?.as_str()?)?)))
        {
            Some((ours, theirs)) => merge(ours, theirs),
            None if is_there => {}
            None => missing += &format!("\n{}\n", entry.trim_end()),
        }
    }
    let whole = format!("{own}{missing}");
    let whole = if text.is_empty() { whole.trim_start().to_owned() } else { whole };
    parse(&whole).map_err(|_| anyhow!("`language` or `language-server` is written inline; use `[[language]]` and `[language-server.NAME]` tables"))?;
    Ok(if text.contains("\r\n") {
        whole.replace("\r\n", "\n").replace('\n', "\r\n")
    } else {
        whole
    })
}

fn merge(ours: &Table, theirs: &mut Table) {
    for (key, value) in ours {
        let newcomers = value
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .filter(|name| matches!(*name, "inp" | HOSTS_SERVER));
        let Some(list) = theirs.entry(key).or_insert(value.clone()).as_array_mut() else {
            continue;
        };
        for name in newcomers {
            if list.iter().all(|item| item.as_str() != Some(name)) {
                list.push(name);
            }
        }
    }
}
