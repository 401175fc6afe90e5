//! Asks a real xtb what it makes of an input, and keeps its answers.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, thread};

use super::ETHANOL;
use crate::Target;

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

/// By the fingerprint of the input.
pub struct Answers(HashMap<u32, Answer>);

/// FNV-1a, which unlike the standard hasher is the same in every Rust.
fn fingerprint(input: &[u8]) -> u32 {
    input.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn recording(target: Target) -> PathBuf {
    format!("{}/tests/data/conformance/xtb-{target}.txt", env!("CARGO_MANIFEST_DIR")).into()
}

impl Answers {
    /// Each line holds an answer, then the fingerprints of the inputs that got it.
    pub fn recorded(target: Target) -> Self {
        let text = fs::read_to_string(recording(target)).unwrap();
        let entries = text.lines().flat_map(|line| {
            let (answer, inputs) = line.split_once('\t').unwrap();
            let answer: Answer = serde_json::from_str(answer).unwrap();
            inputs
                .split(' ')
                .map(move |input| (u32::from_str_radix(input, 16).unwrap(), answer.clone()))
        });
        Self(entries.collect())
    }

    pub fn record(&self, target: Target) {
        let mut inputs = BTreeMap::<_, Vec<_>>::new();
        for (input, answer) in self.0.iter().collect::<BTreeMap<_, _>>() {
            inputs.entry(answer).or_default().push(format!("{input:x}"));
        }
        let line = |(answer, inputs): (&Answer, Vec<String>)| {
            format!("{}\t{}\n", serde_json::to_string(answer).unwrap(), inputs.join(" "))
        };
        fs::write(recording(target), inputs.into_iter().map(line).collect::<String>()).unwrap();
    }

    /// Asks about each input that `known` has no answer for.
    pub fn ask(target: Target, inputs: &[Vec<u8>], known: Option<Self>) -> Self {
        let defaults = dump(target, DEFAULTS).expect("xtb dumps its defaults");
        let inputs: Vec<_> = inputs
            .iter()
            .map(|input| (fingerprint(input), input))
            .collect::<HashMap<_, _>>()
            .into_iter()
            .collect();
        let answer = |&(key, input): &(u32, &Vec<u8>)| {
            let old = known.as_ref().and_then(|known| known.0.get(&key).cloned());
            (
                key,
                old.unwrap_or_else(|| {
                    answer(target, input, if input == DEFAULTS { &[] } else { &defaults })
                }),
            )
        };
        let share = inputs.len().div_ceil(thread::available_parallelism().unwrap().get());
        Self(thread::scope(|scope| {
            let workers: Vec<_> = inputs
                .chunks(share)
                .map(|share| scope.spawn(|| share.iter().map(answer).collect::<Vec<_>>()))
                .collect();
            workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
        }))
    }

    pub fn to(&self, input: &[u8]) -> &Answer {
        let missing = || {
            panic!(
                "no answer to {:?} is recorded; see docs/conformance.md",
                String::from_utf8_lossy(input)
            )
        };
        self.0.get(&fingerprint(input)).unwrap_or_else(missing)
    }
}

pub struct Run {
    pub succeeded: bool,
    pub output: String,
    pub folder: tempfile::TempDir,
}

/// Runs the build of `target` on ethanol.
pub fn run(target: Target, input: &[u8], flags: &[&str]) -> Run {
    let variable = format!("XTB_{}", target.name().replace('.', "_"));
    let program =
        env::var_os(&variable).unwrap_or_else(|| panic!("{variable} must name xtb {target}.1"));
    let folder = tempfile::tempdir().unwrap();
    // A conformer and a point charge, for the options and snippets that need them.
    let product = ETHANOL.replace("1.9870   0.0840   0.0000", "1.1000  -0.9500   0.7900");
    let charges = "1\n0.5 5.0 0.0 0.0\n";
    for (name, text) in [
        ("mol.xyz", ETHANOL),
        ("start.xyz", ETHANOL),
        ("ref.xyz", ETHANOL),
        ("product.xyz", &product),
        ("pcharge", charges),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    fs::write(folder.path().join("input"), input).unwrap();
    let mut command = Command::new(program);
    command.args(["mol.xyz", "-I", "input"]).args(flags).current_dir(&folder);
    let done = command
        .env("OMP_NUM_THREADS", "1")
        .env("OPENBLAS_NUM_THREADS", "1")
        .env("MKL_NUM_THREADS", "1")
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    Run { succeeded: done.status.success(), output, folder }
}

/// The file that `xtb --copy` writes.
pub fn copy(target: Target, input: &[u8]) -> Option<String> {
    let run = run(target, input, &["--define", "--copy"]);
    let text =
        String::from_utf8_lossy(&fs::read(run.folder.path().join("input")).ok()?).into_owned();
    (run.succeeded && text.starts_with("$cmd")).then_some(text)
}

fn dump(target: Target, input: &[u8]) -> Option<Vec<String>> {
    let mut group = "";
    let mut lines = Vec::new();
    let text = copy(target, input)?;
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

fn answer(target: Target, input: &[u8], defaults: &[String]) -> Answer {
    let run = run(target, input, &["--sp"]);
    let message = |line: &str| {
        let (number, text) = line.trim_start().strip_prefix('-')?.split_once("- ")?;
        number.parse::<u32>().is_ok().then(|| text.to_owned())
    };
    Answer {
        dump: dump(target, input)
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
