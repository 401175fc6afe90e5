//! Places in the UTF-16 offsets that JavaScript counts in.

use serde_json::{Value, json};
use xcontrol::{Diagnostic, Fix, Span};

/// The byte at which each UTF-16 unit's character starts.
pub struct Units(Vec<usize>);

impl Units {
    pub fn new(text: &str) -> Self {
        let starts =
            text.char_indices().flat_map(|(start, c)| std::iter::repeat_n(start, c.len_utf16()));
        Self(starts.chain([text.len()]).collect())
    }

    pub fn byte(&self, offset: usize) -> usize {
        self.0[offset.min(self.0.len() - 1)]
    }

    /// `fields` with a `from` and a `to`.
    pub fn placed(&self, span: &Span, mut fields: Value) -> Value {
        [fields["from"], fields["to"]] =
            [span.start, span.end].map(|byte| self.0.partition_point(|&start| start < byte).into());
        fields
    }

    pub fn fix(&self, fix: &Fix) -> Value {
        let edits = fix
            .edits
            .iter()
            .map(|edit| self.placed(&edit.span, json!({ "insert": edit.new_text })));
        json!({ "title": fix.title, "safe": fix.safe, "edits": edits.collect::<Value>() })
    }

    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) -> Value {
        let convert = |found: &Diagnostic| {
            let fix = found.fix.as_ref().map(|fix| self.fix(fix));
            let fields = json!({ "rule": found.rule, "severity": found.severity, "message": found.message, "line": found.range.start.line, "fix": fix });
            self.placed(&found.span, fields)
        };
        diagnostics.iter().map(convert).collect()
    }
}
