//! Standard output and standard error. A closed pipe ends the printing, not the work.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};
use std::{env, fmt::Display};

use anstyle::Style;
use xcontrol::printable;

/// How long a run is silent before it shows progress, and how often that is redrawn.
const PATIENCE: Duration = Duration::from_millis(300);

/// The exit status, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Clean = 0,
    Findings = 1,
    Failed = 2,
}

#[derive(Clone, Copy, Default)]
pub struct Palette {
    pub is_coloured: bool,
}

impl Palette {
    pub fn paint(self, style: Style, text: impl Display) -> String {
        if self.is_coloured { format!("{style}{text}{style:#}") } else { text.to_string() }
    }
}

pub struct Terminal {
    output: BufWriter<Stdout>,
    failure: Option<io::Error>,
    last_progress: Instant,
    shows_progress: bool,
    pub is_interactive: bool,
    pub palette: Palette,
}

fn is_dumb() -> bool {
    env::var_os("TERM").is_some_and(|name| name == "dumb")
}

impl Terminal {
    pub fn new() -> Self {
        let is_interactive = io::stdout().is_terminal();
        let is_coloured = is_interactive
            && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && !is_dumb();
        let output = BufWriter::new(io::stdout());
        Self {
            output,
            failure: None,
            last_progress: Instant::now(),
            shows_progress: false,
            is_interactive,
            palette: Palette { is_coloured },
        }
    }

    /// Prints a result.
    pub fn print(&mut self, text: impl AsRef<[u8]>) {
        if self.failure.is_none() && !text.as_ref().is_empty() {
            self.clear_progress();
            self.failure = self.output.write_all(text.as_ref()).err();
        }
    }

    /// Prints text that is safe already to standard error.
    pub fn print_aside(&mut self, text: &str) {
        self.flush();
        self.clear_progress();
        // There is nowhere left to report a failure of standard error.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Prints one line that is no result.
    pub fn note(&mut self, line: &str) {
        self.print_aside(&format!("{}\n", printable(line)));
    }

    pub fn error(&mut self, error: &anyhow::Error) {
        self.note(&format!("error: {}", describe(error)));
    }

    pub fn progress(&mut self, line: impl FnOnce() -> String) {
        if self.last_progress.elapsed() < PATIENCE {
            return;
        }
        self.last_progress = Instant::now();
        if io::stderr().is_terminal() && !is_dumb() {
            self.print_aside(&line());
            self.shows_progress = true;
        }
    }

    pub fn finish(mut self, status: Status) -> Status {
        self.flush();
        self.clear_progress();
        match self.failure.take() {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                let _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
                Status::Failed
            }
            _ => status,
        }
    }

    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.output.flush().err();
        }
    }

    fn clear_progress(&mut self) {
        if std::mem::take(&mut self.shows_progress) {
            let _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }
}

/// The error and its causes in one line, without the system's error number.
pub fn describe(error: &anyhow::Error) -> String {
    let text = format!("{error:#}");
    text.rsplit_once(" (os error ").map_or(&*text, |(words, _)| words).to_owned()
}

/// "1 file", "2 files".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
