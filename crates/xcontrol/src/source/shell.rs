//! Finds the here-documents of a shell script that hold xcontrol.

use std::collections::HashSet;

use tree_sitter::{Node, Parser};

use super::{Embedded, SourceKind, detect};
use crate::reading::value::UNKNOWN;
use crate::schema::Schema;
use crate::syntax::Span;

/// The bash grammar takes more than linear time on some broken scripts. This many steps of
/// its parser, for each kilobyte, are several times what a sound script needs.
const STEPS_PER_KILOBYTE: usize = 100;

pub(super) fn here_documents(text: &str) -> Vec<Embedded> {
    let Some(tree) = Some(text).filter(|text| text.contains("<<")).and_then(parse) else {
        return Vec::new();
    };
    let mut starts = Vec::new();
    let mut variables = HashSet::new();
    let mut cursor = tree.walk();
    let mut parents: Vec<&str> = Vec::new();
    loop {
        let node = cursor.node();
        match (node.kind(), parents.last()) {
            ("heredoc_start", _) => starts.push(node),
            ("variable_name", Some(&("variable_assignment" | "for_statement"))) => {
                variables.extend(text.get(node.byte_range()));
            }
            _ => {}
        }
        if cursor.goto_first_child() {
            parents.push(node.kind());
            continue;
        }
        while !cursor.goto_next_sibling() {
            if parents.pop().is_none() || !cursor.goto_parent() {
                let mut taken = 0;
                let bodies = starts
                    .into_iter()
                    .filter_map(|start| body(text, start, &variables, &mut taken));
                return bodies.filter(holds_xcontrol).collect();
            }
        }
    }
}

fn parse(text: &str) -> Option<tree_sitter::Tree> {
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

/// The grammar says where a here-document starts. Its end is the first line that is the
/// delimiter, which holds even where the grammar stumbles over the body.
fn body(
    text: &str,
    start: Node<'_>,
    variables: &HashSet<&str>,
    taken: &mut usize,
) -> Option<Embedded> {
    let word = text.get(start.byte_range())?.split(['>', '|', ';', '&']).next()?;
    let delimiter = word.replace(['\'', '"', '\\'], "");
    let strips_tabs = text[..start.start_byte()].trim_end().ends_with("<<-");
    let after = start.end_byte() + text[start.end_byte()..].find('\n')? + 1;
    if after < *taken {
        return None;
    }
    let is_delimiter =
        |line: &str| line.trim_start_matches(|c| strips_tabs && c == '\t').trim_end() == delimiter;
    let lines = text[after..].split_inclusive('\n').take_while(|line| !is_delimiter(line));
    let is_template = delimiter == word;
    let mut embedded = Embedded {
        span: after..after,
        line: start.end_position().row + 1,
        text: String::new(),
        is_template,
        expanded_names: Vec::new(),
    };
    for line in lines {
        let rest = line.trim_start_matches(|c| strips_tabs && c == '\t');
        embedded.text.extend(std::iter::repeat_n(' ', line.len() - rest.len()));
        if is_template {
            mask_line(rest, variables, &mut embedded.text, &mut embedded.expanded_names);
        } else {
            embedded.text.push_str(rest);
        }
    }
    embedded.span.end += embedded.text.len();
    *taken = embedded.span.end;
    Some(embedded)
}

fn holds_xcontrol(embedded: &Embedded) -> bool {
    detect("", &embedded.text) == SourceKind::Xcontrol
}

fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Appends `line` as xtb gets it, at the same length.
fn mask_line(line: &str, variables: &HashSet<&str>, masked: &mut String, names: &mut Vec<Span>) {
    let mut rest = line;
    let content = line.trim_start();
    if let Some(after) = content.strip_prefix('$') {
        let name = after.split(|c| !is_name_character(c)).next().unwrap_or(after);
        let is_instruction = Schema::default()
            .instruction(name)
            .is_some_and(|spec| spec.spellings().any(|known| known == name));
        if is_instruction && !variables.contains(name) {
            let (header, tail) = line.split_at(line.len() - after.len() + name.len());
            masked.push_str(header);
            names.push(masked.len() - name.len() - 1..masked.len());
            rest = tail;
        }
    }
    while let Some(index) = rest.find(['\\', '$', '`']) {
        masked.push_str(&rest[..index]);
        rest = &rest[index..];
        let length = expansion_length(rest);
        let used = match rest.as_bytes() {
            [b'\\', escaped @ (b'$' | b'`' | b'\\'), ..] => {
                masked.extend([' ', char::from(*escaped)]);
                2
            }
            _ if length > 0 => {
                masked.extend(std::iter::repeat_n(UNKNOWN, length));
                length
            }
            _ => {
                masked.push_str(&rest[..1]);
                1
            }
        };
        rest = &rest[used..];
    }
    masked.push_str(rest);
}

/// The bytes at the start of `text` that the shell replaces.
fn expansion_length(text: &str) -> usize {
    let line = text.trim_end_matches(['\r', '\n']);
    let until_closed = |open: u8, close: u8| {
        let mut depth = 0;
        let end = line.bytes().position(|byte| {
            depth += i64::from(byte == open) - i64::from(byte == close);
            byte == close && depth == 0
        });
        end.map_or(line.len(), |end| end + 1)
    };
    match line.as_bytes() {
        [b'\\'] => 1,
        [b'`', ..] => line[1..].find('`').map_or(line.len(), |end| end + 2),
        [b'$', b'{', ..] => until_closed(b'{', b'}'),
        [b'$', b'(', ..] => until_closed(b'(', b')'),
        [b'$', b'0'..=b'9' | b'@' | b'*' | b'#' | b'?' | b'$' | b'!', ..] => 2,
        [b'$', first, ..] if is_name_character(char::from(*first)) => {
            line[1..].find(|c| !is_name_character(c)).map_or(line.len(), |end| end + 1)
        }
        _ => 0,
    }
}
