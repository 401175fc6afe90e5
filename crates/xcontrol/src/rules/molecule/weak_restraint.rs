use std::collections::HashSet;

use crate::reading::LineReading;
use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "weak-restraint",
    severity: Severity::Info,
    summary: "A target far from the present value, under a force constant as soft as the default.",
    details: "The default of 0.05 Eh/bohr² is weaker than a bond. In ethanol, a C-C bond that is \
        restrained to 1.8 Å ends at 1.605 Å, and a C-C-O angle restrained to 130° at 115°. Far means \
        more than 0.1 Å or 10°; a dihedral is soft enough to follow. This rule needs a geometry, and \
        reports once for each file.",
    bad: "# xcontrol: geometry=ethanol.xyz\n$constrain\n   distance: 1,2,1.8\n$end\n",
    good: "# xcontrol: geometry=ethanol.xyz\n$constrain\n   force constant=1.0\n   distance: 1,2,1.8\n$end\n",
    check: Check::Input(check),
};

const STIFFNESS: crate::schema::Place = ("constrain", "force constant");
const SOFT: f64 = 0.05;

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let Some(molecule) = cx.molecule() else { return Vec::new() };
    let is_stiffness = |read: &&LineReading<'_>| {
        read.option
            .is_some_and(|row| row.key() == "force constant" || row.forwards_to == Some(STIFFNESS))
            && !matches!(read.value, Some(Value::Number(0.001..=SOFT)))
    };
    let stiffened: HashSet<_> =
        cx.reading.lines.iter().filter(is_stiffness).map(|read| read.block).collect();
    let is_soft = |line: Line<'_>| {
        !cx.reading.scope.has_unknown_lines && !stiffened.contains(&cx.read(line).block)
    };
    let first = cx.targets().filter(|&(line, ..)| is_soft(line)).find_map(|(line, restraint, ends)| {
        let (atoms, now) = (restraint.atoms(), molecule.measure(restraint.atoms())?);
        let is_far = |target: &f64| match atoms.len() {
            2 => (target - now).abs() > 0.1,
            3 => (target - now).abs() > 10.0,
            _ => false,
        };
        let target = ends.into_iter().find(is_far)?;
        let written = cx.reading.slot_for(line.number(), STIFFNESS);
        let message = format!(
            "{} is likely to end short of {}: {} is {} now, and a force constant of {} is soft. Set `force constant=1.0` under `$constrain`.",
            cx.program(),
            restraint.shape.measured(target),
            molecule.labels(atoms),
            restraint.shape.measured(now),
            written.and_then(|slot| slot.value.as_ref()).map_or(number(SOFT), Value::to_string),
        );
        let is_under_constrain = cx.read(line).group.is_some_and(|group| group.name() == "constrain");
        let edit = cx.insert_above(line, &format!("{}force constant=1.0", line.indent()));
        let fix = (is_under_constrain && written.is_none()).then(|| Fix::guess("Add `force constant=1.0`", [edit]));
        Some(Finding::new(line.content_span(), message).fix(fix))
    });
    first.into_iter().collect()
}
