use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "missing-end",
    severity: Severity::Hint,
    summary: "A group with no `$end` anywhere after it.",
    details: "xtb does not need it, but it shows that the file is whole. Embedded input is exempt, \
        since a script may go on to append to its last group.",
    bad: "$opt\n   maxcycle=50\n",
    good: "$opt\n   maxcycle=50\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    if cx.host_lines.is_some() {
        return Vec::new();
    }
    let is_end = |line: &Line<'_>| {
        line.content() == "$"
            || cx.read(*line).group.is_some_and(|group| group.kind() == InstructionKind::End)
    };
    let Some(last) = cx.document.lines().rev().find(|line| line.kind() != LineKind::Blank) else {
        return Vec::new();
    };
    let closed_until = cx.document.lines().rev().find(is_end).map(Line::number);
    let open = cx.document.instructions().rev().take_while(|node| Some(node.line()) > closed_until);
    let groups = open.filter(|node| {
        let is_read = cx.reading.lines[node.line()].verdict == Verdict::Applied;
        is_read && node.kind() == InstructionKind::Group
    });
    let describe = |node: crate::model::InstructionNode<'_>| {
        let message = format!("No `$end` follows {}. Add one as the last line.", code(node.name()));
        Finding::new(node.span(), message)
            .fix(Fix::safe("Add `$end`", [cx.insert_below(last, "$end")]))
    };
    groups.map(describe).collect()
}
