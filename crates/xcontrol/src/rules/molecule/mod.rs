//! Lines that xtb reads correctly, but that do not fit the molecule or the files around.

mod targets;

super::family! {
    not_in_molecule, impossible_spin, atoms_outside_wall, atom_clash, weak_restraint,
    invalid_geometry, missing_file, unreadable_file, reference_mismatch,
}

use super::support::prelude::*;
use crate::schema::SideFile;

/// Each line that names a file for xtb to read.
fn side_files<'c, 'a>(
    cx: &'c Context<'a>,
) -> impl Iterator<Item = (Line<'a>, SideFile, &'a str)> + 'c {
    cx.reading.slots.iter().filter_map(|slot| {
        let line = cx.document.line_at(slot.line);
        let Some(Value::Text(name)) = slot.value else { return None };
        Some((line, slot.option.side_file?, name))
            .filter(|_| cx.read(line).verdict == Verdict::Applied)
    })
}
