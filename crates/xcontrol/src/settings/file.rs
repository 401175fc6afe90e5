//! Reads `xcontrol.toml`.

use std::{collections::BTreeMap, str::FromStr};

use serde::Deserialize;
use toml::Spanned;

use super::{Settings, SettingsError};
use crate::rules::Rule;
use crate::schema::{InstructionKind, OptionKind, OptionSpec, Schema, Target, ValueType};
use crate::severity::Severity;
use crate::syntax::{Position, Span, utf16_len};
use crate::wording::{alternatives, code, printable};

const WIDEST_INDENT: usize = 16;

type Name = Spanned<String>;
type Problem = (Span, String);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    target: Option<Spanned<toml::Value>>,
    geometry: Option<String>,
    #[serde(default)]
    exclude: Vec<String>,
    #[serde(default)]
    rules: BTreeMap<Name, Name>,
    #[serde(default)]
    format: Format,
    #[serde(default)]
    schema: BTreeMap<Name, Instruction>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Format {
    indent: Option<Spanned<usize>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Instruction {
    kind: Option<Name>,
    #[serde(default)]
    options: BTreeMap<String, Row>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Row {
    kind: Option<Name>,
    #[serde(rename = "type")]
    value_type: Option<Name>,
    #[serde(default)]
    values: Vec<String>,
    #[serde(default)]
    description: String,
}

pub(super) fn parse(text: &str) -> Result<Settings, SettingsError> {
    let file = toml::from_str(text).map_err(|error: toml::de::Error| {
        let message = error.message().trim().replace('\n', "; ").replace("field", "setting");
        (error.span().unwrap_or_default(), printable(&message).into_owned())
    });
    file.and_then(convert).map_err(|(span, message)| {
        let before = text.get(..span.start).unwrap_or_default();
        let character = utf16_len(before.rsplit('\n').next().unwrap_or_default());
        SettingsError {
            position: Position { line: before.matches('\n').count(), character },
            message,
        }
    })
}

fn convert(file: File) -> Result<Settings, Problem> {
    let mut settings =
        Settings { geometry: file.geometry, excludes: file.exclude, ..Settings::default() };
    if let Some(target) = file.target {
        // People leave the quotes off `6.5`.
        let name = match target.get_ref() {
            toml::Value::String(name) => name.clone(),
            toml::Value::Float(number) => number.to_string(),
            other => other.type_str().to_owned(),
        };
        settings.target = Some(parsed(&name, target.span())?);
        settings.target_caveat = Target::caveat(&name).map(|caveat| (0..0, caveat));
    }
    for (name, level) in &file.rules {
        let rule: Rule = parsed(name.get_ref(), name.span())?;
        let levels = Severity::ALL.map(|severity| (severity.name(), Some(severity)));
        settings
            .levels
            .push((rule.name(), choice(level, &[&levels[..], &[("off", None)]].concat())?));
    }
    if let Some(indent) = file.format.indent {
        settings.indent = *indent.get_ref();
        if settings.indent > WIDEST_INDENT {
            return Err((indent.span(), format!("`indent` must be from 0 to {WIDEST_INDENT}")));
        }
    }
    for (name, instruction) in file.schema {
        extend(&mut settings.schema, &name, instruction)?;
    }
    Ok(settings)
}

fn extend(schema: &mut Schema, name: &Name, instruction: Instruction) -> Result<(), Problem> {
    let bare = name.get_ref().trim_start_matches('$');
    if bare.is_empty() || !bare.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return Err((name.span(), format!("{} cannot be the name of an instruction", code(bare))));
    }
    let kinds = [("group", InstructionKind::Group), ("logical", InstructionKind::Logical)];
    schema.add_instruction(bare, choice_or(instruction.kind, &kinds, InstructionKind::Group)?);
    for (key, row) in instruction.options {
        let kinds = [("single", OptionKind::Single), ("list", OptionKind::List)];
        let types = [
            ("string", ValueType::String),
            ("number", ValueType::Number),
            ("boolean", ValueType::Boolean),
            ("enum", ValueType::Enum),
            ("any", ValueType::Any),
        ];
        let implied = if row.values.is_empty() { ValueType::Any } else { ValueType::Enum };
        let kind = choice_or(row.kind, &kinds, OptionKind::Single)?;
        let value_type = choice_or(row.value_type, &types, implied)?;
        if (value_type == ValueType::Enum) == row.values.is_empty() {
            return Err((
                name.span(),
                format!("{} needs both `type = \"enum\"` and `values`, or neither", code(&key)),
            ));
        }
        if let Some(odd) = row
            .values
            .iter()
            .chain([&key])
            .find(|text| text.contains(|c: char| c.is_control() || "`#$".contains(c)))
        {
            return Err((name.span(), format!("{} cannot be a key or a value", code(odd))));
        }
        let option = OptionSpec::new(key, kind, value_type).with_allowed_values(row.values);
        schema.add_option(bare, option.with_description(printable(&row.description)));
    }
    Ok(())
}

fn parsed<T: FromStr<Err: ToString>>(text: &str, span: Span) -> Result<T, Problem> {
    text.parse().map_err(|error: T::Err| (span, error.to_string()))
}

fn choice<T: Copy>(word: &Name, choices: &[(&str, T)]) -> Result<T, Problem> {
    let found = choices.iter().find(|(name, _)| name == word.get_ref());
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names = alternatives(choices.iter().map(|&(name, _)| name));
        (word.span(), format!("{} is not allowed here; choose {names}", code(word.get_ref())))
    })
}

fn choice_or<T: Copy>(word: Option<Name>, choices: &[(&str, T)], default: T) -> Result<T, Problem> {
    word.map_or(Ok(default), |word| choice(&word, choices))
}
