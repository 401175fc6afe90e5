//! What `echo` and `printf` print.

use super::expansion::push_expansion;
use super::walk::Walk;
use crate::source::fragment::{Dollar, Fragment, LineEnd, Quoting};
use crate::syntax::Span;

/// The character that the escape at the start of `text` stands for.
fn escape(text: &str) -> Option<char> {
    let index = "\\abefnrtv".find(text.strip_prefix('\\')?.chars().next()?)?;
    "\\\x07\x08\x1b\x0c\n\r\t\x0b".chars().nth(index)
}

fn unescaped(fragment: &Fragment) -> Fragment {
    let mut new = fragment.rewritten(|at, new| {
        new.push(
            escape(&fragment.text()[at..])?,
            fragment.locate(at..at + 2),
            fragment.cells()[at].quoting,
        );
        Some(2)
    });
    new.requote(|quoting| match quoting {
        Quoting::String(_, dollar) => Quoting::String(LineEnd::Escaped, dollar),
        other => other,
    });
    new
}

/// The length of the directive that `text` starts with.
fn directive(text: &str) -> Option<usize> {
    let rest = text
        .strip_prefix('%')?
        .trim_start_matches(|c: char| c.is_ascii_digit() || "-+. ".contains(c));
    rest.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| text.len() - rest.len() + 1)
}

impl Walk<'_> {
    /// One word of the script, without its quotes.
    fn word(&self, span: Span) -> Fragment {
        let (text, mut fragment) = (&self.script.text[..span.end], Fragment::default());
        let (mut at, mut is_quoted) = (span.start, false);
        while let Some(c) = text[at..].chars().next() {
            let rest = &text[at..];
            let quoting = if is_quoted {
                Quoting::String(LineEnd::Real, Dollar::Escaped)
            } else {
                Quoting::Bare
            };
            let next = rest[c.len_utf8()..].chars().next();
            at += match (c, next) {
                ('"', _) => {
                    is_quoted = !is_quoted;
                    1
                }
                ('\'', _) | ('$', Some('\'')) if !is_quoted => {
                    let skip = if c == '$' { 2 } else { 1 };
                    let inner = rest[skip..].split('\'').next().unwrap_or_default();
                    let literal = Fragment::literal(
                        inner,
                        at + skip,
                        Quoting::String(LineEnd::Real, Dollar::Plain),
                    );
                    fragment.append(&if c == '$' { unescaped(&literal) } else { literal });
                    (skip + inner.len() + 1).min(rest.len())
                }
                ('\\', Some('\n')) => 2,
                ('\\', Some(next)) if !is_quoted || "$`\"\\".contains(next) => {
                    fragment.push(next, at..at + 1 + next.len_utf8(), quoting);
                    1 + next.len_utf8()
                }
                ('*' | '?' | '{' | '[', _) if !is_quoted => {
                    fragment.push_unknown(at..text.len(), false);
                    rest.len()
                }
                _ => push_expansion(&mut fragment, (rest, at), quoting, &|name| {
                    self.is_assigned(name)
                })
                .unwrap_or_else(|| {
                    fragment.push(c, at..at + c.len_utf8(), quoting);
                    c.len_utf8()
                }),
            };
        }
        fragment
    }

    /// `spans` are those of the arguments, and the command ends at `end`.
    pub fn printed(&self, name: &str, spans: &[Span], end: usize) -> Option<Fragment> {
        let words: Vec<_> = spans.iter().map(|span| self.word(span.clone())).collect();
        match (name, &words[..]) {
            ("echo", _) => Some(self.echo(&words, spans.last().map_or(end, |last| last.end))),
            ("printf", [first, ..]) if first.text() == "-v" => Some(Fragment::default()),
            ("printf", [dashes, format, rest @ ..]) if dashes.text() == "--" => {
                Some(printf(format, rest))
            }
            ("printf", [format, rest @ ..]) => Some(printf(format, rest)),
            _ => None,
        }
    }

    fn echo(&self, words: &[Fragment], end: usize) -> Fragment {
        let is_option = |word: &&Fragment| {
            word.text()
                .strip_prefix('-')
                .is_some_and(|it| !it.is_empty() && it.chars().all(|c| "neE".contains(c)))
        };
        let options: Vec<_> = words.iter().take_while(is_option).collect();
        let has = |letter| options.iter().any(|word| word.text().contains(letter));
        let mut line = Fragment::default();
        for (index, word) in words[options.len()..].iter().enumerate() {
            line.push_implied(if index > 0 { " " } else { "" }, word.locate(0..0).start);
            line.append(word);
        }
        // Only bash is sure to print a backslash as it stands.
        let is_bash = self
            .script
            .lines
            .first()
            .is_some_and(|line| line.starts_with("#!") && line.contains("bash"));
        if has('e') || (!is_bash && line.text().contains('\\')) {
            line = unescaped(&line);
        }
        line.push_implied(if has('n') { "" } else { "\n" }, end);
        line
    }
}

/// The format serves again until the arguments are used up.
fn printf(format: &Fragment, arguments: &[Fragment]) -> Fragment {
    let (mut format, mut arguments) = (unescaped(format), arguments.iter());
    let slots = format.text().matches('%').count();
    if arguments.len() > slots {
        format.requote(|_| Quoting::Fixed);
    }
    let mut whole = Fragment::default();
    loop {
        let left = arguments.len();
        whole.append(&format.rewritten(|at, new| {
            let rest = &format.text()[at..];
            if rest.starts_with("%%") {
                new.push('%', format.locate(at..at + 2), Quoting::Fixed);
                return Some(2);
            }
            let length = directive(rest)?;
            match (&rest[..length], arguments.next()) {
                ("%s", Some(argument)) => new.append(argument),
                ("%b", Some(argument)) => new.append(&unescaped(argument)),
                (slot, _) => {
                    new.push_unknown(format.locate(at..at + length), !slot.ends_with(['s', 'b']))
                }
            }
            Some(length)
        }));
        if arguments.len() == 0 || arguments.len() == left {
            return whole;
        }
    }
}
