use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "compiler-dependent",
    severity: Severity::Warning,
    summary: "A number that only some builds of xtb take.",
    details: "Where a whole number belongs, builds from Intel Fortran take `4.0` and `1e2`. Builds \
        from GNU Fortran, such as Debian's, reject them. Any version can be built with either, so \
        this is reported for every xtb target.",
    bad: "$md\n   hmass=2.0\n$end\n",
    good: "$md\n   hmass=2\n$end\n",
    check,
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_faulty_value(|line, fault, _| {
        let ValueFault::CompilerDependent { meant } = fault.kind else { return None };
        let (item, advice) = (code(fault.item), format!("Write `{}`.", number(meant)));
        Some(if fault.severity == Severity::Warning {
            let statement = format!(
                "Only some builds of xtb take {item} for {}: that depends on the Fortran compiler.",
                number(meant)
            );
            cx.with_repair(line, fault, &statement, &advice)
        } else {
            cx.value_finding(
                line,
                fault,
                &format!("only builds from another Fortran compiler take {item}"),
                &advice,
            )
        })
    })
}
