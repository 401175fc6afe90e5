//! What a shell makes of a line in an unquoted here-document.

use std::collections::HashSet;

use crate::reading::value::UNKNOWN;
use crate::schema::Schema;
use crate::syntax::Span;

pub(super) fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Appends `line` as xtb gets it, at the same length.
pub(super) fn mask_line(
    line: &str,
    variables: &HashSet<&str>,
    masked: &mut String,
    names: &mut Vec<Span>,
) {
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
