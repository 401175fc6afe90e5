//! Inputs that xtb reads as written, and that still disappoint.

super::family! {
    fix_in_dynamics, drifting_fixed_atoms, extreme_force_constant, missing_restart_file, known_trap,
}

use super::support::prelude::*;

/// The first line that fixes atoms.
fn first_fixing_line<'a>(cx: &Context<'a>) -> Option<Line<'a>> {
    if !cx.document.instructions().any(|node| matches!(node.name(), "$fix" | "$set")) {
        return None;
    }
    let first = |key| cx.list(("fix", key)).map(|(line, _)| line).next();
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
