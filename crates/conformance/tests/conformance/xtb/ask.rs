//! Asks a real xtb what it makes of an input.

use std::fs;

use crate::programs::{Program, Run};

/// Has every setting that xtb dumps at its default, in groups that it dumps only when in use too.
pub const DEFAULTS: &[u8] = b"$end\n";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub struct Answer {
    /// The lines of the dump that the dump of [`DEFAULTS`] lacks, each after its group.
    /// `None` if xtb did not get that far.
    pub dump: Option<Vec<String>>,
    pub messages: Vec<String>,
    pub prints_error: bool,
    pub stops: bool,
}

/// Runs it on ethanol.
pub fn run(program: &Program, input: &[u8], flags: &[&str]) -> Run {
    program.run(input, &[&["mol.xyz", "-I", "input"], flags].concat())
}

/// The file that `xtb --copy` writes.
pub fn copy(program: &Program, input: &[u8]) -> Option<String> {
    let run = run(program, input, &["--define", "--copy"]);
    let text =
        String::from_utf8_lossy(&fs::read(run.folder.path().join("input")).ok()?).into_owned();
    (run.succeeded && text.starts_with("$cmd")).then_some(text)
}

fn dump(program: &Program, input: &[u8]) -> Option<Vec<String>> {
    let mut group = "";
    let mut lines = Vec::new();
    let text = copy(program, input)?;
    for line in text.lines().skip(2).map(|line| line.split('#').next().unwrap().trim_matches(' ')) {
        match line.strip_prefix('$').map(|header| header.split_once(' ').unwrap_or((header, ""))) {
            Some((name @ ("chrg" | "spin"), value)) => lines.push(format!("{name} ={value}")),
            Some((name @ ("fit" | "samerand"), _)) => lines.push(format!("{name} =true")),
            Some((name, _)) => group = name,
            None => lines.push(format!("{group} {}", with_short_numbers(line))),
        }
    }
    Some(lines)
}

fn with_short_numbers(line: &str) -> String {
    let short = |piece: &str| {
        let item = piece.trim_end_matches([',', '=', ':', ' ']);
        let number = item.parse::<f64>().ok().filter(|_| item.contains('.'));
        number.map_or_else(
            || piece.to_owned(),
            |number| super::dump::rounded(number) + &piece[item.len()..],
        )
    };
    line.split_inclusive([',', '=', ':', ' ']).map(short).collect::<String>().replace(", ", ",")
}

/// The function that asks `program`.
pub fn asker(program: &Program) -> impl Fn(&[u8]) -> Answer + Sync {
    let defaults = dump(program, DEFAULTS).expect("xtb dumps its defaults");
    move |input| answer(program, input, if input == DEFAULTS { &[] } else { &defaults })
}

fn answer(program: &Program, input: &[u8], defaults: &[String]) -> Answer {
    let run = run(program, input, &["--sp"]);
    let message = |line: &str| {
        let (number, text) = line.trim_start().strip_prefix('-')?.split_once("- ")?;
        number.parse::<u32>().is_ok().then(|| text.to_owned())
    };
    Answer {
        dump: dump(program, input)
            .map(|lines| lines.into_iter().filter(|line| !defaults.contains(line)).collect()),
        messages: run
            .output
            .split('\n')
            .filter_map(message)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect(),
        prints_error: run.output.contains("[ERROR]"),
        stops: !run.succeeded,
    }
}

impl Answer {
    /// The same, but for spaces and letter case in the text that xtb repeats.
    pub fn is_like(&self, other: &Self) -> bool {
        let squeezed = |answer: &Self| format!("{answer:?}").replace(' ', "").to_lowercase();
        squeezed(self) == squeezed(other)
    }
}
