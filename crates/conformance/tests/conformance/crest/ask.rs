//! Asks a real CREST what it makes of a constraint file.

use serde::{Deserialize, Serialize};

use crate::programs::{Program, XTB_UNDER_CREST};
use crate::xtb;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Answer {
    /// On reading, or at the first energy. All else is then left empty.
    pub stops: bool,
    /// A checksum of the stored copy, unless the file is too long for CREST to show it.
    pub stored: Option<u32>,
    /// Each as its kind, its atoms and its numbers, sorted. `None` if there are too many to show.
    pub restraints: Option<Vec<String>>,
    pub frozen: Vec<i32>,
    pub rmsd_atoms: Option<usize>,
    /// What xtb makes of the copy, if it gets it.
    pub xtb: Option<xtb::ask::Answer>,
}

pub fn checksum<'a>(lines: impl Iterator<Item = &'a str>) -> u32 {
    // Where a cut falls inside a character, only the rest can be compared.
    let text: String = lines
        .flat_map(|line| line.trim_matches(' ').matches(|c: char| c.is_ascii()).chain(["\n"]))
        .collect();
    crate::answers::fingerprint(text.as_bytes())
}

/// The function that asks `program`.
pub fn asker(program: &Program) -> impl Fn(&[u8]) -> Answer + Sync {
    let ask_xtb = xtb::ask::asker(XTB_UNDER_CREST);
    move |input| {
        let run =
            |flags: &[&str]| program.run(input, &[&["mol.xyz", "--cinp", "input"], flags].concat());
        let dry = run(&["--dry"]);
        let reads_itself = dry.output.contains("Parsing xtb-type input");
        if !dry.succeeded || (reads_itself && !run(&["--sp", "--gfnff"]).succeeded) {
            return Answer { stops: true, ..Answer::default() };
        }
        let after = |mark: &str| dry.output.split_once(mark).map_or("", |(_, rest)| rest);
        let stored: Vec<_> =
            after("(sorted):\n").split('\n').map_while(|line| line.strip_prefix("> ")).collect();
        let is_shown = !dry.output.contains("<skipped due to length");
        let mut counts =
            dry.output.lines().filter_map(|line| line.split_once("considered for RMSDs:"));
        let frozen = after("FROZEN ATOMS:\n").lines().next().unwrap_or_default();
        Answer {
            stops: false,
            stored: is_shown.then(|| checksum(stored.iter().copied())),
            restraints: restraints(after("User-defined constraints:")),
            frozen: frozen.split_whitespace().map(|atom| atom.parse().unwrap()).collect(),
            rmsd_atoms: counts.next_back().map(|(_, count)| count.trim().parse().unwrap()),
            xtb: (!reads_itself && is_shown)
                .then(|| ask_xtb((stored.join("\n") + "\n$end\n\n").as_bytes())),
        }
    }
}

fn restraints(output: &str) -> Option<Vec<String>> {
    let is_listed = |line: &&str| line.starts_with("> constraint") || line.starts_with("  ");
    let listing: String = output.split_inclusive('\n').skip(1).take_while(is_listed).collect();
    let restraint = |entry: &str| {
        let (head, values) = entry.split_once('\n').unwrap();
        let is_number =
            |word: &&str| word.contains(|c: char| c.is_ascii_digit()) || word.starts_with("**");
        let numbers = values.split([' ', '=', '\n']).filter(is_number);
        let words = head.split(' ').filter(|word| *word != "atoms:").chain(numbers);
        words.collect::<Vec<_>>().join(" ").replace("/all", "")
    };
    let mut restraints: Vec<_> = listing.split("> constraint: ").skip(1).map(restraint).collect();
    restraints.sort();
    (!listing.contains("  # ")).then_some(restraints)
}
