//! The files that `xcontrol setup` installs, each as its name and its text.

macro_rules! files {
    ($folder:literal: $($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!("../../", $folder, "/", $name)))),+]
    };
}

pub const PARSER: &[(&str, &str)] = files!("src": "parser.c", "tree_sitter/parser.h");

pub const NEOVIM: &[(&str, &str)] = files!("editors/neovim":
    "ftplugin/xcontrol.lua",
    "indent/xcontrol.lua",
    "lsp/xcontrol.lua",
    "lsp/xcontrol_hosts.lua",
    "lua/xcontrol/detect.lua",
    "lua/xcontrol/embedded.lua",
    "lua/xcontrol/health.lua",
    "lua/xcontrol/indent.lua",
    "lua/xcontrol/names.lua",
    "plugin/xcontrol.lua",
    "queries/xcontrol/folds.scm",
    "queries/xcontrol/highlights.scm",
    "queries/xcontrol/indents.scm",
    "queries/xcontrol/textobjects.scm",
    "xcontrol/queries/bash/injections.scm",
);

pub const HELIX_QUERIES: &[(&str, &str)] =
    files!("editors/helix/queries": "highlights.scm", "tags.scm", "textobjects.scm");

/// Its entries have empty lines between them.
pub const HELIX_LANGUAGES: &str = include_str!("../../editors/helix/languages.toml");
