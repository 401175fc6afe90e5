//! The syntax tree of a line, flattened into a record.

use std::sync::LazyLock;

use serde::Serialize;
use tree_sitter::{Language, Tree, TreeCursor};

use super::Span;

/// What a line is, judged by its shape alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum LineKind {
    /// Only white space.
    #[default]
    Blank,
    /// Only a comment.
    Comment,
    /// A `$name`.
    Instruction,
    /// A key, then `=` or `:`.
    Option,
    /// Anything else.
    Other,
}

/// Offsets from the start of the line, so that an edit above moves only `start`.
type Part = [u32; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineSyntax {
    pub start: u32,
    pub kind: LineKind,
    head: Part,
    operator: u32,
    value: Part,
    comment: Option<u32>,
}

impl LineSyntax {
    /// `tree` is that of one line.
    pub(super) fn of(tree: &Tree) -> Self {
        let (mut line, mut cursor) = (Self::default(), tree.walk());
        loop {
            let node = cursor.node();
            let role = ROLES.get(usize::from(node.kind_id())).copied().unwrap_or(Role::Other);
            record(&mut line, role, [node.start_byte() as u32, node.end_byte() as u32]);
            let has_moved =
                (role == Role::Parent && cursor.goto_first_child()) || advance(&mut cursor);
            if !has_moved {
                return line;
            }
        }
    }

    /// The name, the key, or all of a plain text.
    pub fn head(&self) -> Span {
        self.span(self.head)
    }

    pub fn operator(&self) -> Span {
        self.span([self.operator, self.operator + 1])
    }

    /// The value or argument. If there is none, the empty span where it would start.
    pub fn value(&self) -> Span {
        self.span(self.value)
    }

    pub fn comment_start(&self) -> Option<usize> {
        self.comment.map(|offset| (self.start + offset) as usize)
    }

    fn span(&self, [from, to]: Part) -> Span {
        (self.start + from) as usize..(self.start + to) as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Parent,
    Name,
    Key,
    Operator,
    Value,
    Text,
    Comment,
    Other,
}

/// By node kind id, because comparing names for each node would cost as much as the walk.
static ROLES: LazyLock<Vec<Role>> = LazyLock::new(|| {
    let language = Language::from(tree_sitter_xcontrol::LANGUAGE);
    let role = |id: usize| match language.node_kind_for_id(id as u16) {
        Some("document" | "section" | "header" | "option") => Role::Parent,
        Some("name") => Role::Name,
        Some("key") => Role::Key,
        Some("operator") => Role::Operator,
        Some("value") => Role::Value,
        Some("text") => Role::Text,
        Some("comment") => Role::Comment,
        _ => Role::Other,
    };
    (0..language.node_kind_count()).map(role).collect()
});

fn record(line: &mut LineSyntax, role: Role, part: Part) {
    let after = [part[1], part[1]];
    match role {
        Role::Name => (line.kind, line.head, line.value) = (LineKind::Instruction, part, after),
        Role::Key => (line.kind, line.head) = (LineKind::Option, part),
        Role::Text => (line.kind, line.head, line.value) = (LineKind::Other, part, after),
        Role::Operator => (line.operator, line.value) = (part[0], after),
        Role::Value => line.value = part,
        Role::Comment => {
            line.comment = Some(part[0]);
            if line.kind == LineKind::Blank {
                line.kind = LineKind::Comment;
            }
        }
        Role::Parent | Role::Other => {}
    }
}

/// Moves past the current node and all that it holds. False at the end of the tree.
pub(super) fn advance(cursor: &mut TreeCursor<'_>) -> bool {
    while !cursor.goto_next_sibling() {
        if !cursor.goto_parent() {
            return false;
        }
    }
    true
}
