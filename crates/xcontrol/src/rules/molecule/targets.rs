//! The values that restraints and scans drive atoms to.

use crate::reading::value::Restraint;
use crate::rules::support::prelude::*;

/// Each line with its restraint and the values that it aims at: one, or both ends of a scan.
pub(super) fn targets<'c, 'a>(
    cx: &'c Context<'a>,
) -> impl Iterator<Item = (Line<'a>, Restraint, [f64; 2])> + 'c {
    cx.values().filter_map(|(line, _, value)| {
        let (restraint, ends) = match value {
            Value::Restraint(restraint) => (*restraint, [restraint.target?; 2]),
            Value::Scan(scan) => (cx.reading.scanned(scan)?, [scan.start, scan.end]),
            _ => return None,
        };
        (!restraint.shape.has_bounds()
            && cx.read(line).verdict == Verdict::Applied
            && restraint.has_distinct_atoms())
        .then_some((line, restraint, ends))
    })
}
