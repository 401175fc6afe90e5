//! Inputs that xtb reads as written, and that still disappoint.

mod drifting_fixed_atoms;
mod extreme_force_constant;
mod fix_in_dynamics;
mod known_trap;
mod missing_restart_file;

use super::support::prelude::*;

/// In the order of the manual.
pub(super) static RULES: &[&RuleSpec] = &[
    &fix_in_dynamics::RULE,
    &drifting_fixed_atoms::RULE,
    &extreme_force_constant::RULE,
    &missing_restart_file::RULE,
    &known_trap::RULE,
];

/// The first sound line that fixes atoms. A faulty one has its own diagnostic to come first.
fn first_fixing_line<'a>(cx: &Context<'a>) -> Option<Line<'a>> {
    if !cx.document.instructions().any(|node| matches!(node.name(), "$fix" | "$set")) {
        return None;
    }
    let first = |key| {
        cx.list(("fix", key))
            .map(|(line, _)| line)
            .find(|&line| cx.read(line).verdict == Verdict::Applied)
    };
    [first("atoms"), first("elements")].into_iter().flatten().min_by_key(|line| line.number())
}

/// Whether the file sets up dynamics, as opposed to listing the defaults of every group.
fn is_dynamics(cx: &Context<'_>) -> bool {
    let has_group = |name: &str| cx.reading.slots.iter().any(|slot| slot.group.name() == name);
    let is_changed = |slot: &crate::reading::Slot<'_>| {
        slot.value.as_ref().is_some_and(|value| !value.is_default_of(slot.option))
    };
    let has_header = cx.document.instructions().any(|node| node.name() == "$md");
    (has_header && !has_group("opt"))
        || cx.reading.slots.iter().any(|slot| slot.group.name() == "md" && is_changed(slot))
}
