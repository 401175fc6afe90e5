use crate::characters::{self, as_it_looks, is_blank};
use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "invisible-character",
    severity: Severity::Warning,
    summary: "A tab, no-break space or the like where xtb takes only spaces.",
    details: "xtb trims spaces and nothing else, so a tab becomes part of the name, key or word \
        beside it. In front of `atoms:` that loses the list in silence. The bad example is \
        indented with a tab.",
    bad: "$fix\n\tatoms: 1-3\n$end\n",
    good: "$fix\n   atoms: 1-3\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| {
        let Fault::Character(character) = *fault else { return None };
        let name = characters::name(character.chars().next().filter(|&c| is_blank(c))?);
        let message =
            format!("{}: it takes {name} for part of the text. Use only spaces.", cx.outcome(line));
        Some(
            cx.line_finding(line, character, message)
                .fix(Fix::safe("Use plain spaces", [retyped(cx, line)])),
        )
    })
}

/// The line as it looks, in ASCII. A file name keeps its characters.
pub(super) fn retyped<'a>(cx: &Context<'a>, line: Line<'a>) -> Edit {
    let indent = match line.kind() {
        _ if !line.indent().contains(|c| c != ' ') => line.indent().to_owned(),
        LineKind::Instruction => String::new(),
        _ => cx.indent(),
    };
    let is_free_text = cx
        .read(line)
        .option
        .is_some_and(|option| matches!(option.shape, Shape::Path | Shape::Text));
    let kept = if is_free_text { line.value() } else { "" };
    let content = line.content();
    let plain = as_it_looks(&content[..content.len() - kept.len()]);
    let gap = if line.comment().is_some() { " " } else { "" };
    Edit::new(line.code_span(), format!("{indent}{plain}{kept}{gap}"))
}
