//! The `$name` lines.

use super::first_pass::FirstPass;
use crate::characters::is_blank;
use crate::model::Line;
use crate::reading::value::Value;
use crate::reading::walk::Block;
use crate::reading::{Fault, Notice, Verdict};
use crate::schema::{InstructionKind, InstructionSpec, Joiner, Reader, Shape};

/// The `$` and four letters; xtb skips one more character and reads the value from there.
const CHARGE_NAME_LEN: usize = 5;

impl<'a> FirstPass<'_, 'a> {
    pub(super) fn header(&mut self, line: Line<'a>, text: &'a str) {
        let number = line.number();
        self.walk.block = Block { header: number, ..Block::default() };
        if let Some(spec) = self.charge_or_spin(text) {
            return self.charge_line(line, text, spec);
        }
        let spec = self.walk.reading.document.schema().instruction(line.head());
        self.walk.reading.lines[number].group = spec;
        let Some(spec) = spec else { return self.walk.unknown_header(line) };
        let dialect = self.walk.reading.dialect();
        if spec.kind == InstructionKind::End {
            // Any line with a `$` ends a block, so the spelling cannot matter.
            self.walk.reading.lines[number].verdict = Verdict::Applied;
        } else if self.walk.foreign_header(line, spec) {
        } else if !spec.is_read_by(dialect) {
            self.walk.skip_block(number, None, Fault::TooNew(spec.since));
        } else if let Some(fault) = self.walk.header_fault(line, text, spec) {
            self.walk.skip_block(number, Some(spec), fault);
        } else {
            self.open_block(number, text, spec);
        }
    }

    fn open_block(&mut self, number: usize, text: &'a str, spec: &'a InstructionSpec) {
        self.walk.reading.lines[number].option = spec.own_value;
        if spec.own_value.is_some() {
            return self.walk.reading.take(number, &text[text.len()..]);
        }
        self.walk.reading.lines[number].verdict = Verdict::Applied;
        if spec.kind == InstructionKind::Group {
            (self.walk.block.open, self.walk.block.meant) = (Some(spec), Some(spec));
            let has_colon = spec.options().iter().any(|option| option.joiner == Joiner::Colon);
            self.has_lists = has_colon || spec.reader == Reader::Legacy;
        }
        if spec.reader == Reader::Legacy {
            self.walk.reading.notice(number, Notice::Rejected);
            self.walk.reading.blame(number, Fault::Outdated);
        }
    }

    /// xtb matches `$chrg` and `$spin` by prefix.
    fn charge_or_spin(&self, text: &str) -> Option<&'a InstructionSpec> {
        let name = text.get(..CHARGE_NAME_LEN)?.strip_prefix('$')?;
        let spec = self.walk.reading.document.schema().instruction(name)?;
        let is_layered = matches!(spec.own_value?.shape, Shape::Layered(_));
        (is_layered && spec.name == name && spec.is_read_by(self.walk.reading.dialect()))
            .then_some(spec)
    }

    fn charge_line(&mut self, line: Line<'a>, text: &'a str, spec: &'a InstructionSpec) {
        let number = line.number();
        (self.walk.reading.lines[number].group, self.walk.reading.lines[number].option) =
            (Some(spec), spec.own_value);
        let after_name = &text[CHARGE_NAME_LEN..];
        let earlier_faults = self.walk.reading.faults.len();
        let value = after_name.get(1..).unwrap_or(after_name).trim_start_matches(' ');
        self.walk.reading.take(number, value);

        let reading = &self.walk.reading.lines[number];
        let is_filler = |c: char| is_blank(c) || c == '=' || c == ':';
        let meant = after_name.trim_start_matches(is_filler).parse::<i32>().ok();
        let fault = match meant {
            _ if reading.verdict == Verdict::Ignored => return,
            Some(meant) if reading.value == Some(Value::Number(meant.into())) => return,
            Some(meant) => Fault::ChargeColumn { meant },
            None if reading.verdict == Verdict::Fatal && line.head().len() > CHARGE_NAME_LEN => {
                Fault::ChargePrefix
            }
            None if value.is_empty() => return self.walk.block.cause = Some(number),
            None => return,
        };
        if !matches!(self.walk.reading.faults.get(earlier_faults), Some((_, Fault::Character(_)))) {
            self.walk.reading.faults.truncate(earlier_faults);
            self.walk.reading.lines[number].verdict =
                self.walk.reading.lines[number].verdict.max(Verdict::Misread);
            self.walk.reading.blame(number, fault);
        }
    }
}
