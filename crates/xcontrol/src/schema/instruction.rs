//! A `$name` and its options.

use std::borrow::Cow;

use serde::Serialize;

use super::{Dialect, Joiner, NUMBER_KEY, OptionSpec, Version};

/// What follows an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum InstructionKind {
    /// Nothing: it is complete on its line.
    Logical,
    /// A body of options.
    Group,
    /// `$end`, which closes a group.
    End,
}

/// Which part of xtb looks at an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reader {
    Control,
    /// The `$set` block of xtb 5, whose keys and values are separated by a blank.
    Legacy,
    /// The `xtb dock` subcommand.
    Dock,
    /// A Turbomole group, which is at most the geometry reader's business.
    Geometry,
    /// A record that xtb writes and never reads.
    Nobody,
}

/// What the schema knows about one instruction.
#[derive(Clone, Debug)]
pub struct InstructionSpec {
    pub(crate) name: Cow<'static, str>,
    pub(crate) options: Cow<'static, [OptionSpec]>,
    pub(crate) kind: InstructionKind,
    pub(crate) description: &'static str,
    pub(crate) aliases: &'static [&'static str],
    /// Names that people try and that xtb does not know.
    pub(crate) mistaken_for: &'static [&'static str],
    pub(crate) reader: Reader,
    pub(crate) since: Version,
    pub(crate) crest: bool,
    /// The setting that a logical instruction is.
    pub(crate) own_value: Option<&'static OptionSpec>,
    /// What the command line must hold for the group to matter.
    pub(crate) needs: &'static str,
    pub(crate) warns_of_unknown_keys: bool,
    /// `xtb dock` reads it too.
    pub(crate) is_for_docking: bool,
}

impl InstructionSpec {
    /// The name, in lower case and without the `$`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What follows it.
    pub fn kind(&self) -> InstructionKind {
        self.kind
    }

    /// What it is for, in a few words.
    pub fn description(&self) -> &str {
        self.description
    }

    /// Its options; only a group has any.
    pub fn options(&self) -> &[OptionSpec] {
        &self.options
    }

    /// The option with this key or alias, in any letter case. An exact spelling comes first.
    pub fn option(&self, key: &str) -> Option<&OptionSpec> {
        self.find(key, None)
    }

    /// Like [`Self::option`], but prefers a row that is written with `joiner`.
    pub(crate) fn find(&self, key: &str, joiner: Option<Joiner>) -> Option<&OptionSpec> {
        let is_number = key.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+');
        let key = if is_number { NUMBER_KEY } else { key };
        let folded = || {
            let named = |spec: &&OptionSpec| spec.spellings().any(|s| s.eq_ignore_ascii_case(key));
            self.options.iter().find(named)
        };
        joiner
            .and_then(|joiner| self.exact(key, joiner))
            .or_else(|| self.spelt(key))
            .or_else(folded)
    }

    pub(crate) fn exact(&self, key: &str, joiner: Joiner) -> Option<&OptionSpec> {
        let matches = |spec: &&OptionSpec| spec.key == key || spec.aliases.contains(&key);
        self.options.iter().filter(|spec| spec.joiner == joiner).find(matches)
    }

    fn spelt(&self, key: &str) -> Option<&OptionSpec> {
        self.options.iter().find(|spec| spec.key == key || spec.aliases.contains(&key))
    }

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&*self.name).chain(self.aliases.iter().copied())
    }

    /// The names that a misspelling may be close to.
    pub(crate) fn guessable_names(&self) -> impl Iterator<Item = &str> {
        let is_typed = !matches!(self.reader, Reader::Nobody);
        self.spellings().chain(self.mistaken_for.iter().copied()).filter(move |_| is_typed)
    }

    pub(crate) fn is_read_by(&self, dialect: &Dialect) -> bool {
        dialect.knows(Some(self.since), self.crest)
    }

    /// Whether its body holds options, as opposed to coordinates or nothing.
    pub(crate) fn has_options(&self) -> bool {
        self.kind == InstructionKind::Group && self.reader != Reader::Geometry
    }

    pub(super) const fn row(
        name: &'static str,
        kind: InstructionKind,
        description: &'static str,
        options: &'static [OptionSpec],
    ) -> Self {
        Self {
            name: Cow::Borrowed(name),
            options: Cow::Borrowed(options),
            kind,
            description,
            aliases: &[],
            mistaken_for: &[],
            reader: Reader::Control,
            since: Version::V6_5,
            crest: false,
            own_value: None,
            needs: "",
            warns_of_unknown_keys: true,
            is_for_docking: false,
        }
    }
}
