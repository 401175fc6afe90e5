//! Values that are one number, word or name.

use super::fortran::{self, Item, Outcome, Wanted};
use super::units::{self, Written};
use super::{Expected, Value, ValueFault, ValueReader};
use crate::characters::trim;
use crate::reading::{Notice, Stop};
use crate::schema::{
    Compiler, FALSE_WORDS, FieldKind, GAS_PHASE, Limit, Response, Shape, Solvent, TRUE_WORDS,
    Version,
};
use crate::severity::Severity;

/// How other programs start a comment. After a number xtb never gets that far.
pub(crate) fn looks_like_comment(text: &str) -> bool {
    text.starts_with(['!', '%', ';']) || text.starts_with("//")
}

impl<'a> ValueReader<'_, 'a> {
    /// A number of the given kind. `None` after a notice that it cannot be parsed.
    pub fn number(&mut self, text: &'a str, kind: FieldKind) -> Option<f64> {
        let number = self.quiet_number(text, kind);
        if number.is_none() {
            self.notice(Notice::Unreadable(text.to_owned()));
        }
        number
    }

    pub fn integer(&mut self, text: &'a str, kind: FieldKind) -> Option<i32> {
        self.number(text, kind).map(|number| number as i32)
    }

    /// Like [`Self::number`], where xtb does not name what it could not parse.
    pub fn quiet_number(&mut self, text: &'a str, kind: FieldKind) -> Option<f64> {
        let is_real = matches!(kind, FieldKind::Real | FieldKind::RealOrAuto);
        let wanted = if is_real { Wanted::Real } else { Wanted::Integer };
        if let Some(number) = fortran::plain(text, wanted) {
            return Some(number);
        }
        let own = fortran::read(text, wanted, self.dialect.compiler);
        let mut rivals = Compiler::ALL.iter().map(|&rival| fortran::read(text, wanted, rival));
        let other = rivals.find(|other| other.outcome != own.outcome).unwrap_or(own);
        match (own.outcome, other.outcome) {
            (Outcome::Number(number), _) => {
                if let Some((fault, severity)) = self.judge(number, own, kind) {
                    self.flag(fault, text, severity);
                }
                if other.outcome != own.outcome {
                    self.flag(
                        ValueFault::CompilerDependent { meant: number },
                        text,
                        Severity::Warning,
                    );
                }
                Some(number)
            }
            (Outcome::Undefined, _) => {
                self.flag(ValueFault::Undefined, text, Severity::Error);
                Some(f64::NAN)
            }
            (_, Outcome::Number(meant))
                if self
                    .judge(meant, other, kind)
                    .is_none_or(|(_, severity)| severity == Severity::Info) =>
            {
                self.lose(ValueFault::CompilerDependent { meant }, text)
            }
            _ if overflows(own.token, wanted) => self.lose(ValueFault::Overflow, text),
            _ => self.lose(ValueFault::Unreadable(Expected::Field(kind)), text),
        }
    }

    /// How `taken` falls short of what the item says.
    fn judge(
        &self,
        taken: f64,
        item: Item<'a>,
        kind: FieldKind,
    ) -> Option<(ValueFault<'a>, Severity)> {
        let as_real = fortran::read(item.token, Wanted::Real, Compiler::Intel).outcome;
        let is_truncated = matches!(as_real, Outcome::Number(real) if real != taken);
        if !taken.is_finite() {
            let is_word = !item.token.contains(|c: char| c.is_ascii_digit());
            return Some((
                if is_word { ValueFault::NotFinite } else { ValueFault::Overflow },
                Severity::Error,
            ));
        }
        if is_truncated || fortran::is_misleading(item.token) {
            return Some((ValueFault::Misread { taken }, Severity::Error));
        }
        let tail = trim(item.tail);
        if tail.is_empty() {
            return None;
        }
        let trailing = Some((ValueFault::Trailing { tail }, Severity::Info));
        let is_remark = looks_like_comment(tail) && !tail.starts_with(';');
        if is_remark || (item.tail.starts_with(' ') && tail.starts_with("; ")) {
            return trailing;
        }
        let is_measure =
            matches!(kind, FieldKind::Real | FieldKind::RealOrAuto | FieldKind::Integer);
        let unit = if is_measure { self.spec.unit } else { "" };
        let first_word = tail.split(' ').next().unwrap_or(tail);
        match units::compare(taken, first_word, unit) {
            Written::Other(converted) => {
                Some((ValueFault::WrongUnit { taken, converted }, Severity::Error))
            }
            Written::Same if first_word == tail => trailing,
            _ if tail.contains(|c: char| c.is_ascii_digit() || c == '=')
                || tail.starts_with('/') =>
            {
                Some((ValueFault::Cut { taken, tail }, Severity::Error))
            }
            _ => trailing,
        }
    }

    pub fn limited(&mut self, text: &'a str) -> Option<Value<'a>> {
        let kind =
            if self.spec.shape == Shape::Real { FieldKind::Real } else { FieldKind::Integer };
        let number = self.number(text, kind)?;
        if self.parsed.fault.as_ref().is_some_and(|fault| fault.kind == ValueFault::Undefined) {
            return Some(Value::Unknown);
        }
        let Some((limit, response)) = self.spec.limit else { return Some(Value::Number(number)) };
        let is_inside = match limit {
            Limit::AtLeast(least) => number >= f64::from(least),
            Limit::Between(least, most) => (f64::from(least)..=f64::from(most)).contains(&number),
            Limit::OneOf { sizes, smallest_stable } => {
                let is_listed = sizes.contains(&(number as i32));
                if is_listed && number < f64::from(smallest_stable) {
                    self.notice(Notice::Rejected);
                    self.flag(ValueFault::BelowStable(smallest_stable), text, Severity::Info);
                }
                is_listed
            }
        };
        match (response, limit) {
            _ if is_inside => Some(Value::Number(number)),
            (Response::Silent, _) => self.lose(ValueFault::OutOfLimit, text),
            (Response::Clamps, Limit::AtLeast(least)) => {
                self.reject(ValueFault::OutOfLimit, text).or(Some(Value::Number(least.into())))
            }
            _ => self.reject(ValueFault::OutOfLimit, text),
        }
    }

    pub fn boolean(&mut self, text: &'a str) -> Option<Value<'a>> {
        let is_true = TRUE_WORDS.contains(&text);
        if is_true || FALSE_WORDS.contains(&text) {
            return Some(Value::Boolean(is_true));
        }
        self.unreadable(Expected::Boolean, text)
    }

    pub fn spells(&self, text: &str, word: &str) -> bool {
        text == word || (self.spec.folds_case && text.eq_ignore_ascii_case(word))
    }

    fn known_word(&mut self, text: &'a str) -> Option<Value<'a>> {
        let word = self.spec.words.iter().find(|word| self.spells(text, &word.text))?;
        if !self.dialect.has(word.since) {
            return self.lose(ValueFault::WordTooNew(word.since), text);
        }
        Some(Value::Text(word.means.unwrap_or(&word.text)))
    }

    pub fn word(&mut self, text: &'a str) -> Option<Value<'a>> {
        self.known_word(text).or_else(|| {
            let fault = ValueFault::Unreadable(Expected::Word);
            match self.spec.on_bad_word {
                Response::Silent => self.lose(fault, text),
                Response::Warns | Response::Clamps => self.reject(fault, text),
                Response::Stops => self.lose(fault, text).or_else(|| self.fail(Stop::Stops)),
            }
        })
    }

    pub fn integer_or_word(&mut self, text: &'a str) -> Option<Value<'a>> {
        self.known_word(text).or_else(|| self.limited(text))
    }

    pub fn solvent(&mut self, text: &'a str) -> Option<Value<'a>> {
        match Solvent::named(text) {
            Some((_, since)) if self.dialect.has(since) => {}
            Some((_, since)) => self.flag(ValueFault::WordTooNew(since), text, Severity::Error),
            None if GAS_PHASE.contains(&text) => {}
            None => self.flag(ValueFault::Unreadable(Expected::Solvent), text, Severity::Error),
        }
        if self.parsed.fault.is_some() {
            self.parsed.stop = Some(Stop::StopsLater);
        }
        Some(Value::Text(text))
    }

    pub fn path(&mut self, text: &'a str) -> Option<Value<'a>> {
        if trim(text).is_empty() {
            self.flag(ValueFault::Unreadable(Expected::Word), text, Severity::Error);
            if self.spec.side_file.is_some_and(|file| file.must_exist()) {
                return self.fail(Stop::Stops);
            }
        } else if trim(text) != text {
            self.flag(ValueFault::PaddedPath, text, Severity::Error);
        }
        Some(Value::Text(text))
    }

    /// A charge or spin, of which ONIOM has one for the inner region and one for the whole.
    pub fn layered(&mut self, text: &'a str, since: Version) -> Option<Value<'a>> {
        let total = match text.split_once(':') {
            Some((inner, total)) if self.dialect.has(since) => {
                self.number(inner, FieldKind::Integer).and(self.number(total, FieldKind::Integer))
            }
            Some((inner, total)) if [inner, total].iter().all(|n| n.parse::<i32>().is_ok()) => {
                self.flag(ValueFault::WordTooNew(since), text, Severity::Error);
                self.number(text, FieldKind::Integer)
            }
            _ => self.number(text, FieldKind::Integer),
        };
        match total {
            Some(total) if total.is_nan() => Some(Value::Unknown),
            Some(total) => Some(Value::Number(total)),
            None => self.fail(Stop::Stops),
        }
    }
}

fn overflows(token: &str, wanted: Wanted) -> bool {
    match wanted {
        Wanted::Integer => fortran::is_digits(token.trim_start_matches(['+', '-'])),
        Wanted::Real => fortran::read(token, wanted, Compiler::Gnu).outcome != Outcome::Unreadable,
    }
}
