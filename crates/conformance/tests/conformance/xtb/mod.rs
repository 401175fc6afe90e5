//! Each build of xtb against its target.

pub mod ask;
mod cases;
pub mod compare;
mod dump;
pub mod exceptions;
mod runs;

use ask::{Answer, DEFAULTS};
use exceptions::{EXCEPTIONS, is_unrepeatable};
use xcontrol::{Checker, Diagnostic, Fixes};

use crate::answers::{Answers, is_sampled};
use crate::mutations::{self, Mutation};
use crate::programs::{Program, XTB};
use crate::{Tally, assert_documented, for_each, formatted, is_alarm, source, suppressed};

/// Two inputs that xtb must read alike.
type Pair = [Vec<u8>; 2];

#[derive(Default)]
struct Suite {
    checker: Checker,
    examples: Vec<Vec<u8>>,
    statements: Vec<Vec<u8>>,
    mutations: Vec<Mutation>,
    compounds: Vec<[String; 2]>,
    formatted: Vec<Pair>,
    suppressed: Vec<Pair>,
    /// The valid file, and its mutation after the safe fixes.
    fixed: Vec<Pair>,
}

/// Another build would differ, or the slip added something that xtb leaves unread.
fn is_true_all_the_same(alarm: &Diagnostic) -> bool {
    matches!(alarm.rule.name(), "compiler-dependent" | "misread-value")
}

impl Suite {
    fn new(program: &Program) -> Self {
        // The valid files are valid to the reader; `harms` has what their settings do.
        let checker = program.checker().without_rule("unmet-requirement".parse().unwrap());
        let (statements, mutations, compounds) =
            (cases::statements(), mutations::mutations(), mutations::compounds());
        let single = mutations.iter().map(|mutation| [&mutation.original, &mutation.text]);
        let changed = || single.clone().chain(compounds.iter().map(<[_; 2]>::each_ref));
        let is_repeatable = |input: &[u8]| !is_unrepeatable(&program.predict(input));
        let texts =
            statements.iter().map(Vec::as_slice).chain(changed().map(|[_, text]| text.as_bytes()));
        let formatted = texts
            .filter(|text| is_repeatable(text))
            .map(|text| [text.into(), formatted(&checker, text)])
            .filter(|[before, after]| before != after)
            .collect();
        let suppressed = changed()
            .step_by(5)
            .filter(|[_, text]| is_repeatable(text.as_bytes()))
            .filter_map(|[_, text]| Some([text.clone().into(), suppressed(&checker, text)?]))
            .collect();
        let fix = |[original, text]: [&String; 2]| {
            let fixed = checker.fix(&source(text.as_bytes()), Fixes::Safe);
            let is_mended = fixed.count > 0 && !fixed.remaining.iter().any(is_alarm);
            is_mended.then(|| [original.clone().into(), fixed.source.to_bytes()])
        };
        let fixed = changed().filter_map(fix).collect();
        Self {
            checker,
            examples: cases::examples(),
            statements,
            mutations,
            compounds,
            formatted,
            suppressed,
            fixed,
        }
    }

    fn predicted(&self) -> Vec<Vec<u8>> {
        let mutated = self.mutations.iter().map(|mutation| mutation.text.clone());
        let texts = mutated
            .chain(mutations::valid_files())
            .chain(self.compounds.iter().map(|[_, text]| text.clone()));
        let written = [&self.examples[..], &self.statements, &[DEFAULTS.into()]].concat();
        written.into_iter().chain(texts.map(String::into_bytes)).collect()
    }

    fn pairs(&self) -> impl Iterator<Item = &Pair> {
        self.formatted.iter().chain(&self.suppressed).chain(&self.fixed)
    }

    fn inputs(&self) -> Vec<Vec<u8>> {
        self.predicted().into_iter().chain(self.pairs().flatten().cloned()).collect()
    }

    /// Panics at any failure, and else returns its counts.
    fn verify(&self, program: &Program, answers: &Answers<Answer>) -> Vec<(&'static str, usize)> {
        let mut tally = Tally::default();
        for input in self.predicted() {
            let trace = program.predict(&input);
            let disagreements =
                compare::disagreements(&trace, answers.to(&input), answers.to(DEFAULTS));
            tally.add(&input, &trace, disagreements, EXCEPTIONS);
        }
        tally
            .failures
            .extend(self.mutations.iter().filter_map(|mutation| self.misjudged(mutation, answers)));
        for [before, after] in
            self.pairs().filter(|[before, after]| !answers.to(before).is_like(answers.to(after)))
        {
            tally.fail(
                before,
                &format!("is read in another way as {:?}", String::from_utf8_lossy(after)),
            );
        }
        let harmless = self.mutations.iter().filter(|mutation| mutation.is_harmless).count();
        let counts = [
            ("Examples of options", self.examples.len()),
            ("Statements about the reader", self.statements.len()),
            ("Mutations that are slips", self.mutations.len() - harmless),
            ("Mutations that are harmless", harmless),
            ("Several blocks with several changes", self.compounds.len()),
            ("Before and after `fmt`", self.formatted.len()),
            ("Before and after \"ignore this rule\"", self.suppressed.len()),
            ("After `--fix`", self.fixed.len()),
        ];
        counts.into_iter().chain(tally.finish(program.name, EXCEPTIONS)).collect()
    }

    fn misjudged(&self, mutation: &Mutation, answers: &Answers<Answer>) -> Option<String> {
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
    assert_documented(&for_each(&XTB, |program| {
        Suite::new(program).verify(program, &Answers::recorded(program))
    }));
}

#[test]
#[ignore = "needs xtb"]
fn predictions_match_real_xtb() {
    for_each(&XTB, |program| {
        let suite = Suite::new(program);
        suite.verify(program, &Answers::fresh(program, &suite.inputs(), ask::asker(program)))
    });
}

#[test]
#[ignore = "needs xtb and ../shared"]
fn listed_examples_match_real_xtb() {
    for program in &XTB {
        let examples =
            cases::listed_examples().into_iter().filter(|input| is_sampled(input)).collect();
        let suite = Suite { examples, ..Suite::default() };
        suite.verify(program, &Answers::ask(&suite.inputs(), ask::asker(program)));
    }
}
