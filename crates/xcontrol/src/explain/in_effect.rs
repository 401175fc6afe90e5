//! The settings that a file leaves in effect, and the flags that they need.

use super::{Need, Setting};
use crate::reading::Verdict;
use crate::reading::value::{Value, split_fields};
use crate::rules::Context;
use crate::schema::{InstructionSpec, Joiner, NUMBER_KEY, OptionSpec, Repeat, Shape};
use crate::wording::printable;

/// In the order of their lines.
pub(super) fn settings(cx: &Context<'_>) -> Vec<Setting> {
    let singles = cx.reading.slots.iter().filter_map(|slot| {
        Some(setting(cx, slot.line, (slot.group, slot.option), slot.value.as_ref()?))
    });
    let lists = cx.reading.values().filter_map(|(line, value)| {
        let (group, option) = cx.reading.destination(line)?;
        let is_list = option.repeat == Repeat::Accumulates && option.shape != Shape::Bias;
        is_list.then(|| setting(cx, line, (group, option), value))
    });
    let mut settings: Vec<_> = singles.chain(lists).collect();
    settings.sort_by_key(|setting| setting.line);
    settings
}

fn setting(
    cx: &Context<'_>,
    line: usize,
    (group, option): (&InstructionSpec, &OptionSpec),
    value: &Value<'_>,
) -> Setting {
    let written = cx.document.line_at(line);
    let value = match value {
        Value::Fragment(number, atoms) if option.shape == Shape::Fragment(None) => {
            format!("{number},{atoms}")
        }
        // The reading keeps none of the fields after the target.
        Value::Restraint(restraint) => {
            let optional = split_fields(written.value())
                .take(restraint.shape.fields.len())
                .skip(restraint.shape.required);
            optional.fold(restraint.to_string(), |text, field| format!("{text},{field}"))
        }
        _ => value.to_string(),
    };
    let value = printable(&value).into_owned();
    let key = printable(if option.key() == NUMBER_KEY { written.head() } else { option.key() })
        .into_owned();
    let text = match (option.joiner, option.key()) {
        (Joiner::Nothing, _) => key.clone(),
        (_, "") => value.clone(),
        (joiner, _) => format!("{key}{}{value}", joiner.text()),
    };
    let (unit, default) =
        (option.unit().map(str::to_owned), option.default_value().map(str::to_owned));
    Setting { group: group.name().to_owned(), key, value, unit, default, line, text }
}

pub(super) fn add_needs(cx: &Context<'_>, needs: &mut Vec<Need>) {
    let taken =
        cx.reading.values().filter(|&(line, _)| cx.reading.lines[line].verdict != Verdict::Ignored);
    let groups = taken.filter_map(|(line, _)| cx.reading.destination(line));
    for (group, _) in groups.filter(|(group, _)| {
        !group.needs.is_empty() && cx.reading.dialect().takes_xtb_flags && cx.run().is_none()
    }) {
        if needs.iter().all(|need| need.group != group.name()) {
            needs.push(Need { group: group.name().to_owned(), flag: group.needs.to_owned() });
        }
    }
}
