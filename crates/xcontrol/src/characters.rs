//! Characters that look like something they are not.

/// White space as the grammar has it, the line feed aside. To xtb only the space is blank.
pub(crate) fn is_blank(c: char) -> bool {
    c != '\n' && (c.is_whitespace() || is_zero_width(c))
}

fn is_zero_width(c: char) -> bool {
    matches!(c, '\0' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' | '\u{FEFF}')
}

pub(crate) fn is_invisible(c: char) -> bool {
    c != ' ' && is_blank(c)
}

/// The ASCII character that a web page, a word processor or an input method turned into `c`.
pub(crate) fn lookalike(c: char) -> Option<char> {
    match c {
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{FE63}' => Some('-'),
        '\u{3001}' => Some(','),
        '\u{3002}' => Some('.'),
        '\u{2236}' => Some(':'),
        '\u{FFE5}' => Some('$'),
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0),
        _ => None,
    }
}

/// "a tab", "an en dash (U+2013)".
pub(crate) fn name(c: char) -> String {
    let name = match c {
        '\t' => return "a tab".into(),
        '\r' => return "a carriage return".into(),
        '\u{A0}' | '\u{202F}' => "a no-break space",
        '\u{200B}' => "a zero-width space",
        '\u{FEFF}' => "a byte-order mark",
        '\u{3000}' => "a full-width space",
        '\u{2013}' => "an en dash",
        '\u{2014}' => "an em dash",
        '\u{2212}' => "a Unicode minus",
        '\u{2010}'..='\u{2015}' | '\u{FE63}' => "a typographic hyphen",
        '\u{3001}' => "an ideographic comma",
        '\u{3002}' => "an ideographic full stop",
        '\u{FF0C}' => "a full-width comma",
        '\u{FF1A}' => "a full-width colon",
        '\u{FF1B}' => "a full-width semicolon",
        '\u{FF1D}' => "a full-width equals sign",
        '\u{FF01}'..='\u{FF5E}' | '\u{FFE5}' => "a full-width character",
        c if is_blank(c) => "an invisible character",
        _ => "a special character",
    };
    format!("{name} (U+{:04X})", u32::from(c))
}

/// `text` as it looks: plain spaces for wide blanks, nothing for empty ones, ASCII for lookalikes.
pub(crate) fn as_it_looks(text: &str) -> String {
    let plain = |c: char| if is_blank(c) { ' ' } else { lookalike(c).unwrap_or(c) };
    text.chars().filter(|&c| !is_zero_width(c)).map(plain).collect()
}

pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}
