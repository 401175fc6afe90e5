//! How much a fault matters.

use std::fmt;

use serde::Serialize;

/// How much a diagnostic matters, from least to most.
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
