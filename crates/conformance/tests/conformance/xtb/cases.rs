//! The inputs that are written or derived, as opposed to mutated.

use xcontrol::{InstructionSpec, OptionKind, OptionSpec, Schema, ValueType};

/// One input on each line, with `|` for a line end and Rust's escapes. `##` starts a heading.
const STATEMENTS: &str = include_str!("../../../data/statements.txt");

pub fn statements() -> Vec<Vec<u8>> {
    let lines = STATEMENTS.lines().filter(|line| !line.is_empty() && !line.starts_with("##"));
    let unescaped = |line: &str| {
        let escapes = [
            ("|", "\n"),
            ("\\t", "\t"),
            ("\\r", "\r"),
            ("\\u{a0}", "\u{a0}"),
            ("\\u{feff}", "\u{feff}"),
        ];
        escapes
            .into_iter()
            .fold(line.to_owned(), |text, (escape, character)| text.replace(escape, character))
    };
    let mut inputs: Vec<Vec<u8>> = lines.map(|line| unescaped(line).into()).collect();
    inputs.push(
        "\u{feff}$opt\r\n maxcycle=5\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect(),
    );
    inputs.push(b"$opt # \xc5ngstr\xf6m\n maxcycle=5 # 5\xb0\n".into());
    let list = |count: usize, item: &dyn Fn(usize) -> usize| {
        (0..count).map(|index| item(index).to_string()).collect::<Vec<_>>().join(",")
    };
    for count in [24, 25, 96, 97] {
        inputs.push(format!("$thermo\n temp={}\n", list(count, &|index| 200 + index)).into());
        inputs.push(format!("$fix\n atoms: {},9\n", list(count, &|_| 1)).into());
        inputs.push(format!("$fix\n elements: {},8\n", list(count - 1, &|_| 17)).into());
    }
    inputs
}

/// A good and a bad line for each option that a plain run of xtb reads.
pub fn examples() -> Vec<Vec<u8>> {
    let schema = Schema::default();
    let mut inputs = Vec::new();
    for group in schema.instructions() {
        for option in group.options() {
            for key in [option.key()].into_iter().chain(option.aliases().iter().copied()) {
                let good = option.example().replacen(option.key(), key, 1);
                let key = if key == "<number>" { "1" } else { key };
                let joiner = ["=", ": ", " "]
                    .into_iter()
                    .find(|joiner| good[key.len()..].starts_with(joiner));
                let bad = format!("{key}{}{}", joiner.unwrap_or("="), bad_value(option));
                inputs.extend([good, bad].map(|line| {
                    format!("{}${}\n {line}\n$end\n", prelude(group, option), group.name())
                }));
            }
        }
    }
    let logical = ["chrg 2", "spin 2", "cma 1", "fit 1", "samerand 1", "derived 1"];
    inputs.extend(
        logical
            .iter()
            .flat_map(|line| [format!("${line}\n"), format!("${}zz\n", &line[..line.len() - 1])]),
    );
    inputs.into_iter().map(String::into_bytes).collect()
}

fn bad_value(option: &OptionSpec) -> &'static str {
    let has_fields = option.kind() == OptionKind::List && option.unit().is_some();
    match option.value_type() {
        ValueType::String if !option.example().ends_with("water") => "",
        _ if has_fields || option.key() == "<number>" => "1",
        _ => "zz",
    }
}

/// What must stand above the option for it to work.
fn prelude(group: &InstructionSpec, option: &OptionSpec) -> &'static str {
    match (group.name(), option.key()) {
        (_, "<number>") => "$constrain\n distance: 1,2,1.5\n",
        (_, "cma" | "cma interface" | "z") => "$split\n fragment1: 1-3\n fragment2: 4-9\n",
        ("metadyn", "modify factor" | "scale factor") => "$metadyn\n save=2\n",
        _ => "",
    }
}

/// The good and the bad example of each row in the reference table beside the checkout.
pub fn listed_examples() -> Vec<Vec<u8>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/xtb/options.tsv");
    let (table, schema) = (std::fs::read_to_string(path).unwrap(), Schema::default());
    let examples = table.lines().skip(1).flat_map(|row| {
        let [name, .., good, bad, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let group = schema.instruction(name).unwrap();
        let key = row.split('\t').nth(1).unwrap().replace("<int>", "1");
        let prelude = prelude(group, group.option(&key).unwrap());
        [good, bad]
            .into_iter()
            .filter(|&line| line != "-")
            .map(move |line| format!("{prelude}${name}\n {line}\n$end\n"))
    });
    examples.map(String::into_bytes).collect()
}
