//! Scans, and the numbering of the constraints that they refer to.

use crate::reading::value::fortran::{self, Outcome, Wanted};
use crate::reading::value::{Expected, FaultyValue, Parsed, Value, ValueFault};
use crate::reading::{Entry, Fault, Notice, Reading, ScanFault, Stop, Verdict};
use crate::schema::{FieldKind, Shape};
use crate::severity::Severity;
use crate::syntax::LineKind;
use crate::wording::nearest;

#[derive(Default)]
pub(super) struct Scans {
    /// The line and step count of each scan that xtb accepts.
    accepted: Vec<(usize, i32)>,
    /// The first line that was meant to be a numbered constraint and is none.
    first_lost: Option<usize>,
    /// How far the search for that line has come.
    searched: usize,
}

impl Scans {
    /// Reads `N: start,end,steps`.
    pub fn numbered<'a>(&mut self, reading: &mut Reading<'a>, line: usize, entry: Entry<'a>) {
        let key = fortran::read(entry.key, Wanted::Integer, reading.dialect().compiler);
        let is_plain = entry.key.trim().parse::<i32>().is_ok();
        let Outcome::Number(number) = key.outcome else {
            return unreadable_key(reading, line, entry);
        };
        let (number, defined) = (number as i32, reading.constraints.len());
        let is_undefined = usize::try_from(number).is_ok_and(|number| number > defined);
        let lost = self.lost_above(reading, line);
        if reading.scope.has_unknown_lines {
            return reading.take(line, entry.value);
        }
        if is_undefined && !entry.value.contains(';') {
            reading.fail(line, Stop::Error);
            match lost {
                Some(lost) => {
                    reading.lines[line].cause = Some(reading.lines[lost].cause.unwrap_or(lost))
                }
                None => reading.blame(line, Fault::Scan(ScanFault::Undefined { number, defined })),
            }
            return;
        }
        reading.take(line, entry.value);
        if reading.lines[line].value.is_none() {
            return;
        }
        self.add(reading, line, number);
        match (reading.constraint_line(number), lost) {
            (None, _) => misread(reading, line, ScanFault::Undefined { number, defined }),
            _ if !is_plain => misread(reading, line, ScanFault::OddNumber(number)),
            // The numbers have moved up, so xtb scans the wrong constraint.
            (Some(scanned), Some(lost)) if lost < scanned => {
                reading.lines[line].verdict = Verdict::Misread;
                reading.lines[line].cause = Some(reading.lines[lost].cause.unwrap_or(lost));
            }
            _ => {}
        }
    }

    pub fn add(&mut self, reading: &mut Reading<'_>, line: usize, constraint: i32) {
        let Some(Value::Scan(scan)) = &mut reading.lines[line].value else { return };
        scan.constraint = constraint;
        let steps = scan.steps;
        if reading.lines[line].verdict != Verdict::Applied {
            return;
        }
        if steps < 2 {
            misread(reading, line, ScanFault::TooFewSteps(steps));
        } else {
            self.accepted.push((line, steps));
        }
    }

    pub fn check_concerted(&self, reading: &mut Reading<'_>) {
        let is_concerted =
            matches!(reading.setting(("scan", "mode")), Some((_, Value::Text("concerted"))));
        let Some(&(other_line, other_steps)) = self.accepted.first().filter(|_| is_concerted)
        else {
            return;
        };
        for &(line, steps) in self.accepted.iter().filter(|&&(_, steps)| steps != other_steps) {
            reading.lines[line].verdict = Verdict::Fatal;
            reading.blame(
                line,
                Fault::Scan(ScanFault::UnequalSteps { steps, other_line, other_steps }),
            );
        }
    }

    fn lost_above(&mut self, reading: &Reading<'_>, line: usize) -> Option<usize> {
        if self.first_lost.is_none() {
            self.first_lost =
                (self.searched..line).find(|&above| is_lost_constraint(reading, above));
            self.searched = line;
        }
        self.first_lost
    }
}

fn misread(reading: &mut Reading<'_>, line: usize, fault: ScanFault) {
    reading.lines[line].verdict = Verdict::Misread;
    reading.blame(line, Fault::Scan(fault));
}

fn unreadable_key<'a>(reading: &mut Reading<'a>, line: usize, entry: Entry<'a>) {
    let kind = ValueFault::Unreadable(Expected::Field(FieldKind::Integer));
    let is_parsed = !entry.value.contains(';');
    let parsed = Parsed {
        value: None,
        fault: Some(FaultyValue::new(kind, entry.key, Severity::Error)),
        notices: is_parsed.then(|| Notice::Unreadable(entry.key.to_owned())).into_iter().collect(),
        stop: Some(Stop::Error),
    };
    reading.record(line, entry.value, parsed);
}

fn is_lost_constraint(reading: &Reading<'_>, number: usize) -> bool {
    let (line, read) = (reading.document.line_at(number), &reading.lines[number]);
    if read.value.is_some()
        || read.verdict == Verdict::Inert
        || line.kind() == LineKind::Instruction
    {
        return false;
    }
    let is_numbered = |shape| match shape {
        Shape::Restraint(restraint) => restraint.numbered,
        _ => matches!(shape, Shape::InlineScan(_)),
    };
    if let Some(option) = read.option {
        return is_numbered(option.shape) || option.replacement == Some(("constrain", "distance"));
    }
    let Some(constrain) = reading.document.schema().instruction("constrain") else { return false };
    let keys = constrain.options().iter().filter(|row| is_numbered(row.shape)).map(|row| row.key());
    nearest(line.head().split(' ').next().unwrap_or_default(), keys).is_some()
}
