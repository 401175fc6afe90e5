//! `xcontrol job`.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Context;
use xcontrol::{Checker, Job, Program, Report, Severity, printable};

use crate::arguments::{self, CheckFormat};
use crate::installed;
use crate::project::Projects;
use crate::report::{self, Sink};
use crate::terminal::{Status, Terminal};

/// The `file` of a diagnostic about the command.
const COMMAND: &str = "<command>";

pub fn run(arguments: &arguments::Job, terminal: &mut Terminal) -> anyhow::Result<Status> {
    let call = &arguments.call;
    let projects = Projects::with(call.reader.target(terminal), &call.ignore);
    let version = || installed::version(Path::new(&call.command[0]));
    let (checker, job, note) = prepare(&projects, &call.command, version)?;
    note.iter().for_each(|note| terminal.note(note));
    let reports = checker.check_job(&job);
    let is_json = arguments.format == CheckFormat::Json;
    terminal.print(if is_json { "{\"diagnostics\": " } else { "" });
    let mut sink = Sink::new(is_json, false);
    for part in &reports {
        sink.add(
            &report::diagnostics(
                arguments.format,
                file(part),
                &part.text,
                &part.diagnostics,
                terminal.palette,
            ),
            terminal,
        );
    }
    sink.finish(terminal);
    match arguments.format {
        CheckFormat::Json => {
            terminal.print(format!(", \"plan\": {}}}\n", report::json(&checker.plan(&job))))
        }
        CheckFormat::Full => terminal.print(report::plan(&checker.plan(&job), terminal.palette)),
        CheckFormat::Concise | CheckFormat::Github => {}
    }
    Ok(if has_alarm(&reports) { Status::Findings } else { Status::Clean })
}

pub fn file(report: &Report) -> &str {
    report.path.as_deref().unwrap_or(COMMAND)
}

pub fn has_alarm(reports: &[Report]) -> bool {
    reports
        .iter()
        .flat_map(|report| &report.diagnostics)
        .any(|found| found.severity >= Severity::Warning)
}

/// The job of a command in the working directory, and a remark on its target.
pub fn prepare(
    projects: &Projects,
    command: &[OsString],
    version: impl FnOnce() -> Option<String>,
) -> anyhow::Result<(Checker, Job, Option<String>)> {
    let words: Vec<_> = command.iter().map(|word| word.to_string_lossy()).collect();
    let checker = projects.checker(Path::new("./job"))?;
    let unknown = || {
        format!(
            "`{}` is neither xtb nor CREST; `xcontrol check` takes a script, and `xcontrol run` any command",
            printable(&words[0])
        )
    };
    let job = checker.job(&words).with_context(unknown)?;
    let program: Program = job.program();
    if !job.is_target_assumed() {
        return Ok((checker, job, None));
    }
    let (target, note) = installed::target(program, version().as_deref());
    match target.filter(|&target| target != job.target()) {
        Some(target) => {
            let checker = checker.with_installed(target);
            Ok((checker.clone(), checker.job(&words).with_context(unknown)?, note))
        }
        None => Ok((checker, job, note)),
    }
}
