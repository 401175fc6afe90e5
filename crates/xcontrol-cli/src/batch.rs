//! Works through many files in parallel, and reports on them in order.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use xcontrol::{Checker, Source};

use crate::discovery::{self, Candidate};
use crate::project::Projects;
use crate::terminal::{Status, Terminal, describe};

/// At most so many files go to a thread at a time, which keeps the threads from waking each other.
const LARGEST_SHARE: usize = 128;

pub struct Input<'a> {
    pub path: &'a Path,
    pub source: Source,
    pub checker: Checker,
    pub is_named: bool,
}

/// Fails if any file could not be done. The others are done all the same.
pub fn run<T: Send>(
    paths: &[PathBuf],
    projects: Projects,
    terminal: &mut Terminal,
    work: impl Fn(Input<'_>) -> anyhow::Result<T> + Sync,
    mut report: impl FnMut(T, &mut Terminal),
) -> Status {
    let projects = Arc::new(projects);
    let candidates = discovery::find(paths, &projects, terminal);
    let process = |candidate: &Candidate| {
        let Some((path, source)) = candidate.read()? else { return Ok(None) };
        let is_named = matches!(candidate, Candidate::Named(_));
        work(Input { path, source, checker: projects.checker(path)?, is_named }).map(Some)
    };
    let mut failures = HashSet::new();
    let mut done = 0;
    in_order(&candidates, process, |result| {
        match result {
            Ok(Some(outcome)) => report(outcome, terminal),
            // A broken `xcontrol.toml` is told once, not for each of its files.
            Err(error) if failures.insert(describe(&error)) => terminal.error(&error),
            _ => {}
        }
        done += 1;
        terminal.progress(|| format!("{done} of {} files", candidates.len()));
    });
    if failures.is_empty() { Status::Clean } else { Status::Failed }
}

fn in_order<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync, mut take: impl FnMut(T)) {
    if items.len() < 2 {
        return items.iter().map(work).for_each(take);
    }
    let threads = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let shares: Vec<_> =
        items.chunks((items.len() / threads / 8).clamp(1, LARGEST_SHARE)).collect();
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; threads] {
            let (shares, next, work) = (&shares, &next, &work);
            scope.spawn(move || {
                let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                let mut claims = claims.map_while(|index| Some((index, *shares.get(index)?)));
                claims
                    .try_for_each(|(index, share)| {
                        sender.send((index, share.iter().map(work).collect::<Vec<_>>()))
                    })
                    .is_ok()
            });
        }
        let mut waiting = BTreeMap::new();
        let mut due = 0;
        for (index, results) in receiver {
            waiting.insert(index, results);
            while let Some(results) = waiting.remove(&due) {
                results.into_iter().for_each(&mut take);
                due += 1;
            }
        }
    });
}
