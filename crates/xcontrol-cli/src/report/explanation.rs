//! The text of `xcontrol explain`.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use xcontrol::{Explanation, Highlight, LineExplanation, Plan, Setting, Verdict, printable};

use crate::terminal::Palette;

/// A longer line pushes its own remark to the right, but not those of the others.
const WIDEST_COLUMN: usize = 40;

pub fn explanation(name: &str, text: &str, explanation: &Explanation, palette: Palette) -> String {
    let call = |plan: &Plan| {
        format!(
            "{}:{}: {}\n{}",
            printable(name),
            plan.line + 1,
            plan.command,
            super::plan(plan, palette)
        )
    };
    let lines = (!explanation.lines.is_empty()).then(|| input(name, text, explanation, palette));
    lines.into_iter().chain(explanation.plans.iter().map(call)).collect::<Vec<_>>().join("\n")
}

fn input(name: &str, text: &str, explanation: &Explanation, palette: Palette) -> String {
    let reader = explanation.target.program();
    let heading = |text: &str| palette.paint(Style::new().bold(), text);
    let mut report =
        format!("{}\n\n", heading(&format!("{}, as {reader} reads it", printable(name))));
    write_lines(&mut report, text, explanation, palette);

    let _ = writeln!(report, "\n{}", heading("Settings in effect"));
    let rows: Vec<_> =
        explanation.settings.iter().map(|setting| (setting, setting_text(setting))).collect();
    let width = column_width(rows.iter().map(|(_, text)| &**text));
    for (setting, text) in rows {
        let default = setting
            .default
            .as_ref()
            .map_or(String::new(), |default| format!(", default {default}"));
        let _ = writeln!(
            report,
            "  {text:width$}  {}",
            palette
                .paint(Style::new().dimmed(), format_args!("line {}{default}", setting.line + 1))
        );
    }
    if explanation.settings.is_empty() {
        report += "  none: all defaults stay\n";
    }

    if !explanation.needs.is_empty() {
        let _ = writeln!(report, "\n{}", heading("On the command line"));
    }
    for need in &explanation.needs {
        let _ = writeln!(report, "  ${} needs {}", need.group, need.flag);
    }
    report
}

fn column_width<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    cells
        .map(|cell| cell.chars().count())
        .filter(|&width| width <= WIDEST_COLUMN)
        .max()
        .unwrap_or(0)
}

fn setting_text(setting: &Setting) -> String {
    let text = format!("${} {}", setting.group, setting.text);
    match setting.unit.as_deref() {
        None => text.trim_end().to_owned(),
        Some(unit) if setting.value.contains(',') => format!("{text} ({unit})"),
        Some(unit) => format!("{text} {unit}"),
    }
}

fn write_lines(report: &mut String, text: &str, explanation: &Explanation, palette: Palette) {
    let lines = match &explanation.lines[..] {
        [lines @ .., last] if last.span.is_empty() => lines,
        lines => lines,
    };
    let source = |line: &LineExplanation| &text[line.span.clone()];
    let width = column_width(lines.iter().filter(|line| !line.detail.is_empty()).map(source));
    let digits = lines.last().map_or(1, |last| (last.line + 1).to_string().len());
    for line in lines {
        let style = verdict_style(line.verdict);
        let verdict = palette.paint(
            style,
            format_args!(
                "{:7}",
                if line.verdict == Verdict::Inert { "" } else { line.verdict.name() }
            ),
        );
        let code = coloured(text, line, &explanation.highlights, palette);
        let _ = write!(report, "{:>digits$} {verdict} | {code}", line.line + 1);
        if !line.detail.is_empty() {
            let padding = width.saturating_sub(source(line).chars().count());
            let style = if line.verdict > Verdict::Applied { style } else { Style::new().dimmed() };
            let _ = write!(
                report,
                "{:padding$}  {}",
                "",
                palette.paint(style, format_args!("<- {}", line.detail))
            );
        }
        report.truncate(report.trim_end_matches(' ').len());
        report.push('\n');
        for note in &line.notes {
            let note = palette.paint(AnsiColor::Blue.on_default(), format_args!("note: {note}"));
            let _ = writeln!(report, "{:digits$} {:7} | {:width$}     {note}", "", "", "");
        }
    }
}

fn verdict_style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Applied => AnsiColor::Green.on_default(),
        Verdict::Ignored => AnsiColor::Yellow.on_default(),
        Verdict::Misread | Verdict::Fatal => AnsiColor::Red.on_default(),
        _ => Style::new(),
    }
}

fn coloured(
    text: &str,
    line: &LineExplanation,
    highlights: &[Highlight],
    palette: Palette,
) -> String {
    let first = highlights.partition_point(|highlight| highlight.span.start < line.span.start);
    let mut code = String::new();
    let mut done = line.span.start;
    for highlight in
        highlights[first..].iter().take_while(|highlight| highlight.span.end <= line.span.end)
    {
        let style = match highlight.name {
            "keyword" | "punctuation.special" => AnsiColor::Magenta.on_default().bold(),
            "property" => AnsiColor::Blue.on_default(),
            "number" | "boolean" | "constant.builtin" => AnsiColor::Cyan.on_default(),
            "string" | "string.special" => AnsiColor::Green.on_default(),
            "comment" => Style::new().dimmed(),
            _ => Style::new(),
        };
        code += &printable(&text[done..highlight.span.start]);
        code += &palette.paint(style, printable(&text[highlight.span.clone()]));
        done = highlight.span.end;
    }
    code + &printable(&text[done..line.span.end])
}
