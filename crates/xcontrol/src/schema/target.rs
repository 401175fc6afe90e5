//! The programs that read xcontrol, and how their readers differ.

use std::{fmt, str::FromStr};

/// A line of xtb releases. `V6_5` also stands for everything older.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    V6_5,
    V6_6,
    V6_7,
    Dev,
}

impl Version {
    pub fn target(self) -> Target {
        match self {
            Self::V6_5 => Target::V6_5,
            Self::V6_6 => Target::V6_6,
            Self::V6_7 => Target::V6_7,
            Self::Dev => Target::Dev,
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V6_5 => "xtb 6.5",
            Self::V6_6 => "xtb 6.6.1",
            Self::V6_7 => "xtb 6.7",
            Self::Dev => "the development version of xtb",
        })
    }
}

/// The program whose reading of a file is predicted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// xtb 6.5.1, built with GNU Fortran.
    V6_5,
    /// xtb 6.6.1, built with Intel Fortran.
    V6_6,
    /// xtb 6.7.1, built with Intel Fortran.
    #[default]
    V6_7,
    /// xtb's development branch as of May 2026.
    Dev,
    /// The reader for constraint files in CREST 3.0.2.
    Crest,
}

/// Number syntax and line ends come from the Fortran runtime, not from xtb.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compiler {
    Gnu,
    Intel,
}

/// Everything about a reader that is not a row of the schema.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    /// The program's name in messages.
    pub program: &'static str,
    /// `None` for CREST, which has its own set of keys.
    pub version: Option<Version>,
    pub compiler: Compiler,
    /// Room for the comma-separated fields of a `:` line.
    pub max_fields: usize,
    pub max_temperatures: usize,
    /// One bad item drops a whole atom list, with a warning. Otherwise it is skipped in silence.
    pub strict_atom_lists: bool,
    /// A faulty wall is an error, not a warning.
    pub strict_walls: bool,
    /// The most comma-separated items of a wall's atom list that are safe from a crash.
    pub safe_wall_items: usize,
    pub mass_ranges: bool,
    /// The `rf` optimiser does not hold the atoms of `$fix`.
    pub fixed_atoms_drift: bool,
    /// Characters kept of each line.
    pub max_line: usize,
}

impl Dialect {
    /// CREST folds case, takes any separator and lets the last setting of a block win.
    pub fn is_crest(&self) -> bool {
        self.version.is_none()
    }

    /// Whether this is an xtb at least as new as `since`.
    pub fn has(&self, since: Version) -> bool {
        self.version.is_some_and(|version| version >= since)
    }
}

const XTB_6_7: Dialect = Dialect {
    program: "xtb",
    version: Some(Version::V6_7),
    compiler: Compiler::Intel,
    max_fields: 96,
    max_temperatures: 24,
    strict_atom_lists: true,
    strict_walls: true,
    safe_wall_items: usize::MAX,
    mass_ranges: false,
    fixed_atoms_drift: true,
    max_line: usize::MAX,
};
const XTB_6_6: Dialect = Dialect {
    version: Some(Version::V6_6),
    strict_atom_lists: false,
    strict_walls: false,
    fixed_atoms_drift: false,
    ..XTB_6_7
};
const XTB_6_5: Dialect = Dialect {
    version: Some(Version::V6_5),
    compiler: Compiler::Gnu,
    max_fields: 24,
    safe_wall_items: 1,
    ..XTB_6_6
};
const XTB_DEV: Dialect = Dialect {
    version: Some(Version::Dev),
    max_temperatures: 48,
    mass_ranges: true,
    fixed_atoms_drift: false,
    ..XTB_6_7
};
const CREST: Dialect = Dialect {
    program: "CREST",
    version: None,
    max_fields: usize::MAX,
    strict_atom_lists: false,
    strict_walls: false,
    fixed_atoms_drift: false,
    max_line: 128,
    ..XTB_6_7
};

impl Target {
    /// Every target.
    pub const ALL: &[Self] = &[Self::V6_5, Self::V6_6, Self::V6_7, Self::Dev, Self::Crest];

    /// The name that `--target` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::V6_5 => "6.5",
            Self::V6_6 => "6.6",
            Self::V6_7 => "6.7",
            Self::Dev => "dev",
            Self::Crest => "crest",
        }
    }

    pub(crate) fn dialect(self) -> &'static Dialect {
        match self {
            Self::V6_5 => &XTB_6_5,
            Self::V6_6 => &XTB_6_6,
            Self::V6_7 => &XTB_6_7,
            Self::Dev => &XTB_DEV,
            Self::Crest => &CREST,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl serde::Serialize for Target {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// A name that is no [`Target`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownTarget(String);

impl fmt::Display for UnknownTarget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = crate::wording::alternatives(Target::ALL.iter().map(|target| target.name()));
        write!(f, "{} is not a target; choose {names}", crate::wording::code(&self.0))
    }
}

impl std::error::Error for UnknownTarget {}

impl FromStr for Target {
    type Err = UnknownTarget;

    fn from_str(name: &str) -> Result<Self, UnknownTarget> {
        let found = Self::ALL.iter().find(|target| target.name() == name);
        found.copied().ok_or_else(|| UnknownTarget(name.to_owned()))
    }
}
