use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "invalid-atom",
    severity: Severity::Warning,
    summary: "An item that can be no atom or element of any molecule.",
    details: "Atoms count from 1, ranges go up, and a list takes only numbers, ranges and commas. \
        xtb 6.7 drops the whole line for one bad item; older versions drop the item in silence, \
        and may crash on atom 0. A restraint that names an atom twice is accepted and means nothing.",
    bad: "$fix\n   atoms: 0-2\n$end\n",
    good: "$fix\n   atoms: 1-3\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_faulty_value(|line, fault, option| {
        let item = code(fault.item);
        let (reason, advice) = match fault.kind {
            _ if fault.text.is_empty() => return None,
            ValueFault::Unreadable(Expected::Field(FieldKind::Atom)) => {
                not_an_atom(fault.item, option)
            }
            ValueFault::Unreadable(Expected::Field(FieldKind::Element)) => (
                format!("{item} is not an element"),
                "Write symbols or atomic numbers, with commas between them.",
            ),
            ValueFault::BelowOne => (
                format!("it counts from 1, so {item} is outside"),
                "If you counted from 0, add 1 to each number.",
            ),
            ValueFault::Descending => {
                (format!("the range {item} goes down"), "Write the smaller number first.")
            }
            ValueFault::RepeatedAtom if fault.taken.is_some() => {
                let message = format!(
                    "{} takes this line, but atom {item} stands in it twice. Name different atoms.",
                    cx.program()
                );
                return Some(Finding::new(cx.span(line, fault.item), message));
            }
            ValueFault::RepeatedAtom => (
                "the list has more items than the molecule has atoms".to_owned(),
                "Name each atom once.",
            ),
            _ => return None,
        };
        Some(cx.value_finding(line, fault, &reason, advice))
    })
}

fn not_an_atom(item: &str, option: &OptionSpec) -> (String, &'static str) {
    let is_list = option.shape.lists_atoms();
    if item.is_empty() {
        ("an atom is missing".to_owned(), "Write its number.")
    } else if item == "all" {
        ("`all` does not work here".to_owned(), "Write a range from 1 to the last atom.")
    } else if matches!(option.shape, Shape::Atoms(_))
        && crate::geometry::Element::named(item).is_some()
    {
        (
            format!("{} is an element, and only CREST takes those in a list of atoms", code(item)),
            "Use `elements:`, or write numbers.",
        )
    } else if is_list {
        (
            format!("{} is not an atom number or a range", code(item)),
            "Write the list as in `1-3,5`.",
        )
    } else {
        (
            format!("{} is not an atom number", code(item)),
            "Write the atom's place in the geometry, counted from 1.",
        )
    }
}
