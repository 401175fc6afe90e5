//! Geometry files of each format, good and with seeded slips, against what real xtb reads.

use std::fs;

use serde::{Deserialize, Serialize};
use xcontrol::trace::trace_geometry;

use crate::answers::Answers;
use crate::programs::{Program, XTB};
use crate::{ETHANOL, assert_documented, assert_none, for_each};

const SLIPS_FOR_EACH_FILE: usize = 60;
const BOHR: f64 = 0.529_177_26;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Answer {
    Refuses,
    /// It reads the file, and the computation fails.
    Fails,
    /// Symbols, and positions in pm.
    Atoms(Vec<(String, [i32; 3])>),
}

type Slip = fn(&str) -> String;

const SLIPS: &[Slip] = &[
    |_| String::new(),
    |line| format!("{line}{line}"),
    |line| format!("\n{line}"),
    |line| format!("# remark\n{line}"),
    |line| format!("  {line}"),
    |line| format!("\u{FEFF}{line}"),
    |line| line.replace('\n', " x\n"),
    |line| line.replace('\n', "\r\n"),
    |line| line.replace(' ', "\t"),
    |line| line.replacen(' ', "\u{A0}", 2),
    |line| line.split_whitespace().collect::<Vec<_>>().join(",") + "\n",
    |line| line.split_whitespace().collect::<Vec<_>>().join(", ") + "\n",
    |line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n",
    |line| line.trim_end().rsplit_once(' ').map_or(line, |(start, _)| start).to_owned() + "\n",
    |line| line.replacen('.', ",", 1),
    |line| line.replacen('-', "−", 1),
    |line| line.replacen('H', "D", 1),
    |line| line.replacen('H', "1", 1),
    |line| line.replacen('H', "H1", 1),
    |line| line.replacen('H', "H_a", 1),
    |line| line.replacen('H', "Xx", 1),
    |line| line.replacen('9', "8", 1),
    |line| line.replacen('3', "2", 1),
    |line| line.to_uppercase(),
    |line| line.to_lowercase(),
];

/// Each is the name, a line end, and the content.
fn cases() -> Vec<Vec<u8>> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../xcontrol/tests/data/ethanol");
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let read = |path: &std::path::PathBuf| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read_to_string(path).unwrap())
    };
    let charges = ("pcharge".to_owned(), "2\n0.5 5.0 0.0 0.0\n-0.3 0.0 9.0 0.0 H\n".to_owned());
    let mut random = fastrand::Rng::with_seed(14);
    let mut cases = Vec::new();
    for (name, text) in paths.iter().map(read).chain([charges]) {
        let mut texts = vec![
            text.clone(),
            text.replace('\n', "\r\n"),
            format!("\u{FEFF}{text}"),
            text.clone() + "\n",
        ];
        while texts.len() < SLIPS_FOR_EACH_FILE {
            let mut lines: Vec<_> = text.split_inclusive('\n').map(str::to_owned).collect();
            // The lines at either end are the ones with a structure of their own.
            let (count, near) = (lines.len(), random.usize(..lines.len().min(4)));
            let at = [near, count - 1 - near, random.usize(..count)][random.usize(..3)];
            lines[at] = SLIPS[random.usize(..SLIPS.len())](&lines[at]);
            texts.extend(
                Some(lines.concat())
                    .filter(|slipped| !texts.contains(slipped) || random.u8(..20) == 0),
            );
        }
        cases.extend(texts.iter().map(|text| format!("{name}\n{text}")));
        let others = ["m.txt", "m.XYZ", "m.sdf", "m.mol", "CONTCAR.old"]
            .into_iter()
            .filter(|_| name != "pcharge");
        cases.extend(others.map(|other| format!("{other}\n{text}")));
    }
    cases.into_iter().map(String::into_bytes).collect()
}

fn split(case: &[u8]) -> (&str, &str) {
    str::from_utf8(case).unwrap().split_once('\n').unwrap()
}

fn ask(program: &Program, case: &[u8]) -> Answer {
    let (name, text) = split(case);
    let geometry = if name == "pcharge" { "mol.xyz" } else { name };
    let files = [("mol.xyz", ETHANOL.as_bytes()), (name, text.as_bytes())];
    let run = program.run_in(&files, &[geometry, "--gfn", "1", "--grad", "--acc", "100"]);
    let Ok(gradient) = fs::read_to_string(run.folder.path().join("gradient")) else {
        let has_started = run.output.contains("Self-Consistent Charge Iterations")
            || run.output.contains("SETUP");
        return if has_started { Answer::Fails } else { Answer::Refuses };
    };
    let atom = |line: &str| {
        let [x, y, z, symbol] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        let position =
            [x, y, z].map(|it| (it.parse::<f64>().unwrap_or(0.0) * BOHR * 100.0).round() as i32);
        Some((symbol.to_owned(), position))
    };
    Answer::Atoms(gradient.lines().skip(2).map_while(atom).collect())
}

fn compare(program: &Program, answers: &Answers<Answer>) -> Vec<(&'static str, usize)> {
    let (mut failures, mut counts) = (Vec::new(), [0; 5]);
    for case in cases() {
        let (name, text) = split(&case);
        let ours = trace_geometry(name, text, program.target, program.build);
        // xtb moves atoms into the cell. Only one file has some outside, and that is a cube of 12 Å.
        let period = if text.contains("0 12 0") || text.contains("0 0 12") { 1200.0 } else { 1e9 };
        let is_same = |own: &(&str, [f64; 3]), real: &(String, [i32; 3])| {
            let gap = |axis: usize| {
                (own.1[axis] * 100.0 - f64::from(real.1[axis]) + 0.6).rem_euclid(period)
            };
            let element = real.0.trim_matches(|c: char| !c.is_ascii_alphabetic()).replace('D', "H");
            element.eq_ignore_ascii_case(own.0) && (0..3).all(|axis| gap(axis) < 1.2)
        };
        let kind = match answers.to(&case) {
            Answer::Refuses if ours.stops => 1,
            _ if ours.misreads || ours.reasons.iter().any(|reason| reason.contains("`2D`")) => 2,
            // Its JSON parser alone refuses a key that is there twice.
            Answer::Refuses
                if program.name.ends_with("6.7-conda")
                    && name.ends_with("json")
                    && text.lines().zip(text.lines().skip(1)).any(|(one, next)| one == next) =>
            {
                4
            }
            Answer::Fails if !ours.stops => 3,
            Answer::Atoms(_) if !ours.stops && name == "pcharge" => 0,
            Answer::Atoms(real)
                if !ours.stops
                    && real.len() == ours.atoms.len()
                    && ours.atoms.iter().zip(real).all(|(own, real)| is_same(own, real)) =>
            {
                0
            }
            real => {
                failures.push(format!("{name} {text:?}\n  real: {real:?}\n  ours: {ours:?}"));
                continue;
            }
        };
        counts[kind] += 1;
    }
    assert_none(program.name, &failures);
    [
        "same atoms and positions",
        "stops, as predicted",
        "reported as misread",
        "read, then the SCC fails",
        "missed: a JSON key twice",
    ]
    .into_iter()
    .zip(counts)
    .collect()
}

fn programs() -> [Program; 4] {
    let names = [
        "geometries-6.5-debian",
        "geometries-6.6-conda",
        "geometries-6.7-conda",
        "geometries-6.7-official",
    ];
    std::array::from_fn(|index| XTB[index].renamed(names[index]))
}

#[test]
fn recorded_geometries_are_read_as_predicted() {
    assert_documented(&for_each(&programs(), |program| {
        compare(program, &Answers::recorded(program))
    }));
}

#[test]
#[ignore = "needs xtb"]
fn real_geometries_are_read_as_predicted() {
    for_each(&programs(), |program| {
        compare(program, &Answers::fresh(program, &cases(), |case| ask(program, case)))
    });
}
