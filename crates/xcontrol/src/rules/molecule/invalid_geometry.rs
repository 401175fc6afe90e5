use crate::geometry::Outcome;
use crate::rules::support::{GeometryView, prelude::*};

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "invalid-geometry",
    severity: Severity::Warning,
    summary: "A geometry or a file of point charges that is missing, or that xtb stops on or misreads.",
    details: "xtb tells the format by the name alone, and its readers are strict. It drops atoms past \
        the count, and any spin in the file. In the file itself and in a call this is an error; \
        in a comment or setting that names the file it is a warning.",
    bad: "$coord\n   0.0 0.0 0.0 h\n   0.0 0.0 h\n$end\n",
    good: "$coord\n   0.0 0.0 0.0 h\n   0.0 0.0 1.4 h\n$end\n",
    check: Check::Geometry(check),
};

fn check(view: &GeometryView<'_>) -> Vec<Finding> {
    view.findings(|outcome| {
        matches!(
            outcome,
            Outcome::Stops
                | Outcome::Misreads
                | Outcome::DropsSpin
                | Outcome::Missing
                | Outcome::Skips
        )
    })
}
