//! Job scripts that are templates, which another program fills in.

use super::walk::Walk;
use crate::job::Word;
use crate::syntax::Span;

/// Parts of the names that templates give to the arguments of flags.
const PLACEHOLDERS: [&str; 12] = [
    "charge", "chrg", "uhf", "spin", "mult", "solv", "proc", "core", "thread", "cpu", "level",
    "method",
];

/// `@FILE@`, `__N__` or `%s`, wherever it stands, and `CHARGE` after a flag.
fn is_placeholder(text: &str, before: &str) -> bool {
    let name = text.trim_matches(['_', '@', '%', '#']);
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    let is_marked = name.len() + 2 <= text.len() || text.starts_with('%');
    let lower = name.to_ascii_lowercase();
    let names_argument = |flag: &str| {
        name == flag.to_ascii_uppercase()
            || name.chars().all(|c| c == 'X')
            || PLACEHOLDERS.iter().any(|part| lower.contains(part))
    };
    is_name
        && (is_marked
            || (before.starts_with('-') && names_argument(before.trim_start_matches('-'))))
}

/// Where `{% if %}`, `%(name)s` or `<name>` starts. From there on the shell's words are not the job's.
fn end_of_shell(line: &str) -> Option<usize> {
    let is_bracketed = |rest: &str| {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || "_-".contains(c));
        after.len() < rest.len() && after.starts_with('>')
    };
    line.match_indices(['{', '%', '<']).find_map(|(at, mark)| {
        let rest = &line[at + 1..];
        let is_start = match mark {
            "{" => rest.starts_with('%'),
            "%" => rest.starts_with('('),
            _ => is_bracketed(rest),
        };
        is_start.then_some(at)
    })
}

impl Walk<'_> {
    pub fn any_words(&mut self, span: Span) -> Word {
        Word { text: self.variables.unknown(), span, is_literal: false, is_wild: true }
    }

    /// The arguments among the words of a call, with each placeholder unknown.
    pub fn without_placeholders(&mut self, words: &[Word]) -> Vec<Word> {
        let (text, start) = (self.script.text, words[0].span.end);
        let last = words[words.len() - 1].span.end;
        let end = text[last..]
            .find(['\n', '#', ';', '|', '&'])
            .map_or(text.len(), |length| last + length);
        let cut = text.get(start..end).and_then(end_of_shell).map(|at| start + at);
        let (mut arguments, mut is_in_braces) = (Vec::new(), false);
        for (word, before) in words[1..].iter().zip(words) {
            if cut.is_some_and(|cut| word.span.end > cut) {
                break;
            }
            let written = &text[word.span.clone()];
            if !is_in_braces {
                arguments.push(match written.contains("{{") {
                    true => self.any_words(word.span.clone()),
                    false if is_placeholder(&word.text, &before.text) => Word {
                        is_wild: !before.text.starts_with('-'),
                        ..self.any_words(word.span.clone())
                    },
                    false => word.clone(),
                });
            }
            let braces = [written.rfind("{{"), written.rfind("}}")];
            is_in_braces = if braces == [None; 2] { is_in_braces } else { braces[0] > braces[1] };
        }
        arguments.extend(cut.map(|_| self.any_words(last..last)));
        arguments
    }
}
