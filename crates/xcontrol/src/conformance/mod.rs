//! Proves the reading against xtb 6.5.1 and 6.7.1. `docs/conformance.md` describes the method.

mod cases;
mod compare;
mod dump;
mod exceptions;
mod mutations;
mod runs;
mod xtb;

use std::collections::BTreeMap;
use std::{env, fs};

use mutations::Mutation;
use xtb::Answers;

use crate::checker::Input;
use crate::{Checker, Diagnostic, Fixes, Geometry, Severity, Source, Target};

const ETHANOL: &str = include_str!("../../tests/data/cases/ethanol.xyz");
const BUILDS: [Target; 2] = [Target::V6_5, Target::V6_7];

#[derive(Default)]
struct Suite {
    checker: Checker,
    examples: Vec<Vec<u8>>,
    statements: Vec<Vec<u8>>,
    mutations: Vec<Mutation>,
    /// Inputs that xtb must read alike: before and after `fmt`.
    formatted: Vec<[Vec<u8>; 2]>,
    /// ... and the valid file, and its mutation after the safe fixes.
    fixed: Vec<[Vec<u8>; 2]>,
}

/// Whatever it looks like, xtb gets it.
fn source(input: &[u8]) -> Source {
    let source = Source::decode("xcontrol", input.into()).unwrap();
    if std::str::from_utf8(input).is_ok() { Source::from(source.into_text()) } else { source }
}

fn is_alarm(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity >= Severity::Warning
}

/// The other build would differ, or the slip added something that xtb leaves unread.
fn is_true_all_the_same(alarm: &Diagnostic) -> bool {
    matches!(alarm.rule.name(), "compiler-dependent" | "misread-value")
}

impl Suite {
    fn of_examples(target: Target, examples: Vec<Vec<u8>>) -> Self {
        let checker =
            Checker::new().with_target(target).with_geometry(Geometry::parse("", ETHANOL).unwrap());
        Self { checker, examples, ..Self::default() }
    }

    fn new(target: Target) -> Self {
        let Self { checker, examples, .. } = Self::of_examples(target, cases::examples());
        let (statements, mutations) = (cases::statements(), mutations::mutations());
        let format = |input: &[u8]| {
            let source = source(input);
            [input.into(), checker.format(&checker.parse(source.text())).apply(&source).to_bytes()]
        };
        let is_repeatable = |input: &&[u8]| {
            let document = checker.parse(source(input).text());
            checker.with_context(&Input::whole(&document), |cx| {
                !exceptions::is_unrepeatable(&cx.reading)
            })
        };
        let texts = statements
            .iter()
            .map(Vec::as_slice)
            .chain(mutations.iter().map(|mutation| mutation.text.as_bytes()));
        let formatted = texts
            .filter(is_repeatable)
            .map(format)
            .filter(|[before, after]| before != after)
            .collect();
        let fix = |mutation: &Mutation| {
            let fixed = checker.fix(&source(mutation.text.as_bytes()), Fixes::Safe);
            let is_mended = fixed.count > 0 && !fixed.remaining.iter().any(is_alarm);
            is_mended.then(|| [mutation.original.clone().into(), fixed.source.to_bytes()])
        };
        let fixed = mutations.iter().filter_map(fix).collect();
        Self { checker, examples, statements, mutations, formatted, fixed }
    }

    fn predicted(&self) -> Vec<Vec<u8>> {
        let texts = self
            .mutations
            .iter()
            .map(|mutation| mutation.text.clone())
            .chain(mutations::valid_files());
        [&self.examples[..], &self.statements, &[xtb::DEFAULTS.into()]]
            .concat()
            .into_iter()
            .chain(texts.map(String::into_bytes))
            .collect()
    }

    fn inputs(&self) -> Vec<Vec<u8>> {
        [&self.predicted()[..], self.formatted.as_flattened(), self.fixed.as_flattened()].concat()
    }

    /// Panics at any failure, and else returns how many inputs each exception covers.
    fn verify(&self, answers: &Answers) -> BTreeMap<&'static str, usize> {
        let mut failures = Vec::new();
        let mut excused = BTreeMap::new();
        for input in self.predicted() {
            self.checker.each_input(&source(&input), |part| {
                self.checker.with_context(part, |cx| {
                    let mut used = Vec::new();
                    for disagreement in
                        compare::disagreements(&cx.reading, answers.to(&input), answers)
                    {
                        match exceptions::EXCEPTIONS
                            .iter()
                            .find(|exception| (exception.covers)(&cx.reading, &disagreement))
                        {
                            Some(exception) if used.contains(&exception.name) => {}
                            Some(exception) => used.push(exception.name),
                            None => failures.push(format!(
                                "{:?}: {disagreement} {:?}",
                                cx.document.text(),
                                answers.to(&input).messages
                            )),
                        }
                    }
                    used.into_iter().for_each(|name| *excused.entry(name).or_default() += 1);
                });
            });
        }
        failures
            .extend(self.mutations.iter().filter_map(|mutation| self.misjudged(mutation, answers)));
        for [before, after] in self.formatted.iter().chain(&self.fixed) {
            if !answers.to(before).is_like(answers.to(after)) {
                let [before, after] = [before, after].map(|input| String::from_utf8_lossy(input));
                failures.push(format!("xtb reads {before:?} and {after:?} differently"));
            }
        }
        assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
        excused
    }

    fn misjudged(&self, mutation: &Mutation, answers: &Answers) -> Option<String> {
        let diagnostics = self.checker.check(&self.checker.parse(&mutation.text));
        let alarms: Vec<_> = diagnostics.iter().filter(|diagnostic| is_alarm(diagnostic)).collect();
        let is_changed =
            !answers.to(mutation.text.as_bytes()).is_like(answers.to(mutation.original.as_bytes()));
        let verdict = match is_changed {
            true if mutation.is_harmless => "is not harmless",
            true if alarms.iter().all(|alarm| alarm.range.start.line != mutation.line) => {
                "is missed"
            }
            false
                if alarms
                    .iter()
                    .any(|alarm| mutation.is_harmless || !is_true_all_the_same(alarm)) =>
            {
                "is a false alarm"
            }
            _ => return None,
        };
        Some(format!(
            "line {} of {:?} {verdict}: {:?}",
            mutation.line,
            mutation.text,
            alarms.iter().map(ToString::to_string).collect::<Vec<_>>()
        ))
    }
}

#[test]
fn predictions_match_the_recorded_answers() {
    let mut rows = BTreeMap::new();
    for target in BUILDS {
        let suite = Suite::new(target);
        let excused = suite.verify(&Answers::recorded(target));
        let harmless = suite.mutations.iter().filter(|mutation| mutation.is_harmless).count();
        let counts = [
            ("Examples of options", suite.examples.len()),
            ("Statements about the reader", suite.statements.len()),
            ("Mutations that are slips", suite.mutations.len() - harmless),
            ("Mutations that are harmless", harmless),
            ("Inputs before and after `fmt`", suite.formatted.len()),
            ("Mutations after `--fix`", suite.fixed.len()),
        ];
        let exceptions = exceptions::EXCEPTIONS
            .iter()
            .map(|exception| (exception.name, excused.get(exception.name).copied().unwrap_or(0)));
        for (index, (name, count)) in counts.into_iter().chain(exceptions).enumerate() {
            rows.entry(index)
                .or_insert_with(|| format!("| {name} |"))
                .push_str(&format!(" {count} |"));
        }
    }
    let page =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/conformance.md"))
            .unwrap();
    let stale: Vec<_> = rows.into_values().filter(|row| !page.contains(row)).collect();
    assert!(stale.is_empty(), "docs/conformance.md lacks:\n{}", stale.join("\n"));
}

#[test]
#[ignore = "needs xtb"]
fn predictions_match_real_xtb() {
    let is_recording = env::var_os("XCONTROL_RECORD").is_some();
    let suites = BUILDS.map(|target| {
        let suite = Suite::new(target);
        let answers =
            Answers::ask(target, &suite.inputs(), is_recording.then(|| Answers::recorded(target)));
        if is_recording {
            answers.record(target);
        }
        (suite, answers)
    });
    for (suite, answers) in suites {
        suite.verify(&answers);
    }
}

#[test]
#[ignore = "needs xtb and ../shared"]
fn listed_examples_match_real_xtb() {
    for target in BUILDS {
        let suite = Suite::of_examples(target, cases::listed_examples());
        suite.verify(&Answers::ask(target, &suite.inputs(), None));
    }
}
