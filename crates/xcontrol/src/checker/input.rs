//! One xcontrol input, and where it stands in its file.

use std::borrow::Cow;

use super::Checker;
use crate::fix::{Edit, Fix};
use crate::job::Job;
use crate::model::Document;
use crate::reading::Origin;
use crate::rules::Related;
use crate::schema::Target;
use crate::source::{Fragment, Mark, Passage, Source};
use crate::syntax::{LineStarts, Range, Span};

/// A file that writes inputs, or that is a template for one.
pub(super) struct Host<'a> {
    pub text: &'a str,
    pub lines: LineStarts<'a>,
    /// The code of a notebook, which stands between a passage and the file.
    pub notebook: Option<&'a Fragment>,
}

impl<'a> Host<'a> {
    pub fn new(text: &'a str, notebook: Option<&'a Fragment>) -> Self {
        Self { text, lines: LineStarts::new(text), notebook }
    }
}

pub(crate) struct Input<'a> {
    /// Lone CRs end its lines, as they do in an editor.
    pub document: Cow<'a, Document>,
    /// Of its file, if it is all of one.
    pub name: &'a str,
    is_utf16: bool,
    host: Option<(&'a Host<'a>, &'a Passage)>,
    pub host_lines: Option<Vec<usize>>,
    expanded_names: Vec<Span>,
    /// The one that a comment of the host names.
    pub target: Option<Target>,
    /// The calls that read it.
    pub jobs: Vec<&'a Job>,
}

impl Checker {
    pub(super) fn hosted_input<'a>(&self, host: &'a Host<'a>, passage: &'a Passage) -> Input<'a> {
        let document = self.parse(passage.fragment.text());
        let document = document.split_at_lone_carriage_returns().unwrap_or(document);
        let mut input = Input {
            host: Some((host, passage)),
            expanded_names: passage.marked(Mark::Expanded),
            ..Input::of(Cow::Owned(document))
        };
        let start =
            |line: crate::model::Line<'_>| host.lines.line(input.span(line.content_span()).start);
        input.host_lines = Some(input.document.lines().map(start).collect());
        input
    }
}

impl<'a> Input<'a> {
    fn of(document: Cow<'a, Document>) -> Self {
        Self {
            document,
            name: "",
            is_utf16: false,
            host: None,
            host_lines: None,
            expanded_names: Vec::new(),
            target: None,
            jobs: Vec::new(),
        }
    }

    pub fn whole(document: &'a Document) -> Self {
        Self::of(
            document.split_at_lone_carriage_returns().map_or(Cow::Borrowed(document), Cow::Owned),
        )
    }

    pub fn of_file(document: &'a Document, source: &'a Source) -> Self {
        Self { name: source.name(), is_utf16: source.is_utf16(), ..Self::whole(document) }
    }

    pub fn origin(&self) -> Origin<'_> {
        let passage = self.host.map(|(_, passage)| passage);
        Origin {
            is_utf16: self.is_utf16,
            is_template: passage.is_some(),
            is_appended: passage.is_some_and(|passage| passage.is_appended),
            is_open: passage.is_some_and(|passage| passage.is_open),
            expanded_names: &self.expanded_names,
        }
    }

    pub fn is_hosted(&self) -> bool {
        self.host.is_some()
    }

    pub fn first_placeholder(&self) -> Option<Span> {
        self.host?.1.marked(Mark::Placeholder).into_iter().next()
    }

    /// The line of the file.
    pub fn line(&self, line: usize) -> usize {
        self.host_lines.as_ref().map_or(line, |lines| lines[line])
    }

    /// The bytes of the file.
    pub fn span(&self, span: Span) -> Span {
        let Some((host, passage)) = self.host else { return span };
        host.notebook
            .into_iter()
            .fold(passage.fragment.locate(span), |span, code| code.locate(span))
    }

    pub fn locate(&self, span: Span) -> (Span, Range) {
        let span = self.span(span);
        (span.clone(), self.range(&span))
    }

    fn range(&self, span: &Span) -> Range {
        match self.host {
            Some((host, _)) => host.lines.range(span),
            None => Range {
                start: self.document.position(span.start),
                end: self.document.position(span.end),
            },
        }
    }

    pub fn locate_related(&self, related: Related) -> Related {
        Related { line: self.line(related.line), ..related }
    }

    /// `None` if the fix would change nothing, or touch what only the host understands.
    pub fn locate_fix(&self, mut fix: Fix) -> Option<Fix> {
        let is_idle = |edit: &Edit| self.document.text()[edit.span.clone()] == edit.new_text;
        if (!fix.edits.is_empty() || self.is_hosted()) && fix.edits.iter().all(is_idle) {
            return None;
        }
        for edit in &mut fix.edits {
            if let Some((host, passage)) = self.host {
                for fragment in [&passage.fragment].into_iter().chain(host.notebook) {
                    (edit.span, edit.new_text) =
                        fragment.locate_edit(edit.span.clone(), &edit.new_text)?;
                }
                if host.text.split_inclusive('\n').next().is_some_and(|line| line.ends_with("\r\n"))
                {
                    edit.new_text = edit.new_text.replace("\r\n", "\n").replace('\n', "\r\n");
                }
            }
            edit.range = self.range(&edit.span);
        }
        // A loop may have written the same place several times.
        fix.edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        fix.edits.dedup();
        fix.edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start).then_some(fix)
    }
}
