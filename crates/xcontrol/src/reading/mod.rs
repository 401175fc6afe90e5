//! What a given xtb or CREST does with a document: a verdict for each line, and the settings.

mod crest;
mod entry;
mod fault;
pub(crate) mod value;
mod walk;
mod xtb;

use std::collections::BTreeMap;

pub(crate) use crest::{Cause, LONGEST_RECORD, StoredCopy, is_overlong};
pub(crate) use entry::Entry;
pub(crate) use fault::{Encoding, Fault, LayoutFault, RmsdFault, ScanFault};
use serde::Serialize;
use value::{Atoms, FaultyValue, Parsed, ReadValue, Restraint, Scan, Scope, Value};
pub(crate) use xtb::BIAS_PLACES;

use crate::characters::{is_invisible, lookalike};
use crate::geometry::Geometry;
use crate::model::Document;
use crate::schema::{Dialect, InstructionSpec, OptionSpec, Place, Route};
use crate::severity::Severity;
use crate::syntax::Span;

/// What xtb does with a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Verdict {
    /// There is nothing to read: a blank line, a comment, or data for another reader.
    #[default]
    Inert,
    /// It does what it says.
    Applied,
    /// It has no effect.
    Ignored,
    /// It has an effect other than the one written.
    Misread,
    /// xtb stops, crashes or prints `[ERROR]`.
    Fatal,
}

impl Verdict {
    /// The word for it in JSON and in `xcontrol explain`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Inert => "inert",
            Self::Applied => "applied",
            Self::Ignored => "ignored",
            Self::Misread => "misread",
            Self::Fatal => "fatal",
        }
    }
}

/// A warning that xtb prints about a line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notice {
    /// That it does not know this key.
    UnknownKey(String),
    /// That it cannot parse this text.
    Unreadable(String),
    /// Any other.
    Rejected,
}

/// How a line cuts the whole job short, from bad to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    /// The program reads or writes outside its arrays.
    MayCrash,
    /// xtb prints `[ERROR]`, skips most later lists and runs on.
    Error,
    /// xtb reads the file, and stops when it comes to use the setting.
    StopsLater,
    /// The program stops or crashes while it reads.
    Stops,
}

/// Where a text came from, as far as that changes its reading.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin<'a> {
    pub is_utf16: bool,
    /// A host fills in parts of it before xtb sees it.
    pub is_template: bool,
    /// A host appends it to lines that are not known.
    pub is_appended: bool,
    /// A host may add lines that are not known.
    pub is_open: bool,
    /// The `$names` that the shell takes for variables.
    pub expanded_names: &'a [Span],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LineReading<'a> {
    pub verdict: Verdict,
    pub stop: Option<Stop>,
    /// The instruction that the author meant the line to be, or to be under.
    pub group: Option<&'a InstructionSpec>,
    /// The option that the author meant.
    pub option: Option<&'a OptionSpec>,
    /// What xtb takes from the line.
    pub value: Option<Value<'a>>,
    /// The other line whose fault this one suffers from.
    pub cause: Option<usize>,
    /// Whatever else seems wrong here is an echo of the cause.
    is_muted: bool,
    /// The lines with the same number here share their single settings.
    pub block: usize,
    /// Moving its spaces could change the job.
    pub heeds_spaces: bool,
}

/// A single setting, and the line that decides it.
#[derive(Clone, Debug)]
pub(crate) struct Slot<'a> {
    pub group: &'a InstructionSpec,
    pub option: &'a OptionSpec,
    pub line: usize,
    /// `None` if the line took the slot with a bad value, so that the default stays.
    pub value: Option<Value<'a>>,
    is_locked: bool,
    /// The [`LineReading::block`] that it serves.
    pub block: usize,
}

pub(crate) struct Reading<'a> {
    pub document: &'a Document,
    pub scope: Scope<'a>,
    is_appended: bool,
    pub lines: Vec<LineReading<'a>>,
    pub faults: Vec<(usize, Fault<'a>)>,
    /// In the order of their lines.
    pub notices: Vec<(usize, Notice)>,
    /// In the order of their blocks.
    pub slots: Vec<Slot<'a>>,
    /// The atoms that CREST counts for the RMSD, if the file narrows them.
    pub rmsd_atoms: Option<Atoms>,
    /// The line that it finds them on.
    pub rmsd_line: Option<usize>,
    /// The line of each constraint that `$scan` can refer to.
    pub constraints: Vec<usize>,
    /// For a faulty line, the other lines that suffer from it.
    pub dependents: BTreeMap<usize, Vec<usize>>,
}

impl<'a> Reading<'a> {
    pub fn new(
        document: &'a Document,
        dialect: &'a Dialect,
        molecule: Option<&'a Geometry>,
        origin: Origin<'_>,
    ) -> Self {
        let (read, read_value): (fn(&mut Self), ReadValue) = match dialect.route {
            Route::Xtb => (xtb::read, xtb::read_value),
            Route::Crest => (crest::read, crest::read_value),
            Route::CrestToXtb => (crest::hand_to_xtb, xtb::read_value),
        };
        let is_template = origin.is_template;
        let mut reading = Self {
            document,
            scope: Scope {
                dialect,
                read_value,
                molecule,
                slots: 0,
                is_template,
                has_unknown_lines: origin.is_appended || origin.is_open,
            },
            is_appended: origin.is_appended,
            lines: vec![LineReading::default(); document.lines().len()],
            faults: Vec::new(),
            notices: Vec::new(),
            slots: Vec::new(),
            rmsd_atoms: None,
            rmsd_line: None,
            constraints: Vec::new(),
            dependents: BTreeMap::new(),
        };
        if origin.is_utf16 {
            walk::skip_all(&mut reading);
        } else {
            read(&mut reading);
        }
        reading.lose_blocks(origin.expanded_names);
        reading.notices.sort_by_key(|&(line, _)| line);
        reading.collect_dependents();
        reading
    }

    pub fn dialect(&self) -> &'a Dialect {
        self.scope.dialect
    }

    /// The line that sets a single option, and the value in effect, unless the default is.
    pub fn setting(&self, place: Place) -> Option<(usize, &Value<'a>)> {
        let (_, option) = self.document.schema().resolve(place)?;
        let slot = self.slots.iter().rev().find(|slot| std::ptr::eq(slot.option, option))?;
        Some((slot.line, slot.value.as_ref()?))
    }

    /// The setting that serves `line`, if some line tries to make it.
    pub fn slot_for(&self, line: usize, place: Place) -> Option<&Slot<'a>> {
        let ((_, option), block) = (self.document.schema().resolve(place)?, self.lines[line].block);
        let slots = &self.slots[self.slots.partition_point(|slot| slot.block < block)..];
        let mut slots = slots.iter().take_while(|slot| slot.block == block);
        slots.find(|slot| std::ptr::eq(slot.option, option))
    }

    /// The option that a line's value ends up in, and its group.
    pub fn destination(&self, line: usize) -> Option<(&'a InstructionSpec, &'a OptionSpec)> {
        let (group, option) = (self.lines[line].group?, self.lines[line].option?);
        let forwarded = option.forwards_to.and_then(|place| self.document.schema().resolve(place));
        Some(forwarded.unwrap_or((group, option)))
    }

    /// Each line from which xtb takes a value.
    pub fn values(&self) -> impl Iterator<Item = (usize, &Value<'a>)> {
        let lines = self.lines.iter().enumerate();
        lines.filter_map(|(number, line)| Some((number, line.value.as_ref()?)))
    }

    /// The number under which `$scan` knows the constraint on this line.
    pub fn constraint_number(&self, line: usize) -> Option<usize> {
        self.constraints.binary_search(&line).ok().map(|index| index + 1)
    }

    /// The line that defines the constraint with this number.
    pub fn constraint_line(&self, number: i32) -> Option<usize> {
        self.constraints.get(usize::try_from(number).ok()?.checked_sub(1)?).copied()
    }

    pub fn scanned(&self, scan: &Scan) -> Option<Restraint> {
        self.lines[self.constraint_line(scan.constraint)?].value.as_ref()?.restraint()
    }

    fn blame(&mut self, line: usize, fault: Fault<'a>) {
        if !self.lines[line].is_muted {
            self.faults.push((line, fault));
        }
    }

    /// Takes back what was said about the lines that `is_void` picks.
    fn pardon(&mut self, is_void: impl Fn(usize) -> bool) {
        self.faults.retain(|&(line, _)| !is_void(line));
    }

    fn ignore(&mut self, line: usize, fault: Fault<'a>) {
        self.lines[line].verdict = Verdict::Ignored;
        self.blame(line, fault);
    }

    fn notice(&mut self, line: usize, notice: Notice) {
        self.notices.push((line, notice));
    }

    fn fail(&mut self, line: usize, stop: Stop) {
        let line = &mut self.lines[line];
        (line.verdict, line.stop) = (Verdict::Fatal, Some(stop));
    }

    /// Enters what xtb makes of the value `text` on `line`.
    fn record(&mut self, line: usize, text: &'a str, parsed: Parsed<'a>) {
        self.note_fault(line, text, &parsed, true);
        let verdict = match (&parsed.value, &parsed.fault) {
            (None, _) => Verdict::Ignored,
            (Some(_), Some(fault)) if fault.severity == Severity::Error => Verdict::Misread,
            (Some(_), _) => Verdict::Applied,
        };
        self.lines[line].verdict = self.lines[line].verdict.max(verdict);
        self.lines[line].value = parsed.value;
        if let Some(stop) = parsed.stop {
            self.fail(line, stop);
        }
        self.notices.extend(parsed.notices.into_iter().map(|notice| (line, notice)));
    }

    /// Notes the faults of a value that xtb never gets to, so that all can be mended at once.
    fn preview(&mut self, line: usize, text: &'a str, cause: usize) {
        (self.lines[line].verdict, self.lines[line].cause) = (Verdict::Ignored, Some(cause));
        if let Some(option) = self.value_spec(line) {
            // Settings that the value depends on may be just as unread.
            let parsed = self.scope.unlimited(self.scope.molecule).read(option, text);
            self.note_fault(line, text, &parsed, false);
        }
    }

    /// The row by which a line's value is read.
    pub fn value_spec(&self, line: usize) -> Option<&'a OptionSpec> {
        let written = self.lines[line].option?;
        let is_switch = written.shape == crate::schema::Shape::Switch;
        if is_switch { Some(written) } else { self.destination(line).map(|(_, option)| option) }
    }

    fn note_fault(&mut self, line: usize, text: &'a str, parsed: &Parsed<'a>, is_reached: bool) {
        let Some(fault) = &parsed.fault else { return };
        let (taken, stop) = (parsed.value.clone(), parsed.stop);
        let fault = match self.culprit(line, text, fault) {
            Some(character) => Fault::Character(character),
            None => {
                Fault::Value(Box::new(FaultyValue { text, taken, stop, is_reached, ..**fault }))
            }
        };
        self.blame(line, fault);
    }

    /// The odd character without which the value would not have this fault.
    fn culprit(&self, line: usize, text: &'a str, fault: &FaultyValue<'a>) -> Option<&'a str> {
        let character = odd_character(fault.item).or_else(|| odd_character(text))?;
        let plain = crate::characters::as_it_looks(text);
        let again = self.scope.read(self.value_spec(line)?, plain.trim_matches(' ')).fault;
        let is_same = |again: Box<FaultyValue<'_>>| {
            std::mem::discriminant(&again.kind) == std::mem::discriminant(&fault.kind)
        };
        (fault.severity != Severity::Info && !again.is_some_and(is_same)).then_some(character)
    }

    /// The blocks were read as they are meant, so that their own faults show too.
    fn lose_blocks(&mut self, names: &[Span]) {
        let document = self.document;
        let mut cause = None;
        for node in names
            .iter()
            .filter_map(|name| document.instruction_above(document.line_number_at(name.start)))
        {
            if node.name() == "$end" {
                self.lines[node.line()].verdict = Verdict::Ignored;
                continue;
            }
            self.lose_block(node.line(), *cause.get_or_insert(node.line()));
        }
    }

    fn lose_block(&mut self, header: usize, cause: usize) {
        let end = self
            .document
            .instruction_above(header)
            .map_or(header, |node| node.following_lines().end);
        for line in self.lines[header..end].iter_mut().filter(|line| line.verdict != Verdict::Inert)
        {
            (line.verdict, line.stop, line.cause) = (Verdict::Ignored, None, Some(cause));
        }
    }

    fn collect_dependents(&mut self) {
        for (number, line) in self.lines.iter().enumerate() {
            let Some(cause) = line.cause.filter(|&cause| cause != number) else { continue };
            self.dependents.entry(cause).or_default().push(number);
        }
    }
}

/// The first lookalike in `text`, or else the first invisible character.
fn odd_character(text: &str) -> Option<&str> {
    let first = |is_odd: fn(char) -> bool| text.matches(is_odd).next();
    first(|c| lookalike(c).is_some()).or_else(|| first(is_invisible))
}
