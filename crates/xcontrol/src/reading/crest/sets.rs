//! What CREST does at the end of a block, when it has all its atoms and settings.

use std::ops::Range;

use crate::reading::value::{Atoms, Selection, Value};
use crate::reading::{Fault, Reading, Stop, Verdict};
use crate::schema::{InstructionSpec, Joiner};

#[derive(Default)]
pub(super) struct Sets {
    restraints: Restraints,
    /// The lines of the open block that add to its set of atoms.
    pub open: Vec<usize>,
    /// The lines of the last `$fix` that has a list.
    frozen: Vec<usize>,
}

/// The state of CREST's array of restraints and walls.
#[derive(Clone, Copy, Default)]
enum Restraints {
    #[default]
    Unallocated,
    /// By a set without a pair, on this line. CREST will try to allocate it again.
    AllocatedEmpty(usize),
    InUse,
}

impl Sets {
    pub fn close(
        &mut self,
        reading: &mut Reading<'_>,
        group: &InstructionSpec,
        lines: Range<usize>,
    ) {
        let set = std::mem::take(&mut self.open);
        let is_restraint = |line: usize| {
            matches!(reading.lines[line].value, Some(Value::Restraint(_) | Value::Wall(_)))
        };
        if lines.clone().any(is_restraint) {
            self.add_restraint(reading);
        }
        match group.name() {
            "constrain" if !set.is_empty() => self.pair_up(reading, &set),
            "constrain" | "wall" => check_company(reading, lines.clone()),
            "fix" if !set.is_empty() => self.freeze(reading, set),
            _ => {}
        }
    }

    pub fn finish(self, reading: &mut Reading<'_>) {
        let Some((&line, atoms)) = self.frozen.last().zip(union(reading, &self.frozen)) else {
            return;
        };
        let is_all = |molecule| atoms.of(molecule).len() == molecule.atom_count();
        if atoms == Atoms::All || reading.scope.molecule.is_some_and(is_all) {
            reading.fail(line, Stop::StopsLater);
            reading.blame(line, Fault::AllFrozen);
        }
    }

    fn add_restraint(&mut self, reading: &mut Reading<'_>) {
        if let Restraints::AllocatedEmpty(line) = self.restraints {
            reading.fail(line, Stop::Stops);
            for (_, fault) in reading.faults.iter_mut().filter(|(at, _)| *at == line) {
                if let Fault::Value(fault) = fault {
                    fault.stop = Some(Stop::Stops);
                }
            }
        }
        self.restraints = Restraints::InUse;
    }

    fn pair_up(&mut self, reading: &mut Reading<'_>, set: &[usize]) {
        let is_first = matches!(self.restraints, Restraints::Unallocated);
        self.add_restraint(reading);
        // A walk through the molecule is spent only where the answer may stop the job.
        let molecule = reading.scope.molecule.filter(|_| is_first);
        let count = |atoms: Atoms| {
            molecule.map_or(atoms.count(), |molecule| Some(atoms.of(molecule).len() as u64))
        };
        if union(reading, set).and_then(count).is_none_or(|count| count > 1) {
            return;
        }
        let faulty =
            set.iter().copied().find(|&line| reading.lines[line].verdict != Verdict::Applied);
        if faulty.is_none() {
            reading.ignore(set[0], Fault::NoPair);
        }
        if is_first {
            self.restraints = Restraints::AllocatedEmpty(faulty.unwrap_or(set[0]));
        }
    }

    fn freeze(&mut self, reading: &mut Reading<'_>, set: Vec<usize>) {
        let (by, agrees) = (set[0], union(reading, &set) == union(reading, &self.frozen));
        for line in std::mem::replace(&mut self.frozen, set) {
            if reading.lines[line].value.take().is_some() && reading.lines[line].stop.is_none() {
                let fault = if agrees {
                    Fault::Duplicate { winner: by, agrees }
                } else {
                    Fault::Replaced { by }
                };
                reading.ignore(line, fault);
            }
        }
    }
}

/// All atoms of these lines, unless some are not known.
fn union(reading: &Reading<'_>, lines: &[usize]) -> Option<Atoms> {
    let mut selection = Selection::default();
    for &line in lines {
        match &reading.lines[line].value {
            Some(Value::Atoms(atoms)) => selection.add(atoms),
            Some(Value::Elements(elements)) => selection.elements.extend(elements),
            Some(_) => return None,
            None => {}
        }
    }
    (!reading.scope.has_unknown_lines).then(|| selection.finish())
}

/// Reports the settings of a block in which nothing is, or is meant to be, a restraint or wall.
fn check_company(reading: &mut Reading<'_>, lines: Range<usize>) {
    let is_setting =
        |line: usize| reading.lines[line].option.is_some_and(|row| row.joiner != Joiner::Colon);
    let is_other = |line: usize| {
        let read = &reading.lines[line];
        read.verdict != Verdict::Inert
            && !is_setting(line)
            && (read.option.is_some() || read.verdict != Verdict::Applied)
    };
    if reading.scope.has_unknown_lines || lines.clone().any(is_other) {
        return;
    }
    let idle: Vec<_> = lines
        .filter(|&line| is_setting(line) && reading.lines[line].verdict == Verdict::Applied)
        .collect();
    idle.into_iter().for_each(|line| reading.ignore(line, Fault::AloneInBlock));
}
