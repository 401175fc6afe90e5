//! Shell scripts: the inputs that they hold, and the calls that they make. Nothing is run.

mod commands;
mod documents;
mod expansion;
mod walk;
mod words;

use tree_sitter::{Parser, Tree};

use super::Embedded;
use crate::job::Step;

/// The bash grammar takes more than linear time on some broken scripts. This many steps of
/// its parser, for each kilobyte, are several times what a sound script needs.
const STEPS_PER_KILOBYTE: usize = 100;
/// ... and quadratic time in the length of a line.
const LONGEST_LINE: usize = 1000;

struct Script<'a> {
    text: &'a str,
    lines: Vec<&'a str>,
    /// What the grammar gets. It has the same rows and columns.
    digestible: String,
    tree: Option<Tree>,
}

/// The here-documents that hold xcontrol, and what the script does if it calls xtb or CREST.
pub(super) fn read(text: &str) -> (Vec<Embedded>, Vec<Step>) {
    let may_call = ["xtb", "XTB", "crest", "CREST"].iter().any(|name| text.contains(name));
    if !may_call && !text.contains("<<") {
        return Default::default();
    }
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let digestible: String = lines.iter().map(|line| digestible(line)).collect();
    let script = Script { text, lines, tree: parse(&digestible), digestible };
    let documents = documents::here_documents(&script);
    let steps = if may_call { walk::steps(&script, &documents) } else { Vec::new() };
    (documents, steps)
}

/// The line without what the grammar stumbles over, which includes a body that starts with `\`.
fn digestible(line: &str) -> String {
    let line = line.trim_end_matches(['\r', '\n']);
    let is_dropped = line.len() > LONGEST_LINE || line.trim_start().starts_with("\\$");
    format!("{}\n", if is_dropped { "" } else { line })
}

fn parse(text: &str) -> Option<Tree> {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_bash::LANGUAGE.into()).ok()?;
    let mut steps = STEPS_PER_KILOBYTE * (text.len() / 1024 + 10);
    let mut count_down = |_: &tree_sitter::ParseState| {
        steps = steps.saturating_sub(1);
        if steps == 0 {
            std::ops::ControlFlow::Break(())
        } else {
            std::ops::ControlFlow::Continue(())
        }
    };
    let options = tree_sitter::ParseOptions::new().progress_callback(&mut count_down);
    parser.parse_with_options(
        &mut |offset, _| text.as_bytes().get(offset..).unwrap_or_default(),
        None,
        Some(options),
    )
}
