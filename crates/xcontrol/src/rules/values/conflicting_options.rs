use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "conflicting-options",
    severity: Severity::Warning,
    summary: "Two different options that do not work together.",
    details: "`ppull` and `product` under `$path` share one lock, so xtb drops whichever comes \
        second. `fod` overwrites `fod population`. `kernel=still` has no parameters for some \
        solvents, and xtb stops.",
    bad: "$gbsa\n   solvent=ethanol\n   kernel=still\n$end\n",
    good: "$gbsa\n   solvent=ethanol\n   kernel=p16\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| {
        let (other, message) = match *fault {
            Fault::Displaced { by } => {
                let (key, rival) = (code(cx.key(line)), code(cx.key(cx.document.line_at(by))));
                let rows = [line.number(), by].map(|number| cx.reading.lines[number].option);
                let note = rows.into_iter().flatten().find(|row| row.shares_lock_with.is_some() && !row.note.is_empty());
                let advice = note.map_or("Keep one of the two.", |row| row.note);
                (by, format!("{}: {rival} on {} displaces {key}. {advice}", cx.outcome(line), cx.line_name(by)))
            }
            Fault::SolventKernel { kernel_line } => {
                let (solvent, place) = (code(cx.value(line)), cx.line_name(kernel_line));
                (kernel_line, format!("xtb stops: `kernel=still` on {place} has no parameters for {solvent}. Write `kernel=p16`."))
            }
            Fault::NoRoomForWall => {
                let message = "xtb stops: it reserves no room for a sandwich under `$set`. Write it under `$wall`.";
                return Some(cx.line_finding(line, line.content(), message.to_owned()));
            }
            _ => return None,
        };
        Some(cx.line_finding(line, line.content(), message).related(other, "the other option"))
    })
}
