//! Values that are a row of comma-separated fields.

use crate::reading::value::fortran::is_digits;
use crate::reading::value::{
    Atoms, Restraint, Scan, Subject, Value, ValueFault, ValueReader, Wall, split_fields,
};
use crate::reading::{Notice, Stop};
use crate::schema::{Field, FieldKind, Response, RestraintShape};
use crate::severity::Severity;

/// xtb copies each field into a string of this many bytes.
const FIELD_WIDTH: usize = 48;

impl<'a> ValueReader<'_, 'a> {
    /// The fields that xtb has room for.
    pub(super) fn fields(&mut self, text: &'a str) -> Vec<&'a str> {
        self.fields_up_to(text, self.dialect.max_fields)
    }

    fn fields_up_to(&mut self, text: &'a str, limit: usize) -> Vec<&'a str> {
        let mut rest = split_fields(text);
        let fields = rest.by_ref().take(limit).map(|field| self.stored(field)).collect();
        if let Some(first_lost) = rest.next() {
            self.flag(ValueFault::TooManyFields(limit), first_lost, Severity::Error);
        }
        fields
    }

    fn stored(&mut self, field: &'a str) -> &'a str {
        if field.len() <= FIELD_WIDTH {
            return field;
        }
        let (kept, lost) = field.split_at(field.floor_char_boundary(FIELD_WIDTH));
        let loses_only_decimals = kept.contains('.') && is_digits(lost);
        if !loses_only_decimals && !kept.contains([' ', '\t']) {
            self.flag(ValueFault::FieldTooLong, field, Severity::Error);
        }
        kept
    }

    /// The inner `None` is `auto`.
    fn real_or_auto(&mut self, field: &'a str) -> Option<Option<f64>> {
        if self.spells(field, "auto") {
            return Some(None);
        }
        self.number(field, FieldKind::RealOrAuto).map(Some)
    }

    pub(super) fn restraint(
        &mut self,
        text: &'a str,
        shape: &'static RestraintShape,
    ) -> Option<Restraint> {
        let mut fields = [text; 7];
        let mut count = 0;
        for field in split_fields(text) {
            fields[count.min(6)] = field;
            count += 1;
        }
        if !(shape.required..=shape.fields.len()).contains(&count) {
            self.flag(ValueFault::FieldCount(count), text, Severity::Error);
            return self.fail(Stop::Error);
        }
        let mut restraint = Restraint { shape, integers: [0; 4], count: 0, target: None };
        for (index, (field, text)) in shape.fields.iter().zip(fields).take(count).enumerate() {
            let text = self.stored(text);
            if self.restraint_field(&mut restraint, index, field, text).is_none() {
                self.notice(Notice::Rejected);
                return None;
            }
            if field.kind == FieldKind::Atom && shape.fields[index + 1].kind != FieldKind::Atom {
                self.check_atoms(restraint.atoms(), &fields)?;
            }
        }
        Some(restraint)
    }

    fn restraint_field(
        &mut self,
        restraint: &mut Restraint,
        index: usize,
        field: &Field,
        text: &'a str,
    ) -> Option<()> {
        match field.kind {
            FieldKind::Exponent => {
                let exponent = self.integer(text, field.kind)?;
                if exponent < 2 || exponent % 2 != 0 {
                    return self.lose(ValueFault::BadExponent, text);
                }
            }
            FieldKind::RealOrAuto | FieldKind::Real => {
                let number = match field.kind {
                    FieldKind::Real => Some(self.number(text, field.kind)?),
                    _ => self.real_or_auto(text)?,
                };
                if index + 1 == restraint.shape.required {
                    restraint.target = number;
                }
                if restraint.count == 2 && number.is_some_and(|distance| distance <= 0.0) {
                    self.flag(ValueFault::NotPositive, text, Severity::Warning);
                }
            }
            _ => {
                restraint.integers[index] = self.integer(text, field.kind)?;
                restraint.count += 1;
            }
        }
        Some(())
    }

    fn check_atoms(&mut self, atoms: &[i32], fields: &[&'a str]) -> Option<()> {
        for (index, (&atom, &field)) in atoms.iter().zip(fields).enumerate() {
            if atom < 1 {
                return self.reject(ValueFault::BelowOne, field);
            } else if self.is_past_last_atom(atom) {
                return self.reject(ValueFault::PastLastAtom, field);
            } else if atoms[..index].contains(&atom) {
                self.flag(ValueFault::RepeatedAtom, field, Severity::Warning);
            }
        }
        Some(())
    }

    pub(super) fn scan(
        &mut self,
        text: &'a str,
        inline: Option<&'static RestraintShape>,
    ) -> Option<Value<'a>> {
        self.scan_parts(text, inline).or_else(|| self.fail(Stop::Error))
    }

    fn scan_parts(
        &mut self,
        text: &'a str,
        inline: Option<&'static RestraintShape>,
    ) -> Option<Value<'a>> {
        let (restraint, range) = match (inline, text.split_once(';')) {
            (Some(shape), Some((definition, range))) => {
                (Some(self.restraint(definition.trim_end(), shape)?), range.trim_start())
            }
            (None, None) => (None, text),
            _ => return self.lose(ValueFault::FieldCount(split_fields(text).count()), text),
        };
        let fields = self.fields(range);
        if fields.len() < 3 {
            self.flag(ValueFault::FieldCount(fields.len()), range, Severity::Error);
        } else if fields.len() > 3 {
            self.flag(ValueFault::ExtraFields, range, Severity::Error);
        }
        let field = |index: usize| fields.get(index).copied().unwrap_or(&range[range.len()..]);
        let start = self.number(field(0), FieldKind::Real)?;
        let end = self.number(field(1), FieldKind::Real)?;
        let steps = self.integer(field(2), FieldKind::Integer)?;
        Some(Value::Scan(Box::new(Scan { restraint, constraint: 0, start, end, steps })))
    }

    pub(super) fn wall(&mut self, text: &'a str, axes: usize) -> Option<Value<'a>> {
        let fields = self.fields(text);
        if fields.len() <= axes {
            return self.faulty_wall(ValueFault::FieldCount(fields.len()), text);
        }
        let mut radii = Vec::new();
        for &field in &fields[..axes] {
            let Some(radius) = self.real_or_auto(field) else {
                let is_error = self.spec.on_bad_word == Response::Stops;
                return if is_error { self.fail(Stop::Error) } else { None };
            };
            if radius.is_some_and(|radius| radius <= 0.0) {
                self.flag(ValueFault::NotPositive, field, Severity::Warning);
            }
            radii.push(radius);
        }
        let atoms = self.walled_atoms(&fields[axes..], text)?;
        Some(Value::Wall(Box::new(Wall { radii, atoms })))
    }

    fn walled_atoms(&mut self, items: &[&'a str], text: &'a str) -> Option<Atoms> {
        if self.spells(items[0], "all") {
            if items.len() > 1 {
                self.flag(ValueFault::ExtraFields, text, Severity::Error);
            }
            return Some(Atoms::All);
        }
        let mut ranges = Vec::new();
        let mut count = 0_i32;
        for &item in items {
            let (first, last) = self.short_range(item)?;
            let length = last.saturating_sub(first).saturating_add(1);
            if self.is_past_last_atom(length) {
                return self.reject(ValueFault::PastLastAtom, item);
            }
            count = count.saturating_add(length);
            if self.is_past_last_atom(count) || self.is_past_last_atom(last) {
                let fault = if self.is_past_last_atom(last) {
                    ValueFault::PastLastAtom
                } else {
                    ValueFault::RepeatedAtom
                };
                return self.faulty_wall(fault, item);
            }
            ranges.push((first, last));
        }
        if items.len() > 1 {
            self.flag(ValueFault::FragileList, text, Severity::Warning);
        }
        Some(Atoms::merged(ranges))
    }

    fn faulty_wall<T>(&mut self, fault: ValueFault<'a>, item: &'a str) -> Option<T> {
        if !self.dialect.strict_walls {
            return self.reject(fault, item);
        }
        self.lose(fault, item).or_else(|| self.fail(Stop::Error))
    }

    pub(super) fn pairs(&mut self, text: &'a str, [subject, _]: &[Field; 2]) -> Option<Value<'a>> {
        let fields = self.fields(text);
        if fields.is_empty() {
            return self.lose(ValueFault::FieldCount(0), text);
        } else if !fields.len().is_multiple_of(2) {
            self.reject::<()>(ValueFault::FieldCount(fields.len()), text);
        }
        let mut pair = |chunk: &[&'a str]| {
            let of = self.subject(chunk[0], subject.kind);
            let is_readable = !matches!(self.parsed.notices.last(), Some(Notice::Unreadable(item)) if item == chunk[0]);
            let amount = chunk.get(1).copied().unwrap_or(&text[text.len()..]);
            let amount = if is_readable { self.number(amount, FieldKind::Real) } else { None };
            Some((of?, amount?))
        };
        let pairs: Vec<_> = fields.chunks(2).filter_map(&mut pair).collect();
        (!pairs.is_empty()).then_some(Value::Pairs(pairs))
    }

    fn subject(&mut self, item: &'a str, kind: FieldKind) -> Option<Subject> {
        let (first, last) = match kind {
            FieldKind::Element => return self.element(item, false).map(Subject::Element),
            FieldKind::Atom if self.dialect.mass_ranges => self.short_range(item)?,
            _ => self.integer(item, kind).map(|number| (number, number))?,
        };
        let slots = self.scope.slots;
        match kind {
            _ if first < 1 => self.lose(ValueFault::BelowOne, item),
            FieldKind::Slot if last > slots => self.reject(ValueFault::PastLastSlot(slots), item),
            FieldKind::Atom if self.is_past_last_atom(last) => {
                self.reject(ValueFault::PastLastAtom, item)
            }
            _ => Some(Subject::Range(first, last)),
        }
    }

    pub(super) fn bonds(&mut self, text: &'a str) -> Option<Value<'a>> {
        let fields = self.fields(text);
        if fields.is_empty() {
            return self.lose(ValueFault::FieldCount(0), text);
        } else if !fields.len().is_multiple_of(2) {
            return self.reject(ValueFault::FieldCount(fields.len()), text);
        }
        let mut atoms = Vec::new();
        for field in fields {
            let Some(atom) = self.number(field, FieldKind::Atom) else {
                self.notice(Notice::Rejected);
                return None;
            };
            if self.is_past_last_atom(atom as i32) {
                return self.reject(ValueFault::PastLastAtom, field);
            } else if atom < 1.0 {
                self.flag(ValueFault::BelowOne, field, Severity::Error);
            } else if atoms.len() % 2 == 1 && atoms.last() == Some(&atom) {
                self.flag(ValueFault::RepeatedAtom, field, Severity::Warning);
            }
            atoms.push(atom);
        }
        Some(Value::Numbers(atoms))
    }

    pub(super) fn temperatures(&mut self, text: &'a str) -> Option<Value<'a>> {
        let fields = self.fields_up_to(text, self.dialect.max_temperatures);
        if let [whole, "15"] = fields[..]
            && whole.len() == 3
            && is_digits(whole)
        {
            self.flag(ValueFault::DecimalComma, text, Severity::Error);
        }
        let mut temperature = |field: &'a str| match self.number(field, FieldKind::Real)? {
            kelvin if kelvin <= 0.0 => self.reject(ValueFault::NotPositive, field),
            kelvin => Some(kelvin),
        };
        let temperatures: Vec<_> = fields.into_iter().filter_map(&mut temperature).collect();
        if temperatures.is_empty() {
            // The default is lost as well.
            self.reject::<()>(ValueFault::FieldCount(0), text);
            return Some(Value::Number(0.0));
        }
        Some(Value::Numbers(temperatures))
    }

    pub(super) fn neighbours(&mut self, text: &'a str) -> Option<Value<'a>> {
        let Some((atom, neighbours)) = text.split_once(':') else {
            return self.lose(ValueFault::FieldCount(1), text).or_else(|| self.fail(Stop::Stops));
        };
        for field in split_fields(atom).chain(split_fields(neighbours)) {
            match self.quiet_number(field, FieldKind::Atom) {
                Some(atom) if self.is_past_last_atom(atom as i32) => {
                    self.flag(ValueFault::PastLastAtom, field, Severity::Warning);
                }
                Some(_) => {}
                None => return self.fail(Stop::Stops),
            }
        }
        Some(Value::Text(text))
    }

    /// Checks the count only: each of the three goes to an option of its own.
    pub(super) fn bias(&mut self, text: &'a str) -> Option<Value<'a>> {
        match text.split_ascii_whitespace().count() {
            count @ 0..3 => return self.reject(ValueFault::FieldCount(count), text),
            3 => {}
            _ => self.flag(ValueFault::ExtraFields, text, Severity::Error),
        }
        Some(Value::Text(text))
    }
}
