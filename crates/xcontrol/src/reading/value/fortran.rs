//! Fortran's list-directed input, which is how xtb reads every number.

use crate::schema::Compiler;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Integer,
    Real,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Number(f64),
    /// The read succeeds and leaves in the variable whatever was there.
    Undefined,
    Unreadable,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item<'a> {
    pub outcome: Outcome,
    /// The characters that were looked at.
    pub token: &'a str,
    /// What follows them, which Fortran never sees.
    pub tail: &'a str,
}

/// The value of the forms that all compilers agree on and that nearly every field has.
pub(crate) fn plain(text: &str, wanted: Wanted) -> Option<f64> {
    match wanted {
        Wanted::Integer => text.parse::<i32>().ok().map(f64::from),
        Wanted::Real => text.parse::<f64>().ok().filter(|number| number.is_finite()),
    }
}

pub(crate) fn read(text: &str, wanted: Wanted, compiler: Compiler) -> Item<'_> {
    let text = text.trim_start_matches([' ', '\t']);
    let is_separator =
        |c: char| matches!(c, ' ' | '\t' | ',' | '/') || (c == ';' && compiler == Compiler::OldGnu);
    let (token, tail) = text.split_at(text.find(is_separator).unwrap_or(text.len()));
    let is_count = |count: &str| {
        let is_zero = count.bytes().all(|byte| byte == b'0');
        is_digits(count) && (compiler == Compiler::Intel || !is_zero)
    };
    let repeated = token.split_once('*').filter(|(count, _)| is_count(count));
    let constant = repeated.map_or(token, |(_, constant)| constant);
    let outcome = match wanted {
        _ if text.is_empty() => None,
        _ if constant.is_empty() => Some(Outcome::Undefined),
        Wanted::Real => real(constant, compiler).map(Outcome::Number),
        Wanted::Integer => integer(constant, compiler).map(Outcome::Number),
    };
    Item { outcome: outcome.unwrap_or(Outcome::Unreadable), token, tail }
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn integer(text: &str, compiler: Compiler) -> Option<f64> {
    if compiler != Compiler::Intel || is_digits(unsigned(text)) {
        return plain(text, Wanted::Integer);
    }
    // Intel takes the real part of anything that looks like a real or complex number.
    let number = real(text.trim_start_matches('(').trim_end_matches(')'), compiler)?.trunc() + 0.0;
    let fits = number.abs() <= f64::from(i32::MAX);
    number.is_finite().then_some(if fits { number } else { f64::from(i32::MIN) })
}

fn real(text: &str, compiler: Compiler) -> Option<f64> {
    let body = unsigned(text);
    if body.starts_with(['i', 'I', 'n', 'N']) {
        let word = text.split_once('(').filter(|_| text.ends_with(')')).map_or(text, |(w, _)| w);
        return word.parse().ok();
    }
    let mantissa_len = body.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(body.len());
    let (mantissa, marked) = text.split_at(text.len() - body.len() + mantissa_len);
    let exponent = match marked.strip_prefix(['e', 'E', 'd', 'D', 'q', 'Q']) {
        Some("") if compiler == Compiler::Intel => "0",
        Some(exponent) => exponent,
        None if marked.is_empty() => "0",
        None => marked,
    };
    let number: f64 = format!("{mantissa}e{exponent}").parse().ok()?;
    (number.is_finite() || compiler != Compiler::Intel).then_some(number)
}

/// Whether `token` means to Fortran something that nobody means by it: `2*7` is 7, `1+2` is 100.
pub(super) fn is_misleading(token: &str) -> bool {
    let mut pairs = token.as_bytes().windows(2);
    let is_bare_exponent =
        |pair: &[u8]| matches!(pair[0], b'0'..=b'9' | b'.') && matches!(pair[1], b'+' | b'-');
    token.contains('*') || pairs.any(is_bare_exponent)
}

#[cfg(test)]
mod tests {
    use super::{Compiler::*, Outcome::*, Wanted::*, *};

    #[test]
    fn compilers_differ_only_where_xtb_builds_do() {
        let cases = [
            ("1d2", Real, Number(100.0), Number(100.0)),
            ("1+2", Real, Number(100.0), Number(100.0)),
            ("0,5", Real, Number(0.0), Number(0.0)),
            ("2*7", Integer, Number(7.0), Number(7.0)),
            ("300K", Real, Unreadable, Unreadable),
            ("", Real, Unreadable, Unreadable),
            (",5", Real, Undefined, Undefined),
            ("5.7", Integer, Number(5.0), Unreadable),
            ("5;", Real, Unreadable, Number(5.0)),
            ("2147483648", Integer, Unreadable, Unreadable),
            ("1e400", Real, Unreadable, Number(f64::INFINITY)),
        ];
        for (text, wanted, intel, gnu) in cases {
            assert_eq!(read(text, wanted, Intel).outcome, intel, "{text}");
            assert_eq!(read(text, wanted, OldGnu).outcome, gnu, "{text}");
        }
        assert_eq!(read("5;", Real, Gnu).outcome, Unreadable);
    }
}
