use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "invalid-setting",
    severity: Severity::Warning,
    summary: "An `# xcontrol:` comment with an unknown setting, target or rule.",
    details: "The setting has no effect, so the file is not checked in the way that its author \
        asked for.",
    bad: "# xcontrol: traget=6.5\n$chrg 1\n",
    good: "# xcontrol: target=6.5\n$chrg 1\n",
    check,
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let problems = cx.comment_problems.iter();
    problems.map(|(span, message)| Finding::new(span.clone(), message)).collect()
}
