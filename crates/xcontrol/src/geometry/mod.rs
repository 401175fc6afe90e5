//! The molecule, when there is one.

mod elements;
mod formats;
mod measure;

use std::{collections::BTreeMap, fmt};

pub(crate) use elements::Element;
pub(crate) use formats::Format;
pub(crate) use measure::{distance, norm};

/// One bohr in Å, as xtb has it.
pub(crate) const BOHR: f64 = 0.529_177_26;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Atom {
    pub element: Element,
    /// In Å.
    pub position: [f64; 3],
}

/// A molecule to check an input against.
///
/// ```
/// use xcontrol::{Checker, Document, Geometry};
///
/// let molecule = Geometry::parse("h2.xyz", "2\n\nH 0 0 0\nH 0 0 0.74\n")?;
/// let document = Document::parse("$constrain\n  distance: 1,3,0.8\n$end\n");
/// let diagnostics = Checker::new().with_geometry(molecule).check(&document);
/// assert_eq!(diagnostics[0].rule.name(), "not-in-molecule");
/// # Ok::<(), xcontrol::GeometryError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Geometry {
    pub(crate) atoms: Vec<Atom>,
    /// The symbols as the file spells them, which is how xtb compares them.
    pub(crate) spellings: BTreeMap<String, Element>,
    pub(crate) format: Format,
    /// False for fractional coordinates, which say nothing about lengths by themselves.
    pub(crate) is_cartesian: bool,
    /// A `$coord` that asks for Å.
    pub(crate) is_marked_angstrom: bool,
    /// An xyz file with atomic numbers in place of symbols.
    pub(crate) has_atomic_numbers: bool,
}

/// Why a text is no geometry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeometryError {
    /// The name that the text was given.
    pub file: String,
    /// The faulty line, from zero.
    pub line: usize,
    /// What is wrong with it.
    pub message: String,
}

impl fmt::Display for GeometryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", crate::wording::printable(&self.file), self.line + 1, self.message)
    }
}

impl std::error::Error for GeometryError {}

impl Geometry {
    /// Reads the first structure of an xyz, Turbomole `coord`, SDF, MOL or PDB text.
    ///
    /// The content decides the format; `file` is for messages.
    ///
    /// # Errors
    /// If the text is in none of these formats, or a line of it is broken.
    pub fn parse(file: &str, text: &str) -> Result<Self, GeometryError> {
        formats::read(text).map_err(|(line, message)| GeometryError {
            file: file.to_owned(),
            line,
            message,
        })
    }

    /// The number of atoms.
    pub fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    /// The atom with this number, counted from 1.
    pub(crate) fn atom(&self, number: i32) -> Option<&Atom> {
        self.atoms.get(usize::try_from(number).ok()?.checked_sub(1)?)
    }

    /// "C1", or the bare number of an atom that is not there.
    pub(crate) fn label(&self, number: i32) -> String {
        format!("{}{number}", self.atom(number).map_or("", |atom| atom.element.symbol))
    }

    /// "C1-C2".
    pub(crate) fn labels(&self, atoms: &[i32]) -> String {
        atoms.iter().map(|&atom| self.label(atom)).collect::<Vec<_>>().join("-")
    }

    /// How the file spells `element`, if the molecule has it.
    pub(crate) fn spelling(&self, element: Element) -> Option<&str> {
        let found = self.spellings.iter().find(|&(_, known)| *known == element);
        found.map(|(spelling, _)| spelling.as_str())
    }
}
