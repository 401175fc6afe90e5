use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "invalid-setting",
    severity: Severity::Warning,
    summary: "An `# xcontrol:` comment with an unknown setting, target or rule.",
    details: "The setting has no effect, so the file is not checked in the way that its author \
        asked for. A target that is older than all that are known gets an info.",
    bad: "# xcontrol: traget=6.5\n$chrg 1\n",
    good: "# xcontrol: target=6.5\n$chrg 1\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let finding = |(span, message): &(Span, String)| Finding::new(span.clone(), message);
    let caveat = cx.target_caveat.map(|caveat| finding(caveat).severity(Severity::Info));
    cx.comment_problems.iter().map(finding).chain(caveat).collect()
}
