//! Settings that xtb reads and then does not use as written.

use crate::reading::value::Value;
use crate::reading::{Fault, Reading, Stop, Verdict};
use crate::schema::{Effect, InstructionSpec, Solvent, Version};

pub(super) fn check(reading: &mut Reading<'_>) {
    for line in 0..reading.lines.len() {
        let is_special = reading.lines[line]
            .option
            .is_some_and(|row| row.effect != Effect::Normal || row.forwards_to.is_some());
        if is_special && reading.lines[line].verdict == Verdict::Applied {
            check_effect(reading, line);
        }
    }
    check_solvent(reading);
}

fn check_effect(reading: &mut Reading<'_>, line: usize) {
    let (Some((group, option)), Some(value)) =
        (reading.destination(line), &reading.lines[line].value)
    else {
        return;
    };
    let is_changed = *value != Value::Unknown && !value.is_default_of(option);
    let verdict = match option.effect {
        Effect::None if is_changed => Verdict::Ignored,
        Effect::Needs(key) if is_changed && changed_on(reading, group, key).is_none() => {
            Verdict::Ignored
        }
        Effect::NotWith(word) if *value == Value::Text(word) => Verdict::Ignored,
        Effect::AlwaysOn if *value == Value::Boolean(false) => Verdict::Misread,
        Effect::CrashesWithout(key)
            if changed_on(reading, group, key).is_none_or(|other| other > line) =>
        {
            Verdict::Fatal
        }
        _ => return,
    };
    reading.lines[line].verdict = verdict;
    reading.blame(line, Fault::NoEffect);
    let in_effect = match option.effect {
        Effect::NotWith(_) => None,
        Effect::AlwaysOn => Some(Value::Boolean(true)),
        _ => return,
    };
    if let Some(slot) = reading.slots.iter_mut().find(|slot| slot.line == line) {
        slot.value = in_effect;
    }
}

/// The line that sets `key` of `group` to something other than its default.
fn changed_on(reading: &Reading<'_>, group: &InstructionSpec, key: &str) -> Option<usize> {
    let slot = reading
        .slots
        .iter()
        .find(|slot| slot.group.name == group.name && slot.option.key == key)?;
    // A bad value has a diagnostic of its own, and may have been meant as a change.
    slot.value.as_ref().is_none_or(|value| !value.is_default_of(slot.option)).then_some(slot.line)
}

fn check_solvent(reading: &mut Reading<'_>) {
    let Some((line, &Value::Text(name))) = reading.setting(("gbsa", "solvent")) else { return };
    let is_set = |place, wanted: Value<'_>| {
        reading.setting(place).filter(|(_, value)| **value == wanted).map(|(line, _)| line)
    };
    let takes_permittivity = is_set(("gbsa", "cosmo"), Value::Boolean(true)).is_some()
        && reading.dialect().has(Version::V6_6);
    if takes_permittivity && name.parse::<f64>().is_ok() {
        reading.faults.retain(|(at, fault)| *at != line || !matches!(fault, Fault::Value(_)));
        (reading.lines[line].verdict, reading.lines[line].stop) = (Verdict::Applied, None);
        return;
    }
    let is_gfn1 = is_set(("gfn", "method"), Value::Number(1.0)).is_some();
    let lacks_still =
        Solvent::named(name).is_some_and(|(solvent, _)| !solvent.has_still_kernel(is_gfn1));
    if let Some(kernel_line) =
        is_set(("gbsa", "kernel"), Value::Text("still")).filter(|_| lacks_still)
    {
        reading.fail(line, Stop::StopsLater);
        reading.blame(line, Fault::SolventKernel { kernel_line });
    }
}
