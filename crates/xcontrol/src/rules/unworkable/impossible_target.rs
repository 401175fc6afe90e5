use crate::reading::value::Restraint;
use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "impossible-target",
    severity: Severity::Warning,
    summary: "A restraint or scan with values that its coordinate cannot take.",
    details: "A dihedral wraps around, but a bond angle must lie between 0° and 180°: xtb tears the \
        molecule apart to get further. Degrees for a distance, or Å for an angle, mostly mean that \
        the scan has the number of another restraint. A scan with equal ends repeats one frame.",
    bad: "$constrain\n   angle: 1,2,3,250\n$end\n",
    good: "$constrain\n   angle: 1,2,3,110\n$end\n",
    check: Check::Input(check),
};

/// A distance from here on, in Å, is taken for degrees.
const FARTHEST: f64 = 60.0;
/// A positive angle up to here, in degrees, is taken for Å or radians.
const NARROWEST: f64 = 7.0;

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.targets().filter_map(|(line, restraint, ends)| describe(cx, line, restraint, ends)).collect()
}

fn describe(
    cx: &Context<'_>,
    line: Line<'_>,
    restraint: Restraint,
    ends: [f64; 2],
) -> Option<Finding> {
    let is_scan = matches!(cx.read(line).value, Some(Value::Scan(_)));
    let (least, most) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
    let shown = |value| quantity(number(value), restraint.shape.unit);
    let is_by_number = is_scan && cx.read(line).value.as_ref()?.restraint().is_none();
    let advice = if is_by_number {
        "Check the number of the restraint"
    } else {
        "Check the value and its unit"
    };
    let (reason, severity) = match restraint.atoms().len() {
        _ if is_scan && least == most => (
            format!(
                "writes one frame again and again: the scan starts and ends at {}. Change one end",
                shown(most)
            ),
            Severity::Warning,
        ),
        2 if most >= FARTHEST || (is_scan && least <= 0.0) => {
            let end = if most >= FARTHEST { most } else { least };
            (format!("cannot bring this distance to {}. {advice}", shown(end)), Severity::Warning)
        }
        3 if most > 180.0 || least < 0.0 => {
            let end = if most > 180.0 { most } else { least };
            (
                format!(
                    "tears the molecule to get to {}: a bond angle does not wrap. Stay between 0° and 180°",
                    shown(end)
                ),
                Severity::Warning,
            )
        }
        // With a molecule this is a clash of atoms.
        3 if least <= NARROWEST && cx.molecule().is_none() => (
            format!("folds two bonds onto each other at {}. {advice}", shown(least)),
            Severity::Warning,
        ),
        4 if is_by_number && least > 0.0 && most <= NARROWEST => (
            format!(
                "turns a dihedral only from {} to {}. {advice}",
                shown(ends[0]),
                shown(ends[1])
            ),
            Severity::Info,
        ),
        _ => return None,
    };
    Some(
        Finding::new(cx.span(line, cx.value(line)), format!("{} {reason}.", cx.program()))
            .severity(severity),
    )
}
