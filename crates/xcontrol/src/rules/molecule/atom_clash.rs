use crate::geometry::Geometry;
use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "atom-clash",
    severity: Severity::Warning,
    summary: "A target that would push two atoms into each other.",
    details: "The limit is 65 % of a typical bond between atoms of those periods. Distances are in \
        Å, not nm, and angles in degrees, not radians. This rule needs a geometry.",
    bad: "# xcontrol: geometry=ethanol.xyz\n$constrain\n   angle: 1,2,3,1.9\n$end\n",
    good: "# xcontrol: geometry=ethanol.xyz\n$constrain\n   angle: 1,2,3,109\n$end\n",
    check: Check::Input(check),
};

const SHORTEST_BOND: f64 = 0.65;

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let Some(molecule) = cx.molecule() else { return Vec::new() };
    let describe = |(line, restraint, ends): (
        Line<'_>,
        crate::reading::value::Restraint,
        [f64; 2],
    )| {
        let atoms = restraint.atoms();
        let (first, last) = (*atoms.first()?, *atoms.last()?);
        let radius = |atom| Some(molecule.atom(atom)?.element.typical_radius());
        let limit = SHORTEST_BOND * (radius(first)? + radius(last)?);
        let (target, gap) = ends
            .into_iter()
            .filter_map(|end| Some((end, gap(molecule, atoms, end)?)))
            .find(|&(_, gap)| gap < limit)?;
        let message = format!(
            "{} would push {} and {} into each other: at {} they are {gap:.2} Å apart. Check the value and its unit.",
            cx.program(),
            molecule.label(first),
            molecule.label(last),
            quantity(number(target), restraint.shape.unit),
        );
        Some(Finding::new(cx.span(line, cx.value(line)), message))
    };
    cx.targets().filter_map(describe).collect()
}

/// How far apart the outer atoms are at `target`, with the bonds as they are now.
fn gap(molecule: &Geometry, atoms: &[i32], target: f64) -> Option<f64> {
    match *atoms {
        [_, _] => Some(target).filter(|&distance| distance > 0.0),
        [i, j, k] => {
            let (a, b) = (molecule.measure(&[i, j])?, molecule.measure(&[j, k])?);
            Some((a * a + b * b - 2.0 * a * b * libm::cos(target.to_radians())).max(0.0).sqrt())
        }
        _ => None,
    }
}
