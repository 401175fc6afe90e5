//! The text of a Python expression, as far as the code makes that plain.

use tree_sitter::Node;

use super::{Walk, arguments, children, method};
use crate::reading::value::UNKNOWN;
use crate::schema::Schema;
use crate::source::fragment::{Dollar, Fragment, LineEnd, Quoting, is_number_name};
use crate::source::template;

fn is_number_format(specification: &str) -> bool {
    specification.ends_with(['d', 'i', 'f', 'F', 'e', 'E', 'g', 'G'])
}

/// The character that the escape at the start of `text` stands for, if any, and its length.
fn escape(text: &str) -> Option<(Option<char>, usize)> {
    let coded = |skip: usize, digits: usize, radix| {
        let code = u32::from_str_radix(text.get(skip..skip + digits)?, radix).ok()?;
        Some((Some(char::from_u32(code)?), skip + digits))
    };
    match text.strip_prefix('\\')?.chars().next()? {
        '\n' => Some((None, 2)),
        '\r' => Some((None, 2 + usize::from(text[2..].starts_with('\n')))),
        'x' => coded(2, 2, 16),
        'u' => coded(2, 4, 16),
        'U' => coded(2, 8, 16),
        '0'..='7' => coded(1, 3, 8).or(coded(1, 2, 8)).or(coded(1, 1, 8)),
        letter => {
            let index = "\\'\"abfnrtv".find(letter)?;
            Some(("\\'\"\x07\x08\x0c\n\r\t\x0b".chars().nth(index), 2))
        }
    }
}

/// The length of the `%` directive that `text` starts with.
fn percent_directive(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('%')?;
    let rest =
        rest.strip_prefix('(').and_then(|named| Some(named.split_once(')')?.1)).unwrap_or(rest);
    let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-+.*".contains(c));
    rest.starts_with(|c| "sdifFeEgGr".contains(c)).then(|| text.len() - rest.len() + 1)
}

impl Walk<'_> {
    /// Strings inside what is not understood are looked at on their own.
    pub fn value(&mut self, node: Node<'_>) -> Fragment {
        self.deeper(|walk| walk.known_value(node)).flatten().unwrap_or_else(|| {
            self.visit_parts(node);
            let mut fragment = Fragment::default();
            fragment.push_unknown(node.byte_range(), self.is_number(node));
            fragment
        })
    }

    /// Whether [`Self::value`] has more to say than that it is not known.
    pub fn is_text(&self, mut node: Node<'_>) -> bool {
        loop {
            let inner = match (node.kind(), method(node, self.text)) {
                ("string" | "concatenated_string", _) => return true,
                ("parenthesized_expression", _) => children(node).pop(),
                ("binary_operator", _) => {
                    match (self.operator(node), node.child_by_field_name("right")) {
                        ("+", Some(right)) if right.kind().ends_with("string") => return true,
                        ("+" | "%", _) => node.child_by_field_name("left"),
                        _ => None,
                    }
                }
                (_, Some((_, "dedent" | "cleandoc"))) => arguments(node).first().copied(),
                (_, Some((Some(object), "join"))) if self.source(object) == "os.linesep" => {
                    return true;
                }
                (
                    _,
                    Some((object, "format" | "join" | "strip" | "lstrip" | "rstrip" | "encode")),
                ) => object,
                _ => None,
            };
            let Some(inner) = inner else { return false };
            node = inner;
        }
    }

    fn known_value(&mut self, node: Node<'_>) -> Option<Fragment> {
        if self.source(node) == "os.linesep" {
            let mut fragment = Fragment::default();
            fragment.push_implied("\n", node.start_byte());
            return Some(fragment);
        } else if !self.is_text(node) {
            return None;
        }
        let [left, right] = ["left", "right"].map(|name| node.child_by_field_name(name));
        match (node.kind(), method(node, self.text)) {
            ("string", _) => self.string(node),
            ("concatenated_string" | "parenthesized_expression", _) => {
                Some(self.joined(&children(node), &Fragment::default()))
            }
            ("binary_operator", _) if self.operator(node) == "+" => {
                Some(self.joined(&[left?, right?], &Fragment::default()))
            }
            ("binary_operator", _) => {
                let (format, right) = (self.value(left?), right?);
                self.visit(right);
                Some(self.percent(
                    &format,
                    &if right.kind() == "tuple" { children(right) } else { vec![right] },
                ))
            }
            (_, Some((_, name @ ("dedent" | "cleandoc")))) => {
                Some(dedented(&self.value(*arguments(node).first()?), name == "cleandoc"))
            }
            (_, Some((Some(object), name))) => self.of_method(node, object, name),
            _ => None,
        }
    }

    fn of_method(&mut self, node: Node<'_>, object: Node<'_>, name: &str) -> Option<Fragment> {
        let (text, given) = (self.value(object), arguments(node));
        let part = |from: usize, to: usize| {
            let mut fragment = Fragment::default();
            fragment.append_part(&text, from..to.max(from));
            fragment
        };
        let (all, start) = (text.text(), text.text().len() - text.text().trim_start().len());
        match (name, &given[..]) {
            ("encode", _) => Some(text),
            ("strip", []) => Some(part(start, all.trim_end().len())),
            ("lstrip", []) => Some(part(start, all.len())),
            ("rstrip", []) => Some(part(0, all.trim_end().len())),
            ("format", _) => {
                given.iter().for_each(|&argument| self.visit(argument));
                Some(self.braces(&text, &given))
            }
            ("join", &[items]) if matches!(items.kind(), "list" | "tuple") => {
                Some(self.joined(&children(items), &text))
            }
            ("join", &[items]) => {
                let name = self.source(items);
                self.composer.seal(name, Some(all).filter(|_| !all.contains(UNKNOWN)));
                if !self.composer.drafts.contains_key(name) {
                    self.visit(items);
                }
                Some(Fragment::anything(node.byte_range()))
            }
            _ => Some(Fragment::anything(node.byte_range())),
        }
    }

    pub fn joined(&mut self, items: &[Node<'_>], separator: &Fragment) -> Fragment {
        let mut whole = Fragment::default();
        for (index, &item) in items.iter().enumerate() {
            // One separator stands for all, so it cannot be edited for one.
            whole.push_implied(
                if index > 0 { separator.text() } else { "" },
                items[index.saturating_sub(1)].end_byte(),
            );
            whole.append(&self.value(item));
        }
        whole
    }

    fn string(&mut self, node: Node<'_>) -> Option<Fragment> {
        let parts = children(node);
        let (opening, closing) =
            (self.source(*parts.first()?).to_ascii_lowercase(), parts.last()?.start_byte());
        let (is_raw, has_fields) = (opening.contains('r'), opening.contains(['f', 't']));
        let line_end = match opening.matches(['"', '\'']).count() == 3 {
            true => LineEnd::Real,
            false if is_raw => LineEnd::Impossible,
            false => LineEnd::Escaped,
        };
        let quoting = Quoting::String(line_end, Dollar::Plain);
        let mut fields = parts.iter().filter(|part| part.kind() == "interpolation").peekable();
        let (mut fragment, mut at) = (Fragment::default(), parts[0].end_byte());
        while let Some(c) = self.text.get(at..closing)?.chars().next() {
            if let Some(field) = fields.next_if(|field| field.start_byte() <= at) {
                let format =
                    field.child_by_field_name("format_specifier").map_or("", |it| self.source(it));
                let expression = field.child_by_field_name("expression")?;
                self.visit(expression);
                fragment.push_unknown(
                    field.byte_range(),
                    is_number_format(format) || self.is_number(expression),
                );
                at = field.end_byte().max(at + c.len_utf8());
                continue;
            }
            let rest = &self.text[at..closing];
            let (meant, length) = match escape(rest).filter(|_| !is_raw) {
                Some(escape) => escape,
                None if rest.starts_with("\r\n") => (Some('\n'), 2),
                None if has_fields && (rest.starts_with("{{") || rest.starts_with("}}")) => {
                    (Some(c), 2)
                }
                None => (Some(c), c.len_utf8()),
            };
            meant.into_iter().for_each(|c| fragment.push(c, at..at + length, quoting));
            at += length;
        }
        Some(fragment)
    }

    fn is_number(&self, node: Node<'_>) -> bool {
        let is_literal = |node: &Node<'_>| matches!(node.kind(), "integer" | "float");
        match (node.kind(), method(node, self.text)) {
            ("identifier", _) => is_number_name(self.source(node)),
            ("binary_operator", _) => {
                matches!(self.operator(node), "+" | "-") && children(node).iter().any(is_literal)
            }
            (_, Some((None, "int" | "float" | "round" | "len"))) => true,
            (_, Some((None, "str"))) => arguments(node)
                .first()
                .is_some_and(|&inner| inner.kind() != "call" && self.is_number(inner)),
            _ => is_literal(&node),
        }
    }

    fn percent(&self, format: &Fragment, given: &[Node<'_>]) -> Fragment {
        let mut given = given.iter();
        format.rewritten(|at, new| {
            let rest = &format.text()[at..];
            if rest.starts_with("%%") {
                new.push('%', format.locate(at..at + 2), Quoting::Fixed);
                return Some(2);
            }
            let length = percent_directive(rest)?;
            let is_number = given.next().is_some_and(|&it| self.is_number(it))
                || is_number_format(&rest[..length]);
            new.push_unknown(format.locate(at..at + length), is_number);
            Some(length)
        })
    }

    fn braces(&self, format: &Fragment, given: &[Node<'_>]) -> Fragment {
        let mut positions = 0..;
        format.rewritten(|at, new| {
            let rest = &format.text()[at..];
            if rest.starts_with("{{") || rest.starts_with("}}") {
                new.push(rest.chars().next()?, format.locate(at..at + 2), Quoting::Fixed);
                return Some(2);
            }
            let (field, _) = rest.strip_prefix('{')?.split_once('}')?;
            let (name, specification) = field.split_once(':').unwrap_or((field, ""));
            let position = if name.is_empty() { positions.next() } else { name.parse().ok() };
            let is_number = position.map_or(is_number_name(name), |at: usize| {
                given.get(at).is_some_and(|&it| self.is_number(it))
            });
            new.push_unknown(
                format.locate(at..at + field.len() + 2),
                is_number || is_number_format(specification),
            );
            Some(field.len() + 2)
        })
    }

    /// A string that is kept may yet be filled in, by `format`, `%` or `string.Template`.
    pub fn as_template(&self, fragment: Fragment) -> Fragment {
        let mut fragment = template::masked(fragment);
        if fragment.text().contains("$$") {
            fragment.requote(|quoting| match quoting {
                Quoting::String(line_end, _) => Quoting::String(line_end, Dollar::Impossible),
                other => other,
            });
        }
        let (text, schema) = (fragment.text(), Schema::default());
        fragment.rewritten(|at, new| {
            let rest = &text[at..];
            if rest.starts_with("$$") {
                new.push('$', fragment.locate(at..at + 2), Quoting::Fixed);
                return Some(2);
            }
            let variable = || {
                let name = rest
                    .strip_prefix('$')?
                    .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
                    .next()?;
                let is_value = text[..at].trim_end_matches(' ').ends_with(['=', ':', ',']);
                (self.has_templates
                    && !name.is_empty()
                    && (is_value || schema.instruction(name).is_none()))
                .then_some(name.len() + 1)
            };
            let length = percent_directive(rest).or_else(variable)?;
            new.push_unknown(
                fragment.locate(at..at + length),
                rest.starts_with('%') && is_number_format(&rest[..length]),
            );
            Some(length)
        })
    }
}

/// Without the indentation that all lines share. `cleandoc` leaves the first line out of that.
fn dedented(fragment: &Fragment, skips_first: bool) -> Fragment {
    let text = fragment.text();
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let lines = text.lines().skip(usize::from(skips_first)).filter(|line| !line.trim().is_empty());
    let shared = lines.map(indent).min().unwrap_or(0);
    let mut new = fragment.rewritten(|at, _| {
        let is_line_start = at == 0 || text[..at].ends_with('\n');
        is_line_start.then(|| indent(&text[at..]).min(shared)).filter(|&width| width > 0)
    });
    if shared > 0 {
        new.requote(|quoting| match quoting {
            Quoting::String(_, dollar) => Quoting::String(LineEnd::Impossible, dollar),
            other => other,
        });
    }
    new
}
