//! The second pass: lists that refer to atoms, and what an error among them costs.

use super::scans::Scans;
use crate::reading::value::Value;
use crate::reading::{Entry, Fault, Notice, Reading, Stop};
use crate::schema::{Joiner, NUMBER_KEY, Shape};

/// A line that the second pass looks at, whether or not it can use it.
pub(super) struct ListLine<'a> {
    pub line: usize,
    /// The header of its block.
    pub block: usize,
    pub entry: Entry<'a>,
    /// Whether its key is that of a list.
    pub is_list: bool,
}

pub(super) fn run<'a>(reading: &mut Reading<'a>, lists: Vec<ListLine<'a>>) {
    reading.scope.slots = match reading.setting(("metadyn", "save")) {
        Some((_, &Value::Number(slots))) => slots as i32,
        Some(_) => i32::MAX,
        None => 0,
    };
    let mut scans = Scans::default();
    let mut first_error = None;
    let mut last_block = None;
    for list in lists {
        // After an error, xtb leaves each block as soon as it has read one line of it.
        let is_first_of_block = last_block.replace(list.block) != Some(list.block);
        match first_error {
            Some(error) if !is_first_of_block && list.is_list => {
                let cause = reading.lines[list.line].cause.unwrap_or(error);
                reading.preview(list.line, list.entry.value, cause);
            }
            Some(_) if !is_first_of_block => {}
            _ => read(reading, &mut scans, &list),
        }
        if reading.lines[list.line].stop == Some(Stop::Error) {
            first_error.get_or_insert(reading.lines[list.line].cause.unwrap_or(list.line));
        }
    }
    scans.check_concerted(reading);
}

fn read<'a>(reading: &mut Reading<'a>, scans: &mut Scans, list: &ListLine<'a>) {
    let ListLine { line, entry, .. } = *list;
    if !list.is_list {
        return reject_in_scan(reading, line, entry);
    }
    let Some(option) = reading.lines[line].option else { return };
    if option.shape == Shape::Scan {
        return scans.numbered(reading, line, entry);
    }
    reading.take(line, entry.value);
    match (option.shape, &reading.lines[line].value) {
        (Shape::Restraint(shape), Some(_)) if shape.numbered => reading.constraints.push(line),
        (Shape::InlineScan(_), Some(_)) => {
            reading.constraints.push(line);
            scans.add(reading, line, reading.constraints.len() as i32);
        }
        (Shape::InlineScan(_), None) if !entry.value.contains(';') => {
            reading.notice(line, Notice::Unreadable(entry.key.to_owned()));
        }
        (Shape::Wall(_), Some(_)) if option.draws_warning && !has_spare_wall_line(reading) => {
            reading.fail(line, Stop::Stops);
            reading.blame(line, Fault::NoRoomForWall);
        }
        _ => {}
    }
}

/// Elsewhere an unknown `:` key is skipped, but `$scan` takes any key for a constraint number.
fn reject_in_scan<'a>(reading: &mut Reading<'a>, line: usize, entry: Entry<'a>) {
    let is_scan = reading.lines[line]
        .group
        .is_some_and(|group| group.exact(NUMBER_KEY, Joiner::Colon).is_some());
    if is_scan {
        if !entry.value.contains(';') {
            reading.notice(line, Notice::Unreadable(entry.key.to_owned()));
        }
        reading.fail(line, Stop::Error);
    }
}

/// xtb reserves one wall for each line under `$wall`.
fn has_spare_wall_line(reading: &Reading<'_>) -> bool {
    reading.slots.iter().any(|slot| slot.group.name() == "wall")
}
