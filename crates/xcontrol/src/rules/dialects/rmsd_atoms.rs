use crate::reading::RmsdFault;
use crate::reading::value::Atoms;
use crate::rules::support::prelude::*;
use crate::wording::excerpt;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "rmsd-atoms",
    severity: Severity::Error,
    summary: "A `$metadyn` list in which CREST finds other atoms than those written.",
    details: "CREST looks under `$metadyn` for the last line that holds `atoms:`, even in a comment, \
        and takes all that follows its first blank. With no such line the bias acts on all atoms. \
        With a list in which it finds no atom, the search ends normally and misses conformers.",
    bad: "$metadyn\n   atoms:1-3\n$end\n# xcontrol: target=crest\n",
    good: "$metadyn\n   atoms: 1-3\n$end\n# xcontrol: target=crest\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| {
        let Fault::Rmsd(fault) = fault else { return None };
        let whole = line.content_span().start.min(line.span().end)..line.span().end;
        Some(match fault {
            RmsdFault::Garbled(taken) => {
                let is_spaced = line.text().trim_start_matches(' ').split(' ').next() == Some(&format!("{}:", line.head()));
                let reason = match line.comment() {
                    Some(_) if is_spaced => "it takes the comment for part of the list",
                    _ => "it takes the list from the first blank of the line on",
                };
                Finding::new(whole, format!("{}: {reason}.", outcome(cx, line, taken))).advise(plain_list(cx, line), "")
            }
            RmsdFault::Mistaken(taken) => mistaken(cx, line, taken),
            RmsdFault::Unseen => {
                let is_spelt = line.content().starts_with("atoms:");
                let reason = match is_spelt {
                    true => "its search for the list ends at a `$` above it, even in a comment. Remove that `$`",
                    false => "only a line with exactly `atoms:` narrows the bias",
                };
                let message = format!("CREST does not take these atoms for the RMSD: {reason}.");
                let finding = Finding::new(line.content_span(), message).severity(Severity::Warning);
                finding.advise(plain_list(cx, line).filter(|_| !is_spelt), "")
            }
        })
    })
}

fn outcome(cx: &Context<'_>, line: Line<'_>, taken: &Atoms) -> String {
    match taken.count() {
        _ if cx.read(line).stop.is_some() => "CREST may crash on the RMSD atoms".to_owned(),
        Some(0) => "CREST takes no atom for the RMSD, and searches without a bias".to_owned(),
        _ => format!("CREST takes `{}` for the atoms of the RMSD", excerpt(&taken.to_string())),
    }
}

fn mistaken(cx: &Context<'_>, line: Line<'_>, taken: &Atoms) -> Finding {
    let outcome = outcome(cx, line, taken);
    let Some(comment) = line.comment().filter(|_| !line.content().contains("atoms:")) else {
        let reason = "a comment above it holds `$metadyn`, and starts its search for the list. Remove that `$`";
        return Finding::new(line.content_span(), format!("{outcome}: {reason}."));
    };
    let span = cx.span(line, comment);
    let lower = comment.to_ascii_lowercase();
    let marks =
        ["atoms:", "atomlist+", "atomlist-"].into_iter().flat_map(|mark| lower.match_indices(mark));
    let mut signs: Vec<_> = marks.map(|(at, mark)| span.start + at + mark.len() - 1).collect();
    signs.sort_unstable();
    let fix = Fix::safe(
        "Put a space in front of the sign",
        signs.into_iter().map(|at| Edit::insert(at, " ")),
    );
    let finding = Finding::new(span, format!("{outcome}: it takes this comment for the list."));
    finding.advise(Some(fix).filter(|fix| !fix.edits.is_empty()), "")
}

/// The line in the one form that CREST finds, with its comment above it.
fn plain_list<'a>(cx: &Context<'a>, line: Line<'a>) -> Option<Fix> {
    let content = line.content();
    let is_atomlist = content.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("atomlist"));
    let (key, rest) = match is_atomlist {
        true => content.split_at_checked(9)?,
        false => ("atoms:", content.trim_start_matches(char::is_alphabetic)),
    };
    let list = rest.trim_start_matches([' ', '\t', ':', '=']);
    // In a list of atoms a number is an atom, not an element.
    if list.is_empty()
        || (content.starts_with(['e', 'E']) && list.contains(|c: char| c.is_ascii_digit()))
    {
        return None;
    }
    let plain = format!("{key} {list}");
    let (title, above) = match line.comment() {
        Some(comment) if comment.contains('$') => return None,
        Some(comment) => (
            "Put the comment on a line of its own".to_owned(),
            format!("{}{comment}{}", cx.indent(), cx.newline()),
        ),
        None => (format!("Write {}", code(&plain)), String::new()),
    };
    Some(Fix::safe(title, [Edit::new(line.span(), format!("{above}{}{plain}", cx.indent()))]))
}
