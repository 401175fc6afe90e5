//! Where the prediction and xtb's answer may differ. `docs/conformance.md` gives each reason.

use crate::reading::value::{Value, ValueFault};
use crate::reading::{Fault, LineReading, Reading, Stop, Verdict};
use crate::schema::{Reader, Shape};

pub struct Exception {
    pub name: &'static str,
    pub covers: fn(&Reading<'_>, &str) -> bool,
}

fn has_fault(reading: &Reading<'_>, is_meant: fn(ValueFault<'_>) -> bool) -> bool {
    reading
        .faults
        .iter()
        .any(|(_, fault)| matches!(fault, Fault::Value(fault) if is_meant(fault.kind)))
}

fn has_key(reading: &Reading<'_>, keys: &[&str]) -> bool {
    reading.lines.iter().any(|line| line.option.is_some_and(|option| keys.contains(&option.key())))
}

/// Whether xtb touches memory that it does not own, so that its answer varies from run to run.
pub fn is_unrepeatable(reading: &Reading<'_>) -> bool {
    let is_unchecked = |line: &LineReading<'_>| line.stop == Some(Stop::MayCrash);
    let is_past_end = |(line, fault): &(usize, Fault<'_>)| {
        matches!(fault, Fault::Value(fault) if fault.kind == ValueFault::PastLastAtom)
            && reading.lines[*line].verdict == Verdict::Applied
    };
    reading.lines.iter().any(is_unchecked)
        || reading.faults.iter().any(is_past_end)
        || has_fault(reading, |fault| {
            matches!(
                fault,
                ValueFault::TooManyFields(_) | ValueFault::FragileList | ValueFault::Undefined
            )
        })
}

pub static EXCEPTIONS: &[Exception] = &[
    Exception {
        name: "dump after a faulty scan",
        covers: |reading, disagreement| {
            let is_faulty_scan = |line: &LineReading<'_>| {
                line.group.is_some_and(|group| group.name() == "scan") && line.stop.is_some()
            };
            disagreement == "no dump" && reading.lines.iter().any(is_faulty_scan)
        },
    },
    Exception {
        name: "scan of fewer than two steps",
        covers: |reading, disagreement| {
            disagreement.contains(": scan ")
                && reading
                    .values()
                    .any(|(_, value)| matches!(value, Value::Scan(scan) if scan.steps < 2))
        },
    },
    Exception {
        name: "memory that xtb does not own",
        covers: |reading, _| is_unrepeatable(reading),
    },
    Exception {
        name: "groups of `xtb dock`",
        covers: |reading, disagreement| {
            disagreement.starts_with("not printed")
                && reading
                    .lines
                    .iter()
                    .any(|line| line.group.is_some_and(|group| group.reader == Reader::Dock))
        },
    },
    Exception {
        name: "outcome of the run",
        covers: |reading, disagreement| {
            let lacks_file = reading.values().any(|(_, name)| *name == Value::Text("missing.xyz"));
            lacks_file
                || (disagreement.starts_with("stops")
                    && has_key(reading, &["gbw", "gradient", "runtyp"]))
        },
    },
    Exception {
        name: "wording of a warning",
        covers: |reading, disagreement| {
            let has_half_pair = has_fault(reading, |fault| fault == ValueFault::FieldCount(1))
                && reading.lines.iter().any(|line| {
                    line.option.is_some_and(|option| matches!(option.shape, Shape::Pairs(_)))
                });
            disagreement.contains("printed: Un")
                && (has_half_pair || has_key(reading, &["fixfc", "springexp"]))
        },
    },
    Exception {
        name: "`periodic` in the dump",
        covers: |_, disagreement| disagreement.starts_with("gfn periodic"),
    },
];
