//! `xcontrol setup`. All that can fail on the user's side is done before the first write.

mod helix;
mod ledger;
mod parser;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::Context;
use ledger::Ledger;
use tree_sitter_xcontrol::assets;

use crate::arguments::Editor;
use crate::disk;
use crate::terminal::{Status, Terminal};

macro_rules! zed_files {
    ($($name:literal),+) => { &[$(($name, include_bytes!(concat!("../../zed/", $name)))),+] };
}

const ZED: &[(&str, &[u8])] = zed_files![
    "extension.toml",
    "extension.wasm",
    "grammars/xcontrol.wasm",
    "languages/xcontrol/brackets.scm",
    "languages/xcontrol/config.toml",
    "languages/xcontrol/highlights.scm",
    "languages/xcontrol/indents.scm",
    "languages/xcontrol/outline.scm",
    "languages/xcontrol/textobjects.scm"
];

struct Plan {
    /// Where the ledger is kept.
    folder: PathBuf,
    /// Ours, unless the user has changed them. `None` for one that is no longer wanted.
    files: Vec<(PathBuf, Option<Vec<u8>>)>,
    /// What is compiled, or has the user's changes merged in already.
    replaced: Vec<(PathBuf, Vec<u8>)>,
}

impl Plan {
    fn new(folder: PathBuf, files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        let placed = files
            .iter()
            .map(|(name, content)| (folder.join(name), Some(content.as_ref().to_vec())));
        Self { files: placed.collect(), folder, replaced: Vec::new() }
    }
}

pub fn run(editor: Editor, terminal: &mut Terminal) -> anyhow::Result<Status> {
    let (name, plan) = match editor {
        Editor::Neovim => ("Neovim", neovim()?),
        Editor::Helix => (
            "Helix",
            helix::plan(&base_folder("XDG_CONFIG_HOME", ".config", "APPDATA")?.join("helix"))?,
        ),
        Editor::Zed => ("Zed", zed()?),
    };
    let changes = carry_out(plan, terminal)?;
    terminal.note(&match changes {
        0 => format!("{name} is set up already; nothing changed."),
        _ => format!("Restart {name}, and open an input or a job script."),
    });
    let program = format!("xcontrol{}", env::consts::EXE_SUFFIX);
    if !env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(&program).is_file())
    {
        terminal.note("For diagnostics in the editor, put `xcontrol` on the PATH.");
    }
    Ok(Status::Clean)
}

/// Returns how many files have changed.
fn carry_out(plan: Plan, terminal: &mut Terminal) -> anyhow::Result<usize> {
    let (mut ledger, mut changes) = (Ledger::read(&plan.folder), Vec::new());
    for (path, new) in plan.files {
        let old = fs::read(&path).ok();
        new.iter().for_each(|content| ledger.enter(content));
        match old {
            _ if old == new => {}
            Some(old) if !ledger.has(&old) => terminal.note(&format!("{}: kept, since you have changed it. Remove it and run this again for the new one.", disk::name(&path))),
            _ => changes.push((path, new)),
        }
    }
    let replaced = plan
        .replaced
        .into_iter()
        .filter(|(path, new)| !fs::read(path).is_ok_and(|old| old == *new));
    changes.extend(replaced.map(|(path, new)| (path, Some(new))));
    for (path, content) in &changes {
        match content {
            Some(content) => write(path, content)?,
            None => fs::remove_file(path).with_context(|| disk::name(path))?,
        }
        let verb = if content.is_some() { "wrote" } else { "removed" };
        terminal.print(format!("{verb} {}\n", xcontrol::printable(&disk::name(path))));
    }
    ledger.save()?;
    Ok(changes.len())
}

fn write(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).with_context(|| disk::name(folder))?;
    disk::write(path, content)
}

fn neovim() -> anyhow::Result<Plan> {
    let mut application =
        env::var_os("NVIM_APPNAME").filter(|name| !name.is_empty()).unwrap_or("nvim".into());
    application.push(if cfg!(windows) { "-data" } else { "" });
    // Plugin managers keep this folder on the runtime path, but not always its `pack`.
    let site = base_folder("XDG_DATA_HOME", ".local/share", "LOCALAPPDATA")?
        .join(application)
        .join("site");
    let replaced = vec![(site.join("parser/xcontrol.so"), parser::compile()?)];
    Ok(Plan { replaced, ..Plan::new(site, assets::NEOVIM) })
}

fn zed() -> anyhow::Result<Plan> {
    let data = match cfg!(target_os = "macos") {
        true => base_folder("", "Library/Application Support/Zed", "")?,
        false => base_folder("XDG_DATA_HOME", ".local/share", "LOCALAPPDATA")?
            .join(if cfg!(windows) { "Zed" } else { "zed" }),
    };
    let folder = data.join("extensions/installed/xcontrol");
    // The link leads into a checkout, which is not ours to write to.
    anyhow::ensure!(
        !folder.is_symlink(),
        "{}: this is a dev extension, so nothing is changed. Uninstall it in Zed first",
        disk::name(&folder)
    );
    Ok(Plan::new(folder, ZED))
}

fn base_folder(variable: &str, under_home: &str, on_windows: &str) -> anyhow::Result<PathBuf> {
    // The XDG specification says to pass over a relative path.
    let named = |variable: &str| {
        env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute())
    };
    let usual =
        || if cfg!(windows) { named(on_windows) } else { Some(named("HOME")?.join(under_home)) };
    named(variable)
        .or_else(usual)
        .with_context(|| format!("neither {variable} nor HOME is set to a full path"))
}
