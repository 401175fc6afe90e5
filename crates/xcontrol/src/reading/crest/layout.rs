//! What the stored copy does to the job.

use super::copy::{self, Cause, Stored, StoredCopy};
use crate::reading::{Entry, Fault, LayoutFault, Reading, Stop, Verdict, xtb};
use crate::schema::{Joiner, NUMBER_KEY, STORED_WIDTH, Shape};

/// The stored lines. If there are none to be had, those that are meant, so that all else shows too.
pub(super) fn store<'a>(reading: &mut Reading<'a>, overrun: Stop) -> Vec<Stored<'a>> {
    let document = reading.document;
    for line in document.lines().filter(|line| line.text().len() > copy::LONGEST_RECORD) {
        reading.lines[line.number()].heeds_spaces = true;
    }
    let Some(copy) = StoredCopy::of(document).filter(|_| !reading.scope.has_unknown_lines) else {
        return copy::tidy(document);
    };
    for &line in &copy.overlong {
        reading.fail(line, Stop::Stops);
        reading.faults.push((line, Fault::Layout(LayoutFault::Overlong)));
    }
    // The first of those that add the most.
    let worst = copy.surplus.iter().rev().max_by_key(|&(_, lines)| lines);
    let Some((&(cause, line), _)) = worst.filter(|_| copy.needed > copy.room) else {
        return copy.lines;
    };
    let first_header =
        document.lines().position(|line| line.text().trim_start_matches(' ').starts_with('$'));
    let missed_header =
        reading.lines[..first_header.unwrap_or(0)].iter().find_map(|line| line.cause);
    match missed_header.filter(|_| cause == Cause::Top) {
        Some(header) => reading.fail(header, overrun),
        None => {
            let fault = LayoutFault::Overrun { cause, needed: copy.needed, room: copy.room };
            reading.fail(line, overrun);
            reading.faults.push((line, Fault::Layout(fault)));
        }
    }
    copy::tidy(document)
}

/// Reports the first leak of each cause, since one fix mends them all.
pub(super) fn blame_leak(reading: &mut Reading<'_>, stored: &Stored<'_>, told: &mut Vec<Cause>) {
    let Some((cause, blamed)) = stored.leak else { return };
    reading.lines[stored.line].heeds_spaces = true;
    if told.contains(&cause) {
        return;
    }
    told.push(cause);
    let blamed = if cause == Cause::Top { stored.line } else { blamed };
    reading.faults.retain(|(line, fault)| *line != blamed || !matches!(fault, Fault::Orphan));
    let fault = LayoutFault::Leak { cause, line: stored.line, header: stored.header };
    reading.lines[blamed].verdict = reading.lines[blamed].verdict.max(Verdict::Misread);
    reading.faults.push((blamed, Fault::Layout(fault)));
}

/// Where xtb's reading of the copy departs from its reading of the file.
pub(super) fn check_for_xtb<'a>(reading: &mut Reading<'a>, stored: &[Stored<'a>]) {
    let document = reading.document;
    let mut told = Vec::new();
    for block in stored.chunk_by(|one, next| one.header == next.header) {
        // For xtb a `$` anywhere in a line ends the block.
        let end =
            block.iter().position(|stored| stored.leak.is_some() && stored.code().contains('$'));
        let (read, lost) = block.split_at(end.unwrap_or(block.len()));
        for stored in read.iter().filter(|stored| stored.leak.is_some()) {
            if acts_under_header(reading, stored) {
                blame_leak(reading, stored, &mut told);
            }
        }
        for stored in
            lost.iter().filter(|stored| stored.leak.is_none() && !stored.code().is_empty())
        {
            let line = &mut reading.lines[stored.line];
            (line.verdict, line.value, line.stop, line.cause) =
                (Verdict::Ignored, None, None, Some(lost[0].line));
        }
    }
    reading.slots.retain(|slot| {
        reading.lines[slot.line].cause.is_none() || reading.lines[slot.line].value.is_some()
    });
    let is_cut = |number: usize| {
        let line = document.line_at(number);
        let is_read = line.option().is_some() && reading.lines[number].option.is_some();
        is_read && line.content_span().end - line.span().start > STORED_WIDTH
    };
    let cut: Vec<_> = (0..reading.lines.len()).filter(|&number| is_cut(number)).collect();
    reading.faults.retain(|(line, fault)| {
        !matches!(fault, Fault::Value(_)) || cut.binary_search(line).is_err()
    });
    for line in cut {
        reading.lines[line].verdict = reading.lines[line].verdict.max(Verdict::Misread);
        reading.blame(line, Fault::LineTooLong);
    }
    for node in document.instructions().filter(|node| node.name() != "$end") {
        let has_end = document.line_at(node.line()).text().contains("$end");
        if has_end && reading.lines[node.line()].verdict == Verdict::Applied {
            reading.ignore(node.line(), Fault::Layout(LayoutFault::LostHeader));
            reading.lose_block(node.line(), node.line());
        }
    }
}

fn acts_under_header(reading: &Reading<'_>, stored: &Stored<'_>) -> bool {
    let (header, own) = (&reading.lines[stored.header], &reading.lines[stored.line]);
    // A line whose own header is faulty has a diagnostic there.
    let is_open = header.verdict != Verdict::Ignored && own.cause.is_none();
    let Some(group) = header.group.filter(|group| is_open && group.has_options()) else {
        return false;
    };
    let code = stored.code();
    let entry = Entry::split(code, group);
    match xtb::reached(entry, group, reading.dialect()) {
        // Within a group only a second restraint, wall or scan makes a difference.
        Some(option) if own.group.is_some_and(|own| own.name() == group.name()) => {
            matches!(
                option.shape,
                Shape::Restraint(_) | Shape::Wall(_) | Shape::Scan | Shape::InlineScan(_)
            )
        }
        Some(_) => true,
        None => code.contains(':') && group.exact(NUMBER_KEY, Joiner::Colon).is_some(),
    }
}
