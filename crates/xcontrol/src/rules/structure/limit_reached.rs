use crate::rules::support::prelude::*;

/// The checker reports it, since it is the one that stops.
pub(in crate::rules) static RULE: RuleSpec = RuleSpec {
    name: "limit-reached",
    severity: Severity::Warning,
    summary: "A file that is checked only in part, because it is too large or cannot be followed.",
    details: "A file gets 10,000 diagnostics at most; this one stands for the rest, and has the \
        worst severity among them. As an info it says that a script has too many calls, that a syntax error \
        hides one, or that code is too intricate to follow. Mend what is shown or split the file, and check again.",
    bad: "",
    good: "",
    check: Check::Input(|_| Vec::new()),
};
