//! What can be wrong with a value.

use super::Value;
use crate::geometry::Element;
use crate::reading::Stop;
use crate::schema::{FieldKind, Version};
use crate::severity::Severity;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Expected {
    Field(FieldKind),
    Boolean,
    Word,
    Solvent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ValueFault<'a> {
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
    /// The atom list of a wall, past whose end xtb writes.
    FragileList,
    /// `C1`, of which CREST takes the element.
    AtomLabel,
    /// A whole number, which CREST takes for an atom of the wall as well.
    RadiusAsAtom,
    /// CREST leaves all radii of the wall unset.
    UnsetRadii,
    /// With more than four fields, CREST does not read the second bound.
    LostBound,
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

/// A [`ValueFault`] in its place, with what comes of it.
#[derive(Clone, Debug)]
pub(crate) struct FaultyValue<'a> {
    pub kind: ValueFault<'a>,
    /// The part of the value at fault.
    pub item: &'a str,
    /// Info if the program does what was meant, an error if it drops or changes some of it, and a
    /// warning if another build would, or if it cannot be what was meant.
    pub severity: Severity,
    /// The whole value as the program sees it.
    pub text: &'a str,
    pub taken: Option<Value<'a>>,
    pub stop: Option<Stop>,
    /// False if another fault keeps the program from this line, so that this one is still to come.
    pub is_reached: bool,
}

impl<'a> FaultyValue<'a> {
    pub(in crate::reading) fn new(
        kind: ValueFault<'a>,
        item: &'a str,
        severity: Severity,
    ) -> Box<Self> {
        Box::new(Self {
            kind,
            item,
            severity,
            text: item,
            taken: None,
            stop: None,
            is_reached: true,
        })
    }
}
