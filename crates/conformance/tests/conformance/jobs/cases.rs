//! Command lines with their folders: one for each flag, and seeded ones with slips.

use std::io;

use fastrand::Rng;
use xcontrol::{Entry, Folder, manual};

use crate::mutations::pick;

const SEED: u64 = 13;
const COUNT: usize = 1200;

const WATER: &str = "3\n\nO 0 0 0.13\nH 0 0.79 -0.47\nH 0 -0.75 -0.49\n";
const HYDROXYL: &str = "2\n\nO 0 0 0\nH 0 0 0.97\n";
const COORD: &str = "$coord\n 0 0 0.25 o\n 0 1.49 -0.89 h\n 0 -1.42 -0.93 h\n$chrg 2\n$opt\n optlevel=loose\n$end\n";
const ANION: &str = "\n\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n\
    \x20   0.0000    0.0000    0.0000 O   0  0  0  0  0  0  0  0  0  0  0  0\n\
    \x20   0.0000    0.0000    0.9700 H   0  0  0  0  0  0  0  0  0  0  0  0\n\
    \x20 1  2  1  0  0  0  0\nM  CHG  1   1  -1\nM  END\n$$$$\n";
/// It keeps every run short.
const XTBRC: &str = "$md\n time=0.01\n step=1.0\n dump=5.0\n$path\n nrun=1\n npoint=3\n anopt=1\n";

#[derive(Clone, Debug)]
pub struct Case {
    pub words: Vec<String>,
    pub files: Vec<(&'static str, String)>,
}

impl Case {
    fn new(command: &str) -> Self {
        let files = [
            ("m.xyz", WATER),
            ("b.xyz", WATER),
            ("oh.xyz", HYDROXYL),
            ("m.txt", WATER),
            ("coord", COORD),
            ("oh.sdf", ANION),
            (".xtbrc", XTBRC),
        ];
        let words = command
            .split(' ')
            .filter(|word| !word.is_empty())
            .map(|word| word.replace('~', " "))
            .collect();
        Self { words, files: files.map(|(name, text)| (name, text.to_owned())).into() }
    }

    /// What tells it from others, for the recorded answers.
    pub fn key(&self) -> Vec<u8> {
        format!("{:?} {:?}", self.words, &self.files[6..]).into()
    }

    fn file(&self, path: &str) -> Option<&str> {
        self.files.iter().find(|(name, _)| *name == path).map(|(_, text)| &**text)
    }
}

impl Folder for Case {
    fn entry(&self, path: &str) -> Option<Entry> {
        self.file(path).map(|_| Entry::File)
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.file(path).map(Into::into).ok_or(io::ErrorKind::NotFound.into())
    }

    fn list(&self, _: &str) -> Vec<String> {
        self.files.iter().map(|&(name, _)| name.to_owned()).collect()
    }

    fn xtbrc(&self) -> Option<String> {
        Some(".xtbrc".to_owned())
    }
}

/// Each spelling of each flag on the manual's page, with arguments that suit it.
fn each_flag(program: &str) -> Vec<String> {
    let page = manual::page(&Default::default(), &[program]).unwrap();
    let calls = page.lines().filter_map(|row| row.strip_prefix("- `")?.split_once("`: ")).flat_map(
        |(usage, facts)| {
            let (name, arguments) = usage.split_once(' ').unwrap_or((usage, ""));
            let value = |kind: &str| match (name, kind.trim_matches(['[', ']'])) {
                ("--oniom", _) if kind.starts_with('[') => "1-3",
                ("--oniom", _) => "gfn2:gfnff",
                ("--efield", _) => "0,0,0.01",
                ("--wrtopo", _) => "nb",
                ("--cpcmx", _) | (_, "SOLVENT") => "water",
                ("--input" | "--cinp", _) => "in.inp",
                (_, "INTEGER") => "2",
                (_, "NUMBER") => "0.5",
                (_, "LEVEL") => "tight",
                (_, "METHOD") => "1",
                (_, "FILE") => "b.xyz",
                (_, "TEXT") => "1",
                _ => "bar1M",
            };
            let arguments: Vec<_> = arguments.split_whitespace().map(value).collect();
            let aliases =
                facts.split_once("Also ").map_or("", |(_, rest)| rest.split(". ").next().unwrap());
            [name]
                .into_iter()
                .chain(aliases.split('`').skip(1).step_by(2))
                .map(move |name| format!("{name} {}", arguments.join(" ")))
        },
    );
    calls.collect()
}

/// These start another program, or would take minutes.
const LEFT_OUT: [&str; 8] =
    ["--orca", "--tm ", "--mopac", "--driver", "--metaopt", "--coffee", "--copy", "--define"];

pub fn for_each_flag(program: &str) -> Vec<Case> {
    let flags = each_flag(program)
        .into_iter()
        .filter(|flag| program != "xtb" || !LEFT_OUT.iter().any(|name| flag.starts_with(name)));
    let case = |flag: String| {
        let mut case = Case::new(&format!("{program} m.xyz {flag}"));
        case.files.push(("in.inp", "$end\n".to_owned()));
        case
    };
    flags.map(case).collect()
}

/// Each row is what one part of a command may be. `~` stands for a space inside a word.
const XTB: &[&[&str]] = &[
    &[
        "--opt",
        "--opt tight",
        "-o loose",
        "--ohess",
        "--ohess vtight",
        "--hess",
        "--md",
        "--omd",
        "--grad",
        "--sp",
        "--bhess",
        "--metadyn 3",
        "--esp",
        "--vfukui",
    ],
    &[
        "--opt",
        "--hess",
        "--grad",
        "-opt",
        "--opt Tight",
        "--opt -1",
        "--opt 2",
        "--opt very tight",
        "--OPT",
        "opt",
        "–opt",
        "--optimize",
        "-- --opt",
    ],
    &[
        "--chrg 1",
        "--chrg -1",
        "-c 0",
        "--charge +1",
        "--chrg 2",
        "--chrg=1",
        "--chrg~-1",
        "--chrg",
        "--chrg 1-",
        "-c1",
    ],
    &["--uhf 0", "--uhf 1", "-u 2", "--uhf", "--mult 3", "--chrg -2"],
    &[
        "--gfn 1", "--gfn 2", "--gfn1", "--gfn2", "--gfnff", "--gff", "--gfn ff", "--gfn 3",
        "--gfn-ff", "-gfn2",
    ],
    &["--gfn 2", "--gfnff", "--gfn 1"],
    &[
        "--alpb water",
        "--gbsa thf",
        "-g H2O reference",
        "--gbsa ethanol",
        "--gbsa dmf",
        "--alpb ethanol bar1M",
        "--alpb dcm",
        "--alpb none",
        "--cosmo water",
        "--alpb",
        "--solvent water",
    ],
    &[
        "-I in.inp",
        "-I in.inp",
        "--input in.inp",
        "-I in.inp",
        "in.inp",
        "-i in.inp",
        "--input=in.inp",
        "-I missing.inp",
    ],
    &[
        "-P 1",
        "--acc 0.5",
        "--etemp 500",
        "--cycles 30",
        "--json",
        "--norestart",
        "-T 4",
        "--alpb toluene",
        "b.xyz",
    ],
];
const CREST: &[&[&str]] = &[
    &["--sp", "--opt", "--opt tight", "--hess", "--v3", "--optlev loose", "-quick"],
    &["--chrg 1", "-chrg -1", "--charge 1", "-c 1", "--chrg=1", "--chrg 1.5", "--chrg 2"],
    &["--uhf 2", "--uhf", "-uhf 0", "--chrg -2"],
    &[
        "--gfn1",
        "--gfn2",
        "--gfnff",
        "-gff",
        "--gfn 1",
        "--gfn ff",
        "--gfn 3",
        "--GFN1",
        "--gfn2//gfnff",
    ],
    &["--gfn2", "--gfnff", "--gfn0"],
    &["--alpb water", "-g thf", "--gbsa h2o", "--solvent water"],
    &[
        "--cinp in.inp",
        "-cfile in.inp",
        "--CINP in.inp",
        "-I in.inp",
        "--cinp=in.inp",
        "--cinp missing.inp",
        "--input in.inp",
    ],
    &["-T 1", "--ewin 3", "--nci", "--nsolv 2", "--alpb toluene"],
];
const INPUTS: [&str; 8] = [
    "$chrg -1\n",
    "$spin 2\n",
    "$opt\n optlevel=crude\n",
    "$gfn\n method=1\n",
    "$gbsa\n solvent=acetone\n",
    "$constrain\n distance: 1,2,1.0\n",
    "$chrg 1\n$spin 1\n",
    "$wall\n sphere: 9.5,all\n",
];

pub fn seeded(program: &str) -> Vec<Case> {
    let (rows, count) = if program == "xtb" { (XTB, COUNT) } else { (CREST, COUNT / 3) };
    let mut random = Rng::with_seed(SEED);
    let mut case = || {
        let mut parts = Vec::new();
        for row in rows {
            if random.u32(..5) < 2 {
                parts.push(pick(row, &mut random));
            }
        }
        parts.sort_by_cached_key(|_| random.u32(..));
        let geometries: &[_] = if program == "xtb" {
            &["m.xyz", "m.xyz", "m.xyz", "oh.xyz", "coord", "oh.sdf", "m.txt", "gone.xyz"]
        } else {
            &["m.xyz", "oh.xyz"]
        };
        let place =
            if random.u32(..4) == 0 { random.u32(..=parts.len() as u32) as usize } else { 0 };
        parts.insert(place, pick(geometries, &mut random));
        let mut case = Case::new(&format!("{program} {}", parts.join(" ")));
        case.files[6].1 += pick(
            &["", "", "", "$chrg 1\n", "$gfn\n method=1\n", "$opt\n optlevel=lax\n"],
            &mut random,
        );
        case.files.push(("in.inp", [0; 2].map(|_| pick(&INPUTS, &mut random)).concat() + "$end\n"));
        for (name, texts) in
            [(".CHRG", ["1\n", "-1\n", "0\n", ""]), (".UHF", ["2\n", "1\n", "0\n", "x\n"])]
        {
            case.files.extend(
                (random.u32(..8) == 0).then(|| (name, pick(&texts, &mut random).to_owned())),
            );
        }
        case
    };
    std::iter::repeat_with(&mut case).take(count).collect()
}
