//! Readers for the files that molecules come in.

use std::collections::BTreeMap;

use super::{Atom, BOHR, Element, Geometry};
use crate::characters::{is_blank, trim};
use crate::wording::{code, counted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Xyz,
    Turbomole,
    Molfile,
    Pdb,
}

impl Format {
    /// xtb goes by the name alone, and takes an unknown one for Turbomole's. `None` if we lack the reader.
    pub fn by_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        match name.rsplit(['/', '.']).next().unwrap_or_default() {
            "xyz" | "log" => Some(Self::Xyz),
            "mol" | "sdf" => Some(Self::Molfile),
            "pdb" => Some(Self::Pdb),
            "gen" | "ein" | "json" | "cjson" | "qchem" | "vasp" | "poscar" | "contcar" => None,
            _ => Some(Self::Turbomole).filter(|_| !name.ends_with("geometry.in")),
        }
    }
}

pub(crate) fn is_geometry_name(name: &str) -> bool {
    Format::by_name(name) != Some(Format::Turbomole)
        || name.ends_with("coord")
        || name.ends_with(".tmol")
}

/// The line, from zero, and what is wrong with it.
type Problem = (usize, String);
type NumberedLine<'a> = (usize, &'a str);

const MOLFILE_COUNTS_LINE: usize = 3;

fn lines(text: &str) -> impl Iterator<Item = NumberedLine<'_>> {
    let separator = if text.contains('\n') { '\n' } else { '\r' };
    text.split(separator).map(|line| line.trim_end_matches('\r')).enumerate()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c| is_blank(c) || c == ',').filter(|word| !word.is_empty())
}

fn is_pdb_atom(line: &str) -> bool {
    line.starts_with("ATOM ") || line.starts_with("HETATM")
}

pub(super) fn read(text: &str) -> Result<Geometry, Problem> {
    let text = text.trim_start_matches('\u{FEFF}');
    let format = detect(text).ok_or_else(|| {
        let expected = "an xyz file starts with the number of atoms";
        (0, format!("this is not an xyz, Turbomole coord, SDF, MOL or PDB file; {expected}"))
    })?;
    let mut geometry = Geometry {
        atoms: Vec::new(),
        spellings: BTreeMap::new(),
        format,
        is_cartesian: true,
        is_marked_angstrom: false,
        has_atomic_numbers: false,
        charge: charge(text, format),
        is_periodic: lines(text)
            .any(|(_, line)| line.starts_with("$periodic") && words(line).nth(1) != Some("0")),
    };
    match format {
        Format::Xyz => geometry.read_xyz(text),
        Format::Turbomole => geometry.read_turbomole(text),
        Format::Molfile => geometry.read_molfile(text),
        Format::Pdb => geometry.read_pdb(text),
    }?;
    if geometry.atoms.is_empty() { Err((0, "there are no atoms".into())) } else { Ok(geometry) }
}

fn charge(text: &str, format: Format) -> i32 {
    let numbers =
        |line: &str| words(line).filter_map(|word| word.parse::<i32>().ok()).collect::<Vec<_>>();
    let of_line = |(_, line): NumberedLine<'_>| match format {
        Format::Molfile if line.starts_with("M  CHG") => numbers(line)
            .iter()
            .skip(2)
            .step_by(2)
            .fold(0, |sum: i32, &charge| sum.saturating_add(charge)),
        Format::Turbomole if line.starts_with("$eht") => {
            words(line).find_map(|word| word.strip_prefix("charge=")?.parse().ok()).unwrap_or(0)
        }
        _ => 0,
    };
    lines(text)
        .take_while(|(_, line)| !line.starts_with("M  END"))
        .map(of_line)
        .fold(0, i32::saturating_add)
}

fn detect(text: &str) -> Option<Format> {
    let counts = lines(text).nth(MOLFILE_COUNTS_LINE).map_or("", |(_, line)| trim(line));
    let first_word = lines(text).find_map(|(_, line)| words(line).next())?;
    if counts.ends_with("V2000") || counts.ends_with("V3000") {
        Some(Format::Molfile)
    } else if first_word.parse::<usize>().is_ok() {
        Some(Format::Xyz)
    } else if lines(text).any(|(_, line)| words(line).next() == Some("$coord")) {
        Some(Format::Turbomole)
    } else if lines(text).any(|(_, line)| is_pdb_atom(line)) {
        Some(Format::Pdb)
    } else {
        lines(text).any(|(_, line)| line.starts_with("M  END")).then_some(Format::Molfile)
    }
}

fn position<'a>(
    line: usize,
    mut fields: impl Iterator<Item = &'a str>,
) -> Result<[f64; 3], Problem> {
    let mut next = || {
        let field = trim(fields.next().unwrap_or_default());
        if field.is_empty() {
            return Err((line, "an atom needs an element and three coordinates".to_owned()));
        }
        let number = field.replace(['d', 'D'], "e").parse::<f64>().ok();
        number.filter(|number| number.abs() < 1e12).ok_or_else(|| {
            let hint = field.chars().find(|c| !c.is_ascii()).map(crate::characters::name);
            let hint = hint.map_or_else(String::new, |name| format!(": it holds {name}"));
            (line, format!("{} is not a coordinate{hint}", code(field)))
        })
    };
    Ok([next()?, next()?, next()?])
}

/// The given columns of a fixed-width line, as far as it reaches.
fn columns(line: &str, from: usize, to: usize) -> &str {
    trim(line.get(from..to.min(line.len())).unwrap_or_default())
}

impl Geometry {
    fn push(&mut self, line: usize, label: &str, position: [f64; 3]) -> Result<(), Problem> {
        let element = match self.spellings.get(label) {
            Some(&element) => element,
            None => {
                let unknown = || (line, format!("{} is not an element", code(label)));
                let element = Element::labelled(label).ok_or_else(unknown)?;
                let is_number = label.parse::<i32>().is_ok();
                self.has_atomic_numbers |= is_number;
                let spelling = if is_number { element.symbol } else { label };
                self.spellings.insert(spelling.to_owned(), element);
                element
            }
        };
        self.atoms.push(Atom { element, position });
        Ok(())
    }

    fn expect_count(&self, count: usize, line: usize) -> Result<(), Problem> {
        let found = self.atoms.len();
        if found == count {
            return Ok(());
        }
        Err((line, format!("this line promises {}, but there are {found}", counted(count, "atom"))))
    }

    fn read_xyz(&mut self, text: &str) -> Result<(), Problem> {
        let mut rest = lines(text).skip_while(|(_, line)| trim(line).is_empty());
        let (count_line, first) = rest.next().unwrap_or_default();
        let count = words(first).next().and_then(|word| word.parse().ok()).unwrap_or_default();
        let body = rest.skip(1).take(count);
        for (number, line) in body.take_while(|(_, line)| !trim(line).is_empty()) {
            // A comma between blank-separated columns is a decimal comma, not a separator.
            let has_blanks = line.split(is_blank).filter(|word| !word.is_empty()).count() >= 4;
            let is_separator = |c: char| is_blank(c) || (c == ',' && !has_blanks);
            let fields = line.split(is_separator).filter(|word| !word.is_empty());
            let mut fields = fields.map(|field| field.trim_end_matches(','));
            let label = fields.next().unwrap_or_default();
            self.push(number, label, position(number, fields)?)?;
        }
        self.expect_count(count, count_line)
    }

    fn read_turbomole(&mut self, text: &str) -> Result<(), Problem> {
        let mut rest = lines(text).skip_while(|(_, line)| words(line).next() != Some("$coord"));
        let (_, header) = rest.next().unwrap_or_default();
        self.is_cartesian = !words(header).any(|word| word == "frac");
        self.is_marked_angstrom = words(header).any(|word| word == "angs");
        let scale = if self.is_marked_angstrom { 1.0 } else { BOHR };
        let code_of = |(number, line)| (number, trim(str::split(line, '#').next().unwrap_or("")));
        let body = rest.map(code_of).take_while(|(_, line)| !line.starts_with('$'));
        for (number, line) in body.filter(|(_, line)| !line.is_empty()) {
            let position = position(number, words(line))?.map(|x| x * scale);
            let missing = || (number, "the element must follow the three coordinates".to_owned());
            self.push(number, words(line).nth(3).ok_or_else(missing)?, position)?;
        }
        Ok(())
    }

    fn read_molfile(&mut self, text: &str) -> Result<(), Problem> {
        let mut rest = lines(text).skip(MOLFILE_COUNTS_LINE);
        let (_, counts) = rest.next().unwrap_or_default();
        if trim(counts).ends_with("V3000") {
            let atoms = rest.skip_while(|(_, line)| !line.contains("BEGIN ATOM")).skip(1);
            let mut is_continuation = false;
            for (number, line) in atoms.take_while(|(_, line)| !line.contains("END ATOM")) {
                if !std::mem::replace(&mut is_continuation, line.ends_with('-')) {
                    let label = words(line).nth(3).unwrap_or_default();
                    self.push(number, label, position(number, words(line).skip(4))?)?;
                }
            }
            return Ok(());
        }
        let no_count = |_| (MOLFILE_COUNTS_LINE, "the number of atoms is missing".to_owned());
        let count = columns(counts, 0, 3).parse().map_err(no_count)?;
        for (number, line) in rest.take(count).take_while(|(_, line)| !line.starts_with("M ")) {
            let fixed =
                position(number, [0, 10, 20].map(|at| columns(line, at, at + 10)).into_iter());
            match fixed {
                Ok(position) => self.push(number, columns(line, 31, 34), position)?,
                // Some programs do not keep to the columns.
                Err(_) => {
                    let label = words(line).nth(3).unwrap_or_default();
                    self.push(number, label, position(number, words(line))?)?;
                }
            }
        }
        self.expect_count(count, MOLFILE_COUNTS_LINE)
    }

    fn read_pdb(&mut self, text: &str) -> Result<(), Problem> {
        let first_model = lines(text).take_while(|(_, line)| !line.starts_with("END"));
        for (number, line) in first_model.filter(|(_, line)| is_pdb_atom(line)) {
            let fields = [30, 38, 46].map(|at| columns(line, at, at + 8));
            let name = columns(line, 12, 16);
            // Without the element column, a symbol is right-aligned in the name's first two.
            let is_hydrogen = name.len() == 4 && name.starts_with('H');
            let guesses = [columns(line, 76, 78), columns(line, 12, 14), columns(name, 0, 1)];
            let mut guesses =
                guesses.into_iter().enumerate().filter(|&(at, _)| at != 1 || !is_hydrogen);
            let is_symbol = |guess: &&str| guess.contains(|c: char| c.is_ascii_alphabetic());
            let element =
                guesses.find_map(|(_, guess)| Element::labelled(Some(guess).filter(is_symbol)?));
            let label = element.map_or(name, |element| element.symbol);
            self.push(number, label, position(number, fields.into_iter())?)?;
        }
        Ok(())
    }
}
