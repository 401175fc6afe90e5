use crate::rules::support::prelude::*;
use crate::schema::NUMBER_KEY;
use crate::wording::{series, squeezed};

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "unknown-option",
    severity: Severity::Warning,
    summary: "A key that its group does not have.",
    details: "xtb warns about an unknown key before `=`, in the middle of a long printout. Before \
        `:` it says nothing, and under `$scan` it prints `[ERROR]`. The job runs without the line.",
    bad: "$constrain\n   forceconst=0.5\n$end\n",
    good: "$constrain\n   force constant=0.5\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| match fault {
        Fault::UnknownKey => Some(describe(cx, line, cx.read(line).group?)),
        _ => None,
    })
}

fn describe<'a>(cx: &Context<'a>, line: Line<'a>, group: &'a InstructionSpec) -> Finding {
    let key = cx.key(line);
    let (advice, fix) = advise(cx, line, group);
    let message = format!(
        "{}: {} is not an option of `${}`.{advice}",
        cx.outcome(line),
        code(key),
        group.name()
    );
    cx.line_finding(line, key, message).fix(fix)
}

fn advise<'a>(
    cx: &Context<'a>,
    line: Line<'a>,
    group: &'a InstructionSpec,
) -> (String, Option<Fix>) {
    let (key, value) = (cx.key(line), cx.value(line));
    let dialect = cx.reading.dialect();
    let takes_value =
        |row: &OptionSpec| cx.reading.scope.unlimited(None).read(row, value).value.is_some();
    let rows = group.options().iter().filter(|row| row.key() != NUMBER_KEY && takes_value(row));
    let bare = squeezed(key);
    let known = rows
        .clone()
        .find(|row| row.mistaken_for.contains(&&*bare) && row.is_read_by(dialect, row.key()));
    let keys = rows.flat_map(|row| row.spellings().filter(|key| row.is_read_by(dialect, key)));
    let guess = known.map(OptionSpec::key).or_else(|| nearest(key, keys));
    let is_sure = guess.is_some_and(|guess| squeezed(guess) == bare);
    let mut owners = if is_sure || known.is_some() { Vec::new() } else { cx.owners(key, value) };
    owners.retain(|owner| owner.option(key).is_some_and(takes_value));
    // A group for the same kind of run is the likely one.
    if owners.iter().any(|owner| !group.needs.is_empty() && owner.needs == group.needs) {
        owners.retain(|owner| owner.needs == group.needs);
    }
    if let Some(owner) = owners.first() {
        let names = series(owners.iter().map(|owner| format!("`${}`", owner.name())), "or");
        let fix = (owners.len() == 1).then(|| move_under(cx, line, group, owner)).flatten();
        return (format!(" It belongs under {names}.{}", did_you_mean(guess)), fix);
    }
    let is_named =
        |spec: &&InstructionSpec| spec.guessable_names().any(|name| name.eq_ignore_ascii_case(key));
    let logical = cx
        .document
        .schema()
        .instructions()
        .iter()
        .filter(|spec| spec.own_value.is_some())
        .find(is_named);
    match (guess, logical) {
        (None, Some(spec)) => (format!(" Write `${}` on a line of its own.", spec.name()), None),
        (None, None) => (format!(" `xcontrol doc {}` lists them.", group.name()), None),
        (Some(right), _) => {
            (did_you_mean(guess), Some(Fix::write(cx.span(line, key), right).safe_if(is_sure)))
        }
    }
}

fn move_under(
    cx: &Context<'_>,
    line: Line<'_>,
    from: &InstructionSpec,
    to: &InstructionSpec,
) -> Option<Fix> {
    let block = cx.document.instruction_above(line.number())?;
    let is_option = |number: usize| cx.document.line_at(number).option().is_some();
    let name = format!("${}", to.name());
    let opening = cx.insert_above(line, &name);
    let has_more = (line.number() + 1..block.following_lines().end).any(is_option);
    let reopening = has_more.then(|| cx.insert_below(line, &format!("${}", from.name())));
    Some(Fix::guess(format!("Put it under `{name}`"), [opening].into_iter().chain(reopening)))
}
