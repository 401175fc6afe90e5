//! The first pass: which block each line is in, and the single settings.

use super::second_pass::ListLine;
use super::value::UNKNOWN;
use super::{Encoding, Entry, Fault, Notice, Reading, Verdict};
use crate::model::Line;
use crate::schema::{Compiler, InstructionSpec, Joiner, Reader};
use crate::syntax::LineKind;

/// The block that the reader is in.
#[derive(Clone, Copy, Default)]
pub(super) struct Block<'a> {
    /// The group that xtb reads the lines under.
    pub open: Option<&'a InstructionSpec>,
    /// The group that the author meant them to be under.
    pub meant: Option<&'a InstructionSpec>,
    /// The line because of which the two differ.
    pub cause: Option<usize>,
    pub header: usize,
    /// Whether a shell supplies the header, so that nothing can be said about the lines.
    pub is_unknown: bool,
}

pub(super) struct FirstPass<'r, 'a> {
    pub reading: &'r mut Reading<'a>,
    pub block: Block<'a>,
    /// Whether this is a Turbomole file, where unknown groups are other programs' business.
    pub has_coordinates: bool,
    /// Whether the open group is one that the second pass looks at.
    pub has_lists: bool,
    lists: Vec<ListLine<'a>>,
    first_damaged: Option<usize>,
}

/// xtb finds no `$name` in UTF-16.
pub(super) fn skip_all(reading: &mut Reading<'_>) {
    let mut lines = reading.document.lines().filter(|&line| !line.is_inert()).map(Line::number);
    let Some(first) = lines.next() else { return };
    reading.ignore(first, Fault::Encoding(Encoding::Utf16));
    for number in lines {
        (reading.lines[number].verdict, reading.lines[number].cause) =
            (Verdict::Ignored, Some(first));
    }
}

pub(super) fn run<'a>(reading: &mut Reading<'a>) -> Vec<ListLine<'a>> {
    let document = reading.document;
    let has_coordinates = document.coordinates().is_some();
    let block = Block { is_unknown: reading.scope.has_unknown_lines, ..Block::default() };
    let lists = Vec::with_capacity(document.lines().len());
    let mut pass =
        FirstPass { reading, block, has_coordinates, has_lists: false, lists, first_damaged: None };
    let mut is_glued = false;
    for line in document.lines() {
        if is_glued {
            pass.glued_line(line);
        } else {
            let text = pass.as_xtb_sees(line);
            pass.line(line, text);
        }
        is_glued = pass.runs_into_next(line);
    }
    pass.report_carriage_returns();
    pass.lists
}

impl<'a> FirstPass<'_, 'a> {
    /// Intel Fortran ends a line only at LF.
    fn runs_into_next(&self, line: Line<'a>) -> bool {
        self.reading.dialect().compiler == Compiler::Intel && line.line_end() == "\r"
    }

    /// The line without its comment and outer spaces.
    fn as_xtb_sees(&self, line: Line<'a>) -> &'a str {
        let mut text = line.slice(line.code_span());
        if self.runs_into_next(line) {
            let rest = &self.reading.document.text()[line.span().start..];
            let record = rest.split('\n').next().unwrap_or(rest);
            text = record.strip_suffix('\r').unwrap_or(record).split('#').next().unwrap_or(record);
        } else if self.reading.dialect().compiler == Compiler::Gnu {
            text = text.trim_end_matches('\r');
        }
        text.trim_matches(' ')
    }

    fn mute_as_damaged(&mut self, number: usize) {
        let line = &mut self.reading.lines[number];
        (line.is_muted, line.cause) = (true, Some(*self.first_damaged.get_or_insert(number)));
    }

    fn glued_line(&mut self, line: Line<'a>) {
        if !line.is_inert() {
            self.mute_as_damaged(line.number());
            self.reading.lines[line.number()].verdict = Verdict::Ignored;
        }
    }

    fn report_carriage_returns(&mut self) {
        let Some(first) = self.first_damaged else { return };
        let is_harmed =
            |line: &super::LineReading<'_>| line.is_muted && line.verdict > Verdict::Applied;
        let has_lists = self.lists.iter().any(|list| self.reading.lines[list.line].is_muted);
        if has_lists || self.reading.lines.iter().any(is_harmed) {
            self.reading.faults.push((first, Fault::Encoding(Encoding::CarriageReturns)));
        }
    }

    fn line(&mut self, line: Line<'a>, text: &'a str) {
        let number = line.number();
        self.reading.lines[number].group = self.block.meant;
        if line.is_inert() {
            return;
        }
        let mut has_dollar = false;
        for byte in text.bytes() {
            has_dollar |= byte == b'$';
            if byte == b'\r' {
                self.mute_as_damaged(number);
            }
        }
        if self.reading.scope.is_template && line.head().contains(UNKNOWN) {
            self.templated_line(line);
        } else if line.kind() == LineKind::Instruction {
            self.header(line, text);
        } else if !self.disguised_header(line, has_dollar) {
            self.body_line(line, text, has_dollar);
        }
        self.check_length(line);
    }

    /// The shell may turn it into anything, so it explains whatever seems wrong after it.
    fn templated_line(&mut self, line: Line<'a>) {
        if line.kind() == LineKind::Instruction || self.block.open.is_none() {
            self.block = Block { is_unknown: true, ..Block::default() };
        }
        self.reading.scope.has_unknown_lines = true;
    }

    fn check_length(&mut self, line: Line<'a>) {
        let length = line.content_span().end - line.span().start;
        let is_read = matches!(
            self.reading.lines[line.number()].verdict,
            Verdict::Applied | Verdict::Misread
        );
        if length > self.reading.dialect().max_line && is_read {
            self.reading.lines[line.number()].verdict = Verdict::Misread;
            self.reading.blame(line.number(), Fault::LineTooLong);
        }
    }

    fn body_line(&mut self, line: Line<'a>, text: &'a str, has_dollar: bool) {
        let number = line.number();
        let Some(group) = self.block.open.or(self.block.meant) else { return self.outside(line) };
        if !group.has_options() {
            return;
        }
        let entry = Entry::split(text, group, self.reading.dialect());
        if has_dollar && self.block.open.is_some() {
            self.block = Block { open: None, cause: Some(number), ..self.block };
            self.reading.lines[number].option = group.option(entry.key);
            return self.reading.ignore(number, Fault::Dollar);
        }
        if let (Some(_), Some(cause)) = (self.block.open, self.block.cause) {
            // xtb is still in the block above the header that it missed.
            let line = &mut self.reading.lines[number];
            (line.is_muted, line.cause, line.group) = (true, Some(cause), Some(group));
        }
        let option = entry.reaches(group, self.reading.dialect());
        self.reading.lines[number].option = option;
        if option.is_none() {
            self.reading.blame_key(line, text, group);
        }
        match (self.block.open, self.block.cause) {
            (Some(_), _) => self.open_line(number, text, entry, option.is_some(), group),
            (None, Some(cause)) if option.is_some() => {
                self.reading.preview(number, entry.value, cause)
            }
            (None, _) => {}
        }
    }

    fn outside(&mut self, line: Line<'a>) {
        if self.block.is_unknown {
            return;
        }
        let number = line.number();
        self.reading.lines[number].verdict = Verdict::Ignored;
        match self.block.cause {
            Some(cause) => self.reading.lines[number].cause = Some(cause),
            None if line.kind() == LineKind::Option => self.reading.blame(number, Fault::Orphan),
            None => self.reading.blame(number, Fault::StrayText),
        }
    }

    fn open_line(
        &mut self,
        number: usize,
        text: &'a str,
        entry: Entry<'a>,
        is_reached: bool,
        group: &'a InstructionSpec,
    ) {
        let has_one_pass = self.reading.dialect().is_crest() || group.reader == Reader::Dock;
        let is_list = is_reached && self.reading.is_list(number) && !has_one_pass;
        if is_reached && !is_list {
            self.reading.take(number, entry.value, self.block.header);
        }
        if has_one_pass {
            if !is_reached {
                self.reading.notice(number, Notice::Rejected);
            }
            return;
        }
        // Each pass looks for its own sign, wherever in the line that stands.
        let is_legacy = group.reader == Reader::Legacy;
        let seen = |joiner: Joiner, sign: char| match entry.joiner {
            _ if is_legacy => (entry.joiner == Joiner::Space).then_some(entry),
            first if first == joiner => Some(entry),
            _ => text.find(sign).map(|index| Entry::at(text, index)),
        };
        let is_known = is_reached && entry.joiner != Joiner::Colon;
        if let Some(single) = seen(Joiner::Equals, '=')
            && !is_known
            && group.warns_of_unknown_keys
        {
            self.reading.notice(number, Notice::UnknownKey(single.key.to_owned()));
        }
        if let Some(entry) = seen(Joiner::Colon, ':').filter(|_| self.has_lists) {
            self.lists.push(ListLine { line: number, block: self.block.header, entry, is_list });
        }
    }
}
