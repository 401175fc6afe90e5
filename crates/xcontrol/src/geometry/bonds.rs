//! Which atoms are near each other, in time that grows with their number alone.

use std::collections::HashMap;

use super::{Geometry, distance};

/// Two atoms are bonded up to this multiple of their covalent radii.
const TOLERANCE: f64 = 1.25;
const LONGEST_BOND: f64 = 3.7;
/// No real structure has so many atoms in one cell, so the rest of a heap is not looked at.
const FULLEST_CELL: usize = 64;

impl Geometry {
    /// Each pair of atoms less than `reach` Å apart, counted from 0 and ordered by the later one.
    pub(crate) fn pairs_within(&self, reach: f64, mut visit: impl FnMut(usize, usize, f64)) {
        let mut cells: HashMap<[i64; 3], Vec<usize>> = HashMap::new();
        for (index, atom) in self.atoms.iter().enumerate().filter(|_| self.is_cartesian) {
            // With cells twice as wide as the reach, eight of them hold all that is near.
            let cell = |shift: [f64; 3]| {
                [0, 1, 2].map(|axis| {
                    ((atom.position[axis] + shift[axis]) / (2.0 * reach)).floor() as i64
                })
            };
            let low = cell([-reach; 3]);
            let near = (0..8).map(|corner| [0, 1, 2].map(|axis| low[axis] + (corner >> axis & 1)));
            for &other in near.filter_map(|cell| cells.get(&cell)).flatten() {
                let gap = distance(self.atoms[other].position, atom.position);
                if gap < reach {
                    visit(other, index, gap);
                }
            }
            let own = cells.entry(cell([0.0; 3])).or_default();
            own.extend((own.len() < FULLEST_CELL).then_some(index));
        }
    }

    /// The length up to which the atoms with these indices are bonded.
    pub(crate) fn bond_limit(&self, one: usize, other: usize) -> f64 {
        TOLERANCE
            * (self.atoms[one].element.covalent_radius()
                + self.atoms[other].element.covalent_radius())
    }

    /// Whether the two have the same elements in the same order, with the same bonds.
    pub(crate) fn is_same_molecule(&self, other: &Self) -> bool {
        let bonds = |molecule: &Self| {
            let mut bonds = Vec::new();
            molecule.pairs_within(LONGEST_BOND, |one, two, gap| {
                bonds.extend((gap < molecule.bond_limit(one, two)).then_some((one, two)))
            });
            bonds.sort_unstable();
            bonds
        };
        let [own, others] =
            [self, other].map(|molecule| molecule.atoms.iter().map(|atom| atom.element));
        own.eq(others) && (!self.is_cartesian || !other.is_cartesian || bonds(self) == bonds(other))
    }
}
