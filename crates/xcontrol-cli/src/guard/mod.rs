//! `xcontrol run`: checks each call of xtb or CREST just before it starts.

mod session;
mod workflow;

use std::ffi::{OsStr, OsString};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, io};

use session::{Policy, Session};
use xcontrol::{Program, Report};

use crate::arguments::{CheckFormat, Run};
use crate::commands::job;
use crate::project::Projects;
use crate::terminal::{Palette, Terminal, describe};
use crate::{installed, report};

/// One thing to tell the user, and what makes two of them the same.
struct Remark {
    key: String,
    text: String,
}

pub fn run(arguments: &Run, terminal: &mut Terminal) -> ExitCode {
    let call = &arguments.call;
    let policy = Policy {
        target: call.reader.target(terminal),
        ignored: call.ignore.clone(),
        warns_only: arguments.warn_only,
    };
    let program = &call.command[0];
    if Program::named(&program.to_string_lossy()).is_none() {
        return workflow::run(&call.command, &policy, terminal);
    }
    // An outer `run` has nothing to add to this one.
    let real = find(program);
    let (remarks, is_refused) =
        judge(&policy, &call.command, || installed::version(real.as_ref()?));
    remarks.iter().for_each(|remark| terminal.print_aside(&remark.text));
    if is_refused {
        terminal.note("The job was not started. `--warn-only` runs it all the same, and `--ignore RULE` turns a rule off.");
        return ExitCode::FAILURE;
    }
    replace_with(real, &call.command, terminal)
}

/// If this process was started under the name `xtb` or `crest`, it does a stand-in's work.
pub fn stand_in() -> Option<ExitCode> {
    let mut command: Vec<_> = env::args_os().collect();
    let program = Program::named(command.first()?.to_str()?)?;
    command[0] = program.name().into();
    let (real, mut terminal) = (find(&command[0]), Terminal::new());
    if let Some((session, policy)) = Session::joined() {
        let version = || session.version(real.as_ref()?);
        let (remarks, is_refused) = judge(&policy, &command, version);
        if let Err(error) = session.tell(&remarks, is_refused) {
            terminal.note(&format!("xcontrol: cannot reach `xcontrol run`: {error}"));
            remarks.iter().for_each(|remark| terminal.print_aside(&remark.text));
        }
        if is_refused {
            terminal.note(&format!(
                "xcontrol refused this call of {}; `xcontrol run` shows why.",
                program.name()
            ));
            return Some(ExitCode::FAILURE);
        }
    }
    Some(replace_with(real, &command, &mut terminal))
}

/// What to tell, and whether to refuse the call. A failure of ours never does that.
fn judge(
    policy: &Policy,
    command: &[OsString],
    version: impl FnOnce() -> Option<String>,
) -> (Vec<Remark>, bool) {
    let check = || {
        let (checker, job, note) =
            job::prepare(&Projects::with(policy.target, &policy.ignored), command, version)?;
        anyhow::Ok((checker.check_job(&job), note))
    };
    let line =
        |text: String| Remark { text: format!("{}\n", xcontrol::printable(&text)), key: text };
    match catch_unwind(AssertUnwindSafe(check))
        .unwrap_or_else(|_| Err(anyhow::anyhow!("a fault in xcontrol itself")))
    {
        Ok((reports, note)) => {
            let remarks =
                note.map(line).into_iter().chain(reports.iter().flat_map(remarks)).collect();
            (remarks, job::has_alarm(&reports) && !policy.warns_only)
        }
        Err(error) => (
            vec![line(format!(
                "xcontrol could not check this job, and lets it run: {}",
                describe(&error)
            ))],
            false,
        ),
    }
}

fn remarks(part: &Report) -> impl Iterator<Item = Remark> {
    part.diagnostics.chunks(1).map(|one| Remark {
        key: format!("{} {}", one[0].rule, one[0].message),
        text: report::diagnostics(
            CheckFormat::Full,
            job::file(part),
            &part.text,
            one,
            Palette::default(),
        ),
    })
}

/// The folders of the `PATH`, less those of stand-ins.
fn real_path() -> Vec<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).filter(|folder| !Session::is_at(folder)).collect()
}

/// The program that `name` would start if there were no stand-ins. It is never this one.
fn find(name: &OsStr) -> Option<PathBuf> {
    let own = env::current_exe().and_then(|path| path.canonicalize()).ok();
    let is_other = |path: &PathBuf| path.canonicalize().ok() != own;
    let is_program = |path: &PathBuf| {
        path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    };
    if name.as_encoded_bytes().contains(&b'/') {
        return Some(PathBuf::from(name)).filter(is_other);
    }
    real_path()
        .iter()
        .map(|folder| Path::new(".").join(folder).join(name))
        .filter(is_program)
        .find(is_other)
}

/// Becomes the real program. Its own calls, such as CREST's of xtb, meet no stand-in.
fn replace_with(real: Option<PathBuf>, command: &[OsString], terminal: &mut Terminal) -> ExitCode {
    let error = real.map_or_else(
        || io::ErrorKind::NotFound.into(),
        |real| {
            let mut job = Command::new(real);
            let path = env::join_paths(real_path()).ok().filter(|_| env::var_os("PATH").is_some());
            job.arg0(&command[0]).args(&command[1..]).envs(path.map(|path| ("PATH", path))).exec()
        },
    );
    cannot_start(&command[0], error, terminal)
}

/// With the status that a shell gives.
fn cannot_start(program: &OsStr, error: io::Error, terminal: &mut Terminal) -> ExitCode {
    let is_missing = error.kind() == io::ErrorKind::NotFound;
    let reason =
        if is_missing { "there is no such program".to_owned() } else { describe(&error.into()) };
    terminal.note(&format!("error: cannot start `{}`: {reason}", program.to_string_lossy()));
    ExitCode::from(if is_missing { 127 } else { 126 })
}
