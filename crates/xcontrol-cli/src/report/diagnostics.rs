//! The four formats of `xcontrol check`.

use std::fmt::Write;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use serde::Serialize;
use xcontrol::{Diagnostic, Severity, printable};

use crate::arguments::CheckFormat;
use crate::terminal::{Palette, Terminal};

/// The most bytes of a line that an excerpt shows on either side of a fault's start.
const REACH: usize = 200;

#[derive(Serialize)]
struct Located<'a> {
    file: &'a str,
    #[serde(flatten)]
    diagnostic: &'a Diagnostic,
}

/// The part of the output that is about one file. JSON objects each have a comma in front.
pub fn diagnostics(
    format: CheckFormat,
    file: &str,
    text: &str,
    diagnostics: &[Diagnostic],
    palette: Palette,
) -> String {
    let mut report = String::new();
    let shown = printable(file);
    for diagnostic in diagnostics {
        let _ = match format {
            CheckFormat::Full => writeln!(report, "{}\n", full(&shown, text, diagnostic, palette)),
            CheckFormat::Concise => writeln!(report, "{}", concise(&shown, diagnostic, palette)),
            CheckFormat::Json => {
                write!(report, ",\n  {}", super::json(&Located { file, diagnostic }))
            }
            CheckFormat::Github => writeln!(report, "{}", github(file, diagnostic)),
        };
    }
    report
}

/// Joins the parts into one output.
pub struct Sink {
    is_json: bool,
    is_aside: bool,
    is_empty: bool,
}

impl Sink {
    pub fn new(is_json: bool, is_aside: bool) -> Self {
        Self { is_json, is_aside, is_empty: true }
    }

    pub fn add(&mut self, part: &str, terminal: &mut Terminal) {
        let first_object = part.strip_prefix(',').filter(|_| self.is_json && self.is_empty);
        self.print(first_object.map_or("", |_| "["), terminal);
        self.print(first_object.unwrap_or(part), terminal);
        self.is_empty &= part.is_empty();
    }

    pub fn finish(self, terminal: &mut Terminal) {
        if self.is_json {
            self.print(if self.is_empty { "[]\n" } else { "\n]\n" }, terminal);
        }
    }

    fn print(&self, text: &str, terminal: &mut Terminal) {
        if self.is_aside { terminal.print_aside(text) } else { terminal.print(text) }
    }
}

fn concise(file: &str, diagnostic: &Diagnostic, palette: Palette) -> String {
    let colour = match diagnostic.severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Info | Severity::Hint => AnsiColor::Blue,
    };
    let start = diagnostic.range.start;
    let label = palette.paint(
        colour.on_default().bold(),
        format_args!("{}[{}]", diagnostic.severity, diagnostic.rule),
    );
    let file = palette.paint(Style::new().bold(), file);
    format!("{file}:{}:{}: {label} {}", start.line + 1, start.character + 1, diagnostic.message)
}

fn full(file: &str, text: &str, diagnostic: &Diagnostic, palette: Palette) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let (excerpt, marked, is_from_line_start) = excerpt(text, &diagnostic.span);
    let start = diagnostic.range.start;
    let snippet = Snippet::source(excerpt)
        .line_start(start.line + 1)
        .fold(false)
        .annotation(AnnotationKind::Primary.span(marked));
    let title = level.primary_title(&diagnostic.message).id(diagnostic.rule.name());
    let group = match is_from_line_start {
        true => title.element(snippet.path(file)),
        false => title
            .element(Origin::path(file).line(start.line + 1).char_column(start.character + 1))
            .element(snippet),
    };
    let offer = diagnostic.fix.iter().map(|fix| {
        Level::NOTE.with_name(if fix.safe { "fix" } else { "unsafe fix" }).message(&fix.title)
    });
    let renderer = if palette.is_coloured { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group.elements(offer)])
}

/// The line around `span`, the bytes of `span` in it, and whether it starts where the line does.
fn excerpt(text: &str, span: &xcontrol::Span) -> (String, xcontrol::Span, bool) {
    let before = &text[text.floor_char_boundary(span.start.saturating_sub(REACH))..span.start];
    let after = &text[span.start..text.floor_char_boundary(span.start + REACH)];
    let line_start = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let is_from_line_start = line_start.len() < before.len() || before.len() == span.start;
    let after = after.split(['\n', '\r']).next().unwrap_or(after);
    let (marked, rest) = after.split_at(span.len().min(after.len()));
    let [line_start, marked, rest] = [line_start, marked, rest].map(printable);
    (
        format!("{line_start}{marked}{rest}"),
        line_start.len()..line_start.len() + marked.len(),
        is_from_line_start,
    )
}

fn github(file: &str, diagnostic: &Diagnostic) -> String {
    let data = |text: &str| {
        printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
    };
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "notice",
    };
    let file = data(file).replace(':', "%3A").replace(',', "%2C");
    let [(line, column), (end_line, end_column)] =
        [diagnostic.range.start, diagnostic.range.end].map(|at| (at.line + 1, at.character + 1));
    let (rule, message) = (diagnostic.rule, data(&diagnostic.message));
    format!(
        "::{level} file={file},line={line},col={column},endLine={end_line},endColumn={end_column},title={rule}::{message}"
    )
}
