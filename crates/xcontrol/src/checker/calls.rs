//! The diagnostics of calls.

use std::cmp::Reverse;

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::job::Job;
use crate::limits::SourceError;
use crate::rules::{self, Finding, Rule};
use crate::severity::Severity;
use crate::source::Source;
use crate::syntax::LineStarts;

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

pub(super) fn rank(found: &Diagnostic) -> impl Ord + use<> {
    (found.span.start, found.span.end, found.rule.name(), Reverse(found.severity))
}

/// The worst of those that one rule has for one place, in source order.
pub(super) fn distinct(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(rank);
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
            let (diagnostics, text) = match Source::stored(&job.workspace, path)? {
                Ok(source) => (
                    self.clone().with_jobs([job.clone()]).check_source(&source),
                    source.into_text(),
                ),
                Err(SourceError::Binary) => return None,
                Err(limit) => {
                    let message = format!("This input is not checked. It is {limit}.");
                    (Vec::from_iter(self.limit_reached(message, Severity::Info)), String::new())
                }
            };
            Some(Report { path: Some(path.to_owned()), text, diagnostics })
        });
        [call].into_iter().chain(input).collect()
    }

    /// The jobs are those of one script.
    pub(super) fn diagnose_calls(&self, jobs: &[Job]) -> Vec<Diagnostic> {
        let Some(text) = jobs.first().map(|job| &*job.text) else { return Vec::new() };
        let directives = self.script_directives(text);
        let findings = jobs.iter().flat_map(|job| {
            rules::run_on_call(job).into_iter().map(|(rule, mut finding)| {
                finding.fix.take_if(|_| job.call.is_garbled);
                ((rule, finding), job.call.span.start)
            })
        });
        let diagnostics =
            self.in_text(text, findings, |rule, line| directives.silences(rule, line));
        if jobs.len() > 1 { distinct(diagnostics) } else { diagnostics }
    }

    /// Each finding comes with the start of its statement, on whose line it can be silenced too.
    pub(super) fn in_text(
        &self,
        text: &str,
        findings: impl Iterator<Item = ((Rule, Finding), usize)>,
        is_silenced: impl Fn(Rule, usize) -> bool,
    ) -> Vec<Diagnostic> {
        let lines = LineStarts::new(text);
        let diagnostics = findings.filter_map(|((rule, mut finding), start)| {
            let severity = self.severity(rule, finding.severity)?;
            if [start, finding.span.start].iter().any(|&at| is_silenced(rule, lines.line(at))) {
                return None;
            }
            let edits = finding.fix.iter_mut().flat_map(|fix| &mut fix.edits);
            edits.for_each(|edit| edit.range = lines.range(&edit.span));
            Some(Diagnostic {
                rule,
                severity,
                message: finding.message,
                range: lines.range(&finding.span),
                span: finding.span,
                fix: finding.fix,
                related: None,
                is_ignored_line: false,
            })
        });
        diagnostics.collect()
    }
}
