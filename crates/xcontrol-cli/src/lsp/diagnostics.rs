//! Diagnostics in the protocol's form.

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
};
use xcontrol::{Diagnostic, Severity};

use super::buffer::Buffer;
use super::lines::Lines;

pub fn convert(
    diagnostic: &Diagnostic,
    lines: &Lines<'_>,
    buffer: &Buffer,
) -> lsp_types::Diagnostic {
    let severity = match diagnostic.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Info => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    let related = diagnostic.related.as_ref().map(|related| {
        let location = Location::new(buffer.uri.clone(), lines.range(&lines.line(related.line)));
        vec![DiagnosticRelatedInformation { location, message: related.message.to_owned() }]
    });
    let mut span = diagnostic.span.clone();
    if diagnostic.is_ignored_line && buffer.client.dims && buffer.is_input() {
        let line = lines.line(lines.position(span.start).line as usize);
        let text = &buffer.document.text()[line.clone()];
        span = span.start.min(line.end - text.trim_start().len())
            ..span.end.max(line.start + text.trim_end().len());
    }
    lsp_types::Diagnostic {
        range: lines.range(&span),
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.rule.name().to_owned())),
        source: Some("xcontrol".to_owned()),
        message: diagnostic.message.clone(),
        related_information: related,
        tags: diagnostic.is_ignored_line.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
