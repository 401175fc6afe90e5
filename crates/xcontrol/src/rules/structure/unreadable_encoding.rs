use crate::reading::Encoding;
use crate::rules::support::prelude::*;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "unreadable-encoding",
    severity: Severity::Warning,
    summary: "A file saved in a way that xtb cannot read.",
    details: "xtb finds nothing in UTF-16, which Windows PowerShell writes. A UTF-8 byte-order mark \
        hides a header on the first line; the bad example starts with one. Builds from Intel \
        Fortran also fail on lines that end in CR or in CR CR LF. Plain CRLF is fine, and so is \
        any 8-bit encoding in comments.",
    bad: "\u{FEFF}$opt\n   maxcycle=50\n$end\n",
    good: "$opt\n   maxcycle=50\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| {
        let Fault::Encoding(encoding) = fault else { return None };
        let (reason, fix) = match encoding {
            Encoding::Utf16 => ("the file is in UTF-16", Fix::safe("Save it as UTF-8", [])),
            Encoding::ByteOrderMark => {
                let edit = Edit::new(0..'\u{FEFF}'.len_utf8(), "");
                (
                    "a byte-order mark stands in front of it",
                    Fix::safe("Save the file as UTF-8 without BOM", [edit]),
                )
            }
            Encoding::CarriageReturns => {
                let reason = "its official build reads no lines that end in a lone carriage return (CR), or in CR CR LF";
                (reason, Fix::safe("Convert the line ends", plain_line_ends(cx)))
            }
        };
        let message = format!("{}: {reason}. {}.", cx.outcome(line), fix.title);
        Some(cx.line_finding(line, line.content(), message).fix(fix))
    })
}

fn plain_line_ends(cx: &Context<'_>) -> Vec<Edit> {
    let edit = |line: Line<'_>| {
        let (text, end) = (line.text(), line.span().end);
        let surplus = text.len() - text.trim_end_matches('\r').len();
        match line.line_end() {
            "\r" => Some(Edit::new(end..end + 1, "\n")),
            _ => (surplus > 0).then(|| Edit::new(end - surplus..end, "")),
        }
    };
    cx.document.lines().filter_map(edit).collect()
}
