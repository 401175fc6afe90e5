use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "missing-restart-file",
    severity: Severity::Info,
    summary: "`restart=true` with no file `mdrestart` around.",
    details: "Dynamics crashes at its start. Unless the job is known this is only info, because an \
        earlier step may write the file.",
    bad: "$md\n   restart=true\n$end\n",
    good: "$md\n   restart=false\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let Some((line, Value::Boolean(true))) = cx.setting(("md", "restart")) else {
        return Vec::new();
    };
    let is_unknown = cx.host_lines.is_some() && cx.job.is_none();
    if is_unknown
        || cx.run().is_some_and(|run| !run.is_dynamics())
        || cx.files.is_none_or(|files| files.exists("mdrestart"))
    {
        return Vec::new();
    }
    let message = "xtb crashes at the start of dynamics unless the file `mdrestart` is in the run directory. Copy it there, or write `restart=false`.";
    vec![Finding::new(line.content_span(), message).fatal_if(cx.run().is_some())]
}
