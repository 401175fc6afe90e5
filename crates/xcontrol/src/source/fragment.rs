//! Text as xtb will get it, with the place in the host that each byte comes from.

use crate::reading::value::UNKNOWN;
use crate::syntax::Span;

/// How new text must be written at a place of the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quoting {
    Plain,
    /// Each line has a margin, which a new one would lack.
    Margin,
    HereDocument,
    /// A string in code, with its way to write a line end and a `$`.
    String(LineEnd, Dollar),
    /// A word of the shell without quotes.
    Bare,
    Json,
    /// What the host fills in or adds by itself.
    Fixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineEnd {
    Real,
    Escaped,
    Impossible,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dollar {
    Plain,
    Escaped,
    Impossible,
}

impl Quoting {
    fn write(self, text: &str) -> Option<String> {
        let is_tame = |c: char| c.is_ascii_alphanumeric() || " \n$=:,.-+_/#;".contains(c);
        let (line_end, dollar) = match self {
            Self::Plain => return Some(text.to_owned()),
            Self::Margin => return Some(text.to_owned()).filter(|_| !text.contains('\n')),
            Self::Json => {
                return Some(serde_json::to_string(text).ok()?)
                    .map(|it| it[1..it.len() - 1].to_owned());
            }
            Self::HereDocument if !text.contains(['\\', '`']) => {
                return Some(text.replace('$', "\\$"));
            }
            Self::String(line_end, dollar) if text.replace("\r\n", "\n").chars().all(is_tame) => {
                (line_end, dollar)
            }
            Self::Bare if text.chars().all(|c| is_tame(c) && !" \n#;".contains(c)) => {
                (LineEnd::Impossible, Dollar::Escaped)
            }
            _ => return None,
        };
        let text = match dollar {
            Dollar::Impossible if text.contains('$') => return None,
            Dollar::Escaped => text.replace('$', "\\$"),
            _ => text.to_owned(),
        };
        match line_end {
            LineEnd::Impossible if text.contains('\n') => None,
            LineEnd::Escaped => Some(text.replace("\r\n", "\n").replace('\n', "\\n")),
            _ => Some(text),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    None,
    /// The `$` of a header that a shell takes for a variable.
    Expanded,
    /// What a template has in place of a value.
    Placeholder,
}

/// All bytes of a character or an escape have the same cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    start: u32,
    end: u32,
    pub quoting: Quoting,
    pub mark: Mark,
}

impl Cell {
    pub fn span(self) -> Span {
        self.start as usize..self.end as usize
    }
}

/// A lone [`UNKNOWN`] stands for one number, and two stand for anything, even several lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fragment {
    text: String,
    cells: Vec<Cell>,
}

impl Fragment {
    /// `text` stands at `start` in the host.
    pub fn literal(text: &str, start: usize, quoting: Quoting) -> Self {
        let mut fragment = Self::default();
        fragment.push_literal(text, start, quoting);
        fragment
    }

    pub fn anything(span: Span) -> Self {
        let mut fragment = Self::default();
        fragment.push_unknown(span, false);
        fragment
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub fn push_literal(&mut self, text: &str, start: usize, quoting: Quoting) {
        self.cells.reserve(text.len());
        for (at, c) in text.char_indices() {
            self.push(c, start + at..start + at + c.len_utf8(), quoting);
        }
    }

    pub fn push(&mut self, c: char, span: Span, quoting: Quoting) {
        let cell =
            Cell { start: span.start as u32, end: span.end as u32, quoting, mark: Mark::None };
        self.text.push(c);
        self.cells.resize(self.text.len(), cell);
    }

    pub fn push_unknown(&mut self, span: Span, is_number: bool) {
        (0..if is_number { 1 } else { 2 })
            .for_each(|_| self.push(UNKNOWN, span.clone(), Quoting::Fixed));
    }

    /// What the host adds at `offset` by itself, such as the line end of `print`.
    pub fn push_implied(&mut self, text: &str, offset: usize) {
        text.chars().for_each(|c| self.push(c, offset..offset, Quoting::Fixed));
    }

    pub fn append(&mut self, other: &Self) {
        self.append_part(other, 0..other.text.len());
    }

    pub fn append_part(&mut self, other: &Self, part: Span) {
        self.text += &other.text[part.clone()];
        self.cells.extend(&other.cells[part]);
    }

    pub fn mark(&mut self, at: usize, mark: Mark) {
        self.cells[at].mark = mark;
    }

    pub fn requote(&mut self, change: impl Fn(Quoting) -> Quoting) {
        self.cells.iter_mut().for_each(|cell| cell.quoting = change(cell.quoting));
    }

    /// Walks through the text. At each character `replace` may take some bytes, and push something else.
    pub fn rewritten(&self, mut replace: impl FnMut(usize, &mut Self) -> Option<usize>) -> Self {
        let (mut new, mut at) = (Self::default(), 0);
        while let Some(c) = self.text[at..].chars().next() {
            at += replace(at, &mut new).unwrap_or_else(|| {
                new.append_part(self, at..at + c.len_utf8());
                c.len_utf8()
            });
        }
        new
    }

    /// The bytes of the host that `span` comes from.
    pub fn locate(&self, span: Span) -> Span {
        let end_of_all = self.cells.last().map_or(0, |cell| cell.span().end);
        let start = self.cells.get(span.start).map_or(end_of_all, |cell| cell.span().start);
        let cells = self.cells.get(span).unwrap_or_default();
        start..cells.last().map_or(start, |cell| cell.span().end.max(start))
    }

    /// The edit of the host that has this effect, if the place can be edited as one piece.
    pub fn locate_edit(&self, span: Span, new_text: &str) -> Option<(Span, String)> {
        if span.is_empty() && new_text == "\\" && self.cells.get(span.start)?.mark == Mark::Expanded
        {
            return Some((self.locate(span), new_text.to_owned()));
        }
        self.locate_whole(span.clone(), new_text).or_else(|| {
            // What stays the same may hold what must not be touched.
            let old = &self.text[span.clone()];
            let same = |(old, new): (char, char)| (old == new).then_some(old.len_utf8());
            let head: usize = old.chars().zip(new_text.chars()).map_while(same).sum();
            let tail: usize =
                old[head..].chars().rev().zip(new_text[head..].chars().rev()).map_while(same).sum();
            self.locate_whole(
                span.start + head..span.end - tail,
                &new_text[head..new_text.len() - tail],
            )
        })
    }

    fn locate_whole(&self, span: Span, new_text: &str) -> Option<(Span, String)> {
        let cells = &self.cells[span.clone()];
        let write =
            |cell: &Cell| cell.quoting.write(new_text).filter(|_| !new_text.contains(UNKNOWN));
        if cells.is_empty() {
            let after =
                self.cells.get(span.start).and_then(|cell| Some((cell.span().start, write(cell)?)));
            let before = || {
                self.cells[..span.start]
                    .last()
                    .and_then(|cell| Some((cell.span().end, write(cell)?)))
            };
            return after.or_else(before).map(|(offset, text)| (offset..offset, text));
        }
        let is_one_piece = cells.windows(2).all(|pair| {
            pair[0].quoting == pair[1].quoting
                && (pair[0].end == pair[1].start || pair[0].span() == pair[1].span())
        });
        Some((self.locate(span), write(&cells[0]).filter(|_| is_one_piece)?))
    }
}

/// Whether code gives this name to one number, as opposed to a list or some lines.
pub(super) fn is_number_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let is_counted = stem.len() < name.len()
        && matches!(stem, "atom" | "at" | "a" | "i" | "idx" | "index" | "n");
    is_counted
        || matches!(
            &*name,
            "i" | "j"
                | "a"
                | "b"
                | "first"
                | "second"
                | "third"
                | "fourth"
                | "atom_i"
                | "atom_j"
                | "atom_a"
                | "atom_b"
        )
}
