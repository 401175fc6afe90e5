use crate::rules::support::{prelude::*, split_remark};

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "wrong-operator",
    severity: Severity::Warning,
    summary: "`=` after the key of a list, or `:` after the key of a single setting.",
    details: "xtb reads the file twice: once for lines with `=`, once for lines with `:`. Each pass \
        knows only its own keys. `maxcycle: 5` is lost without a trace.",
    bad: "$opt\n   maxcycle: 50\n$end\n",
    good: "$opt\n   maxcycle=50\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    cx.each_fault(|line, fault| match fault {
        Fault::WrongOperator => Some(describe(cx, line, cx.read(line).option?)),
        Fault::EqualsInValue => {
            let (value, remark) = split_remark(line.value());
            let fix = remark.map(|remark| Fix::write(line.parts().value(), &format!("{value} # {remark}")));
            let message = "CREST ignores this line: it ends the key at the `=`, though a `:` comes first. Start a remark with `#`.";
            Some(cx.line_finding(line, line.value(), message.to_owned()).fix(fix))
        }
        _ => None,
    })
}

fn describe<'a>(cx: &Context<'a>, line: Line<'a>, option: &OptionSpec) -> Finding {
    let (key, value) = (cx.key(line), cx.value(line));
    let content = line.content_span();
    let gap = content.start + key.len()..content.end - value.len();
    let (needs, fix) = match option.joiner {
        Joiner::Nothing => {
            let fix =
                Fix::guess(format!("Write {}", code(key)), [Edit::new(gap.start..content.end, "")]);
            ("stands alone, without a value", fix)
        }
        joiner => {
            let title = format!("Write {}", code(&format!("{key}{}{value}", joiner.text())));
            let needs = match joiner {
                Joiner::Equals => "takes `=`",
                Joiner::Colon => "takes `:`",
                _ => "takes a space before its value",
            };
            (needs, Fix::safe(title, [Edit::new(gap.clone(), joiner.text())]))
        }
    };
    let message = format!("{}: {} {needs}. {}.", cx.outcome(line), code(key), fix.title);
    cx.line_finding(line, line.slice(gap).trim(), message).fix(fix)
}
