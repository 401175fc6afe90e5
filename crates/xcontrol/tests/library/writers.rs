//! Seeded Python and shell writers are run, and what they write is held against our reading of them.

use std::process::Command;

use fastrand::Rng;
use xcontrol::{Checker, Fixes, Severity, Source};

use crate::source;

const ROUNDS: u64 = 150;
const BLOCKS: [&[&str]; 5] = [
    &["$opt", " maxcycle=50", " optlevel: tight", "\tengine=lbfgs", " microcycle=5 # Å"],
    &["$md", " time: 2.0", " step=1,5", " hmas=2"],
    &["$fix", " freeze: 1 2 3", " freeze=4"],
    &["$CONSTRAIN", " force_constant=0.5", " distance: 1 2 1.5"],
    &["$scc maxiterations=99", " temp=500"],
];

fn lines(random: &mut Rng) -> Vec<&'static str> {
    let mut blocks = BLOCKS;
    random.shuffle(&mut blocks);
    let chosen = blocks[..random.usize(1..4)].iter().flat_map(|block| block.iter().enumerate());
    let lines = chosen.filter(|&(index, _)| index < 2 || random.bool()).map(|(_, &line)| line);
    lines.chain(["$end"]).collect()
}

fn python(random: &mut Rng) -> String {
    let lines: Vec<_> = lines(random).iter().map(|line| line.replace('\t', "\\t")).collect();
    let each =
        |form: &dyn Fn(&str) -> String| lines.iter().map(|line| form(line)).collect::<String>();
    let body = match random.u8(..6) {
        0 => format!("f.write(\"\"\"\\\n{}\"\"\")\n", each(&|line| format!("{line}\n"))),
        1 => format!("s = ''\n{}f.write(s)\n", each(&|line| format!("s += '{line}' + \"\\n\"\n"))),
        2 => format!("f.write('\\n'.join([\n{}]))\n", each(&|line| format!("  '{line}',\n"))),
        3 => format!(
            "x = []\n{}f.write('\\n'.join(x))\n",
            each(&|line| format!("x.append('{line}')\n"))
        ),
        4 => format!("f.write((\n{}).format())\n", each(&|line| format!("  '{line}\\n'\n"))),
        _ => {
            let forms = [
                "f.write('@\\n')",
                "f.write(f\"@\\x0a\")",
                "print('@', file=f)",
                "print('@', end='\\n', file=f)",
                "f.write('@\\n' % ())",
            ];
            lines
                .iter()
                .map(|line| forms[random.usize(..forms.len())].replace('@', line) + "\n")
                .collect()
        }
    };
    format!("import sys\nf = sys.stdout\n{body}")
}

fn shell(random: &mut Rng) -> String {
    let is_group = random.bool();
    let commands = lines(random).into_iter().map(|line| {
        let (escaped, tabless) = (line.replace('$', "\\$"), line.replace('\t', "\\t"));
        let command = match random.u8(..7) {
            0 => format!("echo '{line}'"),
            1 => format!("echo \"{escaped}\""),
            2 => format!("echo -ne '{tabless}\\n'"),
            3 => format!("printf '{tabless}\\n'"),
            4 => format!("printf '%s\\n' \"{escaped}\""),
            5 => format!("echo $'{tabless}'"),
            _ => {
                return format!("cat {}<<E\n{escaped}\nE\n", if is_group { "" } else { ">> out " });
            }
        };
        command + if is_group { "\n" } else { " >> out\n" }
    });
    let body: String = commands.collect();
    let body = if is_group { format!("{{\n{body}}} > out\n") } else { format!(": > out\n{body}") };
    format!("#!/bin/bash\n{body}cat out\n")
}

/// The alarms and the settings in effect.
fn reading(source: &Source) -> (Vec<&'static str>, Vec<String>) {
    let checker = Checker::new();
    let found = checker
        .check_source(source)
        .into_iter()
        .filter(|found| found.severity >= Severity::Warning);
    let settings = checker.explain_source(source).settings.into_iter().map(|setting| setting.text);
    (found.map(|found| found.rule.name()).collect(), settings.collect())
}

fn hold(program: &str, name: &str, write: fn(&mut Rng) -> String) {
    let folder = tempfile::tempdir().unwrap();
    let run = |host: &Source| {
        let done = Command::new(program)
            .args(["-c", host.text()])
            .env("PYTHONUTF8", "1")
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(done.status.success(), "{}", host.text());
        Source::from(String::from_utf8(done.stdout).unwrap())
    };
    let mut wholly_mended = 0;
    for seed in 0..ROUNDS {
        let before = source(name, write(&mut Rng::with_seed(seed)));
        let after = Checker::new().fix(&before, Fixes::Safe).source;
        crate::invariants::hold_for_host(
            before.text(),
            if program == "bash" { 2 } else { seed as usize % 2 },
        );
        let [written, mended] = [&before, &after].map(run);
        assert_eq!(reading(&before), reading(&written), "{}", before.text());
        assert_eq!(reading(&after), reading(&mended), "{}", after.text());
        wholly_mended += u64::from(
            reading(&Checker::new().fix(&written, Fixes::Safe).source) == reading(&mended),
        );
    }
    assert!(wholly_mended > ROUNDS * 8 / 10, "only {wholly_mended} are mended as a file would be");
}

#[test]
#[ignore = "needs python3"]
fn python_writes_what_is_read() {
    hold("python3", "w.py", python);
}

#[test]
#[ignore = "needs bash"]
fn the_shell_writes_what_is_read() {
    hold("bash", "w.sh", shell);
}
