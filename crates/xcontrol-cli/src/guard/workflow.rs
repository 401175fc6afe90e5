//! Runs any command with stand-ins for xtb and CREST first on its `PATH`.

use std::ffi::OsString;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitCode};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, io, thread};

use rustix::process::{Pid, Signal, kill_process};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
use signal_hook::iterator::{SignalsInfo, exfiltrator::WithRawSiginfo};

use super::cannot_start;
use super::session::{Policy, Session};
use crate::terminal::{Terminal, counted};

/// How often the remarks of the calls are passed on while the command runs.
const INTERVAL: Duration = Duration::from_millis(200);

pub fn run(command: &[OsString], policy: &Policy, terminal: &mut Terminal) -> ExitCode {
    let mut workflow = Command::new(&command[0]);
    workflow.args(&command[1..]);
    let start = || {
        let (session, folder) = Session::start(policy)?;
        let old = env::var_os("PATH").unwrap_or_else(|| "/usr/bin:/bin".into());
        let path = env::join_paths(
            [session.folder().to_owned()].into_iter().chain(env::split_paths(&old)),
        );
        io::Result::Ok((path.map_err(io::Error::other)?, session.remarks()?, session, folder))
    };
    let (path, mut remarks, session, folder) = match start() {
        Ok(started) => started,
        Err(error) => {
            terminal.note(&format!("xcontrol could not set up its stand-ins, and lets the command run unchecked: {error}"));
            return cannot_start(&command[0], workflow.exec(), terminal);
        }
    };
    let mut child = match workflow.env("PATH", path).spawn() {
        Ok(child) => child,
        Err(error) => return cannot_start(&command[0], error, terminal),
    };
    // Only now, so that the command has inherited what `nohup` has set.
    forward_signals(Pid::from_child(&child));
    let (sender, ended) = mpsc::channel();
    thread::spawn(move || sender.send(child.wait()));
    let status = loop {
        let outcome = ended.recv_timeout(INTERVAL);
        // There is nowhere left to report a failure of standard error.
        let _ = io::copy(&mut remarks, &mut io::stderr());
        match outcome {
            Err(RecvTimeoutError::Timeout) => {}
            outcome => break outcome.ok().and_then(Result::ok),
        }
    };
    let refusals = session.refusals();
    if refusals > 0 {
        terminal.note(&format!("xcontrol refused {}. `--warn-only` lets them run, and `--ignore RULE` turns a rule off.", counted(refusals, "call")));
    }
    drop(folder);
    if let Some(signal) = status.and_then(|status| status.signal()) {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        return ExitCode::from(128 + signal as u8);
    }
    match status.and_then(|status| status.code()) {
        Some(0) if refusals == 0 => ExitCode::SUCCESS,
        Some(code @ 1..) => ExitCode::from(code as u8),
        _ => ExitCode::FAILURE,
    }
}

fn forward_signals(child: Pid) {
    let Ok(mut signals) =
        SignalsInfo::<WithRawSiginfo>::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2])
    else {
        return;
    };
    thread::spawn(move || {
        // What a terminal sends, it sends to the command as well.
        let sent = signals.forever().filter(|signal| signal.si_code <= 0);
        for signal in sent.filter_map(|signal| Signal::from_named_raw(signal.si_signo)) {
            // The command may have ended just now.
            let _ = kill_process(child, signal);
        }
    });
}
