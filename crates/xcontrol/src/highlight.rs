//! Colours for a document, from the grammar's own highlight query.

use std::sync::LazyLock;

use tree_sitter::{Query, QueryCursor, StreamingIterator};

use crate::model::Document;
use crate::syntax::Span;

/// A stretch of text with one colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Its bytes.
    pub span: Span,
    /// Its capture in `queries/highlights.scm`, such as `keyword` or `number`.
    pub name: &'static str,
}

static QUERY: LazyLock<Query> = LazyLock::new(|| {
    Query::new(&tree_sitter_xcontrol::LANGUAGE.into(), tree_sitter_xcontrol::HIGHLIGHTS_QUERY)
        .expect("the grammar's own query compiles")
});

impl Document {
    /// The coloured stretches in order, without overlap.
    pub fn highlights(&self) -> Vec<Highlight> {
        let query: &'static Query = &QUERY;
        let mut found = Vec::new();
        let mut cursor = QueryCursor::new();
        let tree = self.tree();
        let mut matches = cursor.matches(query, tree.root_node(), self.text().as_bytes());
        while let Some(matched) = matches.next() {
            for capture in matched.captures() {
                let name = query.capture_names()[capture.index as usize];
                if !name.starts_with('_') {
                    found.push((
                        matched.pattern_index,
                        Highlight { span: capture.node.byte_range(), name },
                    ));
                }
            }
        }
        // The later pattern wins, and a whole value wins over its parts.
        found.sort_by_key(|(pattern, found)| {
            (found.span.start, std::cmp::Reverse((found.span.end, *pattern)))
        });
        let mut highlights: Vec<_> = found.into_iter().map(|(_, highlight)| highlight).collect();
        highlights.dedup_by(|next, kept| next.span.start < kept.span.end);
        highlights
    }
}
