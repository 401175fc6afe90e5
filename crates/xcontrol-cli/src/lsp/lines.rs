//! Between the protocol's positions and byte offsets.

use lsp_types::{Position, Range, TextEdit};
use xcontrol::{Edit, Span};

/// What the client counts in a line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
}

impl Unit {
    fn of(self, c: char) -> usize {
        if self == Self::Utf8 { c.len_utf8() } else { c.len_utf16() }
    }
}

/// The protocol's lines, which a lone CR ends too.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    unit: Unit,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, unit: Unit) -> Self {
        let mut starts: Vec<_> =
            [0].into_iter().chain(text.match_indices('\n').map(|(index, _)| index + 1)).collect();
        starts.extend(
            text.match_indices('\r')
                .map(|(index, _)| index + 1)
                .filter(|&next| !text[next..].starts_with('\n')),
        );
        starts.sort();
        Self { text, starts, unit }
    }

    /// The line without its end. One past the last is the empty span at the end of the text.
    pub fn line(&self, number: usize) -> Span {
        let start = |number: usize| self.starts.get(number).copied().unwrap_or(self.text.len());
        let full = start(number)..start(number.saturating_add(1));
        full.start..full.start + self.text[full].trim_end_matches(['\r', '\n']).len()
    }

    /// A position past the end of its line, or of the text, counts as that end.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let mut units = 0;
        let reached = self.text[line.clone()].char_indices().find(|&(_, c)| {
            units += self.unit.of(c);
            units > position.character as usize
        });
        reached.map_or(line.end, |(index, _)| line.start + index)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    /// Up to its last character: a range that ends where a line starts has nothing of that line.
    pub fn selection(&self, range: Range) -> Span {
        let span = self.span(range);
        let is_past = !span.is_empty() && range.end.character == 0 && self.holds(range.end);
        span.start..span.end - usize::from(is_past)
    }

    pub fn whole_lines(&self, range: Range) -> std::ops::RangeInclusive<usize> {
        let span = self.selection(range);
        let line = |offset| self.line(self.position(offset).line as usize);
        line(span.start).start..=line(span.end).end
    }

    pub fn holds(&self, position: Position) -> bool {
        (position.line as usize) < self.starts.len()
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let character: usize =
            self.text[self.starts[line]..offset].chars().map(|c| self.unit.of(c)).sum();
        Position::new(line as u32, character as u32)
    }

    pub fn range(&self, span: &Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits
            .iter()
            .map(|edit| TextEdit::new(self.range(&edit.span), edit.new_text.clone()))
            .collect()
    }
}
