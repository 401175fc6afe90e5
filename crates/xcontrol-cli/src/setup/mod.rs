//! `xcontrol setup`. All that can fail on the user's side is done before the first write.

mod helix;
mod parser;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::Context;
use tree_sitter_xcontrol::assets;

use crate::arguments::Editor;
use crate::disk;
use crate::terminal::{Status, Terminal};

/// The files to be there, with their content.
type Plan = Vec<(PathBuf, Vec<u8>)>;

pub fn run(editor: Editor, terminal: &mut Terminal) -> anyhow::Result<Status> {
    let (name, plan) = match editor {
        Editor::Neovim => ("Neovim", neovim()?),
        Editor::Helix => (
            "Helix",
            helix::plan(&base_folder("XDG_CONFIG_HOME", ".config", "APPDATA")?.join("helix"))?,
        ),
    };
    let changes: Plan = plan
        .into_iter()
        .filter(|(path, content)| !fs::read(path).is_ok_and(|old| old == *content))
        .collect();
    for (path, content) in &changes {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder).with_context(|| disk::name(folder))?;
        disk::write(path, content)?;
        terminal.print(format!("wrote {}\n", xcontrol::printable(&disk::name(path))));
    }
    terminal.note(&match changes.len() {
        0 => format!("{name} is set up already; nothing changed."),
        _ => format!("Restart {name}, and open a file named xtb.inp or xcontrol."),
    });
    let program = format!("xcontrol{}", env::consts::EXE_SUFFIX);
    if !env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(&program).is_file())
    {
        terminal.note("For diagnostics in the editor, put `xcontrol` on the PATH.");
    }
    Ok(Status::Clean)
}

fn neovim() -> anyhow::Result<Plan> {
    let mut application =
        env::var_os("NVIM_APPNAME").filter(|name| !name.is_empty()).unwrap_or("nvim".into());
    application.push(if cfg!(windows) { "-data" } else { "" });
    // Plugin managers keep this folder on the runtime path, but not always its `pack`.
    let site = base_folder("XDG_DATA_HOME", ".local/share", "LOCALAPPDATA")?
        .join(application)
        .join("site");
    let mut plan = placed(assets::NEOVIM, &site);
    plan.push((site.join("parser/xcontrol.so"), parser::compile()?));
    Ok(plan)
}

fn placed(files: &[(&str, &str)], folder: &Path) -> Plan {
    files.iter().map(|&(name, content)| (folder.join(name), content.into())).collect()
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
