//! Where a program's reading of a line departs from its meaning. The rules put these into words.

use super::Cause;
use super::value::{Atoms, FaultyValue};
use crate::schema::{InstructionSpec, Version};

#[derive(Clone, Debug)]
pub(crate) enum Fault<'a> {
    Encoding(Encoding),
    /// An invisible character or a lookalike, which this slice holds.
    Character(&'a str),
    LetterCase {
        right: &'a str,
    },
    TooNew(Version),
    CrestOnly,
    NotForCrest,
    LineTooLong,

    UnknownInstruction,
    TextAfterHeader(&'a InstructionSpec),
    /// `$ opt`, `\$opt`, or `opt` without any `$`.
    DisguisedHeader(&'a InstructionSpec),
    /// The value of `$chrg` or `$spin` does not start in column 7 or later.
    ChargeColumn {
        meant: i32,
    },
    /// A longer name that xtb takes for `$chrg` or `$spin`.
    ChargePrefix,
    IndentedHeader,
    /// A `$` that is no header and ends the block.
    Dollar,

    Orphan,
    StrayText,
    UnknownKey,
    WrongOperator,
    /// CREST cuts the line at an `=` that stands in its value.
    EqualsInValue,
    Value(Box<FaultyValue<'a>>),

    /// Another line decides the same setting.
    Duplicate {
        winner: usize,
        agrees: bool,
    },
    /// A different option took the lock, or overwrote the value.
    Displaced {
        by: usize,
    },
    /// A later list takes the place of this one, where xtb would add them up.
    Replaced {
        by: usize,
    },
    NoEffect,
    /// A setting that serves only its block, which has no use for it.
    AloneInBlock,
    /// A set of atoms that gives no pair to restrain.
    NoPair,
    AllFrozen,
    Outdated,
    /// `kernel=still` has no parameters for this solvent.
    SolventKernel {
        kernel_line: usize,
    },
    /// `$set sandwich`, for which xtb reserves no room.
    NoRoomForWall,
    Scan(ScanFault),
    Layout(LayoutFault),
    Rmsd(RmsdFault),
}

/// What goes wrong in the copy that CREST stores.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LayoutFault {
    Overrun {
        cause: Cause,
        needed: usize,
        room: usize,
    },
    /// `line` acts under `header` too.
    Leak {
        cause: Cause,
        line: usize,
        header: usize,
    },
    /// A line that does not fit its place in the copy.
    Overlong,
    /// A header with `$end` in its comment.
    LostHeader,
}

#[derive(Clone, Debug)]
pub(crate) enum RmsdFault {
    /// The line is the list, and CREST finds these atoms in it.
    Garbled(Atoms),
    /// The line is not meant to be the list, and CREST finds these atoms in it.
    Mistaken(Atoms),
    Unseen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf16,
    ByteOrderMark,
    CarriageReturns,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ScanFault {
    Undefined {
        number: i32,
        defined: usize,
    },
    /// A key such as `1,2`, of which xtb takes this much.
    OddNumber(i32),
    TooFewSteps(i32),
    UnequalSteps {
        steps: i32,
        other_line: usize,
        other_steps: i32,
    },
}
