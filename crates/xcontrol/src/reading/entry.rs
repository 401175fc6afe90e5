//! A line as key and value.

use crate::schema::{InstructionSpec, Joiner, OptionSpec, Reader};

/// A body line. Only spaces are trimmed: a tab stays part of the key or value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub key: &'a str,
    pub joiner: Joiner,
    pub value: &'a str,
}

impl<'a> Entry<'a> {
    /// Cut at the first sign. `text` is a line without its comment and its outer spaces.
    pub fn split(text: &'a str, group: &InstructionSpec) -> Self {
        let sign = text.bytes().position(|byte| byte == b'=' || byte == b':');
        let cut = match sign {
            _ if group.reader == Reader::Legacy => text.find(' '),
            _ => sign,
        };
        match cut.filter(|&cut| cut < text.len()) {
            Some(cut) => Self::at(text, cut),
            None => Self { key: text, joiner: Joiner::Nothing, value: &text[text.len()..] },
        }
    }

    /// Cut at the ASCII character at `index`.
    pub(super) fn at(text: &'a str, index: usize) -> Self {
        let joiner = match text.as_bytes()[index] {
            b'=' => Joiner::Equals,
            b':' => Joiner::Colon,
            _ => Joiner::Space,
        };
        let (key, value) = (&text[..index], &text[index + 1..]);
        Self { key: key.trim_end_matches(' '), joiner, value: value.trim_start_matches(' ') }
    }

    /// The longest key of `group` that `text` starts with, as whole words and in any letter case.
    pub fn leading_key(text: &'a str, group: &InstructionSpec) -> Option<&'a str> {
        let written = |key: &str| {
            let (start, rest) = text.split_at_checked(key.len())?;
            let is_whole = rest.is_empty() || rest.starts_with([' ', '\t']);
            (is_whole && start.eq_ignore_ascii_case(key)).then_some(start)
        };
        let keys = group.options().iter().flat_map(OptionSpec::spellings);
        keys.filter_map(written).max_by_key(|key| key.len())
    }
}
