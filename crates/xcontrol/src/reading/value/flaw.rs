//! What can be wrong with a value.

use crate::geometry::Element;
use crate::schema::{FieldKind, Version};

/// How much of the author's meaning a flaw costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Harm {
    /// xtb does what was meant.
    None,
    /// xtb does what is written, but another build would not, or it cannot be what was meant.
    Risk,
    /// xtb drops or changes some of it.
    Loss,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Expected {
    Field(FieldKind),
    Boolean,
    Word,
    Solvent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FlawKind<'a> {
    Unreadable(Expected),
    /// xtb takes whatever its memory holds.
    Undefined,
    /// xtb stops reading before `tail`.
    Cut {
        taken: f64,
        tail: &'a str,
    },
    WrongUnit {
        taken: f64,
        converted: Option<f64>,
    },
    /// The number that xtb takes is not the one written.
    Misread {
        taken: f64,
    },
    /// Harmless words after a number.
    Trailing {
        tail: &'a str,
    },
    CompilerDependent {
        meant: f64,
    },
    /// `298,15` as two temperatures.
    DecimalComma,
    NotFinite,
    Overflow,
    /// A blank other than the space at either end of a file name.
    PaddedPath,
    WordTooNew(Version),
    OutOfLimit,
    BelowStable(i32),
    NotPositive,
    BadExponent,
    FieldCount(usize),
    /// Fields that xtb leaves unread.
    ExtraFields,
    TooManyFields(usize),
    FieldTooLong,
    /// A list that crashes some runs of this build.
    FragileList,
    EmptyItem,
    BelowOne,
    Descending,
    RepeatedAtom,
    PastLastAtom,
    PastLastSlot(i32),
    AbsentElement,
    /// An element's symbol that the geometry spells, or most likely spells, in another way.
    MisspeltElement(Element),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Flaw<'a> {
    pub kind: FlawKind<'a>,
    /// The part of the value at fault.
    pub item: &'a str,
    pub harm: Harm,
}
