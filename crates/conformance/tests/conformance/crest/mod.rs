//! Both versions of CREST against their targets.

mod ask;
mod compare;
mod files;

use ask::Answer;
use compare::EXCEPTIONS;
use xcontrol::{Checker, Fixes};

use crate::answers::Answers;
use crate::programs::{CREST, Program};
use crate::xtb::ask::DEFAULTS;
use crate::xtb::exceptions::is_unrepeatable;
use crate::{
    Tally, assert_documented, for_each, formatted, is_alarm, recommended, source, suppressed,
};

/// Two inputs that must lead to the same job.
type Pair = [Vec<u8>; 2];

#[derive(Default)]
struct Suite {
    seeded: Vec<Vec<u8>>,
    recommended: Vec<Vec<u8>>,
    formatted: Vec<Pair>,
    suppressed: Vec<Pair>,
    fixed: Vec<Pair>,
}

impl Suite {
    fn new(program: &Program) -> Self {
        let (checker, mut suite) = (program.checker(), Self::default());
        let is_clean = |text: &str| !checker.check(&checker.parse(text)).iter().any(is_alarm);
        for text in files::seeded() {
            let input = text.as_bytes();
            let with = |other: Vec<u8>| (other != input).then(|| [input.into(), other]);
            suite.seeded.push(input.into());
            let trace = program.predict(input);
            if !is_unrepeatable(&trace)
                && !compare::lacks_list(&trace)
                && trace.values.iter().all(|taken| taken.text != "?")
            {
                suite.formatted.extend(with(formatted(&checker, input)));
                suite.suppressed.extend(suppressed(&checker, &text).and_then(with));
            }
            if is_clean(&text) {
                // An editor that takes the file for xtb's must do no harm either.
                suite.formatted.extend(with(formatted(&Checker::new(), input)));
                suite.suppressed.extend(suppressed(&Checker::new(), &text).and_then(with));
            }
            let fixed = checker.fix(&source(input), Fixes::Safe);
            let is_mended = fixed.count > 0 && !fixed.remaining.iter().any(is_alarm);
            if is_mended && is_clean(&text) {
                suite.fixed.extend(with(fixed.source.to_bytes()));
            } else if is_mended {
                suite.seeded.push(fixed.source.to_bytes());
            }
        }
        let is_for_it = |text: &String| {
            is_clean(text) && (text.contains("target=crest") || !text.contains("target="))
        };
        suite.recommended =
            recommended().into_iter().filter(is_for_it).map(String::into_bytes).collect();
        suite
    }

    fn pairs(&self) -> impl Iterator<Item = &Pair> {
        self.formatted.iter().chain(&self.suppressed).chain(&self.fixed)
    }

    fn inputs(&self) -> Vec<Vec<u8>> {
        let singles = self.seeded.iter().chain(&self.recommended).chain(self.pairs().flatten());
        singles.cloned().chain([DEFAULTS.into()]).collect()
    }

    fn verify(&self, program: &Program, answers: &Answers<Answer>) -> Vec<(&'static str, usize)> {
        let (mut tally, checker) = (Tally::default(), program.checker());
        for input in self.seeded.iter().chain(&self.recommended) {
            let (trace, answer) = (program.predict(input), answers.to(input));
            tally.add(
                input,
                &trace,
                compare::disagreements(&trace, answer, answers.to(DEFAULTS)),
                EXCEPTIONS,
            );
            let stops = answer.stops || answer.xtb.as_ref().is_some_and(|xtb| xtb.stops);
            if stops && !checker.check_source(&source(input)).iter().any(is_alarm) {
                tally.fail(input, "stops, and gets no alarm");
            }
        }
        let job = |input| {
            let Answer { stops, restraints, frozen, rmsd_atoms, xtb, .. } = answers.to(input);
            (stops, restraints, frozen, rmsd_atoms, xtb.as_ref().map(|xtb| (&xtb.dump, xtb.stops)))
        };
        for [before, after] in self.pairs().filter(|[before, after]| job(before) != job(after)) {
            tally.fail(
                before,
                &format!("is read in another way as {:?}", String::from_utf8_lossy(after)),
            );
        }
        let counts = [
            ("Seeded files, and their mended forms", self.seeded.len()),
            ("Examples that the project recommends", self.recommended.len()),
            ("Before and after `fmt`", self.formatted.len()),
            ("Before and after \"ignore this rule\"", self.suppressed.len()),
            ("Good files before and after `--fix`", self.fixed.len()),
        ];
        counts.into_iter().chain(tally.finish(program.name, EXCEPTIONS)).collect()
    }
}

#[test]
fn predictions_match_the_recorded_answers() {
    assert_documented(&for_each(&CREST, |program| {
        Suite::new(program).verify(program, &Answers::recorded(program))
    }));
}

#[test]
#[ignore = "needs CREST and xtb"]
fn predictions_match_real_crest() {
    for_each(&CREST, |program| {
        let suite = Suite::new(program);
        suite.verify(program, &Answers::fresh(program, &suite.inputs(), ask::asker(program)))
    });
}
