//! What a shell fills in, in a word or in an unquoted here-document.

use crate::schema::Schema;
use crate::source::fragment::{Fragment, Mark, Quoting, is_number_name};

pub(super) fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Pushes the expansion that `text` starts with, and returns its length. A header's name is kept, and marked.
pub(super) fn push_expansion(
    fragment: &mut Fragment,
    (text, start): (&str, usize),
    quoting: Quoting,
    is_assigned: &dyn Fn(&str) -> bool,
) -> Option<usize> {
    let length = Some(expansion_length(text)).filter(|&length| length > 0)?;
    let name = &text[1..length];
    let is_header = Schema::default()
        .instruction(name)
        .is_some_and(|spec| spec.spellings().any(|known| known == name));
    if is_header && !is_assigned(name) {
        let dollar = fragment.text().len();
        fragment.push_literal(&text[..length], start, quoting);
        fragment.mark(dollar, Mark::Expanded);
    } else {
        let is_number = text.starts_with("$((")
            || (text.starts_with('$') && is_number_name(name.trim_matches(['{', '}'])));
        fragment.push_unknown(start..start + length, is_number);
    }
    Some(length)
}

/// Pushes a line of an unquoted here-document, which stands at `start`.
pub(super) fn push_line(
    fragment: &mut Fragment,
    line: &str,
    start: usize,
    is_assigned: &dyn Fn(&str) -> bool,
) {
    let mut at = 0;
    while let Some(index) = line[at..].find(['\\', '$', '`']) {
        fragment.push_literal(&line[at..at + index], start + at, Quoting::HereDocument);
        at += index;
        at += match line.as_bytes()[at..] {
            [b'\\', escaped @ (b'$' | b'`' | b'\\'), ..] => {
                fragment.push(
                    char::from(escaped),
                    start + at..start + at + 2,
                    Quoting::HereDocument,
                );
                2
            }
            _ => push_expansion(
                fragment,
                (&line[at..], start + at),
                Quoting::HereDocument,
                is_assigned,
            )
            .unwrap_or_else(|| {
                fragment.push_literal(&line[at..=at], start + at, Quoting::HereDocument);
                1
            }),
        };
    }
    fragment.push_literal(&line[at..], start + at, Quoting::HereDocument);
}

/// The bytes at the start of `text` that the shell replaces.
pub(super) fn expansion_length(text: &str) -> usize {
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
