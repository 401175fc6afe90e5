//! The atoms of the RMSD. CREST finds them by a search for text in the stored copy.

use std::collections::BTreeSet;

use super::copy::{Cause, Stored};
use super::{layout, lists};
use crate::model::Line;
use crate::reading::value::{Atoms, Parsed, ReadValue, Scope, Selection, Value};
use crate::reading::{Fault, Reading, RmsdFault, Verdict};
use crate::schema::{InstructionSpec, OptionSpec, STORED_WIDTH};

/// A stored line that sets the atoms.
struct Hit<'s, 'a> {
    stored: &'s Stored<'a>,
    list: &'a str,
    is_inverted: bool,
}

struct Search<'r, 'a> {
    reading: &'r mut Reading<'a>,
    scope: Scope<'a>,
    row: (&'a InstructionSpec, &'a OptionSpec),
    /// Whether nothing else reads the lists. Otherwise xtb does, for the bias.
    is_final: bool,
}

/// In CREST 3 the search decides which atoms the bias acts on.
pub(super) fn decide<'a>(reading: &mut Reading<'a>, stored: &[Stored<'a>]) {
    run(reading, stored, lists::atoms, true);
}

/// In CREST 2 it decides how many atoms the height of the bias is meant for.
pub(super) fn count<'a>(reading: &mut Reading<'a>, stored: &[Stored<'a>]) {
    run(reading, stored, lists::picked, false);
}

fn run<'a>(
    reading: &mut Reading<'a>,
    stored: &[Stored<'a>],
    read_value: ReadValue,
    is_final: bool,
) {
    if let Some(row) = reading.document.schema().resolve(("metadyn", "atoms")) {
        let scope = Scope { read_value, ..reading.scope };
        Search { reading, scope, row, is_final }.judge(&hits(stored));
    }
}

/// Whether the text holds `atomlist-`, if it holds that or `atomlist+`.
fn atomlist(lower_case: &str) -> Option<bool> {
    lower_case
        .contains("atomlist-")
        .then_some(true)
        .or(lower_case.contains("atomlist+").then_some(false))
}

fn hits<'s, 'a>(stored: &'s [Stored<'a>]) -> Vec<Hit<'s, 'a>> {
    let mut hits: Vec<Hit<'s, 'a>> = Vec::new();
    let mut add = |stored: &'s Stored<'a>, is_inverted| {
        // Without a blank in the line, the list before it is read again.
        let stale = hits.last().map_or("", |hit| hit.list);
        let list = stored
            .text
            .split_once([' ', '\t'])
            .map_or(stale, |(_, list)| list.trim_start_matches(' '));
        hits.push(Hit { stored, list, is_inverted });
    };
    for (index, line) in stored.iter().enumerate() {
        let text = line.text.to_ascii_lowercase();
        if let Some(is_inverted) = atomlist(&text) {
            add(line, is_inverted);
        }
        if text.contains("$metadyn") {
            let body = stored[index + 1..].iter().take_while(|line| !line.text.contains('$'));
            body.filter(|line| line.text.contains("atoms:")).for_each(|line| add(line, false));
        }
    }
    hits
}

impl<'a> Search<'_, 'a> {
    /// The list that the author meant `line` to give, and whether it is inverted.
    fn meant_by(&self, line: Line<'a>) -> Option<(&'a str, bool)> {
        let content = line.content();
        let after = |key: usize| content[key..].trim_start_matches([' ', '\t', ':', '=']);
        if let Some(is_inverted) =
            content.get(..9).and_then(|start| atomlist(&start.to_ascii_lowercase()))
        {
            return Some((after(9), is_inverted));
        }
        let read = &self.reading.lines[line.number()];
        let key =
            read.option.map(OptionSpec::key).filter(|key| matches!(*key, "atoms" | "elements"))?;
        let is_under_metadyn = std::ptr::eq(read.group?, self.row.0);
        (is_under_metadyn && content.is_char_boundary(key.len())).then(|| (after(key.len()), false))
    }

    /// The value is there even if the list names no atom.
    fn read(&self, list: &'a str, is_inverted: bool) -> Parsed<'a> {
        let mut parsed = self.scope.read(self.row.1, list);
        let mut selection = Selection { is_inverted, ..Selection::default() };
        match &parsed.value {
            Some(Value::Atoms(atoms)) => selection.add(atoms),
            Some(_) => return parsed,
            None => {}
        }
        parsed.value = Some(Value::Atoms(selection.finish()));
        parsed
    }

    fn atoms(&self, (list, is_inverted): (&'a str, bool)) -> Option<Atoms> {
        match self.read(list, is_inverted).value? {
            Value::Atoms(atoms) => Some(atoms),
            _ => None,
        }
    }

    fn is_same(&self, one: &Atoms, other: &Atoms) -> bool {
        one == other
            || self.scope.molecule.is_some_and(|molecule| one.of(molecule) == other.of(molecule))
    }

    fn judge(&mut self, hits: &[Hit<'_, 'a>]) {
        let lines = self.reading.document.lines();
        let meant: Vec<_> =
            lines.filter_map(|line| Some((line.number(), self.meant_by(line)?))).collect();
        let found: BTreeSet<_> = hits.iter().map(|hit| hit.stored.line).collect();
        let winner = hits.last();
        let taken = winner.and_then(|hit| self.atoms((hit.list, hit.is_inverted)));
        self.reading.rmsd_atoms.clone_from(&taken);
        self.reading.rmsd_line = winner.map(|hit| hit.stored.line);

        let mut thief = None;
        if let Some(hit) = winner {
            match meant.iter().find(|(line, _)| *line == hit.stored.line) {
                Some(&(line, list)) => self.judge_winner(line, list, taken),
                None => {
                    let wanted =
                        meant.last().map_or(Some(Atoms::All), |&(_, list)| self.atoms(list));
                    let Some((taken, _)) =
                        taken.zip(wanted).filter(|(taken, wanted)| !self.is_same(taken, wanted))
                    else {
                        return self.check_stops(hits);
                    };
                    thief = Some(self.blame_thief(hit, taken));
                }
            }
        }
        let by = winner.map(|hit| hit.stored.line);
        for &(line, list) in meant.iter().filter(|&&(line, _)| Some(line) != by) {
            let fault = match by.filter(|_| found.contains(&line)) {
                Some(winner) if self.atoms(list) == self.reading.rmsd_atoms => {
                    Fault::Duplicate { winner, agrees: true }
                }
                Some(by) => Fault::Replaced { by },
                None if by.is_none() && self.atoms(list) == Some(Atoms::All) => continue,
                None => Fault::Rmsd(RmsdFault::Unseen),
            };
            self.judge_loser(line, fault, thief);
        }
        self.check_stops(hits);
    }

    fn judge_winner(&mut self, number: usize, list: (&'a str, bool), taken: Option<Atoms>) {
        if self.is_final || self.reading.lines[number].option.is_none() {
            self.adopt(number, list);
        }
        let Some((taken, meant)) = taken.zip(self.atoms(list)) else { return };
        let is_same = self.is_same(&taken, &meant);
        let (line, read) = (self.reading.document.line_at(number), &mut self.reading.lines[number]);
        read.heeds_spaces |=
            !is_same || line.comment().is_some() || read.verdict != Verdict::Applied;
        if is_same || (!self.is_final && read.verdict != Verdict::Applied) {
            return;
        }
        read.verdict = read.verdict.max(Verdict::Misread);
        if self.is_final {
            read.value = Some(Value::Atoms(taken.clone()));
            self.reading
                .faults
                .retain(|(at, fault)| *at != number || !matches!(fault, Fault::Value(_)));
        }
        let is_cut = line.content_span().end - line.span().start > STORED_WIDTH;
        self.reading.blame(
            number,
            if is_cut { Fault::LineTooLong } else { Fault::Rmsd(RmsdFault::Garbled(taken)) },
        );
    }

    /// Whatever became of the line so far, it works as the list. So may a header that was skipped.
    fn adopt(&mut self, number: usize, (list, is_inverted): (&'a str, bool)) {
        let parsed = self.read(list, is_inverted);
        let reading = &mut *self.reading;
        let read = &mut reading.lines[number];
        if read.stop.is_some() {
            return;
        }
        let cause = read.cause.take();
        (read.group, read.option) = (Some(self.row.0), Some(self.row.1));
        (read.verdict, read.is_muted) = (Verdict::Inert, false);
        read.heeds_spaces |= !reading.document.line_at(number).content().starts_with("atoms");
        let is_spared = |&header: &usize| {
            reading.lines[header].stop.is_none()
                && reading.lines.iter().all(|line| line.cause != Some(header))
        };
        let header = cause.filter(is_spared).filter(|_| self.is_final);
        reading.pardon(|line| line == number || Some(line) == header);
        header.into_iter().for_each(|header| reading.lines[header].verdict = Verdict::Applied);
        let scope = std::mem::replace(&mut reading.scope, self.scope);
        reading.record(number, list, parsed);
        reading.scope = scope;
    }

    /// Returns the line that is to blame.
    fn blame_thief(&mut self, hit: &Hit<'_, 'a>, taken: Atoms) -> usize {
        let line = hit.stored.line;
        let is_comment = self.reading.document.line_at(line).is_inert();
        if let Some((cause, blamed)) = hit.stored.leak.filter(|_| !is_comment) {
            let is_told = |(_, fault): &(usize, Fault<'_>)| matches!(fault, Fault::Layout(_));
            if !self.reading.faults.iter().any(is_told) {
                layout::blame_leak(self.reading, hit.stored, &mut Vec::new());
            }
            return if cause == Cause::Top { line } else { blamed };
        }
        let read = &mut self.reading.lines[line];
        (read.verdict, read.heeds_spaces) = (read.verdict.max(Verdict::Misread), true);
        self.reading.faults.push((line, Fault::Rmsd(RmsdFault::Mistaken(taken))));
        line
    }

    fn judge_loser(&mut self, line: usize, fault: Fault<'a>, thief: Option<usize>) {
        let read = &mut self.reading.lines[line];
        let is_sound = read.verdict == Verdict::Applied;
        read.heeds_spaces = true;
        if self.is_final {
            read.value = None;
        }
        if is_sound {
            let is_harmless = matches!(fault, Fault::Duplicate { .. });
            read.verdict =
                if self.is_final || is_harmless { Verdict::Ignored } else { Verdict::Misread };
            read.cause = thief;
        }
        if is_sound && thief.is_none() {
            self.reading.blame(line, fault);
        }
    }

    /// CREST reads every list that it finds, not only the last.
    fn check_stops(&mut self, hits: &[Hit<'_, 'a>]) {
        for hit in hits {
            let (line, stop) = (hit.stored.line, self.read(hit.list, false).stop);
            let read = &mut self.reading.lines[line];
            read.heeds_spaces |= hit.list.is_empty() || hits.len() > 1;
            let Some(stop) = stop.filter(|&stop| Some(stop) > read.stop) else { continue };
            if read.verdict <= Verdict::Applied {
                self.reading
                    .faults
                    .push((line, Fault::Rmsd(RmsdFault::Garbled(Atoms::Ranges(Vec::new())))));
            }
            self.reading.fail(line, stop);
        }
    }
}
