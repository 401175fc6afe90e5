//! The molecule, when there is one.

mod bonds;
mod elements;
mod formats;
mod measure;

use std::{collections::BTreeMap, fmt};

pub(crate) use elements::Element;
pub(crate) use formats::{Format, is_geometry_name};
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
    /// The total charge that the file gives.
    pub(crate) charge: i32,
    pub(crate) is_periodic: bool,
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

    /// The electrons that xtb treats at this charge, as far as being odd or even goes.
    pub(crate) fn electrons(&self, charge: i64) -> i64 {
        self.atoms.iter().map(|atom| atom.element.electrons()).sum::<i64>() - charge
    }

    /// "C2H6O", in Hill's order.
    pub(crate) fn formula(&self) -> String {
        let has_carbon = self.atoms.iter().any(|atom| atom.element.symbol == "C");
        let mut counts = BTreeMap::<_, usize>::new();
        for Atom { element, .. } in &self.atoms {
            let is_first = has_carbon && matches!(element.symbol, "C" | "H");
            *counts.entry((!is_first, element.symbol)).or_default() += 1;
        }
        let part = |((_, symbol), count): ((bool, &str), usize)| {
            if count == 1 { symbol.to_owned() } else { format!("{symbol}{count}") }
        };
        counts.into_iter().map(part).collect()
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
