//! Lines that are, or are meant to be, a `$name`.

use super::first_pass::{Block, FirstPass};
use super::value::Value;
use super::{Encoding, Entry, Fault, Notice, Verdict, odd_character};
use crate::characters::{as_it_looks, is_blank};
use crate::model::Line;
use crate::schema::{InstructionKind, InstructionSpec, Joiner, Reader, Shape};
use crate::syntax::LineKind;
use crate::wording::nearest;

/// The `$` and four letters; xtb skips one more character and reads the value from there.
const CHARGE_NAME_LEN: usize = 5;

/// Longer lines are prose, not headers.
const LONGEST_DISGUISE: usize = 40;

impl<'a> FirstPass<'_, 'a> {
    pub(super) fn header(&mut self, line: Line<'a>, text: &'a str) {
        let number = line.number();
        self.block = Block { header: number, ..Block::default() };
        if let Some(spec) = self.charge_or_spin(text) {
            return self.charge_line(line, text, spec);
        }
        let spec = self.reading.document.schema().instruction(line.head());
        self.reading.lines[number].group = spec;
        let Some(spec) = spec else { return self.unknown_header(line) };
        let dialect = self.reading.dialect();
        if spec.kind == InstructionKind::End {
            // Any line with a `$` ends a block, so the spelling cannot matter.
            self.reading.lines[number].verdict = Verdict::Applied;
        } else if matches!(spec.reader, Reader::Geometry | Reader::Nobody) || is_point_group(line) {
            self.block.meant = Some(spec).filter(|spec| {
                spec.reader == Reader::Geometry && spec.kind == InstructionKind::Group
            });
        } else if !spec.is_read_by(dialect) {
            let fault =
                if dialect.is_crest() { Fault::NotForCrest } else { Fault::TooNew(spec.since) };
            self.skip_block(number, None, fault);
        } else if let Some(fault) = self.header_fault(line, text, spec) {
            self.skip_block(number, Some(spec), fault);
        } else {
            self.open_block(number, text, spec);
        }
    }

    fn open_block(&mut self, number: usize, text: &'a str, spec: &'a InstructionSpec) {
        self.reading.lines[number].option = spec.own_value;
        if spec.own_value.is_some() {
            return self.reading.take(number, &text[text.len()..], number);
        }
        self.reading.lines[number].verdict = Verdict::Applied;
        if spec.kind == InstructionKind::Group {
            (self.block.open, self.block.meant) = (Some(spec), Some(spec));
            let has_colon = spec.options().iter().any(|option| option.joiner == Joiner::Colon);
            self.has_lists = has_colon || spec.reader == Reader::Legacy;
        }
        if spec.reader == Reader::Legacy {
            self.reading.notice(number, Notice::Rejected);
            self.reading.blame(number, Fault::Outdated);
        }
    }

    fn skip_block(&mut self, number: usize, meant: Option<&'a InstructionSpec>, fault: Fault<'a>) {
        self.reading.ignore(number, fault);
        let cause = self.reading.lines[number].cause.unwrap_or(number);
        self.block.meant = meant.filter(|spec| spec.kind == InstructionKind::Group);
        // Options after a logical instruction are orphans, whatever became of it.
        self.block.cause = (meant.is_none() || self.block.meant.is_some()).then_some(cause);
    }

    fn unknown_header(&mut self, line: Line<'a>) {
        let schema = self.reading.document.schema();
        let names = schema.instructions().iter().flat_map(InstructionSpec::guessable_names);
        if self.has_coordinates && nearest(&line.head()[1..], names).is_none() {
            self.block.meant = schema.instruction("intdef");
        } else {
            self.skip_block(line.number(), None, Fault::UnknownInstruction);
        }
    }

    fn header_fault(
        &self,
        line: Line<'a>,
        text: &'a str,
        spec: &'a InstructionSpec,
    ) -> Option<Fault<'a>> {
        let name = line.head();
        let right = spec.spellings().find(|known| known.eq_ignore_ascii_case(&name[1..]))?;
        let takes_argument = spec.own_value.is_some_and(|value| value.shape != Shape::Switch);
        let looks_bare = || as_it_looks(text).trim_matches(' ') == name;
        if !text.starts_with('$') || (text != name && !takes_argument && looks_bare()) {
            let is_mark = line.span().start == 0 && text.starts_with('\u{FEFF}');
            let character = odd_character(text).map(Fault::Character);
            if is_mark { Some(Fault::Encoding(Encoding::ByteOrderMark)) } else { character }
        } else if text != name && !takes_argument {
            Some(Fault::TextAfterHeader(spec))
        } else {
            (right != &name[1..] && !self.reading.dialect().is_crest())
                .then_some(Fault::LetterCase { right })
        }
    }

    /// xtb matches `$chrg` and `$spin` by prefix.
    fn charge_or_spin(&self, text: &str) -> Option<&'a InstructionSpec> {
        let name = text.get(..CHARGE_NAME_LEN)?.strip_prefix('$')?;
        let spec = self.reading.document.schema().instruction(name)?;
        let is_layered = matches!(spec.own_value?.shape, Shape::Layered(_));
        (is_layered && spec.name == name && spec.is_read_by(self.reading.dialect())).then_some(spec)
    }

    fn charge_line(&mut self, line: Line<'a>, text: &'a str, spec: &'a InstructionSpec) {
        let number = line.number();
        (self.reading.lines[number].group, self.reading.lines[number].option) =
            (Some(spec), spec.own_value);
        let after_name = &text[CHARGE_NAME_LEN..];
        let earlier_faults = self.reading.faults.len();
        let value = after_name.get(1..).unwrap_or(after_name).trim_start_matches(' ');
        self.reading.take(number, value, number);

        let reading = &self.reading.lines[number];
        let is_filler = |c: char| is_blank(c) || c == '=' || c == ':';
        let meant = after_name.trim_start_matches(is_filler).parse::<i32>().ok();
        let fault = match meant {
            _ if reading.verdict == Verdict::Ignored => return,
            Some(meant) if reading.value == Some(Value::Number(meant.into())) => return,
            Some(meant) => Fault::ChargeColumn { meant },
            None if reading.verdict == Verdict::Fatal && line.head().len() > CHARGE_NAME_LEN => {
                Fault::ChargePrefix
            }
            None if value.is_empty() => return self.block.cause = Some(number),
            None => return,
        };
        if !matches!(self.reading.faults.get(earlier_faults), Some((_, Fault::Character(_)))) {
            self.reading.faults.truncate(earlier_faults);
            self.reading.lines[number].verdict =
                self.reading.lines[number].verdict.max(Verdict::Misread);
            self.reading.blame(number, fault);
        }
    }

    /// Handles `$ opt`, `\$opt` and a bare `opt`. False if the line is no such thing.
    pub(super) fn disguised_header(&mut self, line: Line<'a>, has_dollar: bool) -> bool {
        let is_data = self.block.meant.is_some_and(|group| !group.has_options());
        if (line.kind() == LineKind::Option && !line.value().is_empty() && !has_dollar) || is_data {
            return false;
        }
        let Some(spec) = self.name_behind_disguise(line, has_dollar) else { return false };
        let number = line.number();
        self.reading.lines[number].group = Some(spec);
        let fault = match odd_character(line.head()).filter(|c| as_it_looks(c) == "$") {
            Some(dollar) => Fault::Character(dollar),
            None => Fault::DisguisedHeader(spec),
        };
        let before = self.block;
        if has_dollar {
            self.block = Block { header: number, ..Block::default() };
        }
        if spec.kind == InstructionKind::Group {
            self.skip_block(number, Some(spec), fault);
        } else {
            self.reading.ignore(number, fault);
        }
        if spec.kind == InstructionKind::End && (has_dollar || before.open.is_none()) {
            self.reading.lines[number].verdict =
                if has_dollar { Verdict::Applied } else { Verdict::Ignored };
            self.block = Block::default();
        }
        true
    }

    fn name_behind_disguise(
        &self,
        line: Line<'a>,
        has_dollar: bool,
    ) -> Option<&'a InstructionSpec> {
        let content = Some(line.content()).filter(|content| content.len() <= LONGEST_DISGUISE)?;
        let looks = as_it_looks(content);
        let rest = looks.trim_start_matches(['\\', '$', '&', '%', '[', '"', '\'', ' ']);
        let is_marked = looks[..looks.len() - rest.len()].contains('$');
        let (name, argument) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len()));
        let spec = self.reading.document.schema().instruction(name)?;
        let is_own_word = |group: &InstructionSpec| {
            Entry::leading_key(rest, group).is_some() || group.option(name).is_some()
        };
        let is_plausible = match (spec.kind, spec.own_value.map(|value| value.shape)) {
            _ if is_marked => true,
            _ if has_dollar || self.block.meant.is_some_and(is_own_word) => false,
            (_, Some(Shape::Layered(_))) => argument.trim().parse::<i32>().is_ok(),
            _ if !argument.trim_matches([':', ']', '"', '\'']).is_empty() => false,
            (InstructionKind::Group, _) => {
                self.next_key(line).is_some_and(|key| spec.option(key).is_some())
            }
            (kind, _) => kind == InstructionKind::End,
        };
        is_plausible.then_some(spec)
    }

    fn next_key(&self, line: Line<'a>) -> Option<&'a str> {
        let document = self.reading.document;
        let mut later = (line.number() + 1..).map_while(|number| document.line(number));
        let next = later.find(|next| !next.is_inert())?;
        next.option().map(|option| option.key())
    }
}

/// Turbomole's `$symmetry c2v`, which xtb rightly passes over.
fn is_point_group(line: Line<'_>) -> bool {
    let group = line.value().to_ascii_lowercase();
    let is_symbol = group.starts_with(['c', 'd', 's', 't', 'o', 'i'])
        && group.len() <= 4
        && group[1..].trim_start_matches(|c: char| c.is_ascii_digit()).len() <= 1;
    line.head() == "$symmetry" && is_symbol
}
