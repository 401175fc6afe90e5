//! A finding as the user gets it.

use std::fmt;

use serde::Serialize;

use crate::fix::Fix;
use crate::rules::{Related, Rule};
use crate::severity::Severity;
use crate::syntax::{Range, Span};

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
