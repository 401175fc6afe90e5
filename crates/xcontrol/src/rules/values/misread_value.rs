use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "misread-value",
    severity: Severity::Error,
    summary: "A value of which xtb takes something other than what is written.",
    details: "Fortran stops reading a number at the first space, comma or slash, and says nothing. \
        `0,5` is 0, `1 ns` is 1 ps, `atoms: 1 2 3` is atom 1, and a second option on the line is \
        lost. Some builds also cut the decimals off where a whole number belongs.",
    bad: "$fix\n   atoms: 1 2 3\n$end\n",
    good: "$fix\n   atoms: 1,2,3\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_faulty_value(|line, fault, option| {
        let item = code(fault.item);
        let is_atom_list = option.shape.lists_atoms();
        let is_scan = matches!(option.shape, Shape::Scan | Shape::InlineScan(_));
        let (reason, advice) = match fault.kind {
            ValueFault::Cut { tail, .. } if tail.contains('=') => {
                ("a line holds only one option".to_owned(), "Give each its own line.")
            }
            ValueFault::Cut { tail, .. } if is_atom_list && !tail.starts_with('/') => {
                ("spaces do not separate atoms".to_owned(), "Put commas between them.")
            }
            ValueFault::Cut { tail, .. } => {
                (format!("it stops reading before {}", code(tail)), "Write one plain number.")
            }
            ValueFault::WrongUnit { .. } => (
                format!("it reads no units, and this one is always {}", option.unit),
                "Convert the value.",
            ),
            ValueFault::Misread { .. }
                if is_scan && fault.text.trim_end_matches([',', ' ']).ends_with(fault.item) =>
            {
                (
                    "the last field is the number of points, not the size of a step".to_owned(),
                    "Write a whole number.",
                )
            }
            ValueFault::Misread { taken } if fault.item.contains('.') => (
                format!("a whole number belongs here, so {item} becomes {}", number(taken)),
                "Write a whole number.",
            ),
            ValueFault::Misread { taken } => {
                (format!("to Fortran, {item} is {}", number(taken)), "Write one plain number.")
            }
            ValueFault::DecimalComma => {
                ("a comma separates temperatures".to_owned(), "Write a decimal point.")
            }
            ValueFault::AtomLabel => {
                (format!("to it {item} is an element, not one atom"), "Write the atom's number alone.")
            }
            ValueFault::RadiusAsAtom if fault.severity == Severity::Info => {
                let statement = format!("CREST takes the radius {item} for an atom too, and may crash if the molecule has fewer.");
                return Some(cx.with_repair(line, fault, &statement, "Add `.0`."));
            }
            ValueFault::RadiusAsAtom => {
                (format!("without a decimal point the radius {item} is an atom too"), "Add `.0`.")
            }
            ValueFault::UnsetRadii => (
                format!("{item} leaves the radii unset"),
                "Write a number for each radius, or one `auto` in lower case for all of them.",
            ),
            ValueFault::LostBound => (
                "with more than four fields it does not read the second bound".to_owned(),
                "Remove the fields after the bounds.",
            ),
            _ => return None,
        };
        Some(cx.value_finding(line, fault, &reason, advice))
    })
}
