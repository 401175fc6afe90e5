use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "unusable-atom-set",
    severity: Severity::Warning,
    summary: "A single atom to restrain, or all atoms to freeze, in CREST.",
    details: "`atoms:` under `$constrain` holds the distances among the atoms, so one atom gives \
        nothing; if that is the first restraint, CREST stops at the next one. It also stops if \
        `$fix` leaves no atom free.",
    bad: "$constrain\n   atoms: 3\n$end\n# xcontrol: target=crest\n",
    good: "$fix\n   atoms: 3\n$end\n# xcontrol: target=crest\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| {
        let reason = match fault {
            Fault::NoPair => "it restrains the distances within the set, and one atom has none. Name more atoms, or use `$fix`",
            Fault::AllFrozen => "not all atoms may be frozen. Leave some of them free",
            _ => return None,
        };
        Some(cx.line_finding(line, line.value(), format!("{}: {reason}.", cx.outcome(line))))
    })
}
