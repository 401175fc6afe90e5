//! CREST's own way through a file. Each block has its own settings, and `$end` closes nothing.

use super::sets::Sets;
use crate::characters::as_it_looks;
use crate::model::Line;
use crate::reading::value::looks_like_comment;
use crate::reading::walk::{Block, Walk};
use crate::reading::{Entry, Fault, Reading, Slot, Verdict, odd_character};
use crate::schema::{InstructionKind, InstructionSpec, Joiner, OptionSpec, Shape};
use crate::syntax::LineKind;

struct Blocks<'r, 'a> {
    walk: Walk<'r, 'a>,
    sets: Sets,
    /// The first line of the block that CREST is in.
    start: usize,
}

pub(super) fn read(reading: &mut Reading<'_>) {
    let document = reading.document;
    let mut blocks = Blocks { walk: Walk::new(reading), sets: Sets::default(), start: 0 };
    for line in document.lines() {
        let number = line.number();
        let code = line.slice(line.code_span()).trim_end_matches('\r');
        let text = code.split("$end").next().unwrap_or(code).trim_matches(' ');
        if text.starts_with('$') {
            blocks.close(number);
        }
        let walk = &mut blocks.walk;
        (walk.reading.lines[number].group, walk.reading.lines[number].block) =
            (walk.block.meant, blocks.start);
        if line.is_inert() {
            continue;
        } else if walk.is_templated(line) {
            walk.templated_line(line);
        } else if text.is_empty() || line.head() == "$end" {
            walk.reading.lines[number].group = document.schema().instruction("end");
            walk.reading.lines[number].verdict = Verdict::Applied;
            (walk.block.meant, walk.block.cause) = (None, None);
        } else if text.starts_with('$') {
            blocks.header(line, text, line.indent().contains(' '));
        } else if line.kind() == LineKind::Instruction {
            blocks.missed_header(line, text);
        } else if !walk.disguised_header(line, text.contains('$'), false) {
            blocks.body_line(line, text);
        }
    }
    blocks.close(document.lines().len());
    blocks.sets.finish(blocks.walk.reading);
}

impl<'a> Blocks<'_, 'a> {
    fn close(&mut self, end: usize) {
        if let Some(group) = self.walk.block.open {
            self.sets.close(self.walk.reading, group, self.start..end);
        }
        self.start = end;
    }

    fn header(&mut self, line: Line<'a>, text: &'a str, is_indented: bool) {
        let (walk, number) = (&mut self.walk, line.number());
        let name = text[1..].trim_start_matches(' ');
        let schema = walk.reading.document.schema();
        let is_plain = line.kind() == LineKind::Instruction;
        let spec = schema.instruction(if is_plain { line.head() } else { name });
        let before =
            std::mem::replace(&mut walk.block, Block { header: number, ..Block::default() });
        let Some(spec) = spec else {
            walk.reading.lines[number].group = None;
            if is_plain {
                walk.unknown_header(line);
            } else if !walk.disguised_header(line, true, true) {
                walk.skip_block(number, before.meant, Fault::Dollar);
            }
            return;
        };
        walk.reading.lines[number].group = Some(spec);
        if spec.kind == InstructionKind::End {
            walk.reading.lines[number].verdict = Verdict::Applied;
        } else if walk.foreign_header(line, spec) {
        } else if !spec.is_read_by(walk.reading.dialect()) {
            walk.skip_block(number, None, Fault::NotForCrest);
        } else if name == spec.name() && !is_indented {
            walk.reading.lines[number].verdict = Verdict::Applied;
            (walk.block.open, walk.block.meant) = (Some(spec), Some(spec));
        } else {
            let fault = match name == spec.name() {
                false if is_plain => walk.header_fault(line, text, spec),
                false => Some(Fault::DisguisedHeader(spec)),
                true => None,
            };
            walk.skip_block(number, Some(spec), fault.unwrap_or(Fault::IndentedHeader));
            walk.reading.lines[number].heeds_spaces = true;
        }
    }

    /// A tab or a byte-order mark hides the `$`, so that the block above goes on.
    fn missed_header(&mut self, line: Line<'a>, text: &'a str) {
        let walk = &mut self.walk;
        let spec = walk.reading.document.schema().instruction(line.head());
        walk.reading.lines[line.number()].group = spec;
        match spec {
            None => walk.unknown_header(line),
            Some(spec) if walk.foreign_header(line, spec) => {}
            Some(spec) => {
                let is_read = spec.is_read_by(walk.reading.dialect());
                let fault = walk.header_fault(line, text, spec).filter(|_| is_read);
                walk.skip_block(
                    line.number(),
                    is_read.then_some(spec),
                    fault.unwrap_or(Fault::NotForCrest),
                );
            }
        }
    }

    fn body_line(&mut self, line: Line<'a>, text: &'a str) {
        let (Block { open, meant, cause, .. }, number) = (self.walk.block, line.number());
        let sign = ['=', ':', ' '].into_iter().find_map(|sign| text.find(sign));
        let bare = Entry { key: text, joiner: Joiner::Nothing, value: &text[text.len()..] };
        let entry = sign.map_or(bare, |sign| Entry::at(text, sign));
        let key = entry.key.to_ascii_lowercase();
        let reach = |group: Option<&'a InstructionSpec>| {
            Some((group?, group?.option(&key).filter(|row| row.crest)?))
        };
        let reading = &mut *self.walk.reading;
        if let Some((group, option)) = reach(open) {
            let read = &mut reading.lines[number];
            (read.group, read.option, read.cause) = (Some(group), Some(option), cause);
            if cause.is_some() {
                (read.is_muted, read.verdict) = (true, Verdict::Misread);
            }
            if matches!(option.shape, Shape::Atoms(_) | Shape::Elements) {
                self.sets.open.push(number);
            }
            return take(reading, number, (group, option), entry.value);
        }
        match (meant, reach(meant), cause) {
            (Some(group), ..) if !group.has_options() => {}
            (_, Some((_, option)), Some(cause)) => {
                reading.lines[number].option = Some(option);
                reading.preview(number, entry.value, cause);
            }
            (Some(group), ..) => blame_key(reading, line, text, group),
            (None, ..) => self.walk.outside(line),
        }
    }
}

fn take<'a>(
    reading: &mut Reading<'a>,
    line: usize,
    (group, option): (&'a InstructionSpec, &'a OptionSpec),
    text: &'a str,
) {
    reading.record(line, text, reading.scope.read(option, text));
    if option.joiner == Joiner::Colon || reading.lines[line].value.is_none() {
        return;
    }
    let (value, block) = (reading.lines[line].value.clone(), reading.lines[line].block);
    let slot = Slot { group, option, line, value, is_locked: false, block };
    let mut in_block = reading.slots.iter_mut().rev().take_while(|slot| slot.block == block);
    let Some(held) = in_block.find(|slot| std::ptr::eq(slot.option, option)) else {
        return reading.slots.push(slot);
    };
    let agrees = held.value == slot.value;
    let loser = std::mem::replace(held, slot).line;
    reading.lines[loser].value = None;
    reading.ignore(loser, Fault::Duplicate { winner: line, agrees });
}

/// Finds out why CREST has no key for the line.
fn blame_key<'a>(
    reading: &mut Reading<'a>,
    line: Line<'a>,
    text: &'a str,
    group: &'a InstructionSpec,
) {
    let looks = as_it_looks(text);
    let looks = looks.trim_matches(' ');
    let meant = Entry::split(looks, group);
    let key = Entry::leading_key(looks, group).filter(|_| meant.joiner == Joiner::Nothing);
    let option = group.option(key.unwrap_or(meant.key));
    reading.lines[line.number()].option = option;
    let is_plain = Entry::split(text, group).key == meant.key;
    let fault = match (option, odd_character(text).filter(|_| !is_plain)) {
        (None, _) if line.kind() != LineKind::Option || looks_like_comment(text) => {
            Fault::StrayText
        }
        (None, _) => Fault::UnknownKey,
        (Some(option), _) if !option.crest => Fault::NotForCrest,
        (Some(_), Some(character)) => Fault::Character(character),
        (Some(_), None) if meant.joiner == Joiner::Colon => Fault::EqualsInValue,
        (Some(_), None) => Fault::StrayText,
    };
    reading.ignore(line.number(), fault);
}
