//! What can be typed at the cursor.

use super::SNIPPETS;
use super::cursor::{Cursor, InValue};
use crate::checker::Checker;
use crate::explain::deed;
use crate::manual;
use crate::model::Document;
use crate::schema::{
    Effect, FieldKind, InstructionSpec, NUMBER_KEY, OptionSpec, Reader, Repeat, SOLVENTS, Shape,
};
use crate::syntax::{LineKind, Span};

/// What a [`Completion`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A `$name`.
    Instruction,
    /// A key with its operator, or a flag.
    Key,
    /// A value, or a field of one.
    Value,
    /// The blocks of a whole job.
    Snippet,
}

/// One thing that can be typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What the menu shows.
    pub label: String,
    /// What it is.
    pub kind: CompletionKind,
    /// A few words for the menu.
    pub detail: String,
    /// More, as Markdown. May be empty.
    pub documentation: String,
    /// The bytes to replace.
    pub span: Span,
    /// Their replacement, as plain text.
    pub new_text: String,
    /// The same with tab stops, in the snippet syntax of the Language Server Protocol.
    pub snippet: Option<String>,
}

impl Completion {
    pub(super) fn new(
        kind: CompletionKind,
        span: &Span,
        text: impl Into<String>,
        detail: &str,
    ) -> Self {
        let label: String = text.into();
        Self {
            new_text: label.clone(),
            label,
            kind,
            detail: detail.to_owned(),
            documentation: String::new(),
            span: span.clone(),
            snippet: None,
        }
    }
}

impl Checker {
    /// All that fits at `offset`, the likeliest first. The editor narrows it down by what is typed.
    pub fn complete(&self, document: &Document, offset: usize) -> Vec<Completion> {
        self.at(document, offset, |cursor| match cursor.in_value() {
            _ if cursor.is_in_comment() => Vec::new(),
            Some(value) if cursor.line.kind() != LineKind::Instruction => values(cursor, &value),
            _ => line_starts(cursor),
        })
    }
}

fn line_starts(cursor: Cursor<'_, '_>) -> Vec<Completion> {
    let Cursor { cx, line, offset } = cursor;
    let head = if line.head().is_empty() { offset..offset } else { line.parts().head() };
    let has_operator = line.kind() == LineKind::Option;
    let is_past_head = match line.kind() {
        LineKind::Instruction => offset > head.end,
        _ => has_operator && offset >= line.parts().operator().end,
    };
    if is_past_head {
        return Vec::new();
    }
    let span = head.start.min(offset)..head.end.max(offset);
    let group = cx.read(line).group.filter(|_| !line.head().starts_with('$'));
    match group {
        Some(group) if group.has_options() => {
            let span = if has_operator { span.start..line.parts().value().start } else { span };
            keys(cursor, group, &span)
        }
        Some(_) => Vec::new(),
        None if has_operator => Vec::new(),
        None => instructions(cursor, &span),
    }
}

fn instructions(Cursor { cx, line, .. }: Cursor<'_, '_>, span: &Span) -> Vec<Completion> {
    let dialect = cx.reading.dialect();
    let is_offered = |spec: &&InstructionSpec| {
        spec.is_read_by(dialect) && matches!(spec.reader, Reader::Control | Reader::Dock)
    };
    let names = cx.document.schema().instructions().iter().filter(is_offered).map(|spec| {
        let item = Completion::new(
            CompletionKind::Instruction,
            span,
            format!("${}", spec.name()),
            spec.description(),
        );
        let needs_value = spec.own_value.is_some_and(|value| value.shape != Shape::Switch)
            && line.value().is_empty();
        let new_text = format!("{}{}", item.label, if needs_value { " " } else { "" });
        Completion { documentation: manual::instruction_summary(spec), new_text, ..item }
    });
    let jobs =
        SNIPPETS.iter().filter(|_| dialect.takes_xtb_flags && line.value().is_empty()).map(|job| {
            let item = Completion::new(
                CompletionKind::Snippet,
                span,
                format!("${}", job.name),
                job.description,
            );
            let documentation = format!("```xcontrol\n{}\n```", job.text());
            Completion { new_text: job.text(), snippet: Some(job.body()), documentation, ..item }
        });
    names.chain(jobs).collect()
}

fn keys(
    Cursor { cx, line, .. }: Cursor<'_, '_>,
    group: &InstructionSpec,
    span: &Span,
) -> Vec<Completion> {
    let dialect = cx.reading.dialect();
    let is_set = |option: &OptionSpec| {
        let mut slots = cx
            .reading
            .slots
            .iter()
            .filter(|slot| slot.line != line.number() && slot.block == cx.read(line).block);
        option.repeat != Repeat::Accumulates && slots.any(|slot| std::ptr::eq(slot.option, option))
    };
    let is_offered = |option: &&OptionSpec| {
        let is_current = group.reader == Reader::Legacy || option.forwards_to.is_none();
        let is_used = !matches!(option.effect, Effect::None | Effect::Removed);
        is_current
            && is_used
            && option.key() != NUMBER_KEY
            && option.is_read_by(dialect, option.key())
            && !is_set(option)
    };
    let key = |option: &OptionSpec| Completion {
        new_text: format!("{}{}", option.key(), option.joiner.text()),
        documentation: manual::option_page(group, option),
        ..Completion::new(CompletionKind::Key, span, option.key(), option.description())
    };
    let takes_numbers = group.options().iter().any(|option| option.key() == NUMBER_KEY);
    let above = cx
        .reading
        .constraints
        .iter()
        .take_while(|&&defined| takes_numbers && defined < line.number());
    let numbers = above.zip(1_usize..).map(|(&defined, number)| Completion {
        new_text: format!("{number}: "),
        ..Completion::new(
            CompletionKind::Key,
            span,
            number.to_string(),
            &deed(cx, cx.document.line_at(defined)),
        )
    });
    numbers.chain(group.options().iter().filter(is_offered).map(key)).collect()
}

fn values(Cursor { cx, .. }: Cursor<'_, '_>, value: &InValue<'_>) -> Vec<Completion> {
    let (option, dialect) = (value.option, cx.reading.dialect());
    let words: Vec<&str> = match (option.shape, value.kind()) {
        (Shape::Boolean, _) => vec!["true", "false"],
        (Shape::Solvent, _) => SOLVENTS.iter().map(|solvent| solvent.names[0]).collect(),
        (Shape::Atoms(Some(since)), _) if value.index == 0 && dialect.knows(Some(since), true) => {
            vec!["all"]
        }
        (Shape::Wall(radii), _) if value.index == radii.len() => vec!["all"],
        (_, Some(FieldKind::RealOrAuto)) => vec!["auto"],
        (_, Some(FieldKind::Element)) => cx
            .molecule()
            .iter()
            .flat_map(|molecule| molecule.spellings.keys())
            .map(String::as_str)
            .collect(),
        _ => option
            .main_words()
            .filter(|&word| {
                cx.accepts(option, word)
                    && !matches!(option.effect, Effect::NotWith(idle) if idle == word)
            })
            .collect(),
    };
    let item = |word: &str| {
        Completion::new(
            CompletionKind::Value,
            &value.item,
            word,
            if word == option.default { "default" } else { "" },
        )
    };
    words.into_iter().map(item).collect()
}
