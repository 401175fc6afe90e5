//! `xcontrol.toml` and `# xcontrol:` comments.

use xcontrol::{Checker, Settings, Severity, Target};

use crate::{alarms_in, with_files};

fn configured(toml: &str) -> Checker {
    with_files().with_settings(Settings::parse(toml).unwrap())
}

#[test]
fn flags_win_over_comments_and_comments_over_the_file() {
    let old = configured("target = 6.5");
    let commented = "# xcontrol: target=6.7\n$cube\n boff=5\n";
    assert_eq!(alarms_in(&old, "$cube\n boff=5\n"), [(2, "newer-than-target")]);
    assert_eq!(alarms_in(&old, commented), []);
    assert_eq!(alarms_in(&old.with_target(Target::V6_5), commented), [(3, "newer-than-target")]);

    let water = configured("geometry = 'water.xyz'");
    assert_eq!(alarms_in(&water, "$fix\n atoms: 9\n"), [(2, "not-in-molecule")]);
    assert_eq!(
        alarms_in(&water, "# xcontrol: geometry=\"ethanol.xyz\" target=dev\n$fix\n atoms: 9\n"),
        []
    );
    assert_eq!(alarms_in(&water, "# xcontrol: geometry=none.xyz\n"), [(1, "invalid-geometry")]);
}

#[test]
fn rules_take_another_severity_or_are_off() {
    let checker = configured("[rules]\nmissing-end = 'error'\nunknown-option = 'off'");
    let found = checker.check(&checker.parse("$opt\n foo=1\n"));
    assert_eq!(
        found.iter().map(|found| (found.rule.name(), found.severity)).collect::<Vec<_>>(),
        [("missing-end", Severity::Error)]
    );
}

#[test]
fn a_patched_xtb_has_more_options() {
    let checker = configured(
        "[schema.opt.options]\ntrust = { type = 'number' }\n[schema.quiet]\nkind = 'logical'\n[schema.my.options]\nsites = { kind = 'list' }\nmode = { values = ['a', 'b'] }",
    );
    assert_eq!(
        alarms_in(&checker, "$quiet\n$opt\n trust=0.3\n maxcycle=5\n$my\n sites: 1\n mode=c\n"),
        [(7, "invalid-value")]
    );
}

#[test]
fn comments_silence_a_line_or_a_region() {
    let text = "$opt\n a=1 # xcontrol: ignore=unknown-option\n b=1\n # xcontrol: ignore=stray-text, unknown-option\n\n c=1\n d=1\n# xcontrol: off\n e=1\n# xcontrol: on\n f=1\n";
    assert_eq!(
        alarms_in(&Checker::new(), text).iter().map(|&(line, _)| line).collect::<Vec<_>>(),
        [3, 7, 11]
    );
}

#[test]
fn a_misspelling_is_reported_with_its_place() {
    let cases = [
        ("\ntraget = '6.5'", "2:1: unknown setting `traget`"),
        ("target = '7'", "1:10: `7` is not a target"),
        (
            "[rules]\nmising-end = 'off'",
            "2:1: `mising-end` is not a rule. Did you mean `missing-end`?",
        ),
        ("[rules]\nmissing-end = 'warn'", "2:15: `warn` is not allowed here"),
        ("[format]\nindent = 99", "2:10: `indent` must be from 0 to 16"),
        ("target = ", "1:10: "),
    ];
    for (toml, start) in cases {
        let error = Settings::parse(toml).unwrap_err().to_string();
        assert!(error.starts_with(start), "{error}");
    }
    let found = xcontrol::check("$chrg 1 # xcontrol: ignore=mising-end\n");
    assert_eq!(
        found[0].to_string(),
        "1:28: warning[invalid-setting] `mising-end` is not a rule. Did you mean `missing-end`?"
    );
}
