//! Holds the predicted settings against xtb's dump.

use std::collections::{BTreeMap, BTreeSet};

use crate::reading::Reading;
use crate::reading::value::{Atoms, Value};
use crate::schema::{OptionSpec, Shape};
use crate::wording::number;

const ATOMS: i32 = 9;

/// To six digits, which hides how each build prints.
pub fn rounded(value: f64) -> String {
    number(format!("{value:.5e}").parse().unwrap())
}

/// Each way in which the two differ. `changed` are the lines that `defaults` lacks.
pub fn differences(reading: &Reading<'_>, defaults: &[String], changed: &[String]) -> Vec<String> {
    let mut singles = BTreeMap::new();
    let mut lists = BTreeSet::new();
    for line in defaults.iter().chain(changed) {
        let (group, entry) = line.split_once(' ').unwrap();
        match entry.split_once('=') {
            Some((key, value)) => {
                singles.insert((group, key.trim()), value.trim_matches(' '));
            }
            None if defaults.contains(line) => {}
            None => lists.extend(dumped_list(group, entry)),
        }
    }
    let mut differences: Vec<_> = singles
        .into_iter()
        .filter_map(|(place, dumped)| single_difference(reading, place, dumped))
        .collect();
    let predicted = predicted_lists(reading);
    let is_matched = |ours: &String, theirs: &String| {
        ours.strip_suffix('*').map_or(ours == theirs, |start| theirs.starts_with(start))
    };
    differences.extend(
        predicted
            .iter()
            .filter(|ours| !lists.iter().any(|theirs| is_matched(ours, theirs)))
            .map(|line| format!("not dumped: {line}")),
    );
    differences.extend(
        lists
            .iter()
            .filter(|theirs| !predicted.iter().any(|ours| is_matched(ours, theirs)))
            .map(|line| format!("not predicted: {line}")),
    );
    differences
}

fn single_difference(
    reading: &Reading<'_>,
    (group, key): (&str, &str),
    dumped: &str,
) -> Option<String> {
    let group = reading.document.schema().instruction(group).unwrap();
    let option =
        group.own_value.or(group.option(key)).unwrap_or_else(|| panic!("the schema lacks {key}"));
    let slot = reading.slots.iter().find(|slot| std::ptr::eq(slot.option, option));
    let predicted = match slot.and_then(|slot| slot.value.as_ref()) {
        Some(Value::Unknown) => return None,
        Some(value) => value.to_string(),
        None => option.default.to_owned(),
    };
    (canonical(option, &predicted) != canonical(option, dumped))
        .then(|| format!("{} {key}: predicted {predicted}, dumped {dumped}", group.name()))
}

fn canonical(option: &OptionSpec, value: &str) -> String {
    let item = |item: &str| match (option.shape, option.key(), item) {
        (Shape::Boolean, _, "1") => "true".to_owned(),
        (Shape::Boolean, _, "0") => "false".to_owned(),
        (_, "grid", "230") => "normal".to_owned(),
        (_, "grid", "974") => "tight".to_owned(),
        // The table's defaults have five digits.
        _ => item
            .parse::<f64>()
            .map_or_else(|_| item.to_owned(), |number| format!("{:.4e}", number + 0.0)),
    };
    value.split(',').map(item).collect::<Vec<_>>().join(",")
}

/// A set of atoms gives one line for each atom, since the dump joins and orders them in its own way.
fn dumped_list(group: &str, entry: &str) -> Vec<String> {
    let Some((key, value)) = entry.split_once(':') else { return vec![format!("{group} {entry}")] };
    let value = value.trim();
    let each_atom = |prefix: String, list: &str| -> Vec<String> {
        let ranges = list
            .split(',')
            .filter(|item| !item.is_empty())
            .map(|item| item.split_once('-').unwrap_or((item, item)));
        let atoms = ranges.flat_map(|(first, last)| {
            first.parse().unwrap_or(0)..=last.parse().unwrap_or(0).min(ATOMS)
        });
        atoms.map(|atom| format!("{prefix} {atom}")).collect()
    };
    match (group, key) {
        ("fix" | "metadyn" | "path", "atoms") => each_atom(format!("{group} atom"), value),
        ("split", _) => value.split_once(',').map_or(Vec::new(), |(fragment, list)| {
            each_atom(format!("fragment {fragment} atom"), list)
        }),
        ("scan", _) => {
            vec![format!("scan {key}: {} steps from {value}", value.rsplit(',').next().unwrap())]
        }
        ("constrain", "distance" | "angle" | "dihedral") | ("wall", _) => {
            vec![format!("{group} {key}: {value}")]
        }
        _ => Vec::new(),
    }
}

/// A `*` at the end stands for what xtb works out itself.
fn predicted_lists(reading: &Reading<'_>) -> BTreeSet<String> {
    let molecule = reading.scope.molecule.unwrap();
    let mut lines = BTreeSet::new();
    for (line, value) in reading.values() {
        let (group, option) = reading.destination(line).unwrap();
        let (group, key) = (group.name(), option.key());
        let each_atom = |prefix: String, atoms: &Atoms| {
            atoms.up_to(ATOMS).map(move |atom| format!("{prefix} {atom}")).collect::<Vec<_>>()
        };
        match (group, key, value) {
            ("metadyn", ..) if reading.setting(("metadyn", "save")).is_none() => {}
            ("fix" | "metadyn" | "path", "atoms", Value::Atoms(atoms)) => {
                lines.extend(each_atom(format!("{group} atom"), atoms))
            }
            ("fix", _, Value::Elements(elements)) => {
                let atoms = (1..=ATOMS)
                    .filter(|&atom| elements.contains(&molecule.atom(atom).unwrap().element));
                lines.extend(atoms.map(|atom| format!("fix atom {atom}")));
            }
            (_, _, Value::Fragment(fragment, atoms)) => {
                lines.extend(each_atom(format!("fragment {fragment} atom"), atoms))
            }
            (_, _, Value::Wall(wall)) => {
                let radii: Option<Vec<_>> =
                    wall.radii.iter().map(|radius| radius.map(rounded)).collect();
                let atoms: Vec<_> = wall.atoms.up_to(ATOMS).map(|atom| atom.to_string()).collect();
                let atoms =
                    if wall.atoms == Atoms::All { "all".to_owned() } else { atoms.join(",") };
                lines.insert(match radii.filter(|_| key != "sandwich") {
                    Some(radii) => format!("wall {key}: {},{atoms}", radii.join(",")),
                    None => "wall *".to_owned(),
                });
            }
            (_, _, Value::Scan(scan)) => {
                let is_plain = reading
                    .scanned(scan)
                    .is_some_and(|restraint| restraint.shape.noun == "distance");
                let ends = if is_plain {
                    format!("{},{},{}", rounded(scan.start), rounded(scan.end), scan.steps)
                } else {
                    "*".to_owned()
                };
                lines.insert(format!("scan {}: {} steps from {ends}", scan.constraint, scan.steps));
            }
            _ => {}
        }
        if let Some(restraint) = value
            .restraint()
            .filter(|restraint| restraint.shape.numbered && !restraint.atoms().is_empty())
        {
            let atoms: Vec<_> = restraint.atoms().iter().map(i32::to_string).collect();
            let target = restraint.target.or_else(|| molecule.measure(restraint.atoms()));
            lines.insert(format!(
                "constrain {key}: {},{}",
                atoms.join(","),
                rounded(target.unwrap())
            ));
        }
    }
    lines
}
