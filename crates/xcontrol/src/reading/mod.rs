//! What a given xtb or CREST does with a document: a verdict for each line, and the settings.
//!
//! Like xtb, the reader goes through the file twice. [`first_pass`] finds the blocks and takes
//! the single settings; [`second_pass`] takes the lists.

mod effects;
mod entry;
mod fault;
mod first_pass;
mod headers;
mod keys;
mod scans;
mod second_pass;
mod slots;
pub(crate) mod value;

use std::collections::BTreeMap;

pub(crate) use entry::Entry;
pub(crate) use fault::{Encoding, Fault, ScanFault};
use serde::Serialize;
pub(crate) use slots::{BIAS_PLACES, Slot};
use value::{FaultyValue, Parsed, Restraint, Scan, Scope, Value};

use crate::characters::{is_invisible, lookalike};
use crate::geometry::Geometry;
use crate::model::Document;
use crate::schema::{Dialect, InstructionSpec, OptionSpec, Place, Target};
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
pub(crate) enum Notice {
    UnknownKey(String),
    Unreadable(String),
    /// Any other.
    Rejected,
}

/// What a line does to the whole job, from bad to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stop {
    /// xtb writes outside its arrays.
    MayCrash,
    /// xtb prints `[ERROR]`, skips most later lists and runs on.
    Error,
    /// xtb reads the file, and stops when it comes to use the setting.
    StopsLater,
    Stops,
}

/// Where a text came from, as far as that changes its reading.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin<'a> {
    pub is_utf16: bool,
    /// A shell expands it before xtb sees it.
    pub is_template: bool,
    /// A script appends it to lines that are not known.
    pub is_appended: bool,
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
}

pub(crate) struct Reading<'a> {
    pub document: &'a Document,
    pub scope: Scope<'a>,
    pub lines: Vec<LineReading<'a>>,
    pub faults: Vec<(usize, Fault<'a>)>,
    /// In the order of their lines.
    pub notices: Vec<(usize, Notice)>,
    pub slots: Vec<Slot<'a>>,
    /// The line of each constraint that `$scan` can refer to.
    pub constraints: Vec<usize>,
    /// For a faulty line, the other lines that suffer from it.
    pub dependents: BTreeMap<usize, Vec<usize>>,
}

impl<'a> Reading<'a> {
    pub fn new(
        document: &'a Document,
        target: Target,
        molecule: Option<&'a Geometry>,
        origin: Origin<'_>,
    ) -> Self {
        let dialect = target.dialect();
        let is_template = origin.is_template;
        let mut reading = Self {
            document,
            scope: Scope {
                dialect,
                molecule,
                slots: 0,
                is_template,
                has_unknown_lines: origin.is_appended,
            },
            lines: vec![LineReading::default(); document.lines().len()],
            faults: Vec::new(),
            notices: Vec::new(),
            slots: Vec::new(),
            constraints: Vec::new(),
            dependents: BTreeMap::new(),
        };
        if origin.is_utf16 {
            first_pass::skip_all(&mut reading);
        } else {
            let lists = first_pass::run(&mut reading);
            second_pass::run(&mut reading, lists);
            effects::check(&mut reading);
        }
        reading.lose_blocks(origin.expanded_names);
        reading.notices.sort_by_key(|&(line, _)| line);
        reading.collect_dependents();
        reading
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.scope.dialect
    }

    /// The line that sets a single option, and the value in effect, unless the default is.
    pub fn setting(&self, place: Place) -> Option<(usize, &Value<'a>)> {
        let (_, option) = self.document.schema().resolve(place)?;
        let slot = self.slots.iter().rev().find(|slot| std::ptr::eq(slot.option, option))?;
        Some((slot.line, slot.value.as_ref()?))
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
        if let Some(stop) = self.stop_for_job(parsed.stop) {
            self.fail(line, stop);
        }
        self.notices.extend(parsed.notices.into_iter().map(|notice| (line, notice)));
    }

    /// Notes the faults of a value that xtb never gets to, so that all can be mended at once.
    fn preview(&mut self, line: usize, text: &'a str, cause: usize) {
        (self.lines[line].verdict, self.lines[line].cause) = (Verdict::Ignored, Some(cause));
        if let Some(option) = self.value_spec(line) {
            // Settings that the value depends on may be just as unread.
            let parsed = Scope { slots: i32::MAX, ..self.scope }.read(option, text);
            self.note_fault(line, text, &parsed, false);
        }
    }

    /// The row by which a line's value is read.
    pub fn value_spec(&self, line: usize) -> Option<&'a OptionSpec> {
        let written = self.lines[line].option?;
        let is_switch = written.shape == crate::schema::Shape::Switch;
        if is_switch { Some(written) } else { self.destination(line).map(|(_, option)| option) }
    }

    fn stop_for_job(&self, stop: Option<Stop>) -> Option<Stop> {
        stop.filter(|&stop| stop != Stop::Error || !self.dialect().is_crest())
    }

    fn note_fault(&mut self, line: usize, text: &'a str, parsed: &Parsed<'a>, is_reached: bool) {
        let Some(fault) = &parsed.fault else { return };
        let (taken, stop) = (parsed.value.clone(), self.stop_for_job(parsed.stop));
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
            let cause = *cause.get_or_insert(node.line());
            for line in &mut self.lines[node.line()..node.following_lines().end] {
                if line.verdict != Verdict::Inert {
                    (line.verdict, line.stop, line.cause) = (Verdict::Ignored, None, Some(cause));
                }
            }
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
