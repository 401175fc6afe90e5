//! `xcontrol fmt`.

use xcontrol::{Formatting, Source, SourceKind, printable};

use crate::arguments::Fmt;
use crate::batch::{self, Input, Origin};
use crate::discovery::Ignored;
use crate::project::Projects;
use crate::terminal::{Palette, Status, Terminal, counted};
use crate::{disk, report};

#[derive(Default)]
struct Outcome {
    is_formattable: bool,
    is_changed: bool,
    report: String,
    note: Option<String>,
    /// The formatted text of standard input.
    piped: Option<Source>,
}

pub fn run(arguments: &Fmt, terminal: &mut Terminal) -> anyhow::Result<Status> {
    let projects = Projects::with(arguments.reader.target(terminal), &[]);
    let palette = terminal.palette;
    let (mut files, mut changed) = (0, 0);
    let work = |input: Input<'_>| match input.may_change() {
        true => format(&input, arguments, palette),
        false => Ok(Outcome::default()),
    };
    let status = batch::run(
        (&arguments.paths, Ignored::Skip),
        projects,
        terminal,
        work,
        |outcome, terminal| {
            outcome.piped.iter().for_each(|source| super::pass_on(source, terminal));
            terminal.print(&outcome.report);
            outcome.note.iter().for_each(|note| terminal.note(note));
            files += usize::from(outcome.is_formattable);
            changed += usize::from(outcome.is_changed);
        },
    );
    let is_dry_run = arguments.check || arguments.diff;
    if files > 0 || status == Status::Clean {
        let verb = if is_dry_run { "would be formatted" } else { "formatted" };
        terminal.note(&format!(
            "{} {verb}, {} unchanged.",
            counted(changed, "file"),
            files - changed
        ));
    }
    Ok(status.max(if is_dry_run && changed > 0 { Status::Findings } else { Status::Clean }))
}

fn format(input: &Input<'_>, arguments: &Fmt, palette: Palette) -> anyhow::Result<Outcome> {
    let (name, source) = (disk::name(input.path), &input.source);
    let is_formattable = matches!(source.kind(), SourceKind::Xcontrol | SourceKind::Unknown);
    let formatting = match is_formattable {
        true => input.checker.format(&input.checker.parse(source.text())),
        false => Formatting::default(),
    };
    let formatted = formatting.apply(source);
    let mut outcome =
        Outcome { is_formattable, is_changed: !formatting.edits.is_empty(), ..Outcome::default() };
    outcome.note = match formatting.left_alone[..] {
        [] => (!is_formattable && input.origin == Origin::Named).then(|| {
            format!(
                "{name}: left alone: `fmt` does not change scripts, code, Markdown or geometries"
            )
        }),
        [first, ..] => Some(format!(
            "{name}:{}: left {} alone where a tab or an invisible character changes what xtb does; `xcontrol check --fix` mends that",
            first + 1,
            counted(formatting.left_alone.len(), "line"),
        )),
    };
    if arguments.diff {
        outcome.report = report::diff(&name, source.text(), formatted.text(), palette);
    } else if arguments.check {
        outcome.report = if outcome.is_changed {
            format!("Would format {}\n", printable(&name))
        } else {
            String::new()
        };
    } else if disk::is_standard_input(input.path) {
        outcome.piped = Some(formatted);
    } else if outcome.is_changed {
        disk::write(input.path, &formatted.to_bytes())?;
    }
    Ok(outcome)
}
