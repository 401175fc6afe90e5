//! Shell scripts: the inputs that they write, and the calls that they make. Nothing is run.

mod commands;
mod documents;
mod expansion;
mod output;
mod printing;
mod walk;
mod words;

use tree_sitter::Tree;

use super::composer::{Composer, Trust};
use super::detect::{mentions_header, mentions_program};
use super::{Block, Hosted, template};
use crate::job::{Content, Presence, Step};

/// The bash grammar takes quadratic time in the length of a line.
const LONGEST_LINE: usize = 1000;

struct Script<'a> {
    text: &'a str,
    lines: Vec<&'a str>,
    /// What the grammar gets. It has the same rows and columns.
    digestible: String,
    tree: Option<Tree>,
}

impl<'a> Script<'a> {
    fn new(text: &'a str) -> Self {
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let digestible: String = lines.iter().map(|line| digestible(line)).collect();
        Self {
            text,
            lines,
            tree: super::parse(&tree_sitter_bash::LANGUAGE.into(), &digestible),
            digestible,
        }
    }
}

/// The here-documents that hold xcontrol.
pub(super) fn blocks(text: &str) -> Vec<Block> {
    documents::here_documents(&Script::new(text)).into_iter().filter(Block::is_ours).collect()
}

pub(super) fn read(text: &str) -> Hosted {
    let has_dollar_line =
        || text.lines().any(|line| line.trim_start().trim_start_matches('\\').starts_with('$'));
    if !(mentions_program(text)
        || mentions_header(text)
        || (text.contains("<<") && has_dollar_line()))
    {
        return Hosted::default();
    }
    let script = Script::new(text);
    let mut documents: Vec<_> =
        documents::here_documents(&script).into_iter().map(|block| (block, false)).collect();
    let mut composer = Composer::default();
    let mut steps = walk::steps(&script, &mut documents, &mut composer);
    for (block, _) in documents.into_iter().filter(|(block, is_used)| !is_used && block.is_ours()) {
        composer.single(template::masked(block.fragment), Trust::Known, !block.is_appended);
    }
    let Hosted { passages, is_cut, .. } = composer.finish();
    for step in &mut steps {
        if let Step::Put(_, Presence::File(content)) = step
            && matches!(*content, Content::Embedded(family) if passages.binary_search_by_key(&family, |it| it.family).is_err())
        {
            *content = Content::Opaque;
        }
    }
    Hosted { passages, steps, notebook: None, is_cut: is_cut || script.tree.is_none() }
}

/// The line without what the grammar stumbles over, which includes a body that starts with `\`.
fn digestible(line: &str) -> String {
    let line = line.trim_end_matches(['\r', '\n']);
    if line.len() > LONGEST_LINE {
        return "\n".to_owned();
    }
    // It takes a NUL for the end of the text.
    let line = line.replace('\0', "\u{1}");
    let indent = line.len() - line.trim_start().len();
    match line[indent..].strip_prefix("\\$") {
        Some(rest) => format!("{}__{rest}\n", &line[..indent]),
        None => format!("{line}\n"),
    }
}
