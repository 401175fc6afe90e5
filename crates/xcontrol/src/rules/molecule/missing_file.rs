use super::side_files;
use crate::rules::support::{prelude::*, split_remark};

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "missing-file",
    severity: Severity::Error,
    summary: "A side file that is neither beside the input nor in the working directory.",
    details: "xtb crashes without the file of `reference=`, `product=` or `coord=`. Without point \
        charges or a static bias it runs on, which is a warning. Quotes and `~` are part of the \
        name. Standard input and embedded input skip this rule.",
    bad: "$constrain\n   atoms: 1-3\n   reference=strat.xyz\n$end\n",
    good: "$constrain\n   atoms: 1-3\n   reference=ethanol.xyz\n$end\n",
    check,
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let Some(files) = cx.files.filter(|_| cx.host_line.is_none()) else {
        return Vec::new();
    };
    let missing = side_files(cx).filter(|(_, _, name)| !files.exists(name));
    let findings = missing.map(|(line, kind, name)| {
        let (unremarked, remark) = split_remark(name);
        let bare = unremarked.trim_matches(['"', '\'']);
        let fix = (!bare.is_empty() && files.exists(bare)).then(|| {
            Fix::write(
                cx.span(line, name),
                &remark.map_or(bare.to_owned(), |remark| format!("{bare} # {remark}")),
            )
        });
        let advice = match &fix {
            Some(fix) => format!("All of the value is the name. {}", fix.title),
            None if name.starts_with('~') => {
                "It does not expand `~`; write the path out".to_owned()
            }
            None => "Put it beside the input, or correct the name".to_owned(),
        };
        let deed = if kind.must_exist() { "stops" } else { "runs the job without it" };
        let finding = Finding::new(
            cx.span(line, name),
            format!("{} {deed}: there is no file {}. {advice}.", cx.program(), code(name)),
        )
        .fix(fix);
        if kind.must_exist() {
            finding.fatal()
        } else {
            Finding { verdict: Some(Verdict::Ignored), ..finding.severity(Severity::Warning) }
        }
    });
    findings.collect()
}
