//! `xcontrol doc`, `xcontrol completions` and `xcontrol man`.

use std::path::Path;

use clap::CommandFactory;
use clap_mangen::Man;

use crate::arguments::Arguments;
use crate::project::Projects;
use crate::report;
use crate::terminal::{Status, Terminal};

pub fn page(topic: &[String], terminal: &mut Terminal) -> anyhow::Result<Status> {
    let empty = Projects::default().checker(Path::new("-"))?.parse("");
    let words: Vec<_> = topic.iter().flat_map(|words| words.split_whitespace()).collect();
    terminal.print(report::printable_lines(&xcontrol::manual::page(empty.schema(), &words)?));
    Ok(Status::Clean)
}

pub fn completions(shell: clap_complete::Shell, terminal: &mut Terminal) -> anyhow::Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "xcontrol", &mut script);
    terminal.print(script);
    Ok(Status::Clean)
}

/// One page, with a section for each command.
pub fn man_page(terminal: &mut Terminal) -> anyhow::Result<Status> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let mut page = Vec::new();
    let top = Man::new(program.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    for command in program.get_subcommands() {
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        let mut sections = Vec::new();
        Man::new(command.clone()).render_synopsis_section(&mut sections)?;
        Man::new(command.clone()).render_options_section(&mut sections)?;
        let heading =
            format!(".SH \"XCONTROL {}\"\n{about}.\n.PP", command.get_name().to_uppercase());
        page.extend(
            String::from_utf8(sections)?
                .replace(".SH SYNOPSIS", &heading)
                .replace(".SH OPTIONS\n", "")
                .bytes(),
        );
    }
    top.render_extra_section(&mut page)?;
    terminal.print(page);
    Ok(Status::Clean)
}
