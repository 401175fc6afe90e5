//! Each alarm about a setting that cannot work, with the real run that shows the harm.

use std::fs;

use Harm::*;
use xcontrol::{Checker, Geometry};

use crate::programs::{Program, Run, XTB};
use crate::{ETHANOL, for_each};

enum Harm {
    Stops,
    Prints(&'static str),
    /// The last energy is the same without the lines that hold these words.
    IdleLine(&'static str),
    /// The file has at most so many structures.
    Frames(&'static str, usize),
    /// In the last structure of the file these two atoms are at least 0.03 Å from this distance.
    Misses(&'static str, [usize; 2], f64),
    /// The last energy is this many Eh above that of ethanol, or more.
    Adds(f64),
    /// The free energy differs by 5 mEh or more from that without the lines that hold these words.
    ShiftsFreeEnergy(&'static str),
}

const STIFF: &str = "$constrain|force constant=1.0|";

/// The rule, the flags, the input with `|` for a line end, and what happens.
#[rustfmt::skip]
const HARMS: &[(&str, &str, &str, Harm)] = &[
    ("conflicting-restraints", "--opt", "*distance: 1,2,1.4|distance: 2,1,1.8", Misses("xtbopt.xyz", [1, 2], 1.8)),
    ("conflicting-restraints", "--opt", "*distance: 1,2,auto|$scan|distance: 1,2,1.5; 1.5,1.9,3", Misses("xtbscan.log", [1, 2], 1.85)),
    ("conflicting-restraints", "--opt", "*atoms: 1-3|distance: 1,2,1.5|$scan|1: 1.5,1.9,3", Misses("xtbscan.log", [1, 2], 1.85)),
    ("conflicting-restraints", "--opt", "*distance: 1,2,1.5|all bonds=true|$scan|1: 1.5,1.9,3", Misses("xtbscan.log", [1, 2], 1.85)),
    ("conflicting-restraints", "--opt", "*distance: 1,2,1.8|$fix|atoms: 1,2|$opt|engine=lbfgs", Misses("xtbopt.xyz", [1, 2], 1.75)),
    ("conflicting-restraints", "--md", "*distance: 1,2,1.7|$md|time=0.2|step=2", Misses("xtb.trj", [1, 2], 1.65)),
    ("conflicting-restraints", "--opt", "$split|fragment1: 1,4-6|fragment2: 2,3,7-9|*cma: 1.8|distance: 3,9,1.2", Misses("xtbopt.xyz", [3, 9], 1.15)),
    ("impossible-target", "--opt", "*angle: 1,2,3,250", Adds(1.0)),
    ("impossible-target", "--opt", "*distance: 1,2,1.5|$scan|1: 1.5,1.5,3", Misses("xtbscan.log", [1, 2], 1.6)),
    ("impossible-target", "--opt", "*distance: 1,2,1.5|$opt|maxcycle=5|$scan|1: 90,120,2", Misses("xtbscan.log", [1, 2], 120.0)),
    ("unusable-atom-set", "--opt", "*atoms: 3", IdleLine("atoms")),
    ("unusable-atom-set", "--md", "$md|time=0.1|sdump=20|$metadyn|save=5|kpush=0.1|atoms: 3", IdleLine("kpush")),
    ("unmet-requirement", "--sp", "$wall|beta=1|sphere: 4.5,all", IdleLine("beta")),
    ("unmet-requirement", "--sp", "$wall|temp=5000|sphere: 4.5,all", IdleLine("temp")),
    ("unmet-requirement", "--sp", "$wall|axisshift=1|sphere: auto,all", IdleLine("axisshift")),
    ("unmet-requirement", "--sp", "$wall|autoscale=0.5|sphere: 4.5,all", IdleLine("autoscale")),
    ("unmet-requirement", "--sp", "$wall|potential=logfermi|alpha=2|sphere: 4,all", IdleLine("alpha")),
    ("unmet-requirement", "--sp", "$wall|potential=logfermi|temp=1000", IdleLine("=")),
    ("unmet-requirement", "--sp", "$chrg 1|$gbsa|solvent=water|ion_st=1|ion_rad=2", IdleLine("ion_")),
    ("unmet-requirement", "--sp", "$gbsa|cosmo=true", IdleLine("cosmo")),
    ("unmet-requirement", "--sp", "$gbsa|alpb=false", IdleLine("alpb")),
    ("unmet-requirement", "--sp", "$gbsa|solvent=water|cpcmx=water", Stops),
    ("unmet-requirement", "--opt", "$opt|engine=lbfgs|ts=true", IdleLine("ts")),
    ("unmet-requirement", "--opt", "$opt|engine=inertial|maxdispl=0.01|hlow=1|s6=1", IdleLine("1")),
    ("unmet-requirement", "--md", "$md|time=0.1|sdump=20|$metadyn|save=5", IdleLine("save")),
    ("unmet-requirement", "--md", "$md|time=0.1|sdump=20|$metadyn|kpush=0.1", IdleLine("kpush")),
    ("unmet-requirement", "--md", "$md|time=0.1|sdump=20|$metadyn|coord=start.xyz", IdleLine("coord")),
    ("unmet-requirement", "--md", "$md|time=0.1|sdump=20|$metadyn|save=5|kpush=0.1|scale factor: 1,5", IdleLine("scale")),
    ("unsound-dynamics", "--md", "$md|time=0.4|shake=0|hmass=1", Prints("MD is unstable")),
    ("unsound-dynamics", "--md", "$md|time=2|shake=0|hmass=4|step=5", Prints("MD is unstable")),
    ("unsound-dynamics", "--md", "$md|time=2|step=20", Prints("MD is unstable")),
    ("unsound-dynamics", "--md", "*atoms: 1-9|$md|time=0.4", Prints("MD is unstable")),
    ("unsound-dynamics", "--md", "$md|time=0.001", Frames("xtb.trj", 0)),
    ("unsound-dynamics", "--md", "$md|time=0.2|dump=500", Frames("xtb.trj", 1)),
    ("out-of-range", "--md", "$md|time=-1", Frames("xtb.trj", 0)),
    ("out-of-range", "--md", "$md|time=0.1|step=0", Frames("xtb.trj", 0)),
    ("out-of-range", "--md", "$md|time=0.1|temp=-1", Prints("NaN")),
    ("out-of-range", "--md", "$md|time=0.1|sdump=20|$metadyn|save=-1|kpush=0.1", Stops),
    ("out-of-range", "--md", "$md|time=0.2|sdump=10|$metadyn|save=5|kpush=0.1|ramp=0", Prints("MD is unstable")),
    ("out-of-range", "--opt", "$opt|maxdispl=0|maxcycle=20", Prints("FAILED TO CONVERGE")),
    ("out-of-range", "--opt", "$opt|maxdispl=-1|maxcycle=2", Adds(0.01)),
    ("out-of-range", "--hess", "$hess|step=0", Stops),
    ("out-of-range", "--hess", "$hess|sccacc=0", Stops),
    ("out-of-range", "--hess", "$hess|scale=0", ShiftsFreeEnergy("scale")),
    ("out-of-range", "--hess", "$thermo|scale=0", ShiftsFreeEnergy("scale")),
    ("out-of-range", "--hess", "$thermo|temp=0", ShiftsFreeEnergy("temp")),
    ("out-of-range", "--modef 7", "$modef|n=0", Stops),
    ("out-of-range", "--sp", "$scc|broydamp=0", Stops),
    ("out-of-range", "--sp", "$wall|alpha=0|sphere: 9,all", Adds(1.0)),
    ("out-of-range", "--sp", "$wall|potential=logfermi|temp=0|sphere: 1,all", IdleLine("sphere")),
    ("out-of-range", "--sp", "$wall|potential=logfermi|beta=0|sphere: 99,all", Adds(0.005)),
    ("out-of-range", "--sp", "$wall|autoscale=0|sphere: auto,all", Prints("NaN")),
    ("known-trap", "--hess", "$fix|freeze: 1-3", ShiftsFreeEnergy("freeze")),
];

fn input(row: &str) -> String {
    format!("$samerand|{}|$end|", row.replace('*', STIFF)).replace('|', "\n")
}

fn run(program: &Program, flags: &str, input: &str) -> Run {
    let arguments: Vec<_> =
        ["mol.xyz", "-I", "input"].into_iter().chain(flags.split(' ')).collect();
    let files = [("mol.xyz", ETHANOL), ("start.xyz", ETHANOL), ("input", input)];
    program.run_in(&files.map(|(name, text)| (name, text.as_bytes())), &arguments)
}

fn last_number(text: &str, label: &str) -> Option<f64> {
    let line = text.lines().rfind(|line| line.contains(label))?;
    line.split_whitespace().find_map(|word| word.parse().ok())
}

fn file(run: &Run, name: &str) -> String {
    fs::read_to_string(run.folder.path().join(name)).unwrap_or_default()
}

/// In dynamics the kinetic one, which shows any force.
fn energy(run: &Run) -> f64 {
    last_number(&run.output, "Ekin  ")
        .or(last_number(&run.output, "TOTAL ENERGY"))
        .unwrap_or(f64::NAN)
}

fn shows(program: &Program, flags: &str, input: &str, harm: &Harm) -> bool {
    let done = run(program, flags, input);
    let without = |words: &str| {
        run(
            program,
            flags,
            &input.split_inclusive('\n').filter(|line| !line.contains(words)).collect::<String>(),
        )
    };
    match *harm {
        Stops => !done.succeeded,
        Prints(text) => done.output.contains(text),
        IdleLine(words) => (energy(&done) - energy(&without(words))).abs() < 1e-7,
        Frames(name, most) => file(&done, name).matches("energy").count() <= most,
        Adds(least) => energy(&done) > -11.394 + least,
        ShiftsFreeEnergy(words) => {
            let free = |run: &Run| last_number(&run.output, "TOTAL FREE ENERGY").unwrap();
            (free(&done) - free(&without(words))).abs() > 0.005
        }
        Misses(name, atoms, target) => {
            let text = file(&done, name);
            let rows: Vec<_> = text.lines().rev().take(9).collect();
            let [a, b] = atoms.map(|atom| {
                rows[9 - atom].split_whitespace().skip(1).map(|x| x.parse::<f64>().unwrap())
            });
            (a.zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt() - target).abs() > 0.03
        }
    }
}

#[test]
fn each_harm_is_reported() {
    let checker = XTB[3].checker();
    for (rule, _, row, _) in HARMS {
        let found = checker.check(&checker.parse(input(row)));
        assert!(found.iter().any(|found| found.rule.name() == *rule), "{row}: {found:?}");
    }
}

#[test]
#[ignore = "needs xtb"]
fn each_harm_is_real() {
    for_each(&XTB[2..], |program| {
        let unseen =
            HARMS.iter().filter(|(_, flags, row, harm)| !shows(program, flags, &input(row), harm));
        assert_eq!(unseen.map(|row| row.2).collect::<Vec<_>>(), [""; 0], "{}", program.name);
    });
}

#[test]
#[ignore = "needs xtb"]
fn a_molecule_in_the_wrong_place_or_unit_gets_a_wrong_energy() {
    let rows = || ETHANOL.lines().skip(2).map(|line| line.split_whitespace().collect::<Vec<_>>());
    let at = |row: &[&str], scale: f64, shift: f64| {
        [1, 2, 3]
            .map(|axis| (row[axis].parse::<f64>().unwrap() * scale + shift).to_string())
            .join(" ")
    };
    let xyz = |scale, shift| {
        "9\n\n".to_owned()
            + &rows()
                .map(|row| format!("{} {}\n", row[0], at(&row, scale, shift)))
                .collect::<String>()
    };
    let coord = "$coord\n".to_owned()
        + &rows().map(|row| format!("{} {}\n", at(&row, 1.0, 0.0), row[0])).collect::<String>()
        + "$end\n";
    let cases = [
        ("m.xyz", xyz(1.0, 2.0), "$wall\n sphere: auto,all\n$end\n"),
        ("m.xyz", xyz(1.89, 0.0), "$scc\n temp=3000\n$end\n"),
        ("coord", coord, "$end\n"),
    ];
    for (name, text, input) in cases {
        let checker = Checker::new().with_geometry(Geometry::parse(name, &text).unwrap());
        let found =
            [checker.check(&checker.parse(input)), checker.check_geometry(name, &text)].concat();
        assert_eq!(found.iter().filter(|found| crate::is_alarm(found)).count(), 1, "{text}");
        let run = XTB[2].run_in(
            &[(name, text.as_bytes()), ("input", input.as_bytes())],
            &[name, "-I", "input"],
        );
        assert!(run.succeeded && energy(&run) > -11.0, "{text}");
    }
}

#[test]
#[ignore = "needs xtb"]
fn docking_and_xtbrc_lose_what_is_reported() {
    let water = b"3\n\nO 0 0 0.1\nH 0.76 0 -0.5\nH -0.76 0 -0.5\n";
    let dock = |more: &str| {
        let input =
            format!("{more}$dock\n fast\n nfinal=1\n maxgen=1\n$opt\n engine=lbfgs\n$end\n");
        let run = XTB[1].run_in(
            &[("w.xyz", water), ("input", input.as_bytes())],
            &["dock", "w.xyz", "w.xyz", "-I", "input"],
        );
        let is_reported =
            xcontrol::check(&input).iter().any(|found| found.rule.name() == "unread-setting");
        assert_eq!(is_reported, !more.is_empty());
        let best = file(&run, "best.xyz");
        best.lines().nth(1).and_then(|title| last_number(title, "")).filter(|_| run.succeeded)
    };
    let plain = dock("").unwrap();
    for more in ["$chrg 2\n", "$spin 2\n", "$gfn\n method=1\n"] {
        assert!((dock(more).unwrap() - plain).abs() < 0.01, "{more}");
    }
    assert_eq!(dock("$constrain\n distance: 1,4,3.5\n$scan\n 1: 3.0,4.0,3\n"), None);
    let with_rc = |text: &[u8]| {
        energy(&XTB[2].run_in(&[("m.xyz", ETHANOL.as_bytes()), (".xtbrc", text)], &["m.xyz"]))
    };
    assert_eq!(with_rc(b"$constrain\n distance: 1,2,1.9\n$end\n"), with_rc(b"$end\n"));
}
