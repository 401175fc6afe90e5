use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "trailing-text",
    severity: Severity::Info,
    summary: "Words after a number, which xtb never looks at.",
    details: "`temp=300 K` and `5 ! note` work only because Fortran stops at the space. After a \
        word or a boolean the same habit loses the value.",
    bad: "$md\n   temp=300 K\n$end\n",
    good: "$md\n   temp=300 # K\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_faulty_value(|line, fault, _| {
        let ValueFault::Trailing { tail } = fault.kind else { return None };
        if fault.severity != Severity::Info {
            return Some(cx.value_finding(
                line,
                fault,
                "only `#` starts a comment, so the list goes on after the next comma",
                "Write `#`.",
            ));
        }
        let statement =
            format!("{} takes the number and never looks at {}.", cx.program(), code(tail));
        let mut finding =
            cx.with_repair(line, fault, &statement, "Remove it, or put a `#` before it.");
        finding.span = cx.span(line, tail);
        Some(finding)
    })
}
