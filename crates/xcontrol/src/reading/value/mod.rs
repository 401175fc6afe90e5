//! Reads one value as xtb does. Nothing here depends on other lines.

mod atoms;
mod fault;
mod fields;
pub(crate) mod fortran;
mod scalars;
mod taken;
pub(crate) mod units;

pub(crate) use fault::{Expected, FaultyValue, ValueFault};
pub(crate) use fields::split_fields;
pub(crate) use scalars::looks_like_comment;
pub(crate) use taken::{Atoms, Restraint, Scan, Subject, Value, Wall};

use super::{Notice, Stop};
use crate::geometry::Geometry;
use crate::schema::{Dialect, OptionSpec, Shape};
use crate::severity::Severity;

/// Stands for text that a shell fills in later, one for each byte.
pub(crate) const UNKNOWN: char = '\x1a';

/// What a value is read against.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub dialect: &'static Dialect,
    pub molecule: Option<&'a Geometry>,
    /// How many structures the metadynamics bias remembers.
    pub slots: i32,
    /// Whether the text is from a shell script, and so may hold [`UNKNOWN`].
    pub is_template: bool,
    /// Whether a shell fills in whole lines, which may define anything.
    pub has_unknown_lines: bool,
}

/// All that reading a value leads to.
#[derive(Default)]
pub(crate) struct Parsed<'a> {
    /// What xtb takes, if anything.
    pub value: Option<Value<'a>>,
    /// The first of the worst faults.
    pub fault: Option<Box<FaultyValue<'a>>>,
    pub notices: Vec<Notice>,
    pub stop: Option<Stop>,
}

struct ValueReader<'s, 'a> {
    spec: &'a OptionSpec,
    scope: &'s Scope<'s>,
    dialect: &'static Dialect,
    parsed: Parsed<'a>,
}

impl Scope<'_> {
    /// Reads `text`, which is trimmed of spaces as xtb trims it.
    pub fn read<'a>(&self, spec: &'a OptionSpec, text: &'a str) -> Parsed<'a> {
        let mut reader =
            ValueReader { spec, scope: self, dialect: self.dialect, parsed: Parsed::default() };
        reader.parsed.value = if self.is_template && text.contains(UNKNOWN) {
            Some(Value::Unknown)
        } else {
            reader.value(text)
        };
        reader.parsed
    }
}

impl<'a> ValueReader<'_, 'a> {
    fn value(&mut self, text: &'a str) -> Option<Value<'a>> {
        match self.spec.shape {
            Shape::Switch => Some(Value::Boolean(true)),
            Shape::Text => Some(Value::Text(text)),
            Shape::Path => self.path(text),
            Shape::Boolean => self.boolean(text),
            Shape::Integer | Shape::Real => self.limited(text),
            Shape::Word => self.word(text),
            Shape::IntegerOrWord => self.integer_or_word(text),
            Shape::Solvent => self.solvent(text),
            Shape::Layered(since) => self.layered(text, since),
            Shape::Temperatures => self.temperatures(text),
            Shape::Atoms(all_since) => self.atom_list(text, all_since),
            Shape::Elements => self.elements(text),
            Shape::Fragment(number) => self.fragment(text, number),
            Shape::Pairs(pair) => self.pairs(text, pair),
            Shape::Bonds => self.bonds(text),
            Shape::Wall(radii) => self.wall(text, radii.len()),
            Shape::Restraint(shape) => self.restraint(text, shape).map(Value::Restraint),
            Shape::Scan => self.scan(text, None),
            Shape::InlineScan(shape) => self.scan(text, Some(shape)),
            Shape::Neighbours => self.neighbours(text),
            Shape::Bias => self.bias(text),
        }
    }

    fn flag(&mut self, kind: ValueFault<'a>, item: &'a str, severity: Severity) {
        if self.parsed.fault.as_ref().is_none_or(|earlier| earlier.severity < severity) {
            self.parsed.fault = Some(FaultyValue::new(kind, item, severity));
        }
    }

    /// Flags a loss, and is `None` to end the reading with.
    fn lose<T>(&mut self, kind: ValueFault<'a>, item: &'a str) -> Option<T> {
        self.flag(kind, item, Severity::Error);
        None
    }

    /// Like [`Self::lose`], where xtb prints a warning of its own.
    fn reject<T>(&mut self, kind: ValueFault<'a>, item: &'a str) -> Option<T> {
        self.notice(Notice::Rejected);
        self.lose(kind, item)
    }

    /// Like [`Self::lose`], where xtb prints that it cannot parse `item`.
    fn unreadable<T>(&mut self, expected: Expected, item: &'a str) -> Option<T> {
        self.notice(Notice::Unreadable(item.to_owned()));
        self.lose(ValueFault::Unreadable(expected), item)
    }

    fn notice(&mut self, notice: Notice) {
        if self.parsed.notices.last() != Some(&notice) {
            self.parsed.notices.push(notice);
        }
    }

    fn fail<T>(&mut self, stop: Stop) -> Option<T> {
        self.parsed.stop = self.parsed.stop.max(Some(stop));
        None
    }

    fn is_past_last_atom(&self, atom: i32) -> bool {
        let count = self.scope.molecule.map(Geometry::atom_count);
        count.is_some_and(|count| usize::try_from(atom).is_ok_and(|atom| atom > count))
    }
}
