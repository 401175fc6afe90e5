//! The diagnostics of calls.

use std::cmp::Reverse;

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::job::{Content, Job};
use crate::rules;
use crate::source::Source;
use crate::syntax::{Position, Range, Span, utf16_len};

/// The diagnostics of one part of a job.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The path of the input in the job's folder, or `None` for the call itself.
    pub path: Option<String>,
    /// What the diagnostics point into: the input, the script, or the command as it is shown.
    pub text: String,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// The worst of those that one rule has for one place, in source order.
pub(super) fn distinct(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|found| {
        (found.span.start, found.span.end, found.rule.name(), Reverse(found.severity))
    });
    diagnostics.dedup_by_key(|found| (found.span.clone(), found.rule));
    diagnostics
}

impl Checker {
    /// The diagnostics of the call, and then those of its input file if it has one.
    pub fn check_job(&self, job: &Job) -> Vec<Report> {
        let call = Report {
            path: None,
            text: job.text.to_string(),
            diagnostics: self.diagnose_calls(std::slice::from_ref(job)),
        };
        let input = job.input_path().and_then(|path| {
            let source = super::read_content(&job.workspace, &Content::Stored(path.to_owned()))?;
            let diagnostics = self.clone().with_jobs([job.clone()]).check_source(&source);
            Some(Report {
                path: Some(path.to_owned()),
                text: Source::into_text(source),
                diagnostics,
            })
        });
        [call].into_iter().chain(input).collect()
    }

    /// The jobs are those of one script.
    pub(super) fn diagnose_calls(&self, jobs: &[Job]) -> Vec<Diagnostic> {
        let Some(text) = jobs.first().map(|job| &*job.text) else { return Vec::new() };
        let directives = self.script_directives(text);
        let starts: Vec<_> =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let position = |offset: usize| {
            let line = starts.partition_point(|&start| start <= offset) - 1;
            Position { line, character: utf16_len(&text[starts[line]..offset]) }
        };
        let range = |span: &Span| Range { start: position(span.start), end: position(span.end) };
        let mut diagnostics = Vec::new();
        for (job, (rule, mut finding)) in jobs
            .iter()
            .flat_map(|job| rules::run_on_call(job).into_iter().map(move |found| (job, found)))
        {
            let lines =
                [job.call.span.start, finding.span.start].map(|offset| position(offset).line);
            let Some(severity) = self.severity(rule, finding.severity) else { continue };
            if lines.iter().any(|&line| directives.silences(rule, line)) {
                continue;
            }
            finding
                .fix
                .iter_mut()
                .flat_map(|fix| &mut fix.edits)
                .for_each(|edit| edit.range = range(&edit.span));
            diagnostics.push(Diagnostic {
                rule,
                severity,
                message: finding.message,
                range: range(&finding.span),
                span: finding.span,
                fix: finding.fix,
                related: None,
                is_ignored_line: false,
            });
        }
        if jobs.len() > 1 { distinct(diagnostics) } else { diagnostics }
    }
}
