use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "placeholder",
    severity: Severity::Info,
    summary: "A template, whose placeholders are not checked; or a placeholder that is left in a job.",
    details: "`{x}`, `{{ x }}`, `{% %}`, `${x}` and `@X@` may stand for anything, so only the rest \
        is judged, and no fix touches them. xtb fills in nothing, so in the input of a job that is \
        about to run this is an error.",
    bad: "$md\n   temp={temperature}\n$end\n",
    good: "$md\n   temp=350\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let Some(span) = cx.placeholder.clone() else { return Vec::new() };
    // A command of the script may have filled it in.
    let is_final = |job: &&Job| {
        job.input
            .as_ref()
            .is_some_and(|input| job.workspace.is_settled(&job.path(&input.name), job.time))
    };
    vec![match cx.job.filter(is_final) {
        Some(job) => {
            let message = format!(
                "{} gets this placeholder as it stands, and fills in nothing. Write the value before the job starts.",
                job.name()
            );
            Finding::new(span, message).severity(Severity::Error)
        }
        None if cx.name.is_empty() && cx.job.is_some() => return Vec::new(),
        None => Finding::new(
            span,
            "This is a template, so its placeholders are not checked. `xcontrol run` checks the input that is made of it.",
        ),
    }]
}
