//! Finds `xcontrol` fences in Markdown.

use super::Embedded;

/// The run of backticks or tildes that a line starts with, and what follows it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let text = line.trim_start_matches([' ', '\t', '>', '\u{FEFF}']);
    let text = text.trim_start_matches(|c: char| c.is_ascii_digit() || "-*+.) ".contains(c));
    let mark = text.chars().next().filter(|&c| c == '`' || c == '~')?;
    let (run, info) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (run.len() >= 3 && !info.contains('`')).then_some((run, info.trim()))
}

pub(super) fn fences(text: &str) -> Vec<Embedded> {
    let mut found = Vec::new();
    let mut lines = text.split_inclusive('\n').enumerate();
    let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    while let Some((number, opening)) = lines.next() {
        let Some((run, info)) = fence(opening) else { continue };
        let margin = offset(run) - offset(opening);
        let is_closing = |line: &str| {
            fence(line).is_some_and(|(end, rest)| end.starts_with(run) && rest.is_empty())
        };
        let body = lines.by_ref().map(|(_, line)| line).take_while(|line| !is_closing(line));
        let body: String = body.map(|line| without_margin(line, margin)).collect();
        let mut words = info.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        if words.next().is_some_and(|language| language.eq_ignore_ascii_case("xcontrol")) {
            let start = offset(opening) + opening.len();
            let span = start..start + body.len();
            found.push(Embedded {
                span,
                line: number + 1,
                text: body,
                is_template: false,
                is_appended: false,
                expanded_names: Vec::new(),
            });
        }
    }
    found
}

/// Blanks out what a quote or a list puts in front of each line.
fn without_margin(line: &str, margin: usize) -> String {
    let width = line.bytes().take(margin).take_while(|byte| b" \t>".contains(byte)).count();
    " ".repeat(width) + &line[width..]
}
