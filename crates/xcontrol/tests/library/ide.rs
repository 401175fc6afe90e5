//! An editor's questions. `<|>` marks the cursor.

use xcontrol::ide::{Definition, SNIPPETS};
use xcontrol::{Document, Target};

use crate::with_ethanol;

fn cursor(text: &str) -> (Document, usize) {
    (Document::parse(text.replace("<|>", "")), text.find("<|>").unwrap())
}

fn labels(text: &str) -> Vec<String> {
    let (document, offset) = cursor(text);
    with_ethanol().complete(&document, offset).into_iter().map(|item| item.label).collect()
}

fn accept(text: &str, label: &str) -> String {
    let (mut document, offset) = cursor(text);
    let item = with_ethanol()
        .complete(&document, offset)
        .into_iter()
        .find(|item| item.label == label)
        .unwrap();
    document.edit(item.span, &item.new_text).unwrap();
    document.text().to_owned()
}

#[test]
fn completion_replaces_what_is_typed() {
    assert_eq!(accept("$opt\n$<|>", "$constrain"), "$opt\n$constrain");
    assert_eq!(accept("$ch<|>", "$chrg"), "$chrg ");
    assert_eq!(accept("$constrain\n force c<|>", "force constant"), "$constrain\n force constant=");
    assert_eq!(accept("$constrain\n force <|>", "force constant"), "$constrain\n force constant=");
    assert_eq!(accept("$constrain\n  <|>\n", "distance"), "$constrain\n  distance: \n");
    assert_eq!(accept("$fix\n at<|>=1-3", "atoms"), "$fix\n atoms: 1-3");
    assert_eq!(accept("$gbsa\n solvent=w<|>a # x", "water"), "$gbsa\n solvent=water # x");
}

#[test]
fn completion_knows_the_place() {
    assert_eq!(labels("$symmetry\n desy=0.2\n$symmetry\n <|>"), ["maxat"]);
    assert_eq!(labels("$write\n json=<|>"), ["true", "false"]);
    assert_eq!(labels("$wall\n potential= <|>"), ["polynomial", "logfermi"]);
    assert_eq!(labels("$wall\n sphere: <|>"), ["auto"]);
    assert_eq!(labels("$wall\n sphere: 9, <|>"), ["all"]);
    assert_eq!(labels("$fix\n elements: C,<|>"), ["C", "H", "O"]);
    assert_eq!(
        labels("$constrain\n distance: 1,2,auto\n atoms: 1\n angle: 1,2,3,auto\n$scan\n <|>")[..3],
        ["1", "2", "mode"]
    );
    assert_eq!(labels("$constrain\n distance: 1,<|>"), [""; 0]);
    assert_eq!(labels("$opt\n # <|>"), [""; 0]);
    assert!(!labels("# xcontrol: target=6.5\n$<|>").contains(&"$oniom".to_owned()));
}

#[test]
fn snippets_are_clean_and_formatted() {
    for (snippet, target) in SNIPPETS
        .iter()
        .flat_map(|snippet| [Target::V6_5, Target::V6_7].map(|target| (snippet, target)))
    {
        let (checker, document) = (
            xcontrol::Checker::new()
                .with_geometry(xcontrol::Geometry::parse("", crate::ETHANOL).unwrap())
                .with_target(target),
            Document::parse(snippet.text()),
        );
        assert_eq!(
            (checker.check(&document), checker.format(&document).edits),
            (vec![], vec![]),
            "{}",
            snippet.name
        );
    }
    assert!(
        SNIPPETS[0]
            .body()
            .starts_with("\\$constrain\n   force constant=${1:1.0}\n   distance: ${2:1},")
    );
}

#[test]
fn signature_marks_the_field() {
    let active = |text: &str| {
        let (document, offset) = cursor(text);
        let signature = with_ethanol().signature(&document, offset)?;
        Some((
            signature.label[signature.fields[signature.active?].clone()].to_owned(),
            signature.fields[signature.active?].start,
        ))
    };
    assert_eq!(active("$constrain\n dihedral: 1,2,3,<|>"), Some(("l".to_owned(), 19)));
    assert_eq!(active("$scan\n distance: 1,2,1.5; <|>").unwrap().0, "start");
    assert_eq!(active("$hess\n modify mass: 1,2,3<|>").unwrap().0, "atom");
    assert_eq!(active("$opt\n maxcycle=<|>"), None);
}

#[test]
fn hover_tells_meaning_and_fate() {
    let hover = |text: &str| {
        let (document, offset) = cursor(text);
        with_ethanol().hover(&document, offset).unwrap().markdown
    };
    let time = hover("$md\n time=5\n ti<|>me=7");
    assert!(
        ["Default: 50.0 ps", "xtb 6.5 and later", "(ignored)", "line 2 set this first"]
            .iter()
            .all(|part| time.contains(part)),
        "{time}"
    );
    assert!(hover("$fix\n atoms: 1-<|>3").starts_with("Atom 3 is **O**."));
    assert!(hover("$hess\n <|>isotope: 1,13").contains("Trap: xtb 6.7.1"));
    assert!(hover("$opt\n <|>`![x](y)<b>=1").contains("!\\[x\\](y)\\<b\\>"));
}

#[test]
fn hints_show_units_numbers_and_present_values() {
    let mut text = "$constrain\n distance: 1,2,1.5 # c\n$scan\n 1: 1.5,2,4\n$wall\n sphere: 9,all\n$md\n time=5\n nvt=1".to_owned();
    for hint in with_ethanol().inlay_hints(&Document::parse(&text), 0..text.len()).iter().rev() {
        text.insert_str(hint.offset, &format!("[{}]", hint.label));
    }
    let expected = "$constrain\n distance: 1,2,1.5[Å][(now 1.519 Å, constraint 1)] # c\n$scan\n 1: 1.5,2[Å],4[(now 1.519 Å)]\n$wall\n sphere: 9[bohr],all\n$md\n time=5[ps]\n nvt=1";
    assert_eq!(text, expected);
}

#[test]
fn a_scan_leads_to_its_constraint() {
    let (document, offset) =
        cursor("$constrain\n atoms: 1\n angle: 1,2,3,90\n$scan\n <|>1: 90,99,4");
    let Some(Definition::Here(span)) = with_ethanol().definition(&document, offset) else {
        panic!()
    };
    assert_eq!(&document.text()[span], "angle: 1,2,3,90");
}
