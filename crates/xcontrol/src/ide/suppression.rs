//! The comment that silences a diagnostic.

use crate::checker::{Checker, Input};
use crate::diagnostic::Diagnostic;
use crate::fix::Fix;
use crate::model::Document;
use crate::syntax::LineKind;

impl Checker {
    /// The edit that turns the rule of `diagnostic` off for its line.
    pub fn suppression(&self, document: &Document, diagnostic: &Diagnostic) -> Option<Fix> {
        let input = Input::whole(document);
        self.with_context(&input, |cx| {
            let line = cx.document.line_at(cx.document.line_number_at(diagnostic.span.start));
            // A comment of its own speaks for the next line of input, so it cannot reach a comment.
            if line.is_inert() || line.text().starts_with('\u{FEFF}') {
                return None;
            }
            let indent =
                if line.kind() == LineKind::Instruction { String::new() } else { cx.indent() };
            let edit =
                cx.insert_above(line, &format!("{indent}# xcontrol: ignore={}", diagnostic.rule));
            input.locate_fix(Fix::guess(format!("Ignore {} on this line", diagnostic.rule), [edit]))
        })
    }
}
