//! Tells Zed how to start the language server.

use zed_extension_api::{self as zed, Command, LanguageServerId, Worktree};

const NOT_INSTALLED: &str = "`xcontrol` is not on the PATH. In a checkout of the project, run \
    `pip install .` or `cargo install --locked --path crates/xcontrol-cli`, then restart Zed.";

struct Xcontrol;

impl zed::Extension for Xcontrol {
    fn new() -> Self {
        Self
    }

    fn language_server_command(
        &mut self,
        _: &LanguageServerId,
        worktree: &Worktree,
    ) -> zed::Result<Command> {
        let command = worktree.which("xcontrol").ok_or(NOT_INSTALLED)?;
        Ok(Command { command, args: vec!["lsp".to_owned()], env: worktree.shell_env() })
    }

    fn language_server_initialization_options(
        &mut self,
        id: &LanguageServerId,
        _: &Worktree,
    ) -> zed::Result<Option<zed::serde_json::Value>> {
        Ok(Some(zed::serde_json::json!({ "hosts": id.as_ref() == "xcontrol-hosts" })))
    }
}

zed::register_extension!(Xcontrol);
