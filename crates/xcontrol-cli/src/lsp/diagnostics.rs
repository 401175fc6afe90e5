//! Diagnostics in the protocol's form.

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString, Uri,
};
use xcontrol::{Diagnostic, Severity};

use super::lines::Lines;

pub fn convert(diagnostic: &Diagnostic, lines: &Lines<'_>, uri: &Uri) -> lsp_types::Diagnostic {
    let severity = match diagnostic.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Info => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    };
    let related = diagnostic.related.as_ref().map(|related| {
        let location = Location::new(uri.clone(), lines.range(&lines.line(related.line)));
        vec![DiagnosticRelatedInformation { location, message: related.message.to_owned() }]
    });
    lsp_types::Diagnostic {
        range: lines.range(&diagnostic.span),
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.rule.name().to_owned())),
        source: Some("xcontrol".to_owned()),
        message: diagnostic.message.clone(),
        related_information: related,
        tags: diagnostic.is_ignored_line.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
