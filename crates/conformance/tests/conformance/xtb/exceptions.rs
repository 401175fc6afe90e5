//! Where the prediction and xtb's answer may differ.

use xcontrol::Verdict;
use xcontrol::trace::{Stop, Trace, TracedLine};

use crate::{Exception, Questions};

fn has_key(trace: &Trace, keys: &[&str]) -> bool {
    trace.lines.iter().any(|line| keys.contains(&&*line.key))
}

/// Whether xtb touches memory that it does not own, so that its answer varies from run to run.
pub fn is_unrepeatable(trace: &Trace) -> bool {
    let is_past_end = |line: &TracedLine| {
        line.verdict == Verdict::Applied && line.faults.contains(&"PastLastAtom".to_owned())
    };
    trace.has_stop(Stop::MayCrash)
        || trace.lines.iter().any(is_past_end)
        || ["TooManyFields", "FragileList", "Undefined"].iter().any(|fault| trace.has_fault(fault))
}

pub static EXCEPTIONS: &[Exception] = &[
    Exception {
        name: "dump after a faulty scan",
        covers: |trace, disagreement| {
            disagreement == "no dump"
                && trace.lines.iter().any(|line| line.group == "scan" && line.stop.is_some())
        },
    },
    Exception {
        name: "scan of fewer than two steps",
        covers: |trace, disagreement| {
            let steps = trace
                .values
                .iter()
                .filter(|taken| taken.group == "scan")
                .filter_map(|scan| scan.text.rsplit(',').next()?.parse::<i32>().ok());
            disagreement.contains(": scan ") && steps.min().is_some_and(|steps| steps < 2)
        },
    },
    Exception { name: "memory that xtb does not own", covers: |trace, _| is_unrepeatable(trace) },
    Exception {
        name: "groups of `xtb dock`",
        covers: |trace, disagreement| {
            disagreement.starts_with("not printed")
                && trace.lines.iter().any(|line| matches!(&*line.group, "dock" | "directed"))
        },
    },
    Exception {
        name: "outcome of the run",
        covers: |trace, disagreement| {
            trace.values.iter().any(|taken| taken.text == "missing.xyz")
                || (disagreement.starts_with("stops")
                    && has_key(trace, &["gbw", "gradient", "runtyp"]))
        },
    },
    Exception {
        name: "wording of a warning",
        covers: |trace, disagreement| {
            let is_half_pair = |line: &TracedLine| {
                matches!(&*line.group, "hess" | "metadyn")
                    && line.faults.contains(&"FieldCount(1)".to_owned())
            };
            disagreement.contains("printed: Un")
                && (trace.lines.iter().any(is_half_pair) || has_key(trace, &["fixfc", "springexp"]))
        },
    },
    Exception {
        name: "`periodic` in the dump",
        covers: |_, disagreement| disagreement.starts_with("gfn periodic"),
    },
];
