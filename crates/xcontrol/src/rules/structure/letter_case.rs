use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "letter-case",
    severity: Severity::Warning,
    summary: "A name, key or element in a letter case that xtb does not take.",
    details: "Names and keys are case-sensitive, and `$OPT` costs the whole block. An element must \
        be spelt as in the geometry file: `O` for most xyz files, `o` for a Turbomole `coord`.",
    bad: "$FIX\n   atoms: 1-3\n$end\n",
    good: "$fix\n   atoms: 1-3\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| match fault {
        Fault::LetterCase { right } => Some(describe_name(cx, line, right)),
        Fault::Value(fault) if matches!(fault.kind, ValueFault::MisspeltElement(_)) => {
            Some(describe_element(cx, line, fault))
        }
        _ => None,
    })
}

fn describe_name<'a>(cx: &Context<'a>, line: Line<'a>, right: &str) -> Finding {
    let written = cx.key(line);
    let (noun, right) = match line.kind() {
        LineKind::Instruction => ("names", format!("${right}")),
        _ => ("keys", right.to_owned()),
    };
    let fix = Fix::write(cx.span(line, written), &right);
    let message = format!("{}: {noun} are case-sensitive. {}.", cx.outcome(line), fix.title);
    cx.line_finding(line, written, message).fix(fix)
}

fn describe_element<'a>(cx: &Context<'a>, line: Line<'a>, fault: &FaultyValue<'a>) -> Finding {
    let item = code(fault.item);
    if cx.molecule().is_some() {
        return cx.value_finding(
            line,
            fault,
            &format!("the geometry spells {item} in another way"),
            "",
        );
    }
    let statement = format!(
        "xtb skips {item} unless the geometry file spells it the same way, as a Turbomole `coord` may."
    );
    let fix = cx.repair(line, fault).map(|fix| fix.safe_if(false));
    let advice = fix.as_ref().map_or(String::new(), |fix| {
        format!(" For an xyz file, {}.", fix.title.replacen('W', "w", 1))
    });
    Finding::new(cx.span(line, fault.item), statement + &advice).fix(fix)
}
