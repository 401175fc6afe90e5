//! CREST's reader, in its three steps: it stores a [`copy`] of the file, reads the [`blocks`] or
//! has xtb read the copy, and searches the copy for the [`rmsd`] atoms.

mod blocks;
mod copy;
mod layout;
mod lists;
mod rmsd;
mod sets;
mod values;

pub(crate) use copy::{Cause, LONGEST_RECORD, StoredCopy, is_overlong};
pub(super) use values::read_value;

use super::{Reading, Stop};

pub(super) fn read(reading: &mut Reading<'_>) {
    blocks::read(reading);
    let stored = layout::store(reading, Stop::Stops);
    rmsd::decide(reading, &stored);
}

pub(super) fn hand_to_xtb(reading: &mut Reading<'_>) {
    super::xtb::read(reading);
    // CREST 2.12 may also get away with the loss of the last lines.
    let stored = layout::store(reading, Stop::MayCrash);
    layout::check_for_xtb(reading, &stored);
    rmsd::count(reading, &stored);
}
