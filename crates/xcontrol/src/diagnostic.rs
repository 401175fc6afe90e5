//! What a check finds, and how to mend it.

use std::fmt;

use serde::Serialize;

use crate::rules::Rule;
use crate::syntax::{Range, Span};

/// How much a [`Diagnostic`] matters, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    /// Style.
    Hint,
    /// xtb does what the file says, but there is a known trap or harmless clutter.
    Info,
    /// xtb ignores the line, only some builds take it, or it cannot be right for this molecule.
    Warning,
    /// xtb stops, crashes, prints `[ERROR]`, or takes a value other than the one written.
    Error,
}

impl Severity {
    pub(crate) const ALL: [Self; 4] = [Self::Error, Self::Warning, Self::Info, Self::Hint];

    /// The word for it in JSON and in `xcontrol.toml`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hint => "hint",
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One finding. It serializes to the JSON of `xcontrol check`, less the `file`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The rule that found it.
    pub rule: Rule,
    /// How much it matters.
    pub severity: Severity,
    /// What xtb will do, and what to write. It holds no control characters.
    pub message: String,
    /// Where it is.
    pub range: Range,
    /// The bytes of [`Self::range`].
    #[serde(skip)]
    pub span: Span,
    /// How to mend it, if that is known.
    pub fix: Option<Fix>,
    /// Another line that plays a part, such as the one that wins over a duplicate.
    #[serde(skip)]
    pub related: Option<Related>,
    /// Whether xtb passes over the line, so that an editor may dim it.
    #[serde(skip)]
    pub is_ignored_line: bool,
}

/// As in `3:1: warning[unknown-option] xtb ignores ...`, counted from 1.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = (self.range.start.line + 1, self.range.start.character + 1);
        write!(f, "{line}:{column}: {}[{}] {}", self.severity, self.rule, self.message)
    }
}

/// A line that a [`Diagnostic`] refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// The line, from zero.
    pub line: usize,
    /// Its part in the fault.
    pub message: &'static str,
}

/// Edits that mend one fault.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, for a menu.
    pub title: String,
    /// Whether the author can have meant only this.
    pub safe: bool,
    /// In source order, and without overlap. Empty if only the file's encoding changes.
    pub edits: Vec<Edit>,
}

impl Fix {
    pub(crate) fn safe(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { title: title.into(), safe: true, edits: edits.into_iter().collect() }
    }

    pub(crate) fn guess(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self::safe(title, edits).safe_if(false)
    }

    /// The safe fix that puts `text` in place of `span`.
    pub(crate) fn write(span: Span, text: &str) -> Self {
        Self::safe(format!("Write {}", crate::wording::code(text)), [Edit::new(span, text)])
    }

    pub(crate) fn safe_if(self, safe: bool) -> Self {
        Self { safe, ..self }
    }
}

/// New text in place of old.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced.
    pub range: Range,
    /// The bytes of [`Self::range`].
    #[serde(skip)]
    pub span: Span,
    /// What takes its place.
    pub new_text: String,
}

impl Edit {
    /// The range is filled in when the edit leaves the library.
    pub(crate) fn new(span: Span, new_text: impl Into<String>) -> Self {
        Self { range: Range::default(), span, new_text: new_text.into() }
    }

    pub(crate) fn insert(offset: usize, new_text: impl Into<String>) -> Self {
        Self::new(offset..offset, new_text)
    }
}

/// `text` after `edits`, which are in source order and do not overlap.
pub(crate) fn apply<'a>(text: &str, edits: impl IntoIterator<Item = &'a Edit>) -> String {
    let mut edited = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        edited.push_str(&text[copied..edit.span.start]);
        edited.push_str(&edit.new_text);
        copied = edit.span.end;
    }
    edited + &text[copied..]
}
