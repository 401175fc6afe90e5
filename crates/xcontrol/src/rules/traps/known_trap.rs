use super::first_fixing_line;
use crate::reading::value::Atoms;
use crate::rules::support::prelude::*;
use crate::schema::{Trap, Version};

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "known-trap",
    severity: Severity::Info,
    summary: "An option or flag that is read correctly and is known to misbehave in the target.",
    details: "xtb 6.7.1 drops changed masses, `all torsions` can add no restraint at all, a \
        sandwich wall needs `potential=logfermi`, and so on. The table of options names each trap \
        and its versions. Each is reported once for each file.",
    bad: "$hess\n   element mass: H,2.014\n$end\n",
    good: "# xcontrol: target=6.5\n$hess\n   element mass: H,2.014\n$end\n",
    check: Check::Both(check, check_call),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    for (line, option, value) in cx.values() {
        let is_sprung = |trap: &&Trap| {
            // With the flags of CREST known, its trap is a conflict or nothing.
            (trap.versions.is_some() || cx.run().is_none())
                && trap.affects(cx.reading.dialect())
                && cx.read(line).group.is_some_and(|group| cx.acts((group.name(), option.key())))
                && trap.value.is_none_or(|wanted| word(value) == wanted)
        };
        let listed = option.traps.iter().find(is_sprung).map(|trap| trap.text);
        if let Some(text) = listed.or_else(|| sandwich_trap(cx, option, value))
            && findings.iter().all(|earlier| earlier.message != text)
        {
            findings.push(Finding::new(line.content_span(), text));
        }
    }
    findings.extend(
        [optimiser_trap(cx), late_cycle_limit(cx), fixed_in_hessian(cx)].into_iter().flatten(),
    );
    findings.sort_by_key(|finding| finding.span.start);
    findings
}

fn optimiser_trap(cx: &Context<'_>) -> Option<Finding> {
    let build = cx.target.builds().iter().find(|build| build.default_optimiser_crashes)?;
    let header = cx
        .document
        .instructions()
        .find(|node| matches!(node.name(), "$opt" | "$scan"))
        .filter(|_| cx.run().is_none_or(Run::optimises))?;
    let message = format!(
        "With a recent libgfortran, {} of {} crashes in every optimisation with the default engine. Set `engine=lbfgs` under `$opt`.",
        build.compiler.builds(),
        build.version?
    );
    let is_default =
        cx.setting(("opt", "engine")).is_none_or(|(_, engine)| *engine == Value::Text("rf"));
    is_default.then(|| Finding::new(header.span(), message))
}

fn late_cycle_limit(cx: &Context<'_>) -> Option<Finding> {
    let (line, &Value::Number(limit @ 1.0..)) = cx.setting(("opt", "maxcycle"))? else {
        return None;
    };
    let run = cx
        .number(("opt", "microcycle"))
        .filter(|_| cx.is_applied(line) && cx.acts(("opt", "maxcycle")))?;
    let is_rf = cx.in_effect(("opt", "engine"))? == "rf";
    let done = (limit / run).ceil() * run;
    let message = format!(
        "xtb can take {done} steps: it looks at `maxcycle` only after each run of {run}. Set `microcycle` to a divisor of {limit}."
    );
    let is_noticed = if is_rf { limit > run && cx.mentions(("opt", "microcycle")) } else { true };
    (is_noticed && done >= 1.25 * limit).then(|| Finding::new(line.content_span(), message))
}

fn fixed_in_hessian(cx: &Context<'_>) -> Option<Finding> {
    let line = first_fixing_line(cx).filter(|_| cx.is_for_xtb())?;
    let is_set_up =
        || cx.changes("hess") || (cx.header("$hess").is_some() && cx.header("$md").is_none());
    let message = "`$fix` acts in a Hessian too, and shifts the frequencies of the other atoms. Compute the Hessian in a call without it.";
    cx.run()
        .map_or_else(is_set_up, Run::has_hessian)
        .then(|| Finding::new(line.content_span(), message))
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

fn check_call(job: &Job) -> Vec<Finding> {
    let (tool, run) = (job.command.tool, job.run());
    let is_periodic = job.molecule().is_some_and(|molecule| molecule.is_periodic);
    let has_level = job
        .command
        .runs()
        .next()
        .is_some_and(|(flag, _)| flag.spec.has_name("--opt") && !flag.arguments.is_empty());
    let traps = [
        (
            "--acc",
            tool == Tool::Xtb
                && run.is_some_and(Run::has_hessian)
                && job.is_certain()
                && job.claim(("hess", "sccacc")).is_none(),
            "The Hessian does not use this accuracy, but its own of 0.3. Set `sccacc` under `$hess`.",
        ),
        (
            "--opt",
            tool == Tool::Xtb
                && is_periodic
                && run.is_some()
                && !job.command.has("--nocellopt")
                && job.target.dialect().has(Version::V6_7),
            "xtb also changes the cell of this periodic structure. Add `--nocellopt` to keep it.",
        ),
        (
            "--turbomole",
            job.command
                .files
                .get(1)
                .is_some_and(|&at| job.call.words[at].tail().ends_with("hessian")),
            "xtb takes the Hessian for mass-weighted. If it is xtb's own, that makes nonsense of the frequencies: remove the flag.",
        ),
        (
            "--opt",
            job.target == Target::Crest && has_level,
            "CREST 3 does one optimisation and no search. For a search at this level, write `--optlev`.",
        ),
        (
            "--constrain",
            true,
            "CREST only writes `.xcontrol.sample` and `coord.ref`, and ends. To search, pass that file to `--cinp`.",
        ),
    ];
    let sprung = traps.into_iter().filter(|&(_, is_sprung, _)| is_sprung);
    sprung
        .filter_map(|(name, _, text)| {
            Some(Finding::new(job.span(job.command.flag(name)?.at), text))
        })
        .collect()
}
