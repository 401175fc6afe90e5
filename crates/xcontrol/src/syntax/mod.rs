//! The text, and a record of each line as tree-sitter parses it. This is the only parser.

mod leaves;
mod line;
mod position;
mod shapes;

use std::{cell::RefCell, fmt};

pub use leaves::TokenKind;
pub use line::LineKind;
pub(crate) use line::LineSyntax;
pub(crate) use position::{LineStarts, utf16_len};
pub use position::{Position, Range, Span};
pub(crate) use shapes::write_shape;
use tree_sitter::{Parser, Tree};

/// An edit whose span is not inside the text, or cuts a character in two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EditError(Span);

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bytes {:?} are not a run of whole characters of the text", self.0)
    }
}

impl std::error::Error for EditError {}

#[derive(Clone, Debug)]
pub(crate) struct Syntax {
    text: String,
    lines: Vec<LineSyntax>,
}

pub(crate) fn parse(text: &[u8]) -> Tree {
    thread_local! {
        static PARSER: RefCell<Parser> = {
            let mut parser = Parser::new();
            let language = tree_sitter_xcontrol::LANGUAGE.into();
            parser.set_language(&language).expect("the grammar is built for this runtime");
            RefCell::new(parser)
        };
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(text, None));
    tree.expect("a parser with a language and no time limit returns a tree")
}

impl Syntax {
    pub fn new(text: String) -> Self {
        Self { lines: shapes::records(&text, 0), text }
    }

    /// The same text with each lone CR as a line end, as editors show it. `None` if it has none.
    pub fn split_at_lone_carriage_returns(&self) -> Option<Self> {
        let mut translated: Option<String> = None;
        let mut run_end = 0;
        for (index, _) in self.text.match_indices('\r') {
            if index >= run_end {
                let run = self.text[index..].bytes().take_while(|&byte| byte == b'\r').count();
                run_end = index + run;
            }
            if self.text.as_bytes().get(run_end) != Some(&b'\n') {
                let text = translated.get_or_insert_with(|| self.text.clone());
                text.replace_range(index..=index, "\n");
            }
        }
        Some(Self { text: self.text.clone(), ..Self::new(translated?) })
    }

    pub fn edit(&mut self, span: Span, replacement: &str) -> Result<(), EditError> {
        if self.text.get(span.clone()).is_none() {
            return Err(EditError(span));
        }
        // Lines parse independently of each other, so only the edited ones get new records.
        let (first, last) = (self.line_at(span.start), self.line_at(span.end));
        let (start, is_at_end) = (self.lines[first].start as usize, last + 1 == self.lines.len());
        let end = self.full_line_span(last).end - span.len() + replacement.len();
        let shift = (replacement.len() as u32).wrapping_sub(span.len() as u32);
        self.text.replace_range(span, replacement);
        for line in &mut self.lines[last + 1..] {
            line.start = line.start.wrapping_add(shift);
        }
        let mut records = shapes::records(&self.text[start..end], start);
        records.pop_if(|_| !is_at_end);
        self.lines.splice(first..=last, records);
        Ok(())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Of the whole text. It is not kept, since it takes forty times the room.
    pub fn tree(&self) -> Tree {
        parse(self.text.as_bytes())
    }

    pub fn lines(&self) -> &[LineSyntax] {
        &self.lines
    }

    /// The line with its line end.
    pub fn full_line_span(&self, line: usize) -> Span {
        let end = self.lines.get(line + 1).map_or(self.text.len(), |next| next.start as usize);
        self.lines[line].start as usize..end
    }

    /// The line without its line end.
    pub fn line_span(&self, line: usize) -> Span {
        let full = self.full_line_span(line);
        let is_last = line + 1 == self.lines.len();
        let is_crlf = self.text.as_bytes()[full.clone()].ends_with(b"\r\n");
        full.start..full.end - usize::from(!is_last) - usize::from(is_crlf)
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start as usize <= offset) - 1
    }

    /// An offset past the end or inside a character counts as the nearest boundary before it.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_at(offset);
        Position { line, character: utf16_len(&self.text[self.lines[line].start as usize..offset]) }
    }

    /// A position past the end of its line, or of the text, counts as that end.
    pub fn offset(&self, position: Position) -> usize {
        if position.line >= self.lines.len() {
            return self.text.len();
        }
        let span = self.line_span(position.line);
        let mut units = 0;
        let reached = self.text[span.clone()].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > position.character
        });
        reached.map_or(span.end, |(index, _)| span.start + index)
    }
}

#[cfg(test)]
mod tests {
    use super::{LineKind, Syntax, TokenKind};
    use crate::characters::is_blank;

    #[test]
    fn single_shapes_parse_as_their_lines_do_in_the_whole_tree() {
        let pieces = ["", "$a1", " k2", "=", ": ", "3-4", "5.e6", ",", "#7", "\r", "\té", "$8"];
        let lines = pieces.iter().flat_map(|a| {
            pieces.iter().flat_map(move |b| pieces.map(|c| [a, b, c, "\n"].concat()))
        });
        let syntax = Syntax::new(lines.collect());
        let mut heads = syntax
            .leaves()
            .into_iter()
            .filter(|(kind, _)| matches!(kind, TokenKind::Name | TokenKind::Key | TokenKind::Text));
        for line in syntax
            .lines()
            .iter()
            .filter(|line| !matches!(line.kind, LineKind::Blank | LineKind::Comment))
        {
            assert_eq!(Some(line.head()), heads.next().map(|(_, span)| span));
        }
        assert_eq!(heads.next(), None);
    }

    /// Spans are worked out from trimmed text, so the two must agree on what is trimmed.
    #[test]
    fn the_grammar_and_the_library_have_the_same_blanks() {
        let characters = || ('\0'..='\u{FFFF}').filter(|&c| c != '\n');
        let syntax = Syntax::new(characters().flat_map(|c| [c, '\n']).collect());
        for (c, line) in characters().zip(syntax.lines()) {
            assert_eq!(line.kind == LineKind::Blank, is_blank(c), "{c:?}");
        }
    }
}
