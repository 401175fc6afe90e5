//! When a setting that is read correctly can work: its sound values, and what it needs beside it.

use std::fmt;

use super::Place;
use crate::severity::Severity;
use crate::wording::{alternatives, number};

/// Values that xtb takes and that do harm.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unsound {
    pub values: Values,
    pub severity: Severity,
    /// What xtb does then, after its name.
    pub harm: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Values {
    Zero,
    Negative,
    UpToZero,
    /// Above zero, and below this.
    Tiny(f64),
}

impl Values {
    pub fn include(self, value: f64) -> bool {
        match self {
            Self::Zero => value == 0.0,
            Self::Negative => value < 0.0,
            Self::UpToZero => value <= 0.0,
            Self::Tiny(limit) => value > 0.0 && value < limit,
        }
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Zero => f.write_str("At 0"),
            Self::Negative => f.write_str("Below 0"),
            Self::UpToZero => f.write_str("At 0 or less"),
            Self::Tiny(limit) => write!(f, "Between 0 and {}", number(limit)),
        }
    }
}

/// What another option must be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition {
    Is(Place, &'static [&'static str]),
    /// Anything but its default.
    Set(Place),
}

impl Condition {
    pub fn place(self) -> Place {
        let (Self::Is(place, _) | Self::Set(place)) = self;
        place
    }
}

/// The option counts only if one of the conditions holds. The first is the one to recommend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Requirement {
    pub any_of: &'static [Condition],
    /// An error if xtb stops otherwise, and info if the result is still the meant one.
    pub severity: Severity,
}

/// "`potential=logfermi`", or "`solvent`".
impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = match self.any_of[0] {
            Condition::Is((_, key), values) => {
                values.iter().map(|it| format!("{key}={it}")).collect()
            }
            Condition::Set((_, key)) => vec![key.to_owned()],
        };
        f.write_str(&alternatives(lines.iter().map(|line| &**line)))
    }
}
