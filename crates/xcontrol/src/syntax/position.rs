//! Places in a text.

use serde::Serialize;

/// A range of byte offsets.
pub type Span = std::ops::Range<usize>;

/// A place in a text, as editors count: from zero, and in UTF-16 units within the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Position {
    /// The line, from zero.
    pub line: usize,
    /// UTF-16 units from the start of the line.
    pub character: usize,
}

/// A stretch of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Range {
    /// Its first character.
    pub start: Position,
    /// The place after its last character.
    pub end: Position,
}

pub(crate) fn utf16_len(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().map(char::len_utf16).sum() }
}
