//! A program's answers: fresh ones, or those that are recorded for `cargo test`.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::{env, fs, thread};

use serde::{Serialize, de::DeserializeOwned};

use crate::programs::Program;

/// By the fingerprint of the input.
pub struct Answers<A>(HashMap<u32, A>);

/// FNV-1a, which unlike the standard hasher is the same in every Rust.
pub fn fingerprint(input: &[u8]) -> u32 {
    input.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// All inputs, or with `XCONTROL_SAMPLE=8` one in eight.
pub fn is_sampled(input: &[u8]) -> bool {
    let step = env::var("XCONTROL_SAMPLE")
        .map_or(1, |step| step.parse().expect("XCONTROL_SAMPLE is a number"));
    fingerprint(input).is_multiple_of(step)
}

fn recording(program: &Program) -> PathBuf {
    format!("{}/data/{}.txt", env!("CARGO_MANIFEST_DIR"), program.name).into()
}

impl<A: Clone + Ord + Send + Sync + Serialize + DeserializeOwned> Answers<A> {
    /// Each line holds an answer, then the fingerprints of the inputs that got it.
    pub fn recorded(program: &Program) -> Self {
        let text = fs::read_to_string(recording(program)).unwrap_or_default();
        let entries = text.lines().flat_map(|line| {
            let (answer, inputs) = line.split_once('\t').unwrap();
            let answer: A = serde_json::from_str(answer).unwrap();
            inputs
                .split(' ')
                .map(move |input| (u32::from_str_radix(input, 16).unwrap(), answer.clone()))
        });
        Self(entries.collect())
    }

    /// Asks the program about the sample and what is new, and takes the other answers from the recording.
    /// With `XCONTROL_RECORD` set, it asks only what is new, and records all.
    pub fn fresh(program: &Program, inputs: &[Vec<u8>], ask: impl Fn(&[u8]) -> A + Sync) -> Self {
        let (known, is_recording) =
            (Self::recorded(program), env::var_os("XCONTROL_RECORD").is_some());
        let answers = Self::ask(inputs, |input| {
            let recorded =
                known.0.get(&fingerprint(input)).filter(|_| is_recording || !is_sampled(input));
            recorded.cloned().unwrap_or_else(|| ask(input))
        });
        if is_recording {
            answers.record(program);
        }
        answers
    }

    fn record(&self, program: &Program) {
        let mut inputs = BTreeMap::<_, Vec<_>>::new();
        for (input, answer) in self.0.iter().collect::<BTreeMap<_, _>>() {
            inputs.entry(answer).or_default().push(format!("{input:x}"));
        }
        let line = |(answer, inputs): (&A, Vec<String>)| {
            format!("{}\t{}\n", serde_json::to_string(answer).unwrap(), inputs.join(" "))
        };
        fs::write(recording(program), inputs.into_iter().map(line).collect::<String>()).unwrap();
    }

    pub fn ask(inputs: &[Vec<u8>], ask: impl Fn(&[u8]) -> A + Sync) -> Self {
        let distinct: HashMap<_, _> =
            inputs.iter().map(|input| (fingerprint(input), input)).collect();
        let inputs: Vec<_> = distinct.into_iter().collect();
        let share = inputs.len().div_ceil(thread::available_parallelism().unwrap().get());
        let answer = |&(key, input): &(u32, &Vec<u8>)| (key, ask(input));
        Self(thread::scope(|scope| {
            let work = |share: &[_]| share.iter().map(answer).collect::<Vec<_>>();
            let workers: Vec<_> =
                inputs.chunks(share).map(|share| scope.spawn(move || work(share))).collect();
            workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
        }))
    }

    pub fn to(&self, input: &[u8]) -> &A {
        let missing = || {
            panic!(
                "no answer to {:?} is recorded; see docs/conformance.md",
                String::from_utf8_lossy(input)
            )
        };
        self.0.get(&fingerprint(input)).unwrap_or_else(missing)
    }
}
