//! What a shell makes of one word, as far as the script makes that plain.

use std::collections::HashMap;

use super::expansion::{expansion_length, is_name_character};
use crate::job::{Program, Word};
use crate::reading::value::UNKNOWN;
use crate::syntax::Span;

/// A longer value counts as unknown, so that `a=$a$a` cannot run away.
const LONGEST_VALUE: usize = 4096;
/// Where a batch job is submitted is taken to be where its script stands.
const SUBMIT_FOLDERS: [&str; 4] =
    ["SLURM_SUBMIT_DIR", "PBS_O_WORKDIR", "SGE_O_WORKDIR", "LS_SUBCWD"];
/// Stands for the folder of the script.
pub(super) const ROOT: &str = "\x1aroot\x1a";

#[derive(Default)]
pub(super) struct Variables {
    values: HashMap<String, String>,
    /// The names in the order in which they were set.
    pub journal: Vec<String>,
    unknowns: usize,
}

impl Variables {
    /// A value that is equal to no other.
    pub fn unknown(&mut self) -> String {
        self.unknowns += 1;
        format!("{UNKNOWN}{}{UNKNOWN}", self.unknowns)
    }

    pub fn set(&mut self, name: &str, value: String) {
        let value = if value.len() > LONGEST_VALUE { self.unknown() } else { value };
        self.journal.push(name.to_owned());
        self.values.insert(name.to_owned(), value);
    }

    /// A variable that named a program still does: scripts pick among its installations.
    pub fn forget(&mut self, name: &str) {
        let program = self.values.get(name).and_then(|value| Program::named(value));
        let value = program.map_or_else(|| self.unknown(), |program| program.name().to_owned());
        self.set(name, value);
    }

    /// A test lets only some values through, and arithmetic may change them.
    pub fn doubt_those_in(&mut self, code: &str) {
        let is_file_test =
            |word: &str| matches!(word, "-d" | "-e" | "-f" | "-r" | "-s" | "-w" | "-x");
        let words = code.split_whitespace();
        let compared = words.clone().zip([""].into_iter().chain(words));
        for (word, _) in
            compared.filter(|(word, before)| !is_file_test(word) && !is_file_test(before))
        {
            for name in word.split(|c| !is_name_character(c)) {
                if self.values.get(name).is_some_and(|value| !value.contains(UNKNOWN)) {
                    self.forget(name);
                }
            }
        }
    }

    pub fn get(&self, name: &str) -> String {
        match self.values.get(name) {
            Some(value) => value.clone(),
            None if SUBMIT_FOLDERS.contains(&name) => ROOT.to_owned(),
            None => format!("{UNKNOWN}{name}{UNKNOWN}"),
        }
    }

    /// The value of `$name`, `${...}` or `$(...)`.
    fn expansion(&mut self, text: &str) -> String {
        let inner = text.trim_start_matches(['$', '{', '(', '`']).trim_end_matches(['}', ')', '`']);
        let is_variable = !text.starts_with("$(") && !text.starts_with('`');
        if text.starts_with("$((") && ["=", "++", "--"].iter().any(|change| text.contains(change)) {
            self.doubt_those_in(inner);
        } else if let Some((name, _)) = inner.split_once('=').filter(|_| is_variable) {
            self.doubt_those_in(name);
        }
        let lookup = ["which ", "command -v ", "type -p "]
            .iter()
            .find_map(|start| inner.strip_prefix(start));
        let fallback =
            inner.split_once(":-").or(inner.split_once(":=")).map(|(_, default)| default);
        match if is_variable { fallback } else { lookup }.map(|name| name.trim_matches(['"', ' ']))
        {
            Some(name) if Program::named(name).is_some() => {
                name.rsplit('$').next().unwrap_or(name).to_owned()
            }
            _ if is_variable && !inner.is_empty() && inner.chars().all(is_name_character) => {
                self.get(inner)
            }
            _ if inner.starts_with("dirname ")
                && (inner.contains("$0") || inner.contains("BASH_SOURCE")) =>
            {
                ROOT.to_owned()
            }
            _ => self.unknown(),
        }
    }

    /// The words that `text` becomes. An assignment's value is neither split nor matched against files.
    pub fn expand(&mut self, text: &str, span: &Span, is_assignment: bool) -> Vec<Word> {
        let mut words =
            Words { done: Vec::new(), open: None, span: span.clone(), is_literal: true };
        let (mut rest, mut is_quoted) = (text, false);
        while let Some(c) = rest.chars().next() {
            let mut length = c.len_utf8();
            match c {
                '"' => {
                    is_quoted = !is_quoted;
                    words.push("", false);
                }
                '\'' if !is_quoted => {
                    let inner = rest[1..].split('\'').next().unwrap_or_default();
                    words.push(inner, false);
                    length = (inner.len() + 2).min(rest.len());
                }
                '\\' => {
                    let next = rest[1..]
                        .chars()
                        .next()
                        .filter(|&next| !is_quoted || "$`\"\\\n".contains(next));
                    length += next.map_or(0, char::len_utf8);
                    if next != Some('\n') {
                        words.push(next.unwrap_or(c).encode_utf8(&mut [0; 4]), false);
                    }
                }
                '$' | '`' if expansion_length(rest) > 0 || rest.starts_with("$'") => {
                    length =
                        if rest.starts_with("$'") { rest.len() } else { expansion_length(rest) };
                    let (value, is_list) =
                        (self.expansion(&rest[..length]), rest[..length].contains('@'));
                    words.is_literal = false;
                    if is_assignment || (is_quoted && !is_list) {
                        words.push(&value, false)
                    } else {
                        words.split(&value)
                    }
                }
                '*' | '?' | '[' | '{' | '~' if !is_quoted && (!is_assignment || c == '~') => {
                    let close = match c {
                        '[' => rest.find(']'),
                        '{' => rest.find('}'),
                        _ => None,
                    };
                    length += close.unwrap_or(0);
                    words.is_literal = false;
                    words.push(&self.unknown(), c != '~');
                }
                _ => words.push(&rest[..length], false),
            }
            rest = &rest[length..];
        }
        words.finish()
    }
}

struct Words {
    done: Vec<Word>,
    open: Option<Word>,
    span: Span,
    is_literal: bool,
}

impl Words {
    fn push(&mut self, text: &str, may_split: bool) {
        let word = self.open.get_or_insert_default();
        let is_bare = text.split(UNKNOWN).step_by(2).all(str::is_empty);
        if !text.is_empty() {
            word.is_wild = may_split && is_bare && (word.is_wild || word.text.is_empty());
        }
        word.text += text;
    }

    fn split(&mut self, value: &str) {
        for (index, piece) in value.split([' ', '\t', '\n']).enumerate() {
            if index > 0 {
                self.done.extend(self.open.take());
            }
            if !piece.is_empty() {
                self.push(piece, true);
            }
        }
    }

    fn finish(mut self) -> Vec<Word> {
        self.done.extend(self.open);
        let place =
            |word: Word| Word { span: self.span.clone(), is_literal: self.is_literal, ..word };
        self.done.into_iter().map(place).collect()
    }
}
