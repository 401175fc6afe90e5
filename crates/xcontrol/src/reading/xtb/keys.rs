//! Which key xtb takes a body line for, or why it takes it for none.

use crate::characters::as_it_looks;
use crate::model::Line;
use crate::reading::value::looks_like_comment;
use crate::reading::{Entry, Fault, Reading, odd_character};
use crate::schema::{Dialect, InstructionSpec, Joiner, NUMBER_KEY, OptionSpec, Reader};
use crate::syntax::LineKind;

/// The option that xtb takes `entry` for.
pub(in crate::reading) fn reached<'g>(
    entry: Entry<'_>,
    group: &'g InstructionSpec,
    dialect: &Dialect,
) -> Option<&'g OptionSpec> {
    let named = group.exact(entry.key, entry.joiner).filter(|row| row.key != NUMBER_KEY);
    let option = named.or_else(|| {
        let number = entry.key.trim_start_matches([' ', '\t']);
        let row = group.option(number).filter(|_| number != NUMBER_KEY)?;
        (row.key == NUMBER_KEY && entry.joiner == Joiner::Colon).then_some(row)
    });
    option.filter(|option| option.is_read_by(dialect, entry.key))
}

impl<'a> Reading<'a> {
    pub(super) fn blame_key(&mut self, line: Line<'a>, text: &'a str, group: &'a InstructionSpec) {
        let dialect = self.dialect();
        let looks = as_it_looks(text);
        let seen = Entry::split(text, group);
        let mut meant = Entry::split(looks.trim_matches(' '), group);
        let has_odd_key = seen.key != meant.key || seen.joiner != meant.joiner;
        if let Some(sign) = meant.key.find(['=', ':']).filter(|_| group.reader == Reader::Legacy) {
            meant = Entry::at(meant.key, sign);
        }
        let is_bare = |option: &&OptionSpec| {
            meant.joiner != Joiner::Nothing || option.joiner == Joiner::Nothing
        };
        let option = group
            .find(meant.key, Some(meant.joiner))
            .filter(is_bare)
            .filter(|_| meant.key != NUMBER_KEY);
        self.lines[line.number()].option = option;

        let is_keyed = line.kind() == LineKind::Option || meant.joiner == Joiner::Space;
        let is_word = group.reader == Reader::Dock
            && !text.contains(' ')
            && group.option(meant.key).is_none();
        let character = odd_character(text).filter(|_| has_odd_key);
        let fault = match (option, character) {
            (None, _) if looks_like_comment(line.content()) => Fault::StrayText,
            (None, Some(character))
                if !is_keyed && meant.joiner != Joiner::Nothing && !meant.key.is_empty() =>
            {
                Fault::Character(character)
            }
            (None, _) if is_keyed || is_word => Fault::UnknownKey,
            (None, _) => Fault::StrayText,
            (Some(option), _) if !option.is_read_by(dialect, meant.key) => {
                // Before xtb 6.7, `$directed` has the same keys with `:` only.
                let sibling =
                    group.option(meant.key).filter(|row| row.is_read_by(dialect, meant.key));
                self.lines[line.number()].option = sibling.or(Some(option));
                match option.spelling_since(meant.key) {
                    _ if sibling.is_some() => Fault::WrongOperator,
                    Some(since) => Fault::TooNew(since),
                    None => Fault::CrestOnly,
                }
            }
            (Some(_), Some(character)) => {
                Fault::Character(odd_character(seen.key).unwrap_or(character))
            }
            (Some(option), None) if option.joiner != meant.joiner => Fault::WrongOperator,
            (Some(option), None) => {
                let right = option.spellings().find(|key| key.eq_ignore_ascii_case(meant.key));
                right.map_or(Fault::UnknownKey, |right| Fault::LetterCase { right })
            }
        };
        self.ignore(line.number(), fault);
    }
}
