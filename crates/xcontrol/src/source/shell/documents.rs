//! Finds the here-documents of a shell script.

use std::collections::HashSet;

use tree_sitter::Tree;

use super::Script;
use super::expansion::push_line;
use crate::source::Block;
use crate::source::fragment::{Fragment, Quoting};

/// What the grammar finds in a script.
#[derive(Default)]
struct Outline<'a> {
    /// The row and byte column of each `<<` or `<<-`.
    redirects: Vec<(usize, usize)>,
    /// The variables that the script sets.
    variables: HashSet<&'a str>,
}

pub(super) fn here_documents(Script { text, lines, digestible, tree }: &Script<'_>) -> Vec<Block> {
    let mut outline = tree.as_ref().map(|tree| outline(tree, digestible)).unwrap_or_default();
    if tree.as_ref().is_none_or(|tree| tree.root_node().has_error()) {
        // In csh, or after a syntax error, the grammar may have passed over some.
        let redirect = |(row, line): (usize, &&str)| {
            let (before, _) = line.split('#').next()?.split_once("<<")?;
            let code = before.rsplit("$(").next()?;
            let is_quoted = ['\'', '"'].iter().any(|&quote| code.matches(quote).count() % 2 == 1);
            (!is_quoted).then_some((row, before.len()))
        };
        outline.redirects.extend(lines.iter().enumerate().filter_map(redirect));
        outline.redirects.sort_unstable();
    }
    let mut free_row = 0;
    let bodies = outline.redirects.iter().filter_map(|&(row, column)| {
        let redirect = lines.get(row)?.get(column..).filter(|_| row >= free_row)?;
        let start = redirect.as_ptr().addr() - text.as_ptr().addr() + redirect.len();
        let is_appended = lines[row].contains(">>") || lines[row].contains("tee -a");
        let empty =
            Block { span: start..start, line: row + 1, fragment: Fragment::default(), is_appended };
        let block = body(empty, redirect, &lines[row + 1..], &outline.variables)?;
        free_row = row + 2 + text[block.span.clone()].lines().count();
        Some(block)
    });
    bodies.collect()
}

fn outline<'a>(tree: &Tree, text: &'a str) -> Outline<'a> {
    let mut outline = Outline::default();
    let mut cursor = tree.walk();
    let mut parents: Vec<&str> = Vec::new();
    loop {
        let node = cursor.node();
        match (node.kind(), parents.last()) {
            ("<<" | "<<-", Some(&"heredoc_redirect")) => {
                outline.redirects.push((node.start_position().row, node.start_position().column))
            }
            ("variable_name", Some(&("variable_assignment" | "for_statement"))) => {
                outline.variables.extend(text.get(node.byte_range()))
            }
            _ => {}
        }
        if cursor.goto_first_child() {
            parents.push(node.kind());
            continue;
        }
        while !cursor.goto_next_sibling() {
            if parents.pop().is_none() || !cursor.goto_parent() {
                return outline;
            }
        }
    }
}

/// Fills in `block` from the `lines` below `redirect`, up to the one that is its delimiter.
fn body(
    mut block: Block,
    redirect: &str,
    lines: &[&str],
    variables: &HashSet<&str>,
) -> Option<Block> {
    let after = redirect.strip_prefix("<<")?;
    let strips_tabs = after.starts_with('-');
    let after = after[usize::from(strips_tabs)..].trim_start();
    let length = match after.chars().next()? {
        quote @ ('\'' | '"') => after[1..].find(quote)? + 2,
        _ => after.find(|c: char| c.is_whitespace() || "<>|;&)".contains(c)).unwrap_or(after.len()),
    };
    let word = Some(&after[..length]).filter(|word| !word.is_empty())?;
    let delimiter = word.replace(['\'', '"', '\\'], "");
    let is_template = delimiter == word;
    // csh wants the quotes on the last line too.
    let is_delimiter = |line: &str| {
        [&*delimiter, word]
            .contains(&line.trim_start_matches(|c| strips_tabs && c == '\t').trim_end())
    };
    let lines = lines.iter().take_while(|line| !is_delimiter(line));
    for line in lines {
        let rest = line.trim_start_matches(|c| strips_tabs && c == '\t');
        block.span.end += line.len();
        let start = block.span.end - rest.len();
        if is_template {
            push_line(&mut block.fragment, rest, start, &|name| variables.contains(name));
        } else {
            block.fragment.push_literal(rest, start, Quoting::Plain);
        }
    }
    Some(block)
}
