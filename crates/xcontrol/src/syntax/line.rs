//! The syntax tree, flattened into one record for each line.

use std::sync::LazyLock;

use serde::Serialize;
use tree_sitter::{Language, Tree, TreeCursor};

use super::Span;
use crate::characters::is_blank;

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
    pub(super) fn at(start: usize) -> Self {
        Self { start: start as u32, ..Self::default() }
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

/// Fills in `lines`, which are fresh records for the rows from `first_row` on.
pub(super) fn fill(tree: &Tree, text: &str, first_row: usize, lines: &mut [LineSyntax]) {
    let Some(start) = lines.first().map(|line| line.start as usize) else { return };
    // The cursor finds its way only to a byte that some visible node holds.
    let is_skipped = |c: char| c == '\n' || is_blank(c);
    let first_byte = text.len() - text[start..].trim_start_matches(is_skipped).len();
    let roles = &**ROLES;
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let role = roles.get(usize::from(node.kind_id())).copied().unwrap_or(Role::Other);
        if role == Role::Parent {
            let has_child = if node.start_byte() < first_byte {
                cursor.goto_first_child_for_byte(first_byte).is_some()
            } else {
                cursor.goto_first_child()
            };
            if has_child {
                continue;
            }
        } else if let Some(index) = node.start_position().row.checked_sub(first_row) {
            let Some(line) = lines.get_mut(index) else { return };
            let part = [node.start_byte() as u32 - line.start, node.end_byte() as u32 - line.start];
            record(line, role, part);
        }
        if !advance(&mut cursor) {
            return;
        }
    }
}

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
