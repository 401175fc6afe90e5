//! JSON that is safe to print.

use std::fmt::Write;

use serde::Serialize;

/// `value` on one line. Control characters that JSON would allow raw are escaped too.
pub fn json(value: &impl Serialize) -> String {
    let text = serde_json::to_string(value).expect("our types have only string keys");
    let std::borrow::Cow::Owned(shown) = xcontrol::printable(&text) else { return text };
    let mut escaped = String::with_capacity(text.len());
    for (raw, shown) in text.chars().zip(shown.chars()) {
        if raw == shown {
            escaped.push(raw);
        } else {
            let _ = write!(escaped, "\\u{:04x}", u32::from(raw));
        }
    }
    escaped
}
