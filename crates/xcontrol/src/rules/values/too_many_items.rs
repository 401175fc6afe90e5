use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "too-many-items",
    severity: Severity::Error,
    summary: "A list that is longer than xtb has room for.",
    details: "xtb keeps 24 temperatures (48 in the development version), and 96 fields (24 in 6.5) \
        of 48 characters each. The rest is lost. `atoms:` has no limit. xtb 6.5.1 can also crash \
        on a wall whose atoms are more than one range.",
    bad: "$thermo\n   temp=10,20,30,40,50,60,70,80,90,100,110,120,130,140,150,160,170,180,190,200,\
        210,220,230,240,250\n$end\n",
    good: "$thermo\n   temp=50,100,150,200,250\n$end\n",
    check,
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_faulty_value(|line, fault, option| {
        let (program, item) = (cx.program(), code(fault.item));
        let (statement, advice) = match fault.kind {
            ValueFault::TooManyFields(limit) if option.shape == Shape::Temperatures => (
                format!(
                    "{program} takes only the first {limit} temperatures, and none from {item} on."
                ),
                "Spread them over several jobs.",
            ),
            ValueFault::TooManyFields(limit) => (
                format!("{program} has room for {limit} fields, and loses those from {item} on."),
                "Spread them over several lines.",
            ),
            ValueFault::FieldTooLong => {
                (format!("{program} keeps only the first 48 characters of {item}."), "Shorten it.")
            }
            ValueFault::FragileList => (
                "xtb 6.5.1 can crash on a wall with several items in its atom list.".to_owned(),
                "Give each range a wall of its own.",
            ),
            _ => return None,
        };
        Some(cx.with_repair(line, fault, &statement, advice))
    })
}
