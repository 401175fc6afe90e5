//! Valid files, with slips of the kinds that people make, or with changes that are none.

use std::collections::HashSet;

use fastrand::Rng;

/// Files that xtb reads in full and whose every setting shows in its dump, between empty lines.
const VALID: &str = include_str!("../../data/valid.txt");
const SEED: u64 = 2026;
const COUNT: usize = 2400;
const COMPOUND_COUNT: usize = 500;

pub struct Mutation {
    pub original: String,
    pub text: String,
    pub line: usize,
    pub is_harmless: bool,
}

type Change = fn(&str, &mut Rng) -> Option<String>;

/// Replaces one occurrence of `from`, chosen at random.
fn swap(line: &str, from: &str, to: &[&str], random: &mut Rng) -> Option<String> {
    let places: Vec<_> = line.match_indices(from).map(|(index, _)| index).collect();
    let index = places.get(random.u32(..places.len().max(1) as u32) as usize)?;
    Some(format!("{}{}{}", &line[..*index], pick(to, random), &line[index + from.len()..]))
}

pub fn pick<'a>(choices: &[&'a str], random: &mut Rng) -> &'a str {
    choices[random.u32(..choices.len() as u32) as usize]
}

/// The line up to its value, and the value.
fn split(line: &str) -> Option<(&str, &str)> {
    let cut = if line.starts_with('$') { line.find(' ')? } else { line.find(['=', ':'])? };
    Some(line.split_at(line.len() - line[cut + 1..].trim_start().len()))
}

fn with_value(line: &str, change: impl FnOnce(&str) -> Option<String>) -> Option<String> {
    let (start, value) = split(line)?;
    Some(format!("{start}{}", change(value)?))
}

/// Changes one letter of the name or key.
fn misspell(line: &str, random: &mut Rng, change: fn(&str) -> String) -> Option<String> {
    let start = line
        .find(char::is_alphabetic)
        .filter(|&start| split(line).is_none_or(|(key, _)| start < key.len()))?;
    let length = line[start..].find(|c: char| !c.is_alphabetic()).unwrap_or(line.len() - start);
    let at = start + random.u32(..length as u32) as usize;
    Some(format!("{}{}{}", &line[..at], change(&line[at..=at]), &line[at + 1..]))
}

const HARMLESS: &[Change] = &[
    |line, random| Some(format!("{}{}", pick(&["", " ", "        "], random), line.trim_start())),
    |line, random| {
        Some(format!(
            "{line}{}",
            pick(&["  ", "\r", " # a=1, b: $c", "# Å", "\n", "\n# remark"], random)
        ))
    },
    |line, random| swap(line, "=", &[" =", "= ", "  =  "], random),
    |line, random| swap(line, ": ", &[":", " : ", ":   "], random),
    |line, random| swap(line, ",", &[", ", " ,", " , "], random),
    |line, random| {
        with_value(line, |value| {
            value
                .rsplit(',')
                .next()?
                .contains('.')
                .then(|| value.to_owned() + pick(&["d0", "E+00", "000", "D0"], random))
        })
    },
    |line, random| swap(line, "=true", &["=True", "=T", "=yes", "=1", "=y"], random),
];

const SLIPS: &[Change] = &[
    |line, random| {
        Some(format!(
            "{}{}",
            pick(&["\t", "\u{a0}", " \t", "\u{3000}", "\u{200b}"], random),
            line.trim_start()
        ))
    },
    |line, random| {
        Some(format!(
            "{line}{}",
            pick(
                &["\t", "\u{a0}", ",", ";", " ! note", " // note", " $end", " 7", ":", "x"],
                random
            )
        ))
    },
    |line, random| misspell(line, random, str::to_uppercase),
    |line, random| misspell(line, random, |_| String::new()),
    |line, random| misspell(line, random, |letter| letter.repeat(2)),
    |line, random| swap(line, "=", &[": ", " ", "==", "\t=", "=\t", "＝"], random),
    |line, random| swap(line, ": ", &["=", " ", "\t: ", "：", ":\t", ":: "], random),
    |line, random| swap(line, "$", &["$ ", "\\$", "", "$$", "&"], random),
    |line, random| swap(line, ",", &[" ", ";", ",,", "，", "\t", ",\u{a0}"], random),
    |line, random| swap(line, ".", &[",", "..", ". "], random),
    |line, random| swap(line, "-", &["–", "−", ":", "..", " - "], random),
    |line, random| swap(line, "=true", &["=TRUE", "=.true.", "=on", ""], random),
    |line, random| {
        line.starts_with('$')
            .then(|| swap(line, " ", &["", " = ", "=", ": ", "\t", "\n"], random))?
    },
    |line, random| {
        with_value(line, |value| {
            Some(pick(&["\"_\"", "[_]", "'_'", "", "$X"], random).replace('_', value))
        })
    },
    |line, _| with_value(line, |value| Some(value.to_uppercase())),
    |line, _| with_value(line, |value| value.parse::<i32>().is_ok().then(|| format!("{value}.0"))),
    |line, _| {
        with_value(line, |value| {
            Some(value.rsplit_once(',').filter(|_| value.contains('.'))?.0.to_owned())
        })
    },
    |line, random| {
        with_value(line, |value| {
            value
                .starts_with("1,")
                .then(|| pick(&["0", "12", "C1"], random).to_owned() + &value[1..])
        })
    },
];

pub fn valid_files() -> impl Iterator<Item = String> {
    VALID.split("\n\n").map(|text| format!("{}\n", text.trim_end()))
}

pub fn mutations() -> Vec<Mutation> {
    let files: Vec<_> = valid_files().collect();
    let mut random = Rng::with_seed(SEED);
    let mut seen: HashSet<_> = files.iter().cloned().collect();
    let mut attempt = || {
        let original = files[random.u32(..files.len() as u32) as usize].clone();
        let mut lines: Vec<_> = original.lines().map(str::to_owned).collect();
        let line = random.u32(..lines.len() as u32) as usize;
        let is_harmless = random.u32(..4) == 0;
        let changes = if is_harmless { HARMLESS } else { SLIPS };
        lines[line] =
            changes[random.u32(..changes.len() as u32) as usize](&lines[line], &mut random)?;
        let text = lines.join("\n") + "\n";
        seen.insert(text.clone()).then_some(Mutation { original, text, line, is_harmless })
    };
    std::iter::repeat_with(&mut attempt).flatten().take(COUNT).collect()
}

/// Tries one slip, or now and then a harmless change, on some line.
pub fn change_some_line(lines: &mut [String], random: &mut Rng) {
    let line = &mut lines[random.u32(..lines.len() as u32) as usize];
    let changes = if random.u32(..3) == 0 { HARMLESS } else { SLIPS };
    let mut attempts =
        (0..5).map(|_| changes[random.u32(..changes.len() as u32) as usize](line, random));
    // The changes are made for plain lines.
    if let Some(changed) = line.is_ascii().then(|| attempts.find_map(|changed| changed)).flatten() {
        *line = changed;
    }
}

/// Two or three valid files in one, before and after several changes.
pub fn compounds() -> Vec<[String; 2]> {
    let mut files: Vec<_> = valid_files().collect();
    let mut random = Rng::with_seed(SEED);
    let mut compound = || {
        files.sort_by_cached_key(|_| random.u32(..));
        let original = files[..random.u32(2..4) as usize].concat();
        let mut lines: Vec<_> = original.lines().map(str::to_owned).collect();
        (0..random.u32(2..5)).for_each(|_| change_some_line(&mut lines, &mut random));
        [original, lines.join("\n") + "\n"]
    };
    std::iter::repeat_with(&mut compound).take(COMPOUND_COUNT).collect()
}
