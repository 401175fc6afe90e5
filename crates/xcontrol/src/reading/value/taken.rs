//! A value as xtb holds it after reading.

use std::fmt;

use crate::geometry::Element;
use crate::schema::RestraintShape;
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
    pub(super) integers: [i32; 4],
    pub(super) count: u8,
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
    pub fn merged(mut ranges: Vec<(i32, i32)>) -> Self {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self::Ranges(ranges)
    }

    /// How many atoms there are; `None` for all of them.
    pub fn count(&self) -> Option<u64> {
        let Self::Ranges(ranges) = self else { return None };
        Some(ranges.iter().map(|&(first, last)| u64::from(last.abs_diff(first)) + 1).sum())
    }

    pub fn last(&self) -> Option<i32> {
        let Self::Ranges(ranges) = self else { return None };
        ranges.last().map(|&(_, last)| last)
    }

    /// The atoms from 1 to `last` that are in the set.
    pub fn up_to(&self, last: i32) -> impl Iterator<Item = i32> {
        let ranges = match self {
            Self::All => vec![(1, last)],
            Self::Ranges(ranges) => ranges.clone(),
        };
        ranges.into_iter().flat_map(move |(from, to)| from.max(1)..=to.min(last))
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
