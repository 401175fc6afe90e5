//! xtb's reader. Like xtb, it goes through the file twice: [`first_pass`] finds the blocks and
//! takes the single settings, and [`second_pass`] takes the lists.

mod atoms;
mod effects;
mod fields;
mod first_pass;
mod headers;
mod keys;
mod scans;
mod second_pass;
mod slots;

pub(super) use keys::reached;
pub(crate) use slots::BIAS_PLACES;

use super::Reading;
use super::value::{Value, ValueReader};
use crate::schema::Shape;

pub(super) fn read(reading: &mut Reading<'_>) {
    let lists = first_pass::run(reading);
    second_pass::run(reading, lists);
    effects::check(reading);
}

pub(super) fn read_value<'a>(reader: &mut ValueReader<'_, 'a>, text: &'a str) -> Option<Value<'a>> {
    match reader.spec.shape {
        Shape::Switch => Some(Value::Boolean(true)),
        Shape::Text => Some(Value::Text(text)),
        Shape::Path => reader.path(text),
        Shape::Boolean => reader.boolean(text),
        Shape::Integer | Shape::Real => reader.limited(text),
        Shape::Word => reader.word(text),
        Shape::IntegerOrWord => reader.integer_or_word(text),
        Shape::Solvent => reader.solvent(text),
        Shape::Layered(since) => reader.layered(text, since),
        Shape::Temperatures => reader.temperatures(text),
        Shape::Atoms(all_since) => reader.atom_list(text, all_since),
        Shape::Elements => reader.elements(text),
        Shape::Fragment(number) => reader.fragment(text, number),
        Shape::Pairs(pair) => reader.pairs(text, pair),
        Shape::Bonds => reader.bonds(text),
        Shape::Wall(radii) => reader.wall(text, radii.len()),
        Shape::Restraint(shape) => reader.restraint(text, shape).map(Value::Restraint),
        Shape::Scan => reader.scan(text, None),
        Shape::InlineScan(shape) => reader.scan(text, Some(shape)),
        Shape::Neighbours => reader.neighbours(text),
        Shape::Bias => reader.bias(text),
    }
}
