//! Changes as a unified diff.

use std::time::Duration;

use anstyle::{AnsiColor, Style};
use similar::TextDiff;

use crate::terminal::Palette;

/// The shortest diff can take quadratic time. After this long, a longer one will do.
const TIME_LIMIT: Duration = Duration::from_secs(1);

/// Empty if the texts are the same.
pub fn diff(name: &str, old: &str, new: &str, palette: Palette) -> String {
    if old == new {
        return String::new();
    }
    let name = xcontrol::printable(name);
    let changes = TextDiff::configure().timeout(TIME_LIMIT).diff_lines(old, new);
    let text = super::printable_lines(&changes.unified_diff().header(&name, &name).to_string());
    let paint = |line: &str| {
        let style = match line.as_bytes()[0] {
            b'+' => AnsiColor::Green.on_default(),
            b'-' => AnsiColor::Red.on_default(),
            b'@' => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        palette.paint(style, line)
    };
    text.split_inclusive('\n').map(paint).collect()
}
