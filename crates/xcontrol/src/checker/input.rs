//! One xcontrol input, and where it stands in its file.

use std::borrow::Cow;

use super::Checker;
use crate::fix::{Edit, Fix};
use crate::job::{Content, InputFile, Job};
use crate::model::Document;
use crate::reading::{Origin, value::UNKNOWN};
use crate::rules::Related;
use crate::source::{Embedded, Source, SourceKind};
use crate::syntax::{Position, Range, Span, utf16_len};

pub(crate) struct Input<'a> {
    /// Lone CRs end its lines, as they do in an editor.
    pub document: Cow<'a, Document>,
    pub origin: Origin<'a>,
    /// Of its file, if it is all of one.
    pub name: &'a str,
    host: Option<(&'a str, &'a Embedded)>,
    /// The calls of its host that read it.
    pub jobs: Vec<&'a Job>,
}

impl Checker {
    /// Returns the jobs of a script.
    pub(crate) fn each_input(
        &self,
        source: &Source,
        mut visit: impl FnMut(&Input<'_>),
    ) -> Vec<Job> {
        if !source.is_host() {
            if !matches!(source.kind(), SourceKind::Foreign(_) | SourceKind::Geometry) {
                visit(&Input::of_file(&self.parse(source.text()), source));
            }
            return Vec::new();
        }
        let (embedded, steps) = source.hosted();
        let jobs = self.jobs_of(source, &embedded, steps);
        let mut users = vec![Vec::new(); embedded.len()];
        for job in &jobs {
            if let Some(InputFile { content: Content::Embedded(pieces, _), .. }) = &job.input {
                pieces.iter().for_each(|&piece| users[piece].push(job));
            }
        }
        for (embedded, jobs) in embedded.iter().zip(users) {
            visit(&Input { jobs, ..self.embedded_input(source, embedded) });
        }
        jobs
    }

    pub(super) fn embedded_input<'a>(
        &self,
        source: &'a Source,
        embedded: &'a Embedded,
    ) -> Input<'a> {
        let document = self.parse(&*embedded.text);
        let document = document.split_at_lone_carriage_returns().unwrap_or(document);
        let origin = Origin {
            is_utf16: false,
            is_template: embedded.is_template,
            is_appended: embedded.is_appended,
            expanded_names: &embedded.expanded_names,
            // In Markdown any of them may be the margin of a list or a quotation.
            spacing: Some(match source.kind() {
                SourceKind::Script => &source.text()[embedded.span.clone()],
                _ => "",
            }),
        };
        Input {
            document: Cow::Owned(document),
            origin,
            name: "",
            host: Some((source.text(), embedded)),
            jobs: Vec::new(),
        }
    }
}

impl<'a> Input<'a> {
    pub fn whole(document: &'a Document) -> Self {
        let document =
            document.split_at_lone_carriage_returns().map_or(Cow::Borrowed(document), Cow::Owned);
        Self { document, origin: Origin::default(), name: "", host: None, jobs: Vec::new() }
    }

    pub fn of_file(document: &'a Document, source: &'a Source) -> Self {
        Self {
            name: source.name(),
            origin: Origin { is_utf16: source.is_utf16(), ..Origin::default() },
            ..Self::whole(document)
        }
    }

    pub fn embedded(&self) -> Option<&'a Embedded> {
        self.host.map(|(_, embedded)| embedded)
    }

    /// The line of the file.
    pub fn line(&self, line: usize) -> usize {
        line + self.embedded().map_or(0, |embedded| embedded.line)
    }

    /// The bytes of the file.
    pub fn span(&self, span: Span) -> Span {
        let start = self.embedded().map_or(0, |embedded| embedded.span.start);
        start + span.start..start + span.end
    }

    pub fn locate(&self, span: Span) -> (Span, Range) {
        let range = Range { start: self.position(span.start), end: self.position(span.end) };
        (self.span(span), range)
    }

    fn position(&self, offset: usize) -> Position {
        let Some((host, _)) = self.host else { return self.document.position(offset) };
        let line = self.document.line_at(self.document.line_number_at(offset));
        let before = host.get(self.span(line.span().start..offset)).unwrap_or_default();
        Position { line: self.line(line.number()), character: utf16_len(before) }
    }

    pub fn locate_related(&self, related: Related) -> Related {
        Related { line: self.line(related.line), ..related }
    }

    /// `None` if the fix would change nothing, or touch what only the host understands.
    pub fn locate_fix(&self, mut fix: Fix) -> Option<Fix> {
        let is_idle = |edit: &Edit| self.document.text()[edit.span.clone()] == edit.new_text;
        if !fix.edits.is_empty() && fix.edits.iter().all(is_idle) {
            return None;
        }
        for edit in &mut fix.edits {
            if let Some((host, embedded)) = self.host {
                edit.new_text = in_host(
                    host.get(self.span(edit.span.clone()))?,
                    embedded,
                    &mut edit.span,
                    &edit.new_text,
                )?;
            }
            (edit.span, edit.range) = self.locate(edit.span.clone());
        }
        Some(fix)
    }
}

/// The text that the host needs in place of `old`, so that xtb gets `new_text`.
fn in_host(old: &str, embedded: &Embedded, span: &mut Span, new_text: &str) -> Option<String> {
    let masked = &embedded.text;
    let has_margin = old.trim_start_matches([' ', '\t']).starts_with('>');
    if masked[span.clone()].contains(UNKNOWN) || new_text.contains(UNKNOWN) || has_margin {
        return None;
    }
    if !embedded.is_template {
        return Some(new_text.to_owned());
    }
    let is_bare_name =
        embedded.expanded_names.binary_search_by_key(&span.start, |name| name.start).is_ok();
    // A `$` that is not bare has its backslash in front, which goes where the `$` goes.
    if masked[span.start..].starts_with('$') && !is_bare_name && masked[..span.start].ends_with(' ')
    {
        if masked[span.start + 1..].starts_with(|c: char| c.is_ascii_alphanumeric()) {
            span.start -= 1;
            span.end -= usize::from(old.is_empty());
        } else {
            return None;
        }
    }
    Some(new_text.replace('$', "\\$"))
}
