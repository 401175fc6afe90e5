use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "missing-fragments",
    severity: Severity::Warning,
    summary: "A restraint on fragments in a file that defines none.",
    details: "`cma`, `cma interface` and `z` act on the fragments of `$split`. Without them the \
        energy is NaN, or the restraint holds nothing.",
    bad: "$constrain\n   cma: 2.0\n$end\n",
    good: "$split\n   fragment1: 1,4-6\n   fragment2: 2,3,7-9\n$constrain\n   cma: 2.0\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let needs_fragments = |value: &Value<'_>| {
        value.restraint().is_some_and(|restraint| restraint.integers().is_empty())
    };
    let Some((line, ..)) = cx.values().find(|(_, _, value)| needs_fragments(value)) else {
        return Vec::new();
    };
    if ["fragment", "fragment1", "fragment2"].into_iter().any(|key| cx.mentions(("split", key))) {
        return Vec::new();
    }
    let message = format!(
        "xtb has no fragments for {} to act on. Define them above, under `$split`.",
        code(cx.key(line))
    );
    vec![Finding::new(cx.span(line, cx.key(line)), message)]
}
