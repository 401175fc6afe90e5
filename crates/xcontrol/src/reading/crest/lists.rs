//! CREST's lists of atoms and of elements. It skips a bad item in silence.

use super::values::fields;
use crate::geometry::Element;
use crate::reading::Stop;
use crate::reading::value::fortran::{self, Outcome, Wanted};
use crate::reading::value::{Atoms, Expected, Selection, Value, ValueFault, ValueReader};
use crate::schema::FieldKind;
use crate::severity::Severity;

const NO_ATOM: ValueFault<'_> = ValueFault::Unreadable(Expected::Field(FieldKind::Atom));

pub(super) fn atoms<'a>(reader: &mut ValueReader<'_, 'a>, text: &'a str) -> Option<Value<'a>> {
    let mut selection = Selection::default();
    add_items(reader, &mut selection, &fields(text), text);
    match selection.finish() {
        Atoms::Ranges(ranges) if ranges.is_empty() => reader.lose(NO_ATOM, text),
        atoms => Some(Value::Atoms(atoms)),
    }
}

pub(super) fn is_word(item: &str) -> bool {
    item.eq_ignore_ascii_case("all") || item.eq_ignore_ascii_case("heavy")
}

pub(super) fn add_items<'a>(
    reader: &mut ValueReader<'_, 'a>,
    selection: &mut Selection,
    items: &[&'a str],
    list: &'a str,
) {
    // Only a list with a comma is put into lower case.
    let folds_case = list.contains(',');
    for &item in items {
        let seen = if folds_case && item.contains(char::is_alphabetic) {
            &item.to_ascii_lowercase()
        } else {
            item
        };
        let is_number = || {
            fortran::read(item, Wanted::Integer, reader.dialect.compiler).outcome
                != Outcome::Unreadable
        };
        if seen == "all" {
            return selection.add(&Atoms::All);
        } else if item.is_empty() && !list.is_empty() {
            reader.flag(ValueFault::EmptyItem, list, Severity::Info);
        } else if item.contains('.') {
            reader.flag(NO_ATOM, item, Severity::Error);
        } else if let Some(ends) = item.split_once('-') {
            selection.ranges.extend(range(reader, ends, item));
        } else if is_number() {
            let atom = reader.quiet_atom(item, item).filter(|&atom| is_inside(reader, atom, item));
            selection.ranges.extend(atom.map(|atom| (atom, atom)));
        } else if seen.contains("heavy") {
            selection.has_heavy = true;
        } else if let Some(element) = symbol(item).filter(|_| item.len() <= 2) {
            if item.contains(|c: char| c.is_ascii_digit()) {
                reader.flag(ValueFault::AtomLabel, item, Severity::Error);
            }
            selection.elements.extend(present(reader, element, item));
        } else {
            reader.flag(NO_ATOM, item, Severity::Error);
        }
    }
}

/// It may go down, and is clipped to the molecule.
fn range<'a>(
    reader: &mut ValueReader<'_, 'a>,
    (from, to): (&'a str, &'a str),
    item: &'a str,
) -> Option<(i32, i32)> {
    if from.is_empty() {
        return reader.lose(ValueFault::BelowOne, item);
    }
    let (from, to) = (reader.quiet_atom(from, item)?, reader.quiet_atom(to, item)?);
    let (first, last) = (from.min(to), from.max(to));
    if first < 1 {
        reader.flag(ValueFault::BelowOne, item, Severity::Error);
    } else if reader.is_past_last_atom(last) {
        reader.flag(ValueFault::PastLastAtom, item, Severity::Warning);
    }
    (last > 0).then_some((first.max(1), last))
}

/// CREST does not check a single number, and goes to that place in memory.
pub(super) fn is_inside<'a>(reader: &mut ValueReader<'_, 'a>, atom: i32, item: &'a str) -> bool {
    let is_inside = atom > 0 && !reader.is_past_last_atom(atom);
    if !is_inside {
        reader.flag(
            if atom < 1 { ValueFault::BelowOne } else { ValueFault::PastLastAtom },
            item,
            Severity::Error,
        );
        reader.fail::<()>(Stop::MayCrash);
    }
    is_inside
}

fn symbol(item: &str) -> Option<Element> {
    match item.trim_matches(|c: char| c.is_ascii_digit() || "*_+- ".contains(c)) {
        "D" | "d" | "T" | "t" => Element::numbered(1),
        letters => Element::named(letters),
    }
}

fn present<'a>(
    reader: &mut ValueReader<'_, 'a>,
    element: Element,
    item: &'a str,
) -> Option<Element> {
    let is_absent =
        reader.scope.molecule.is_some_and(|molecule| molecule.spelling(element).is_none());
    if is_absent {
        reader.flag(ValueFault::AbsentElement, item, Severity::Warning);
    }
    (!is_absent).then_some(element)
}

pub(super) fn elements<'a>(reader: &mut ValueReader<'_, 'a>, text: &'a str) -> Option<Value<'a>> {
    let mut elements = Vec::new();
    for item in fields(text).into_iter().filter(|item| !item.is_empty() || text.is_empty()) {
        match symbol(item)
            .or_else(|| Element::numbered(reader.quiet_number(item, FieldKind::Element)? as i32))
        {
            Some(element) => elements.extend(present(reader, element, item)),
            None => reader.flag(
                ValueFault::Unreadable(Expected::Field(FieldKind::Element)),
                item,
                Severity::Error,
            ),
        }
    }
    (!elements.is_empty()).then_some(Value::Elements(elements))
}

/// The RMSD list of CREST 2.12, which picks the digits and the letters out of each word.
pub(super) fn picked<'a>(reader: &mut ValueReader<'_, 'a>, text: &'a str) -> Option<Value<'a>> {
    let mut selection = Selection::default();
    let mut is_comment = false;
    for word in text.trim_end_matches('-').split([',', ' ', '\t']) {
        is_comment |= word.contains('#');
        let numbers = range_ends(word, |c| c.is_ascii_digit());
        let numbers: Result<Vec<i32>, _> = numbers.iter().map(|digits| digits.parse()).collect();
        match numbers.as_deref() {
            Ok([]) => {}
            Ok(&[atom]) => selection.ranges.extend((atom > 0).then_some((atom, atom))),
            Ok(&[from, to]) => {
                selection.ranges.extend((from.min(to) > 0).then_some((from.min(to), from.max(to))))
            }
            _ => return reader.fail(Stop::Stops),
        }
        let symbols = range_ends(word, |c| c.is_ascii_alphabetic());
        let number = |letters: Option<&String>| Some(i32::from(symbol(letters?)?.number));
        if let Some((from, to)) = number(symbols.first()).zip(number(symbols.last())) {
            // "in" and "as" in a comment are no alarm unless the molecule is known to have them.
            let counts = |element: &Element| match reader.scope.molecule {
                Some(molecule) => molecule.spelling(*element).is_some(),
                None => !is_comment || matches!(element.symbol, "H" | "C" | "N" | "O"),
            };
            selection
                .elements
                .extend((from.min(to)..=from.max(to)).filter_map(Element::numbered).filter(counts));
        }
    }
    Some(Value::Atoms(selection.finish()))
}

/// The wanted characters between the dashes of `word`, from the first of them on.
fn range_ends(word: &str, is_wanted: fn(char) -> bool) -> Vec<String> {
    let Some(start) = word.find(is_wanted) else { return Vec::new() };
    word[start..].split('-').map(|part| part.matches(is_wanted).collect()).collect()
}
