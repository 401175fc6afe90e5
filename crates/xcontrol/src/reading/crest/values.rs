//! The values of CREST's own reader.

use crate::reading::Stop;
use crate::reading::value::fortran::{self, Outcome, Wanted};
use crate::reading::value::{
    Expected, Restraint, Selection, Value, ValueFault, ValueReader, Wall, looks_like_comment,
};
use crate::schema::{FieldKind, Response, RestraintShape, Shape};
use crate::severity::Severity;

use super::lists;

type Reader<'r, 's, 'a> = &'r mut ValueReader<'s, 'a>;

pub(in crate::reading) fn read_value<'a>(
    reader: Reader<'_, '_, 'a>,
    text: &'a str,
) -> Option<Value<'a>> {
    match reader.spec.shape {
        Shape::Integer | Shape::Real => setting(reader, text).map(Value::Number),
        Shape::Word => Some(Value::Text(word(reader, text))),
        Shape::Path => reader.path(text),
        Shape::Atoms(_) => lists::atoms(reader, text),
        Shape::Elements => lists::elements(reader, text),
        Shape::Restraint(shape) => restraint(reader, text, shape).map(Value::Restraint),
        Shape::Wall(radii) => wall(reader, text, radii.len()),
        // CREST has no key of any other shape.
        _ => None,
    }
}

/// Only spaces are trimmed, and a comma at the end starts one more field.
pub(super) fn fields(text: &str) -> Vec<&str> {
    text.split(',').map(|field| field.trim_matches(' ')).collect()
}

fn setting<'a>(reader: Reader<'_, '_, 'a>, text: &'a str) -> Option<f64> {
    let is_real = reader.spec.shape == Shape::Real && !reader.spec.is_whole_in_crest;
    let number =
        reader.quiet_number(text, if is_real { FieldKind::Real } else { FieldKind::Integer });
    if number.is_none() && reader.spec.on_bad_word == Response::Stops {
        return reader.fail(Stop::Stops);
    }
    number
}

/// Any other text means the default.
fn word<'a>(reader: Reader<'_, '_, 'a>, text: &'a str) -> &'a str {
    if reader.spec.allowed_values().any(|word| word == text) {
        return text;
    }
    let default = reader.spec.default;
    if !text.to_ascii_lowercase().starts_with(default.get(..4).unwrap_or(default)) {
        reader.flag(ValueFault::Unreadable(Expected::Word), text, Severity::Error);
    }
    default
}

fn restraint<'a>(
    reader: Reader<'_, '_, 'a>,
    text: &'a str,
    shape: &'static RestraintShape,
) -> Option<Restraint> {
    let (fields, atoms) = (fields(text), shape.required - 1);
    let most = match atoms {
        _ if shape.has_bounds() => 6,
        2 => 4,
        _ => shape.required,
    };
    if !(shape.required..=most).contains(&fields.len()) {
        let count = if text.is_empty() { 0 } else { fields.len() };
        let is_last_comma = count == most + 1 && text.ends_with(',');
        reader.flag(
            if is_last_comma { ValueFault::EmptyItem } else { ValueFault::FieldCount(count) },
            text,
            Severity::Error,
        );
        let stop = if count > most { Stop::Stops } else { Stop::MayCrash };
        return if shape.has_bounds() { reader.fail(stop) } else { None };
    }
    let mut restraint = Restraint { shape, integers: [0; 4], count: atoms as u8, target: None };
    for (number, field) in restraint.integers.iter_mut().zip(&fields[..atoms]) {
        *number = reader.quiet_number(field, FieldKind::Atom)? as i32;
    }
    let (target, kind) = (fields[atoms], shape.fields[atoms].kind);
    if target != "auto" || kind != FieldKind::RealOrAuto {
        let Some(number) = reader.quiet_number(target, kind) else {
            return if atoms == 2 { None } else { reader.fail(Stop::Stops) };
        };
        if atoms == 2 && number <= 0.0 && !shape.has_bounds() {
            reader.flag(ValueFault::NotPositive, target, Severity::Warning);
        }
        restraint.target = Some(number);
    }
    match fields[shape.required..] {
        [bound] if shape.has_bounds() => drop(reader.quiet_number(bound, FieldKind::Real)),
        [_, _, ..] => reader.flag(ValueFault::LostBound, text, Severity::Error),
        [extra] if !extra.is_empty() && !target.split(' ').any(looks_like_comment) => {
            reader.flag(ValueFault::ExtraFields, extra, Severity::Warning);
        }
        _ => {}
    }
    for (index, (&atom, &field)) in restraint.atoms().iter().zip(&fields).enumerate() {
        if lists::is_inside(reader, atom, field) && restraint.atoms()[..index].contains(&atom) {
            reader.flag(ValueFault::RepeatedAtom, field, Severity::Warning);
        }
    }
    Some(restraint)
}

fn wall<'a>(reader: Reader<'_, '_, 'a>, text: &'a str, axes: usize) -> Option<Value<'a>> {
    let fields = fields(text);
    if fields.len() == 1 {
        return reader.lose(ValueFault::FieldCount(usize::from(!text.is_empty())), text);
    }
    let is_auto = fields[0] == "auto";
    let is_radius =
        |field: &&&str| **field == "auto" || (field.contains('.') && !field.contains('-'));
    let written =
        if is_auto { fields.iter().take(axes).take_while(is_radius).count() } else { axes };
    let (sizes, items) = fields.split_at(written.min(fields.len()));
    let mut radii = vec![None; axes];
    let mut is_unset = false;
    for (radius, &size) in radii.iter_mut().zip(sizes).filter(|_| !is_auto) {
        if size.eq_ignore_ascii_case("auto") || lists::is_word(size) {
            reader.flag(ValueFault::UnsetRadii, size, Severity::Error);
        } else {
            *radius = reader.quiet_number(size, FieldKind::RealOrAuto);
        }
        if radius.is_some_and(|radius| radius <= 0.0) {
            reader.flag(ValueFault::NotPositive, size, Severity::Warning);
        }
        is_unset |= radius.is_none();
    }
    if is_auto && sizes.iter().any(|&size| size != "auto") {
        reader.flag(ValueFault::ExtraFields, text, Severity::Error);
    } else if items.iter().all(|item| item.is_empty()) {
        reader.flag(ValueFault::FieldCount(sizes.len()), text, Severity::Error);
    }
    let mut selection = Selection::default();
    lists::add_items(reader, &mut selection, items, text);
    for &size in sizes.iter().filter(|size| !size.contains(['.', '-'])) {
        if let Outcome::Number(atom) =
            fortran::read(size, Wanted::Integer, reader.dialect.compiler).outcome
        {
            radius_as_atom(reader, &mut selection, atom as i32, size);
        }
    }
    if is_unset || (!is_auto && sizes.len() < axes) {
        return Some(Value::Unknown);
    }
    Some(Value::Wall(Box::new(Wall { radii, atoms: selection.finish() })))
}

/// CREST takes the whole value of a wall for its list of atoms.
fn radius_as_atom<'a>(
    reader: Reader<'_, '_, 'a>,
    selection: &mut Selection,
    atom: i32,
    text: &'a str,
) {
    let is_listed = selection.ranges.iter().any(|&(first, last)| (first..=last).contains(&atom));
    let is_outside = atom < 1 || reader.is_past_last_atom(atom);
    if is_outside {
        reader.fail::<()>(Stop::MayCrash);
    }
    if is_outside || !is_listed {
        reader.flag(ValueFault::RadiusAsAtom, text, Severity::Error);
        selection.ranges.push((atom, atom));
    } else if reader.scope.molecule.is_none() {
        reader.flag(ValueFault::RadiusAsAtom, text, Severity::Info);
    }
}
