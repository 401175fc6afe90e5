use super::{first_fixing_line, is_dynamics};
use crate::rules::support::prelude::*;
use crate::schema::FixedAtoms;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "fix-in-dynamics",
    severity: Severity::Info,
    summary: "`$fix` in a file that sets up molecular dynamics.",
    details: "Only optimisations hold fixed atoms. In dynamics they move like all others, and so in a \
        search under `crest2`. CREST 3 holds them.",
    bad: "$fix\n   atoms: 1-3\n$md\n   time=10\n$end\n",
    good: "$constrain\n   force constant=1.0\n   atoms: 1-3\n$md\n   time=10\n$end\n",
    check,
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let message = "xtb lets these atoms move in dynamics: `$fix` holds only in optimisations. Restrain them under `$constrain`.";
    let line = first_fixing_line(cx).filter(|_| match cx.reading.dialect().fixed_atoms {
        FixedAtoms::Stay => false,
        FixedAtoms::MoveIfDynamicsIsSetUp => is_dynamics(cx),
        FixedAtoms::MoveInEveryJob => true,
    });
    line.map(|line| Finding::new(line.content_span(), message)).into_iter().collect()
}
