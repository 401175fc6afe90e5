//! What the thing under the pointer means, and what xtb does with its line.

use super::cursor::Cursor;
use crate::checker::Checker;
use crate::explain::explain_line;
use crate::manual;
use crate::model::Document;
use crate::reading::Verdict;
use crate::rules;
use crate::schema::FieldKind;
use crate::syntax::{LineKind, Span};
use crate::wording::markdown;

/// The answer to a hover.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The bytes that it is about.
    pub span: Span,
    /// Paragraphs with inline code. Whatever comes from the user's file is escaped.
    pub markdown: String,
}

impl Checker {
    /// What the line at `offset` means and does.
    pub fn hover(&self, document: &Document, offset: usize) -> Option<Hover> {
        self.at(document, offset, |cursor| {
            let Cursor { cx, line, offset } = cursor;
            let content = line.content_span();
            if content.is_empty() || !(content.start..=content.end).contains(&offset) {
                return None;
            }
            let read = cx.read(line);
            let atom = atom(cursor);
            let mut paragraphs: Vec<String> = atom.iter().map(|(_, text)| text.clone()).collect();
            paragraphs.extend(match (read.group, read.option) {
                (Some(group), _) if line.kind() == LineKind::Instruction => {
                    Some(format!("`${}`\n\n{}", group.name(), manual::instruction_summary(group)))
                }
                (Some(group), Some(option)) => {
                    Some(manual::option_page(group, option).trim_end().to_owned())
                }
                _ => None,
            });
            let explained = explain_line(cx, &rules::run(cx), line.number());
            let is_plain_header = line.kind() == LineKind::Instruction
                && read.value.is_none()
                && explained.verdict == Verdict::Applied;
            if explained.verdict != Verdict::Inert && !is_plain_header {
                paragraphs.push(format!(
                    "**This line** ({}): {}",
                    explained.verdict.name(),
                    markdown(&explained.detail)
                ));
            }
            paragraphs.extend(explained.notes.iter().map(|note| markdown(note)));
            let span = atom.map_or(content, |(span, _)| span);
            (!paragraphs.is_empty()).then(|| Hover { span, markdown: paragraphs.join("\n\n") })
        })
    }
}

/// The atom whose number the cursor touches.
fn atom(cursor: Cursor<'_, '_>) -> Option<(Span, String)> {
    let value = cursor
        .in_value()
        .filter(|value| matches!(value.kind(), Some(FieldKind::Atom | FieldKind::Selection)))?;
    let is_digit = |c: char| c.is_ascii_digit();
    let start = value.item.start
        + cursor.line.slice(value.item.start..cursor.offset).trim_end_matches(is_digit).len();
    let end = value.item.end
        - cursor.line.slice(cursor.offset..value.item.end).trim_start_matches(is_digit).len();
    let number = cursor.line.slice(start..end).parse().ok()?;
    let atom = cursor.cx.molecule()?.atom(number)?;
    Some((start..end, format!("Atom {number} is **{}**.", atom.element.symbol)))
}
