//! The plan of a job, as a table.

use std::fmt::Write;

use anstyle::Style;
use xcontrol::Plan;

use crate::terminal::Palette;

/// A longer value pushes its own source to the right, but not those of the others.
const WIDEST_COLUMN: usize = 56;

pub fn plan(plan: &Plan, palette: Palette) -> String {
    let widths = plan.parts.iter().map(|part| part.value.chars().count());
    let width = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
    let mut report = format!("{}\n", palette.paint(Style::new().bold(), &plan.summary));
    for part in &plan.parts {
        let row = format!(
            "  {:9}  {:width$}  {}",
            part.name,
            part.value,
            palette.paint(Style::new().dimmed(), &part.source)
        );
        let _ = writeln!(report, "{}", row.trim_end());
    }
    report
}
