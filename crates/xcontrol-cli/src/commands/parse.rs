//! `xcontrol parse`.

use anyhow::Context;
use xcontrol::Source;

use crate::arguments::{Parse, ParseFormat};
use crate::project::Projects;
use crate::terminal::{Status, Terminal};
use crate::{disk, report};

pub fn run(arguments: &Parse, terminal: &mut Terminal) -> anyhow::Result<Status> {
    let text = disk::read_named(&arguments.file)?.into_text();
    // Whatever it is, it is parsed as an input.
    Source::admit(&text).with_context(|| disk::name(&arguments.file))?;
    let document = Projects::default().checker(&arguments.file)?.parse(text);
    match arguments.format {
        ParseFormat::Json => terminal.print(report::json(&document) + "\n"),
        ParseFormat::Tree => terminal.print(document.syntax_tree()),
        ParseFormat::Tokens => {
            terminal.print("type\tstart\tend\tinstruction\ttext\n");
            for token in document.tokens() {
                let [start, end] = [token.range.start, token.range.end]
                    .map(|at| format!("{}:{}", at.line + 1, at.character + 1));
                // The name of a huge instruction would be repeated for each of its tokens.
                let instruction = token.instruction.map_or("-", |name| &name[..name.len().min(64)]);
                terminal.print(format!(
                    "{}\t{start}\t{end}\t{instruction}\t{}\n",
                    token.kind.name(),
                    report::json(&token.text)
                ));
            }
        }
    }
    Ok(Status::Clean)
}
