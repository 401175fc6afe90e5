//! Reads the `# xcontrol:` comments of a document.

use std::collections::HashSet;

use crate::characters::{is_blank, trim};
use crate::model::{Document, Line, directive};
use crate::rules::Rule;
use crate::schema::Target;
use crate::syntax::Span;
use crate::wording::{code, did_you_mean, nearest};

const KEYS: [&str; 5] = ["geometry", "target", "ignore", "off", "on"];

#[derive(Debug, Default)]
pub(crate) struct Directives {
    pub target: Option<Target>,
    pub target_caveat: Option<(Span, String)>,
    pub geometry: Option<(Span, String)>,
    /// At most one for each line.
    pub problems: Vec<(Span, String)>,
    ignored: HashSet<(usize, Rule)>,
    /// The rules that comments of their own have named since the last line of input.
    waiting: HashSet<Rule>,
    /// The first and last line of each region, in order.
    off: Vec<(usize, usize)>,
}

/// Splits off `key`, `key=value` or `key="a value"`. A list may have blanks after its commas.
fn next_setting<'a>(rest: &mut &'a str) -> Option<(&'a str, &'a str)> {
    let text = Some(trim(rest)).filter(|text| !text.is_empty() && !text.starts_with('#'))?;
    let (key, after) = text.split_at(text.find(|c| c == '=' || is_blank(c)).unwrap_or(text.len()));
    let Some(after) = trim(after).strip_prefix('=').map(trim) else {
        *rest = after;
        return Some((key, ""));
    };
    let quote = after.chars().next().filter(|&c| c == '"' || c == '\'');
    let (value, tail) = quote.and_then(|quote| after[1..].split_once(quote)).unwrap_or_else(|| {
        let ends_value = |&(index, _): &(usize, &str)| !after[..index].ends_with(',');
        let end =
            after.match_indices(is_blank).find(ends_value).map_or(after.len(), |(index, _)| index);
        after.split_at(end)
    });
    *rest = tail;
    Some((key, value))
}

impl Directives {
    pub fn new(document: &Document) -> Self {
        let mut directives = Self::default();
        for line in document.lines() {
            if let Some(mut rest) = line.comment().and_then(directive) {
                let mut problem = None;
                while let Some((key, value)) = next_setting(&mut rest) {
                    problem = problem.or(directives.take(document, line, key, value).err());
                }
                let place = |part| {
                    document.span_of(part).filter(|span| !span.is_empty()).unwrap_or(line.span())
                };
                directives.problems.extend(problem.map(|(part, message)| (place(part), message)));
            }
            if !directives.waiting.is_empty() && !line.is_inert() {
                directives
                    .ignored
                    .extend(directives.waiting.drain().map(|rule| (line.number(), rule)));
            }
        }
        directives
    }

    pub fn is_off(&self, line: usize) -> bool {
        let before = self.off.partition_point(|&(first, _)| first <= line);
        self.off[..before].last().is_some_and(|&(_, last)| line <= last)
    }

    pub fn silences(&self, rule: Rule, line: usize) -> bool {
        self.is_off(line) || self.ignored.contains(&(line, rule))
    }

    fn take<'a>(
        &mut self,
        document: &Document,
        line: Line<'_>,
        key: &'a str,
        value: &'a str,
    ) -> Result<(), (&'a str, String)> {
        let open_region = self.off.last_mut().filter(|(_, last)| *last == usize::MAX);
        match (key, value.is_empty(), open_region) {
            ("off", true, None) => self.off.push((line.number(), usize::MAX)),
            ("on", true, Some((_, last))) => *last = line.number(),
            ("off" | "on", true, _) => {}
            ("off" | "on", false, _) => {
                return Err((
                    value,
                    format!("`{key}` takes no value. For one rule, write `ignore=RULE`."),
                ));
            }
            ("geometry" | "target" | "ignore", true, _) => {
                return Err((key, format!("`{key}` has no value. Write `{key}=` and one.")));
            }
            ("geometry", ..) => {
                self.geometry = document.span_of(value).map(|span| (span, value.to_owned()))
            }
            ("target", ..) => {
                self.target = Some(value.parse().map_err(|error| (value, format!("{error}.")))?);
                self.target_caveat = document.span_of(value).zip(Target::caveat(value));
            }
            ("ignore", ..) => {
                for name in value.split(',').map(trim).filter(|name| !name.is_empty()) {
                    let rule = name.parse::<Rule>().map_err(|error| (name, error.to_string()))?;
                    self.ignored.insert((line.number(), rule));
                    self.waiting.insert(rule);
                }
            }
            _ => {
                let advice = match nearest(key, KEYS) {
                    None => format!(" Write {}.", crate::wording::alternatives(KEYS)),
                    guess => did_you_mean(guess),
                };
                return Err((key, format!("{} is not a setting.{advice}", code(key))));
            }
        }
        Ok(())
    }
}
