//! A value as the program holds it after reading.

use std::fmt;

use crate::geometry::{Element, Geometry};
use crate::schema::{OptionSpec, RestraintShape};
use crate::wording::number;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Boolean(bool),
    Number(f64),
    Text(&'a str),
    Numbers(Vec<f64>),
    Atoms(Atoms),
    Elements(Vec<Element>),
    Fragment(i32, Atoms),
    Pairs(Vec<(Subject, f64)>),
    Wall(Box<Wall>),
    Restraint(Restraint),
    Scan(Box<Scan>),
    /// Filled in by a shell, or left undefined by xtb.
    Unknown,
}

/// Inclusive ranges, which are never expanded.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Atoms {
    All,
    Ranges(Vec<(i32, i32)>),
    Selected(Box<Selection>),
}

/// A list of CREST's that only a molecule turns into atoms.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    pub ranges: Vec<(i32, i32)>,
    pub elements: Vec<Element>,
    pub has_heavy: bool,
    /// It means all the other atoms.
    pub is_inverted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Subject {
    Range(i32, i32),
    Element(Element),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Wall {
    /// `None` for `auto`.
    pub radii: Vec<Option<f64>>,
    pub atoms: Atoms,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Restraint {
    pub shape: &'static RestraintShape,
    pub(in crate::reading) integers: [i32; 4],
    pub(in crate::reading) count: u8,
    /// `None` for `auto`.
    pub target: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scan {
    /// The restraint that the same line defines.
    pub restraint: Option<Restraint>,
    /// The number of the scanned constraint.
    pub constraint: i32,
    pub start: f64,
    pub end: f64,
    pub steps: i32,
}

impl Value<'_> {
    pub fn is_default_of(&self, option: &OptionSpec) -> bool {
        match (self, option.default.parse::<f64>()) {
            // The table's defaults are rounded to five digits.
            (Self::Number(number), Ok(default)) => (number - default).abs() <= 1e-5 * default.abs(),
            _ => self.to_string() == option.default,
        }
    }

    /// The restraint that the line defines, alone or in front of a scan.
    pub fn restraint(&self) -> Option<Restraint> {
        match self {
            Self::Restraint(restraint) => Some(*restraint),
            Self::Scan(scan) => scan.restraint,
            _ => None,
        }
    }
}

impl Restraint {
    pub fn has_distinct_atoms(&self) -> bool {
        let atoms = self.atoms();
        atoms.iter().enumerate().all(|(index, atom)| !atoms[..index].contains(atom))
    }

    /// The integers in front of the target.
    pub fn integers(&self) -> &[i32] {
        &self.integers[..usize::from(self.count)]
    }

    /// The two, three or four atoms; none for a restraint on fragments.
    pub fn atoms(&self) -> &[i32] {
        if self.count < 2 { &[] } else { self.integers() }
    }
}

impl Atoms {
    /// Sorted, with ranges that touch joined.
    pub fn merged(ranges: Vec<(i32, i32)>) -> Self {
        Self::Ranges(Self::joined(ranges))
    }

    fn joined(mut ranges: Vec<(i32, i32)>) -> Vec<(i32, i32)> {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        ranges
    }

    /// How many atoms there are; `None` if that depends on the molecule.
    pub fn count(&self) -> Option<u64> {
        let Self::Ranges(ranges) = self else { return None };
        Some(ranges.iter().map(|&(first, last)| u64::from(last.abs_diff(first)) + 1).sum())
    }

    pub fn last(&self) -> Option<i32> {
        let Self::Ranges(ranges) = self else { return None };
        ranges.last().map(|&(_, last)| last)
    }

    /// False where only a molecule could tell, and there is none.
    pub fn has(&self, atom: i32, molecule: Option<&Geometry>) -> bool {
        match self {
            Self::All => true,
            Self::Ranges(ranges) => is_in(ranges, atom),
            Self::Selected(selection) => match molecule.and_then(|molecule| molecule.atom(atom)) {
                Some(known) => selection.has(atom, known.element),
                None => !selection.is_inverted && is_in(&selection.ranges, atom),
            },
        }
    }

    /// The atoms of `molecule` that are in the set.
    pub fn of(&self, molecule: &Geometry) -> Vec<i32> {
        let last = molecule.atom_count() as i32;
        match self {
            Self::All => (1..=last).collect(),
            Self::Ranges(ranges) => {
                ranges.iter().flat_map(|&(from, to)| from.max(1)..=to.min(last)).collect()
            }
            Self::Selected(selection) => (1..)
                .zip(&molecule.atoms)
                .filter(|(number, atom)| selection.has(*number, atom.element))
                .map(|(number, _)| number)
                .collect(),
        }
    }
}

fn is_in(sorted: &[(i32, i32)], atom: i32) -> bool {
    sorted
        .get(sorted.partition_point(|&(_, last)| last < atom))
        .is_some_and(|&(first, _)| first <= atom)
}

impl Selection {
    fn has(&self, number: i32, element: Element) -> bool {
        let is_named = is_in(&self.ranges, number)
            || self.elements.contains(&element)
            || (self.has_heavy && element.number > 1);
        is_named != self.is_inverted
    }

    pub fn add(&mut self, atoms: &Atoms) {
        match atoms {
            Atoms::All => self.ranges.push((1, i32::MAX)),
            Atoms::Ranges(ranges) => self.ranges.extend(ranges),
            Atoms::Selected(other) => {
                self.ranges.extend(&other.ranges);
                self.elements.extend(&other.elements);
                self.has_heavy |= other.has_heavy;
            }
        }
    }

    /// In the plainest form.
    pub fn finish(mut self) -> Atoms {
        self.ranges = Atoms::joined(self.ranges);
        self.elements.sort_unstable();
        self.elements.dedup();
        match self.ranges[..] {
            [(1, i32::MAX)] if self.is_inverted => Atoms::Ranges(Vec::new()),
            [(1, i32::MAX)] => Atoms::All,
            _ if self.elements.is_empty() && !self.has_heavy && !self.is_inverted => {
                Atoms::Ranges(self.ranges)
            }
            _ => Atoms::Selected(Box::new(self)),
        }
    }
}

fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}

fn range((first, last): (i32, i32)) -> String {
    if first == last { first.to_string() } else { format!("{first}-{last}") }
}

fn number_or_auto(value: Option<f64>) -> String {
    value.map_or_else(|| "auto".to_owned(), number)
}

impl fmt::Display for Atoms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All => f.write_str("all"),
            Self::Selected(selection) => {
                let names = selection.elements.iter().map(|element| element.symbol);
                let names = names.chain(selection.has_heavy.then_some("heavy")).map(str::to_owned);
                let items = joined(selection.ranges.iter().copied().map(range).chain(names));
                write!(f, "{}{items}", if selection.is_inverted { "all but " } else { "" })
            }
            Self::Ranges(ranges) => f.write_str(&joined(ranges.iter().copied().map(range))),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Range(first, last) => f.write_str(&range((first, last))),
            Self::Element(element) => f.write_str(element.symbol),
        }
    }
}

impl fmt::Display for Restraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.integers().iter().try_for_each(|integer| write!(f, "{integer},"))?;
        f.write_str(&number_or_auto(self.target))
    }
}

/// In the notation of an input file.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => write!(f, "{value}"),
            Self::Number(value) => f.write_str(&number(*value)),
            Self::Text(text) => f.write_str(text),
            Self::Numbers(values) => f.write_str(&joined(values.iter().copied().map(number))),
            Self::Atoms(atoms) | Self::Fragment(_, atoms) => write!(f, "{atoms}"),
            Self::Elements(elements) => f.write_str(&joined(elements.iter().map(|e| e.symbol))),
            Self::Pairs(pairs) => {
                f.write_str(&joined(pairs.iter().map(|(of, x)| format!("{of},{}", number(*x)))))
            }
            Self::Wall(wall) => {
                write!(
                    f,
                    "{},{}",
                    joined(wall.radii.iter().copied().map(number_or_auto)),
                    wall.atoms
                )
            }
            Self::Restraint(restraint) => write!(f, "{restraint}"),
            Self::Scan(scan) => {
                scan.restraint.iter().try_for_each(|restraint| write!(f, "{restraint}; "))?;
                write!(f, "{},{},{}", number(scan.start), number(scan.end), scan.steps)
            }
            Self::Unknown => f.write_str("?"),
        }
    }
}
