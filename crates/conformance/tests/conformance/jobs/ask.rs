//! Asks a real program what it makes of a command line.

use std::collections::BTreeMap;
use std::fs;

use super::cases::Case;
use crate::programs::{Program, Run};

/// What can be seen of the plan, by the names of its fields.
pub type Answer = BTreeMap<String, String>;

fn run(program: &Program, case: &Case, first: &[&str], last: &[&str]) -> Run {
    let files: Vec<_> = case.files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    let words: Vec<_> = case.words[1..].iter().map(String::as_str).collect();
    program.run_in(&files, &[first, &words, last].concat())
}

/// What follows `mark` in the first line that holds it.
fn after<'a>(text: &'a str, mark: &str) -> Option<&'a str> {
    text.lines().find_map(|line| Some(line.split_once(mark)?.1.trim_matches([' ', ':'])))
}

fn answer<'a>(fields: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) -> Answer {
    fields
        .into_iter()
        .filter_map(|(name, value)| Some((name.to_owned(), value?.to_owned())))
        .collect()
}

/// A real run shows the stop, the run type and the method, and `--define --copy` all that is merged.
pub fn xtb(program: &Program, case: &Case) -> Answer {
    let real = run(program, case, &[], &[]);
    let has = |mark: &str| real.output.contains(mark);
    // A crash after the work is done is the build's, and no stop.
    if !real.succeeded && !has("TOTAL ENERGY") && !has("GEOMETRY OPTIMIZATION CONVERGED") {
        return answer([("stops", Some("true"))]);
    }
    let setup = run(program, case, &["--define", "--verbose"], &[]).output;
    let (geometry, input) =
        (after(&setup, "coordinate file"), after(&setup, "xcontrol input file"));
    let input = input
        .filter(|&name| case.files.iter().any(|(own, text)| *own == name && text.contains("$end")));
    // With the geometry for its input, `--copy` would read another file.
    let copied =
        run(program, case, &["--define", "--copy", "-I", input.unwrap_or("none.inp")], &[]);
    let dump = fs::read_to_string(copied.folder.path().join(input.unwrap_or("none.inp")))
        .unwrap_or_default();
    let dump = if dump.starts_with("$cmd") && input != geometry { &*dump } else { "" };
    let method = match after(&real.output, "Hamiltonian ") {
        _ if has("G F N - F F") => Some("GFN-FF"),
        other => other.filter(|name| name.starts_with("GFN")),
    };
    let steps = [
        ("opt", "GEOMETRY OPTIMIZATION"),
        ("hess", "Numerical Hessian"),
        ("md", "Molecular Dynamics"),
    ];
    let steps: Vec<_> = steps.iter().filter(|(_, mark)| has(mark)).map(|&(name, _)| name).collect();
    let solvent = after(dump, " solvent=").or((!dump.is_empty()).then_some("none"));
    let model = if has("COSMO") || has("ddCOSMO") {
        Some("COSMO")
    } else {
        after(&real.output, "Solvation model:")
    };
    answer([
        ("stops", Some("false")),
        ("geometry", geometry),
        ("input", geometry.map(|_| input.unwrap_or("none"))),
        ("steps", Some(&steps.join(" ")).map(String::as_str)),
        ("method", method),
        ("charge", after(dump, "$chrg ")),
        ("unpaired", after(dump, "$spin ")),
        ("level", after(dump, " optlevel=")),
        ("solvent", solvent),
        ("solvation", model),
        ("warns of a flag", Some(if has("Unknown option") { "true" } else { "false" })),
    ])
}

pub fn crest(program: &Program, case: &Case) -> Answer {
    let dry = run(program, case, &[], &["--dry"]);
    let (text, has) = (&dry.output, |mark: &str| dry.output.contains(mark));
    if !dry.succeeded || !has("D R Y    R U N") {
        return answer([("stops", Some(if dry.succeeded { "false" } else { "true" }))]);
    }
    let methods = [
        ("GFN-FF calculation", "GFN-FF"),
        ("GFN2-xTB level", "GFN2-xTB"),
        ("GFN1-xTB level", "GFN1-xTB"),
        ("GFN0", "GFN0-xTB"),
    ];
    let level = after(text, "(-opt)").map(|level| {
        ["crude", "sloppy", "loose", "normal", "tight", "verytight", "extreme"]
            [(level.parse::<i32>().unwrap() + 3) as usize]
    });
    let (gbsa, alpb) = (after(text, "(-gbsa)"), after(text, "(-alpb)"));
    answer([
        ("stops", Some("false")),
        ("geometry", after(text, "Input file :")),
        ("input", Some(after(text, "constraining file      :").unwrap_or("none"))),
        ("searches", Some(if has("Conformational search via") { "true" } else { "false" })),
        ("method", methods.into_iter().find(|(mark, _)| has(mark)).map(|(_, name)| name)),
        ("charge", Some(after(text, "(-chrg)").unwrap_or("0"))),
        ("unpaired", Some(after(text, "(-uhf)").unwrap_or("0"))),
        ("level", level),
        ("solvent", Some(alpb.or(gbsa).unwrap_or("none"))),
        ("solvation", alpb.map(|_| "ALPB").or(gbsa.map(|_| "GBSA"))),
    ])
}
