//! Lists of atoms and of elements.

use crate::geometry::{Element, Format};
use crate::reading::value::{Atoms, Expected, Value, ValueFault, ValueReader, split_fields};
use crate::reading::{Notice, Stop};
use crate::schema::{FieldKind, Version};
use crate::severity::Severity;

type AtomRange = (i32, i32);

impl<'a> ValueReader<'_, 'a> {
    /// The unlimited list of `atoms:` under `$fix`, `$constrain` and their like.
    pub(super) fn atom_list(&mut self, text: &'a str, all: Option<Version>) -> Option<Value<'a>> {
        if let Some(since) = all.filter(|_| text == "all") {
            if !self.dialect.has(since) {
                return self.lose(ValueFault::WordTooNew(since), text);
            }
            return Some(Value::Atoms(Atoms::All));
        }
        let mut ranges = Vec::new();
        for item in text.split(',') {
            let item = item.trim_matches([' ', '\t']);
            if let Some(range) = self.listed_range(item, text) {
                ranges.push(range);
            } else if self.dialect.strict_atom_lists {
                self.notice(Notice::Rejected);
                return None;
            }
        }
        self.check_remark_in_list(text);
        match ranges.is_empty() {
            true => self.lose(ValueFault::Unreadable(Expected::Field(FieldKind::Atom)), text),
            false => Some(Value::Atoms(Atoms::merged(ranges))),
        }
    }

    fn listed_range(&mut self, item: &'a str, list: &'a str) -> Option<AtomRange> {
        if item.is_empty() && !list.is_empty() {
            let severity =
                if self.dialect.strict_atom_lists { Severity::Error } else { Severity::Info };
            self.flag(ValueFault::EmptyItem, list, severity);
            return None;
        }
        let (first, last) = match item.split_once('-') {
            Some(("", _)) => return self.lose(ValueFault::BelowOne, item),
            Some((first, last)) => (self.quiet_atom(first, item)?, self.quiet_atom(last, item)?),
            None => self.quiet_atom(item, item).map(|atom| (atom, atom))?,
        };
        if last < first {
            return self.lose(ValueFault::Descending, item);
        }
        if first < 1 {
            if !self.dialect.strict_atom_lists {
                self.parsed.stop = Some(Stop::MayCrash);
            }
            return self.lose(ValueFault::BelowOne, item);
        }
        if self.is_past_last_atom(last) {
            self.flag(ValueFault::PastLastAtom, item, Severity::Warning);
        }
        Some((first, last))
    }

    /// A comma inside a would-be comment starts another item, which xtb may take.
    fn check_remark_in_list(&mut self, list: &'a str) {
        if let Some(fault) = &mut self.parsed.fault
            && let ValueFault::Trailing { tail } = fault.kind
            && !list.ends_with(tail)
        {
            fault.severity = Severity::Error;
        }
    }

    /// An item of the shorter kind of list, in `$wall` and `$split`.
    pub(super) fn short_range(&mut self, item: &'a str) -> Option<AtomRange> {
        let mut end = |text: &'a str| {
            let atom = self.quiet_atom(text, item);
            if atom.is_none() {
                self.notice(Notice::Unreadable(text.to_owned()));
            }
            atom
        };
        let (first, last) = match item.split_once('-') {
            Some((first, last)) => (end(first)?, end(last)?),
            None => end(item).map(|atom| (atom, atom))?,
        };
        if last < first {
            return self.reject(ValueFault::Descending, item);
        }
        if first < 1 {
            self.flag(ValueFault::BelowOne, item, Severity::Error);
        }
        Some((first, last))
    }

    pub(super) fn fragment(&mut self, text: &'a str, number: Option<i32>) -> Option<Value<'a>> {
        let fields = self.fields(text);
        let mut items = fields.into_iter();
        let number = match number {
            Some(number) => number,
            None => {
                let item = items.next().unwrap_or(text);
                match self.integer(item, FieldKind::Integer)? {
                    n if self.is_past_last_atom(n) => {
                        return self.reject(ValueFault::PastLastAtom, item);
                    }
                    n if n < 1 => self.lose(ValueFault::NotPositive, item).unwrap_or(n),
                    n => n,
                }
            }
        };
        if items.len() == 0 {
            return self.lose(ValueFault::FieldCount(split_fields(text).count()), text);
        }
        let mut ranges = Vec::new();
        for item in items {
            let Some((first, last)) = self.short_range(item) else { break };
            if self.is_past_last_atom(last.saturating_sub(first).saturating_add(1)) {
                self.reject::<()>(ValueFault::PastLastAtom, item);
                break;
            }
            if self.is_past_last_atom(last) {
                self.flag(ValueFault::PastLastAtom, item, Severity::Warning);
            }
            ranges.push((first, last));
        }
        (!ranges.is_empty()).then(|| Value::Fragment(number, Atoms::merged(ranges)))
    }

    pub(super) fn elements(&mut self, text: &'a str) -> Option<Value<'a>> {
        let fields = self.fields(text);
        if fields.is_empty() {
            return self.lose(ValueFault::Unreadable(Expected::Field(FieldKind::Element)), text);
        }
        let elements: Vec<_> =
            fields.into_iter().filter_map(|item| self.element(item, true)).collect();
        (!elements.is_empty()).then_some(Value::Elements(elements))
    }

    pub(super) fn element(&mut self, item: &'a str, rejects_zero: bool) -> Option<Element> {
        let molecule = self.scope.molecule.filter(|molecule| !molecule.is_partial);
        if let Some(&element) = molecule.and_then(|molecule| molecule.spellings.get(item)) {
            return Some(element);
        }
        let is_absent =
            |element| molecule.is_some_and(|molecule| molecule.spelling(element).is_none());
        if let Some(element) = Element::named(item) {
            // In a PDB file the spelling that xtb compares is not known here.
            let spells_symbols = molecule.is_some_and(|molecule| molecule.format != Format::Pdb);
            let (fault, severity) = match is_absent(element) {
                true => (ValueFault::AbsentElement, Severity::Warning),
                false if !spells_symbols && item == element.symbol => return Some(element),
                false => (ValueFault::MisspeltElement(element), Severity::Error),
            };
            self.notice(Notice::Unreadable(item.to_owned()));
            self.flag(fault, item, severity);
            return None;
        }
        let number = self.integer(item, FieldKind::Element)?;
        match Element::numbered(number) {
            Some(element) if is_absent(element) => {
                self.flag(ValueFault::AbsentElement, item, Severity::Warning);
                None
            }
            Some(element) => Some(element),
            None => {
                if number < 1 && rejects_zero {
                    self.notice(Notice::Rejected);
                }
                self.lose(ValueFault::Unreadable(Expected::Field(FieldKind::Element)), item)
            }
        }
    }
}
