//! Real files from public repositories. They are not ours to ship, so they lie beside the checkout.

use std::fs;

use crate::{Run, repository, xcontrol};

#[test]
#[ignore = "needs ../shared"]
fn real_files_get_their_expected_alarms_and_no_others() {
    let corpus = repository().join("../shared/corpus");
    let check = |arguments: &str| {
        Run::of(
            &mut xcontrol(
                &corpus,
                format!("check --format json --ignore missing-file {arguments}").trim_end(),
            ),
            b"",
        )
    };
    let mut ours = 0;
    for row in fs::read_to_string(corpus.join("manifest.tsv")).unwrap().lines().skip(1) {
        let [file, expected, geometry, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        if expected == "foreign" {
            assert!(check(file).stderr.contains("not xcontrol"), "{file}");
            continue;
        }
        ours += 1;
        for arguments in [file.to_owned()]
            .into_iter()
            .chain((geometry != "-").then(|| format!("{file} --geometry {geometry}")))
        {
            let found = check(&arguments).json();
            let alarms = found
                .as_array()
                .unwrap()
                .iter()
                .filter(|found| found["severity"] == "error" || found["severity"] == "warning");
            let lines: Vec<_> = alarms
                .map(|found| (found["range"]["start"]["line"].as_u64().unwrap() + 1).to_string())
                .collect();
            // Its wall has a list of atoms, on which conda-forge's xtb does crash.
            let expected = if file == "014.inp" { "17" } else { expected };
            assert_eq!(lines.join(","), expected.replace("clean", ""), "{arguments}");
        }
        // Alone in a folder, it is found by its content.
        let alone =
            crate::Folder::with(&[("file", &fs::read_to_string(corpus.join(file)).unwrap())]);
        assert!(alone.run("check").stderr.starts_with("Checked 1 file"), "{file}");
    }
    assert!(check("").stderr.starts_with(&format!("Checked {ours} files")));
}
