//! Single settings, and which of several lines gets to decide one.

use crate::reading::value::Parsed;
use crate::reading::{Fault, Notice, Reading, Slot, Verdict};
use crate::schema::{Effect, Joiner, OptionSpec, Place, Repeat, Shape};

/// Where the three numbers of `$set metadyn` go.
pub(crate) const BIAS_PLACES: [Place; 3] =
    [("metadyn", "kpush"), ("metadyn", "alp"), ("metadyn", "save")];

impl<'a> Reading<'a> {
    /// Whether the option of this line is one that the second pass takes.
    pub(super) fn is_list(&self, line: usize) -> bool {
        self.destination(line).is_some_and(|(_, option)| option.joiner == Joiner::Colon)
    }

    /// Lets xtb have the value `text` for the option of `line`.
    pub(super) fn take(&mut self, line: usize, text: &'a str) {
        let (Some(written), Some(spec)) = (self.lines[line].option, self.value_spec(line)) else {
            return;
        };
        let Some((group, option)) = self.destination(line) else { return };
        if written.effect == Effect::Removed {
            self.notice(line, Notice::Rejected);
            return self.ignore(line, Fault::NoEffect);
        }
        if written.draws_warning {
            let is_legacy = written.joiner == Joiner::Space;
            let unknown = || Notice::UnknownKey(written.key().to_owned());
            self.notice(line, if is_legacy { unknown() } else { Notice::Rejected });
        }
        if written.replacement.is_some() && written.since.is_some() {
            self.blame(line, Fault::Outdated);
        }
        let parsed = self.scope.read(spec, text);
        if option.repeat != Repeat::Accumulates {
            return self.contest(
                Slot { group, option, line, value: None, is_locked: true, block: 0 },
                text,
                parsed,
            );
        }
        let is_bias = option.shape == Shape::Bias && parsed.value.is_some();
        self.record(line, text, parsed);
        if is_bias {
            self.take_bias(line, text);
        }
    }

    fn take_bias(&mut self, line: usize, text: &'a str) {
        self.blame(line, Fault::Outdated);
        let whole = self.lines[line].value.clone();
        for (place, item) in BIAS_PLACES.into_iter().zip(text.split_ascii_whitespace()) {
            if let Some((group, option)) = self.document.schema().resolve(place) {
                let parsed = self.scope.read(option, item);
                self.contest(
                    Slot { group, option, line, value: None, is_locked: true, block: 0 },
                    item,
                    parsed,
                );
            }
        }
        self.lines[line].value = whole;
    }

    fn slot_index(&self, option: &OptionSpec) -> Option<usize> {
        self.slots.iter().rposition(|slot| std::ptr::eq(slot.option, option))
    }

    /// Gives the setting to `claim`, unless an earlier line holds it.
    fn contest(&mut self, mut claim: Slot<'a>, text: &'a str, parsed: Parsed<'a>) {
        let (line, option) = (claim.line, claim.option);
        let is_last_wins = option.repeat == Repeat::LastWins;
        let holder = |option: &OptionSpec| {
            let slot = &self.slots[self.slot_index(option)?];
            (slot.is_locked && !is_last_wins).then_some(slot)
        };
        let rival = option.shares_lock_with.and_then(|key| claim.group.option(key));
        if let Some(winner) = holder(option).or_else(|| holder(rival?)) {
            let fault = self.loss_to(
                winner.line,
                line,
                winner.value == parsed.value && parsed.value.is_some(),
            );
            // xtb still parses most values before it looks at the lock.
            if !matches!(option.shape, Shape::Layered(_)) {
                let is_printed = |notice: &Notice| {
                    let is_scalar = option.shape != Shape::Temperatures && option.words.is_empty();
                    is_scalar && matches!(notice, Notice::Unreadable(_))
                };
                let printed = parsed.notices.into_iter().filter(is_printed);
                self.notices.extend(printed.map(|notice| (line, notice)));
            }
            return self.ignore(line, fault);
        }
        claim.value.clone_from(&parsed.value);
        self.record(line, text, parsed);
        let keeps_slot_free = is_last_wins || option.repeat == Repeat::FirstValidWins;
        if claim.value.is_none() && keeps_slot_free {
            return;
        }
        if let Some((group, also)) =
            option.also_sets.and_then(|place| self.document.schema().resolve(place))
            && (claim.value.is_some() || option.also_locks)
        {
            self.store(Slot { group, option: also, is_locked: option.also_locks, ..claim.clone() });
        }
        self.store(claim);
    }

    fn store(&mut self, mut slot: Slot<'a>) {
        let Some(index) = self.slot_index(slot.option) else {
            return self.slots.push(slot);
        };
        let earlier = &self.slots[index];
        slot.is_locked |= earlier.is_locked;
        if slot.value.is_none() {
            self.slots[index].is_locked = slot.is_locked;
            return;
        }
        let (loser, agrees) = (earlier.line, earlier.value == slot.value);
        let was_written =
            self.destination(loser).is_some_and(|(_, option)| std::ptr::eq(option, slot.option));
        if was_written && earlier.value.is_some() {
            let fault = self.loss_to(slot.line, loser, agrees);
            if !agrees || matches!(fault, Fault::Duplicate { .. }) {
                self.lines[loser].value = None;
                self.lines[loser].verdict = Verdict::Ignored;
                self.blame(loser, fault);
            }
        }
        self.slots[index] = slot;
    }

    fn loss_to(&self, winner: usize, loser: usize, agrees: bool) -> Fault<'a> {
        let option = |line| self.destination(line).map(|(_, option)| std::ptr::from_ref(option));
        let is_bias =
            |line: usize| self.lines[line].option.is_some_and(|row| row.shape == Shape::Bias);
        let is_same_option = option(winner) == option(loser) || is_bias(winner) || is_bias(loser);
        let overrides = self.destination(winner).is_some_and(|(_, option)| option.also_locks);
        if is_same_option || overrides {
            Fault::Duplicate { winner, agrees }
        } else {
            Fault::Displaced { by: winner }
        }
    }
}
