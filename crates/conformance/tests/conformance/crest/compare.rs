//! Holds a prediction against CREST's answer.

use xcontrol::trace::{Stop, Taken, Trace};

use super::ask::{Answer, checksum};
use crate::{Exception, Questions, xtb};

const BOHR: f64 = 0.529_177_26;
const BOLTZMANN: f64 = 3.166_808_578e-6;

pub static EXCEPTIONS: &[Exception] = &[
    Exception {
        name: "memory that CREST does not own",
        covers: |trace, _| trace.has_stop(Stop::MayCrash),
    },
    Exception {
        name: "radii and bounds that are left unset",
        covers: |trace, _| trace.values.iter().any(|taken| taken.text == "?"),
    },
    Exception {
        name: "RMSD list without a blank",
        covers: |trace, disagreement| {
            lacks_list(trace) && (disagreement.contains("RMSD") || disagreement == "stops: true")
        },
    },
    Exception {
        name: "lines that leak into another block",
        covers: |trace, disagreement| {
            disagreement.starts_with("xtb: ") && trace.has_fault("Layout(Leak")
        },
    },
];

/// Whether CREST takes its RMSD list from a variable that it has not set.
pub fn lacks_list(trace: &Trace) -> bool {
    trace.stored.iter().any(|line| line.contains("atoms:") && !line.contains([' ', '\t']))
        && trace.rmsd_atoms == Some(Vec::new())
}

/// `defaults` is the answer to a file without settings.
pub fn disagreements(trace: &Trace, answer: &Answer, defaults: &Answer) -> Vec<String> {
    let stops = trace.has_stop(Stop::Stops) || trace.has_stop(Stop::StopsLater);
    if answer.stops || (stops && answer.xtb.is_none()) {
        return Vec::from_iter((stops != answer.stops).then(|| format!("stops: {}", answer.stops)));
    }
    let mut found = Vec::new();
    if answer
        .stored
        .is_some_and(|stored| stored != checksum(trace.stored.iter().map(String::as_str)))
    {
        found.push(format!("the copy is not {:?}", trace.stored));
    }
    if answer.rmsd_atoms != trace.rmsd_atoms.as_ref().map(Vec::len) {
        found.push(format!("{:?} RMSD atoms, not {:?}", answer.rmsd_atoms, trace.rmsd_atoms));
    }
    if let Some((theirs, defaults)) = answer.xtb.as_ref().zip(defaults.xtb.as_ref()) {
        // xtb warns about each key that the copy has put into a group that lacks it.
        let is_counted = |disagreement: &String| !disagreement.contains("printed: ");
        let others =
            xtb::compare::disagreements(trace, theirs, defaults).into_iter().filter(is_counted);
        found.extend(others.map(|disagreement| format!("xtb: {disagreement}")));
    } else if defaults.xtb.is_none() {
        let (frozen, restraints) =
            (set(trace.values.iter().filter(|taken| taken.group == "fix")), restraints(trace));
        found.extend(
            (frozen != answer.frozen)
                .then(|| format!("frozen {:?}, not {frozen:?}", answer.frozen)),
        );
        if !answer
            .restraints
            .as_ref()
            .map_or(restraints.len() > 20, |theirs| is_matched(restraints.clone(), theirs))
        {
            found.push(format!("{:?}, not {restraints:?}", answer.restraints));
        }
    }
    found
}

fn set<'a>(lists: impl Iterator<Item = &'a Taken>) -> Vec<i32> {
    let atoms: std::collections::BTreeSet<_> =
        lists.flat_map(|taken| taken.atoms.iter().copied()).collect();
    atoms.into_iter().collect()
}

/// Its kind and atoms, and its numbers. `None` is one that CREST works out itself.
type Restraint = (String, Vec<Option<f64>>);

fn is_matched(mut ours: Vec<Restraint>, theirs: &[String]) -> bool {
    // Those that leave nothing open get the first pick.
    ours.sort_by_key(|(_, numbers)| numbers.contains(&None));
    let fits = |(head, numbers): &Restraint, printed: &str| {
        let is_close = |(ours, word): (&Option<f64>, &str)| {
            let decimals = word.rsplit('.').next().unwrap().len() as i32;
            // What is too wide is printed as stars.
            ours.zip(word.parse::<f64>().ok())
                .is_none_or(|(ours, theirs)| (ours - theirs).abs() < 2.0 * 0.1_f64.powi(decimals))
        };
        printed
            .strip_prefix(&format!("{head} "))
            .is_some_and(|rest| numbers.iter().zip(rest.split(' ')).all(is_close))
    };
    let mut left: Vec<_> = theirs.iter().collect();
    let mut claim = |ours: &Restraint| {
        left.iter().position(|printed| fits(ours, printed)).map(|index| left.remove(index))
    };
    ours.iter().all(|ours| claim(ours).is_some()) && ours.len() == theirs.len()
}

fn restraints(trace: &Trace) -> Vec<Restraint> {
    let mut restraints = Vec::new();
    let mut paired = Vec::new();
    for taken in trace.values.iter().filter(|taken| taken.is_list) {
        let in_block = || trace.values.iter().filter(|other| other.block == taken.block);
        let text = |key: &str| in_block().find(|other| other.key == key).map(|other| &*other.text);
        let setting =
            |key: &str, default: f64| Some(text(key).map_or(default, |text| text.parse().unwrap()));
        let (stiffness, atoms) = (
            setting("force constant", 0.05),
            taken.atoms.iter().map(i32::to_string).collect::<Vec<_>>().join(","),
        );
        match (&*taken.group, &*taken.key) {
            ("constrain", "atoms" | "elements") if !paired.contains(&taken.block) => {
                paired.push(taken.block);
                let set =
                    set(in_block().filter(|other| matches!(&*other.key, "atoms" | "elements")));
                let pairs = set.iter().flat_map(|i| {
                    set.iter().filter(move |&j| i < j).map(move |j| format!("distance {i},{j}"))
                });
                restraints.extend(pairs.map(|pair| (pair, vec![None, stiffness])));
            }
            ("constrain", "bondrange") => {
                restraints.push((format!("bondrange {atoms}"), Vec::new()))
            }
            ("constrain", "bond") => {
                restraints.push((format!("distance {atoms}"), vec![taken.target, stiffness]))
            }
            ("constrain", kind @ ("distance" | "angle" | "dihedral")) => {
                restraints.push((format!("{kind} {atoms}"), vec![taken.target, stiffness]))
            }
            ("wall", shape) => {
                let radii: Vec<_> = taken
                    .text
                    .split(',')
                    .map(|radius| Some(radius.parse::<f64>().ok()? * BOHR))
                    .collect();
                let mut numbers: Vec<_> = (0..3)
                    .map(|axis| {
                        radii.get(if shape == "sphere" { 0 } else { axis }).copied().flatten()
                    })
                    .collect();
                let is_fermi = text("potential") == Some("logfermi");
                numbers.extend(match is_fermi {
                    true => [
                        setting("temp", 300.0).map(|kelvin| kelvin * BOLTZMANN),
                        setting("beta", 6.0),
                    ],
                    false => [setting("force constant", 1.0), setting("alpha", 30.0)],
                });
                restraints.push((
                    format!("wall{} {}", if is_fermi { "_fermi" } else { "" }, taken.atoms.len()),
                    numbers,
                ));
            }
            _ => {}
        }
    }
    restraints
}
