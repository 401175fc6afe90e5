//! Placeholders that another program fills in: `{x}`, `{{ x }}`, `{% if %}`, `${x}` and `@X@`.

use std::collections::BTreeSet;

use super::composer::{Composer, OTHERWISE, Passage, Trust};
use super::fragment::{Fragment, Mark, Quoting};

/// No placeholder is longer, which keeps the search linear.
pub(super) const LONGEST: usize = 200;

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
}

/// The length of the placeholder that `text` starts with. `{1,2}` and `{5}` are rather values in brackets.
pub(crate) fn placeholder(text: &str, takes_numbers: bool) -> Option<usize> {
    if !text.starts_with(['{', '$', '@']) {
        return None;
    }
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let between = |open: &str, close: &str| {
        let (inner, _) = text.strip_prefix(open)?.split_once(close)?;
        Some((inner, open.len() + inner.len() + close.len()))
            .filter(|_| !inner.contains('\n') || open == "{#")
    };
    let is_field = |(inner, _): &(&str, usize)| {
        let name = inner.split([':', '!', '.', '[', '(', '+']).next().unwrap_or(inner).trim();
        let is_value = matches!(name, "true" | "false" | "auto" | "all");
        name.is_empty()
            || (is_name(name) && !is_value)
            || (takes_numbers && name.parse::<u8>().is_ok())
    };
    let marked = [("{{", "}}"), ("{%", "%}"), ("{#", "#}"), ("${", "}")]
        .into_iter()
        .find_map(|(open, close)| between(open, close));
    let named = || between("@", "@").filter(|(inner, _)| is_name(inner));
    marked.or_else(|| between("{", "}").filter(is_field)).or_else(named).map(|(_, length)| length)
}

/// Whether the line has one outside its comment.
pub(crate) fn has_placeholder(line: &str, takes_numbers: bool) -> bool {
    let code = line
        .match_indices('#')
        .map(|(at, _)| at)
        .find(|&at| !line[..at].ends_with('{'))
        .unwrap_or(line.len());
    line[..code]
        .match_indices(['{', '$', '@'])
        .any(|(at, _)| placeholder(&line[at..], takes_numbers).is_some())
}

pub(crate) fn is_template(text: &str) -> bool {
    (text.contains('{') || text.contains('@')) && {
        let takes_numbers = text.contains("{0");
        text.lines().any(|line| has_placeholder(line, takes_numbers))
    }
}

/// With each placeholder unknown.
pub(super) fn masked(fragment: Fragment) -> Fragment {
    if !is_template(fragment.text()) {
        return fragment;
    }
    let (text, takes_numbers) = (fragment.text(), fragment.text().contains("{0"));
    let mut is_comment = false;
    fragment.rewritten(|at, new| {
        is_comment = (is_comment || text[at..].starts_with('#')) && !text[at..].starts_with('\n');
        let length = placeholder(&text[at..], takes_numbers).filter(|_| !is_comment)?;
        let start = new.text().len();
        new.push_unknown(fragment.locate(at..at + length), false);
        new.mark(start, Mark::Placeholder);
        Some(length)
    })
}

/// With each of these words unknown, since the host puts something else in its place.
pub(super) fn without_words(fragment: Fragment, words: &BTreeSet<String>) -> Fragment {
    let text = fragment.text();
    let words: Vec<_> = words.iter().filter(|word| text.contains(*word)).collect();
    if words.is_empty() {
        return fragment;
    }
    fragment.rewritten(|at, new| {
        if text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '$') {
            return None;
        }
        let rests = words.iter().filter_map(|word| text[at..].strip_prefix(*word));
        let rest = rests.rev().find(|rest| !rest.starts_with(char::is_alphanumeric))?;
        let end = text.len() - rest.len();
        new.push_unknown(fragment.locate(at..end), false);
        Some(end - at)
    })
}

/// The ways through a file that is a template. Jinja's branches exclude each other.
pub(crate) fn passages(text: &str) -> Vec<Passage> {
    let mut composer = Composer::default();
    // Each open block: its fork, its arm, and for a loop where the draft stood.
    let (mut open, mut done) = (Vec::new(), 0);
    let piece =
        |from: usize, to: usize| masked(Fragment::literal(&text[from..to], from, Quoting::Plain));
    composer.write("", Fragment::default(), true).trust = Trust::Known;
    for (at, _) in text.match_indices("{%") {
        let Some(length) =
            placeholder(&text[at..], false).filter(|_| at >= done && text[at + 2..].contains("%}"))
        else {
            continue;
        };
        let word = text[at..at + length]
            .split(|c: char| !c.is_ascii_alphabetic())
            .find(|word| !word.is_empty());
        let Some(word @ ("if" | "elif" | "else" | "endif" | "for" | "endfor")) = word else {
            continue;
        };
        composer.write("", piece(done, at), false).has_dollar = true;
        done = at + length;
        match word {
            "if" | "for" => {
                open.push((composer.number(), 0, (word == "for").then(|| composer.lengths())))
            }
            _ if open.is_empty() => continue,
            _ => composer.leave(),
        }
        match (word, open.pop()) {
            ("endif" | "endfor", Some((_, _, lengths))) => {
                lengths.iter().for_each(|it| composer.repeat_since(it))
            }
            (_, Some((fork, arm, lengths))) => {
                let arm = if word == "else" {
                    OTHERWISE
                } else {
                    arm + usize::from(word == "elif" && arm != OTHERWISE)
                };
                composer.enter(fork, arm);
                open.push((fork, arm, lengths));
            }
            (_, None) => {}
        }
    }
    composer.write("", piece(done, text.len()), false).has_dollar = true;
    composer.finish().passages
}
