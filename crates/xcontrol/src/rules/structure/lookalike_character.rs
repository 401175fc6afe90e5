use super::invisible_character::retyped;
use crate::characters::{self, lookalike};
use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "lookalike-character",
    severity: Severity::Warning,
    summary: "A character that only looks like `-`, `,`, `:` or another ASCII sign.",
    details: "Web pages and word processors turn `-` into a dash or a Unicode minus, and a Chinese \
        input method types full-width commas and colons. xtb knows only ASCII.",
    bad: "$fix\n   atoms: 1–3\n$end\n",
    good: "$fix\n   atoms: 1-3\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| {
        let Fault::Character(character) = *fault else { return None };
        let odd = character.chars().next()?;
        let plain = lookalike(odd)?;
        let message =
            format!("{}: `{odd}` is {}. Write `{plain}`.", cx.outcome(line), characters::name(odd));
        Some(
            cx.line_finding(line, character, message)
                .fix(Fix::safe(format!("Write `{plain}`"), [retyped(cx, line)])),
        )
    })
}
