use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "shell-expansion",
    severity: Severity::Warning,
    summary: "A `$name` in a here-document or an `echo` that the shell takes for a variable.",
    details: "In double quotes, and after an unquoted `<< EOF`, the shell replaces `$constrain` by nothing, and xtb gets \
        options without their groups. Quote the delimiter, or write `\\$constrain` if the text \
        needs other variables.",
    bad: "#!/bin/sh\ncat > xtb.inp << EOF\n$fix\n   atoms: 1-$N\n$end\nEOF\n",
    good: "#!/bin/sh\ncat > xtb.inp << EOF\n\\$fix\n   atoms: 1-$N\n\\$end\nEOF\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let names = cx.expanded_names;
    let text = |span: &Span| &cx.document.text()[span.clone()];
    let harmful = names.iter().find(|span| text(span) != "$end");
    let Some(first) = harmful.or(names.first()) else { return Vec::new() };
    let others = match names.len() - 1 {
        0 => String::new(),
        count => format!(" and {} below", counted(count, "more name")),
    };
    let message = format!(
        "{} never sees {}{others}: the shell expands a `$name` to nothing here. Write {}, or use single quotes, as in `<< 'EOF'`.",
        cx.program(),
        code(text(first)),
        code(&format!("\\{}", text(first))),
    );
    let fix = Fix::safe(
        "Escape each `$name` with `\\`",
        names.iter().map(|span| Edit::insert(span.start, "\\")),
    );
    let severity = if harmful.is_some() { Severity::Warning } else { Severity::Info };
    vec![Finding::new(first.clone(), message).severity(severity).fix(fix)]
}
