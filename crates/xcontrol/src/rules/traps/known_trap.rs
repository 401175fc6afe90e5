use crate::reading::value::Atoms;
use crate::rules::support::prelude::*;
use crate::schema::Trap;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "known-trap",
    severity: Severity::Info,
    summary: "An option that is read correctly and is known to misbehave in the target.",
    details: "xtb 6.7.1 drops changed masses, `all torsions` can add no restraint at all, a \
        sandwich wall needs `potential=logfermi`, and so on. The table of options names each trap \
        and its versions. Each is reported once for each file.",
    bad: "$hess\n   element mass: H,2.014\n$end\n",
    good: "# xcontrol: target=6.5\n$hess\n   element mass: H,2.014\n$end\n",
    check,
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    for (line, option, value) in cx.values() {
        let is_sprung = |trap: &&Trap| {
            trap.affects(cx.reading.dialect())
                && trap.value.is_none_or(|wanted| word(value) == wanted)
        };
        let listed = option.traps.iter().find(is_sprung).map(|trap| trap.text);
        if let Some(text) = listed.or_else(|| sandwich_trap(cx, option, value))
            && findings.iter().all(|earlier| earlier.message != text)
        {
            findings.push(Finding::new(line.content_span(), text));
        }
    }
    findings.extend(optimiser_trap(cx));
    findings.sort_by_key(|finding| finding.span.start);
    findings
}

fn optimiser_trap(cx: &Context<'_>) -> Option<Finding> {
    let build = cx.target.builds().iter().find(|build| build.default_optimiser_crashes)?;
    let header = cx.document.instructions().find(|node| matches!(node.name(), "$opt" | "$scan"))?;
    let message = format!(
        "With a recent libgfortran, {} of {} crashes in every optimisation with the default engine. Set `engine=lbfgs` under `$opt`.",
        build.compiler.builds(),
        build.version?
    );
    let is_default =
        cx.setting(("opt", "engine")).is_none_or(|(_, engine)| *engine == Value::Text("rf"));
    is_default.then(|| Finding::new(header.span(), message))
}

fn word(value: &Value<'_>) -> String {
    value.restraint().map_or_else(|| value.to_string(), |restraint| restraint.to_string())
}

fn sandwich_trap(cx: &Context<'_>, option: &OptionSpec, value: &Value<'_>) -> Option<&'static str> {
    let Value::Wall(wall) = value else { return None };
    if option.key() != "sandwich" {
        None
    } else if !matches!(cx.setting(("wall", "potential")), Some((_, Value::Text("logfermi")))) {
        Some("A sandwich gives a huge energy with the default potential. Set `potential=logfermi`.")
    } else {
        (wall.atoms != Atoms::All).then_some(
            "xtb gets an energy of NaN for a sandwich around some of the atoms. Write `all`.",
        )
    }
}
