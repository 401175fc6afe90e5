//! Finds the fences of Markdown that hold xcontrol.

use super::Block;
use super::detect::is_plainly_ours;
use super::fragment::{Fragment, Quoting};

/// The run of backticks or tildes that a line starts with, and what follows it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let text = line.trim_start_matches([' ', '\t', '>', '\u{FEFF}']);
    let text = text.trim_start_matches(|c: char| c.is_ascii_digit() || "-*+.) ".contains(c));
    let mark = text.chars().next().filter(|&c| c == '`' || c == '~')?;
    let (run, info) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (run.len() >= 3 && !info.contains('`')).then_some((run, info.trim()))
}

pub(super) fn fences(text: &str) -> Vec<Block> {
    let mut found = Vec::new();
    let mut lines = text.split_inclusive('\n').enumerate();
    let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    while let Some((number, opening)) = lines.next() {
        let Some((run, info)) = fence(opening) else { continue };
        let margin = offset(run) - offset(opening);
        let is_closing = |line: &str| {
            fence(line).is_some_and(|(end, rest)| end.starts_with(run) && rest.is_empty())
        };
        let body: Vec<_> =
            lines.by_ref().map(|(_, line)| line).take_while(|line| !is_closing(line)).collect();
        let language = info.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
        let language = language.unwrap_or_default().to_ascii_lowercase();
        let is_untagged =
            matches!(&*language, "" | "text" | "txt" | "plain" | "plaintext" | "none");
        if language != "xcontrol" && !(is_untagged && body.iter().any(|line| line.contains('$'))) {
            continue;
        }
        let mut fragment = Fragment::default();
        for line in &body {
            let width = line.bytes().take(margin).take_while(|byte| b" \t>".contains(byte)).count();
            let quoting = if opening.starts_with(['`', '~', '\u{FEFF}']) {
                Quoting::Plain
            } else {
                Quoting::Margin
            };
            fragment.push_literal(&line[width..], offset(line) + width, quoting);
        }
        let start = offset(opening) + opening.len();
        if !is_untagged || is_plainly_ours(fragment.text(), false) {
            let span = start..start + body.iter().map(|line| line.len()).sum::<usize>();
            found.push(Block { span, line: number + 1, fragment, is_appended: false });
        }
    }
    found
}

/// With what a manual writes in place of a value unknown: `<atoms>`, `...`, `real` or `i,j`.
pub(super) fn masked(fragment: &Fragment) -> Fragment {
    const NAMES: [&str; 12] =
        ["int", "integer", "real", "float", "bool", "string", "list", "value", "i", "j", "k", "l"];
    let text = fragment.text();
    fragment.rewritten(|at, new| {
        let rest = &text[at..text.floor_char_boundary(at + 60)];
        let word = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or(rest);
        let length = match rest.chars().next()? {
            '<' => rest.split('\n').next()?.find('>')? + 1,
            '…' => '…'.len_utf8(),
            '.' if rest.starts_with("...") => 3,
            _ if NAMES.contains(&word) && text[..at].ends_with([' ', '=', ',', ':']) => word.len(),
            _ => return None,
        };
        new.push_unknown(fragment.locate(at..at + length), false);
        Some(length)
    })
}
