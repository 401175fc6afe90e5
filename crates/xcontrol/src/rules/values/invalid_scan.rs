use crate::reading::ScanFault;
use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "invalid-scan",
    severity: Severity::Error,
    summary: "A scan of a constraint that is not there, or with steps that xtb cannot take.",
    details: "The number counts the constraints that xtb has accepted above the line; `atoms:`, \
        `elements:` and the upper-case forms get no number. A scan needs at least 2 steps, and \
        with `mode=concerted` all scans need the same number.",
    bad: "$scan\n   1: 1.4,1.6,5\n$constrain\n   distance: 1,2,1.4\n$end\n",
    good: "$constrain\n   distance: 1,2,1.4\n$scan\n   1: 1.4,1.6,5\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| {
        let Fault::Scan(fault) = *fault else { return None };
        let steps_field = line.value().trim_end_matches([',', ' ']).rsplit(',').next().unwrap_or_default().trim();
        let (part, message) = match fault {
            ScanFault::Undefined { number, defined } => (line.head(), undefined(cx, line, number, defined)),
            ScanFault::OddNumber(number) => {
                (line.head(), format!("xtb scans only constraint {number}: the key is one whole number. Give each scan a line of its own."))
            }
            ScanFault::TooFewSteps(steps) => {
                (steps_field, format!("xtb cannot scan in {steps} steps: the last field counts the points, both ends included. Write 2 or more."))
            }
            ScanFault::UnequalSteps { steps, other_line, other_steps } => {
                let other = cx.line_name(other_line);
                let message = format!("xtb stops: this concerted scan has {steps} steps, but {other} has {other_steps}. Give both the same number.");
                let fix = Fix::write(cx.span(line, steps_field), &other_steps.to_string()).safe_if(false);
                return Some(Finding::new(cx.span(line, steps_field), message).related(other_line, "the other scan").fix(fix));
            }
        };
        Some(Finding::new(cx.span(line, part), message))
    })
}

fn undefined(cx: &Context<'_>, line: Line<'_>, number: i32, defined: usize) -> String {
    let outcome = if cx.read(line).stop.is_some() {
        cx.outcome(line)
    } else {
        "xtb scans nothing useful".to_owned()
    };
    let is_later = usize::try_from(number)
        .is_ok_and(|number| (1..=cx.reading.constraints.len()).contains(&number));
    let advice = match defined {
        _ if number < 1 => "Constraints count from 1.",
        _ if is_later => "Move `$scan` below `$constrain`.",
        0 => "Define one above it, with `distance:`, `angle:` or `dihedral:` under `$constrain`.",
        _ => "Only `distance:`, `angle:`, `dihedral:` and their like count, in lower case.",
    };
    format!("{outcome}: no constraint above it has the number {number}. {advice}")
}
