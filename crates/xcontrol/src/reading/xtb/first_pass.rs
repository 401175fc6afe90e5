//! The first pass: which block each line is in, and the single settings.

use super::second_pass::ListLine;
use crate::model::Line;
use crate::reading::walk::{Block, Walk};
use crate::reading::{Encoding, Entry, Fault, LineReading, Notice, Reading, Verdict};
use crate::schema::{Compiler, InstructionSpec, Joiner, Reader};
use crate::syntax::LineKind;

pub(super) struct FirstPass<'r, 'a> {
    pub walk: Walk<'r, 'a>,
    /// Whether the open group is one that the second pass looks at.
    pub has_lists: bool,
    lists: Vec<ListLine<'a>>,
    first_damaged: Option<usize>,
}

pub(super) fn run<'a>(reading: &mut Reading<'a>) -> Vec<ListLine<'a>> {
    let document = reading.document;
    let lists = Vec::with_capacity(document.lines().len());
    let mut pass =
        FirstPass { walk: Walk::new(reading), has_lists: false, lists, first_damaged: None };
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
        self.walk.reading.dialect().compiler == Compiler::Intel && line.line_end() == "\r"
    }

    /// The line without its comment and outer spaces.
    fn as_xtb_sees(&self, line: Line<'a>) -> &'a str {
        let mut text = line.slice(line.code_span());
        if self.runs_into_next(line) {
            let rest = &self.walk.reading.document.text()[line.span().start..];
            let record = rest.split('\n').next().unwrap_or(rest);
            text = record.strip_suffix('\r').unwrap_or(record).split('#').next().unwrap_or(record);
        } else if self.walk.reading.dialect().compiler != Compiler::Intel {
            text = text.trim_end_matches('\r');
        }
        text[..text.floor_char_boundary(self.walk.reading.dialect().max_line)].trim_matches(' ')
    }

    fn mute_as_damaged(&mut self, number: usize) {
        let line = &mut self.walk.reading.lines[number];
        (line.is_muted, line.cause) = (true, Some(*self.first_damaged.get_or_insert(number)));
    }

    fn glued_line(&mut self, line: Line<'a>) {
        if !line.is_inert() {
            self.mute_as_damaged(line.number());
            self.walk.reading.lines[line.number()].verdict = Verdict::Ignored;
        }
    }

    fn report_carriage_returns(&mut self) {
        let Some(first) = self.first_damaged else { return };
        let is_harmed = |line: &LineReading<'_>| line.is_muted && line.verdict > Verdict::Applied;
        let has_lists = self.lists.iter().any(|list| self.walk.reading.lines[list.line].is_muted);
        if has_lists || self.walk.reading.lines.iter().any(is_harmed) {
            self.walk.reading.faults.push((first, Fault::Encoding(Encoding::CarriageReturns)));
        }
    }

    fn line(&mut self, line: Line<'a>, text: &'a str) {
        let number = line.number();
        self.walk.reading.lines[number].group = self.walk.block.meant;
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
        if self.walk.is_templated(line) {
            self.walk.templated_line(line);
        } else if line.kind() == LineKind::Instruction {
            self.header(line, text);
        } else if !self.walk.disguised_header(line, has_dollar, has_dollar) {
            self.body_line(line, text, has_dollar);
        }
    }

    fn body_line(&mut self, line: Line<'a>, text: &'a str, has_dollar: bool) {
        let number = line.number();
        let Some(group) = self.walk.block.open.or(self.walk.block.meant) else {
            return self.walk.outside(line);
        };
        if !group.has_options() {
            return;
        }
        let entry = Entry::split(text, group);
        if has_dollar && self.walk.block.open.is_some() {
            let glued = line
                .glued_header()
                .and_then(|(_, name)| self.walk.reading.document.schema().instruction(name));
            let meant = glued
                .map_or(self.walk.block.meant, |spec| Some(spec).filter(|it| it.has_options()));
            self.walk.block = Block { open: None, meant, cause: Some(number), ..self.walk.block };
            self.walk.reading.lines[number].option = group.option(entry.key);
            return self.walk.reading.ignore(number, Fault::Dollar);
        }
        if let (Some(_), Some(cause)) = (self.walk.block.open, self.walk.block.cause) {
            // xtb is still in the block above the header that it missed.
            let line = &mut self.walk.reading.lines[number];
            (line.is_muted, line.cause, line.group) = (true, Some(cause), Some(group));
        }
        let option = super::keys::reached(entry, group, self.walk.reading.dialect());
        self.walk.reading.lines[number].option = option;
        if option.is_none() {
            self.walk.reading.blame_key(line, text, group);
        }
        match (self.walk.block.open, self.walk.block.cause) {
            (Some(_), _) => self.open_line(number, text, entry, option.is_some(), group),
            (None, Some(cause)) if option.is_some() => {
                self.walk.reading.preview(number, entry.value, cause)
            }
            (None, _) => {}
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
        let has_one_pass = group.reader == Reader::Dock;
        let is_list = is_reached && self.walk.reading.is_list(number) && !has_one_pass;
        if is_reached && !is_list {
            self.walk.reading.take(number, entry.value);
        }
        if has_one_pass {
            if !is_reached {
                self.walk.reading.notice(number, Notice::Rejected);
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
            self.walk.reading.notice(number, Notice::UnknownKey(single.key.to_owned()));
        }
        if let Some(entry) = seen(Joiner::Colon, ':').filter(|_| self.has_lists) {
            self.lists.push(ListLine {
                line: number,
                block: self.walk.block.header,
                entry,
                is_list,
            });
        }
    }
}
