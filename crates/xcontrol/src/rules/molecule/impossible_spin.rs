use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "impossible-spin",
    severity: Severity::Warning,
    summary: "A `$spin` that the number of electrons rules out.",
    details: "`$spin` is the number of unpaired electrons, not the multiplicity, and is odd exactly \
        if the number of electrons is. xtb runs on with another occupation. This rule needs a \
        geometry and both `$chrg` and `$spin`, since either may come from the command line.",
    bad: "# xcontrol: geometry=ethanol.xyz\n$chrg 0\n$spin 1\n",
    good: "# xcontrol: geometry=ethanol.xyz\n$chrg 0\n$spin 0\n",
    check,
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    describe(cx).into_iter().collect()
}

fn describe(cx: &Context<'_>) -> Option<Finding> {
    let setting = |name| match cx.setting((name, ""))? {
        (line, &Value::Number(value)) if cx.read(line).verdict == Verdict::Applied => {
            Some((line, value as i64))
        }
        _ => None,
    };
    let protons: i64 = cx.molecule()?.atoms.iter().map(|atom| i64::from(atom.element.number)).sum();
    let ((charge_line, charge), (line, unpaired)) = (setting("chrg")?, setting("spin")?);
    let electrons = protons - charge;
    let is_within = (0..=electrons).contains(&unpaired);
    if is_within && (electrons - unpaired) % 2 == 0 {
        return None;
    }
    let fix = (is_within && unpaired > 0).then(|| {
        Fix::write(line.content_span(), &format!("$spin {}", unpaired - 1)).safe_if(false)
    });
    let advice = match fix {
        Some(_) => format!("If {unpaired} is the multiplicity, write `$spin {}`.", unpaired - 1),
        None => "Check `$chrg` and `$spin`.".to_owned(),
    };
    let message = format!(
        "xtb cannot leave {unpaired} of {electrons} electrons unpaired, which is what the molecule has at charge {charge}. {advice}"
    );
    Some(
        Finding::new(line.content_span(), message)
            .related(charge_line.number(), "the charge")
            .fix(fix),
    )
}
