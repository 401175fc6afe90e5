//! Holds the predicted settings against xtb's dump.

use std::collections::{BTreeMap, BTreeSet};

use xcontrol::trace::{Taken, Trace};
use xcontrol::{OptionSpec, Schema, ValueType};

const ATOMS: i32 = 9;

/// To six digits, which hides how each build prints.
pub fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.5e}").parse().unwrap();
    let is_plain = value == 0.0 || !value.is_finite() || (1e-5..1e12).contains(&value.abs());
    if is_plain { value.to_string() } else { format!("{value:e}") }
}

/// Each way in which the two differ. `changed` are the lines that `defaults` lacks.
pub fn differences(trace: &Trace, defaults: &[String], changed: &[String]) -> Vec<String> {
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
        .filter_map(|(place, dumped)| single_difference(trace, place, dumped))
        .collect();
    let predicted = predicted_lists(trace);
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

fn single_difference(trace: &Trace, (group, key): (&str, &str), dumped: &str) -> Option<String> {
    let schema = Schema::default();
    let spec = schema.instruction(group).unwrap();
    let (group, option) = (spec.name(), spec.option(key));
    let key = option.map_or("", OptionSpec::key);
    let taken = trace.values.iter().find(|taken| taken.group == group && taken.key == key);
    let default = option.map_or("0", |option| option.default_value().unwrap_or_default());
    let predicted = taken.map_or(default, |taken| &taken.text);
    (predicted != "?" && canonical(option, predicted) != canonical(option, dumped))
        .then(|| format!("{group} {key}: predicted {predicted}, dumped {dumped}"))
}

fn canonical(option: Option<&OptionSpec>, value: &str) -> String {
    let item = |item: &str| match (
        option.map(OptionSpec::value_type),
        option.map_or("", OptionSpec::key),
        item,
    ) {
        (Some(ValueType::Boolean), _, "1") => "true".to_owned(),
        (Some(ValueType::Boolean), _, "0") => "false".to_owned(),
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
fn predicted_lists(trace: &Trace) -> BTreeSet<String> {
    let has_bias = trace.values.iter().any(|taken| taken.group == "metadyn" && taken.key == "save");
    let short = |number: &str| number.parse().ok().map(rounded);
    let mut lines = BTreeSet::new();
    let mut constraints = Vec::new();
    for Taken { group, key, text, atoms, target, number, .. } in
        trace.values.iter().filter(|taken| taken.is_list)
    {
        let each_atom =
            |prefix: String| atoms.iter().map(move |atom| format!("{prefix} atom {atom}"));
        let listed = atoms.iter().map(i32::to_string).collect::<Vec<_>>().join(",");
        match (&**group, &**key) {
            ("metadyn", _) if !has_bias => {}
            ("fix" | "metadyn" | "path", "atoms") | ("fix", "elements") => {
                lines.extend(each_atom(group.clone()))
            }
            ("split", _) => lines.extend(each_atom(format!("fragment {}", number.unwrap()))),
            ("wall", _) => {
                let radii = text.split(',').take(if key == "ellipsoid" { 3 } else { 1 });
                let atoms = if text.ends_with("all") { "all" } else { &listed };
                lines.insert(
                    match radii.map(short).collect::<Option<Vec<_>>>().filter(|_| key != "sandwich")
                    {
                        Some(radii) => format!("wall {key}: {},{atoms}", radii.join(",")),
                        None => "wall *".to_owned(),
                    },
                );
            }
            ("constrain" | "scan", "distance" | "angle" | "dihedral") => {
                constraints.push(&**key);
                lines.insert(format!("constrain {key}: {listed},{}", rounded(target.unwrap())));
            }
            ("constrain" | "scan", "center" | "cma" | "cma interface" | "z") => {
                constraints.push(key)
            }
            _ => {}
        }
        if let Some(number) = number.filter(|_| group == "scan") {
            let fields: Vec<_> = text.rsplit("; ").next().unwrap().split(',').collect();
            let is_plain = number > 0 && constraints.iter().all(|&kind| kind == "distance");
            let ends = fields.iter().filter_map(|field| short(field)).collect::<Vec<_>>().join(",");
            lines.insert(format!(
                "scan {number}: {} steps from {}",
                fields[2],
                if is_plain { &ends } else { "*" }
            ));
        }
    }
    lines
}
