use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "invalid-geometry",
    severity: Severity::Warning,
    summary: "A geometry to check against that is missing or broken.",
    details: "The geometry comes from an `# xcontrol:` comment, the file's own `$coord` or \
        `xcontrol.toml`. Without it, the rules that need the molecule do not run.",
    bad: "$coord\n   0.0 0.0 0.0 h\n   0.0 0.0 h\n$end\n",
    good: "$coord\n   0.0 0.0 0.0 h\n   0.0 0.0 1.4 h\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let describe = |(span, problem): &(Span, String)| {
        Finding::new(span.clone(), format!("The geometry cannot be used: {problem}."))
    };
    cx.geometry_problem.map(describe).into_iter().collect()
}
