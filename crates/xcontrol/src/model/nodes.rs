//! Instructions and options, as thin views of a document's lines.

use std::fmt;

use super::{Document, Line};
use crate::schema::{InstructionKind, InstructionSpec};
use crate::syntax::{Range, Span};

/// What [`Document::node_at`] finds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Node<'a> {
    /// A `$name` or its argument.
    Instruction(InstructionNode<'a>),
    /// A key, operator or value.
    Option(OptionNode<'a>),
}

/// A `$name` line and, for a group, its options.
#[derive(Clone, Copy)]
pub struct InstructionNode<'a> {
    document: &'a Document,
    header: Line<'a>,
    next_header: usize,
}

impl<'a> InstructionNode<'a> {
    pub(super) fn new(document: &'a Document, line: usize, next_header: usize) -> Self {
        Self { document, header: document.line_at(line), next_header }
    }

    /// The name as spelt, with its `$`.
    pub fn name(self) -> &'a str {
        self.header.head()
    }

    /// The name in lower case, without its `$`.
    pub fn base_name(self) -> String {
        self.name()[1..].to_ascii_lowercase()
    }

    /// What the schema knows about it.
    pub fn spec(self) -> Option<&'a InstructionSpec> {
        self.document.schema().instruction(self.name())
    }

    /// Its kind in the schema. An unknown name is logical.
    pub fn kind(self) -> InstructionKind {
        self.spec().map_or(InstructionKind::Logical, InstructionSpec::kind)
    }

    /// The line of its name, from zero.
    pub fn line(self) -> usize {
        self.header.number()
    }

    /// The bytes of its name.
    pub fn span(self) -> Span {
        self.header.parts().head()
    }

    /// Where its name stands.
    pub fn range(self) -> Range {
        self.header.range(self.span())
    }

    /// The text after the name, without the comment.
    pub fn argument(self) -> Option<&'a str> {
        Some(self.header.value()).filter(|argument| !argument.is_empty())
    }

    /// Its options in source order. Only a group has any.
    pub fn options(self) -> impl DoubleEndedIterator<Item = OptionNode<'a>> {
        let body =
            if self.kind() == InstructionKind::Group { self.following_lines() } else { 0..0 };
        body.filter_map(move |number| self.document.line_at(number).option())
    }

    /// The line of its last option, or its own line if it has none.
    pub fn body_end_line(self) -> usize {
        self.options().next_back().map_or(self.line(), OptionNode::line)
    }

    /// The lines up to the next instruction.
    pub(crate) fn following_lines(self) -> std::ops::Range<usize> {
        self.line() + 1..self.next_header
    }
}

impl fmt::Debug for InstructionNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("InstructionNode").field(&self.header).finish()
    }
}

/// A `key=value` or `key: value` line.
#[derive(Clone, Copy, Debug)]
pub struct OptionNode<'a> {
    line: Line<'a>,
}

impl<'a> OptionNode<'a> {
    pub(super) fn new(line: Line<'a>) -> Self {
        Self { line }
    }

    /// The key as spelt, trimmed. It may hold spaces.
    pub fn key(self) -> &'a str {
        self.line.head()
    }

    /// `=` or `:`, whichever comes first.
    pub fn operator(self) -> char {
        if self.line.slice(self.operator_span()) == "=" { '=' } else { ':' }
    }

    /// The rest of the line without the comment, trimmed. It may be empty.
    pub fn value(self) -> &'a str {
        self.line.value()
    }

    /// Its line, from zero.
    pub fn line(self) -> usize {
        self.line.number()
    }

    /// The bytes of the key.
    pub fn key_span(self) -> Span {
        self.line.parts().head()
    }

    /// The byte of the operator.
    pub fn operator_span(self) -> Span {
        self.line.parts().operator()
    }

    /// The bytes of the value. An empty value stands right after the operator.
    pub fn value_span(self) -> Span {
        self.line.parts().value()
    }

    /// Where the key stands.
    pub fn key_range(self) -> Range {
        self.line.range(self.key_span())
    }

    /// Where the operator stands.
    pub fn operator_range(self) -> Range {
        self.line.range(self.operator_span())
    }

    /// Where the value stands.
    pub fn value_range(self) -> Range {
        self.line.range(self.value_span())
    }
}
