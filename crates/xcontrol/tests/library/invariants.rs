//! What holds for any input at all. The fuzz targets use this file too.

use xcontrol::{Checker, Document, Fixes, Geometry, Source, SourceKind, Span, Target};

/// Decodes, parses, checks, explains, fixes and formats. `choice` picks the target and file name.
pub fn hold_for_file(bytes: &[u8], choice: usize) {
    let name = ["a.inp", "a.inp", "xcontrol", "job.sh", "notes.md"][choice / 12 % 5];
    let Ok(source) = Source::decode(name, bytes.into()) else { return };
    assert_eq!(source.to_bytes(), bytes, "decoding loses nothing");
    let mut checker = Checker::new().with_target(Target::ALL[choice % 6]);
    if choice % 12 < 6 {
        checker = checker
            .with_geometry(Geometry::parse("", include_str!("../data/cases/ethanol.xyz")).unwrap());
    }
    let text = source.text();
    let document = checker.parse(text);
    hold_for_tree(&document);
    for diagnostic in checker.check_source(&source) {
        assert!(text.get(diagnostic.span.clone()).is_some(), "{diagnostic:?}");
        assert!(!diagnostic.message.contains(char::is_control), "{diagnostic:?}");
        assert_in_order(
            text,
            diagnostic.fix.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span.clone()),
        );
    }
    let explanation = checker.explain_source(&source);
    assert_in_order(text, explanation.lines.iter().map(|line| line.span.clone()));
    assert_in_order(text, explanation.highlights.iter().map(|highlight| highlight.span.clone()));
    assert!(
        explanation.lines.iter().all(|line| !line.detail.contains(char::is_control)),
        "{explanation:?}"
    );
    for fixes in [Fixes::Safe, Fixes::All] {
        let once = checker.fix(&source, fixes).source;
        assert_eq!(
            checker.fix(&once, fixes).count,
            0,
            "fixes settle, but not at {:?}",
            once.text()
        );
    }
    if matches!(source.kind(), SourceKind::Xcontrol | SourceKind::Unknown) {
        hold_for_format(&checker, &document, &source);
    }
    for offset in [choice, choice * 7].map(|seed| seed % (text.len() + 2)) {
        let completions = checker.complete(&document, offset);
        let spans = completions
            .into_iter()
            .map(|item| item.span)
            .chain(checker.hover(&document, offset).map(|hover| hover.span));
        spans.for_each(|span| assert!(text.get(span).is_some()));
        checker.signature(&document, offset);
        checker.definition(&document, offset);
    }
    assert_in_order(
        text,
        checker
            .inlay_hints(&document, 0..text.len())
            .into_iter()
            .map(|hint| hint.offset..hint.offset),
    );
    assert_in_order(text, checker.outline(&document).into_iter().map(|symbol| symbol.span));
}

pub fn hold_for_tree(document: &Document) {
    let tree = document.syntax_tree();
    assert!(!tree.contains("ERROR") && !tree.contains("MISSING"), "{tree}");
    assert_eq!(document.tokens().map(|token| token.text).collect::<String>(), document.text());
}

fn hold_for_format(checker: &Checker, document: &Document, source: &Source) {
    let formatted = checker.parse(checker.format(document).apply(source).text());
    assert_eq!(checker.format(&formatted).edits, [], "formatting twice changes nothing");
    let reading = |document: &Document| {
        let explanation = checker.explain(document);
        (
            explanation.lines.iter().map(|line| line.verdict).collect::<Vec<_>>(),
            explanation.settings,
        )
    };
    assert_eq!(reading(document), reading(&formatted), "{:?}", formatted.text());
    let marks = |document: &Document| document.text().replace(' ', "");
    assert_eq!(marks(document), marks(&formatted), "only spaces move");
}

pub fn hold_for_geometry(text: &str) {
    match Geometry::parse("molecule", text) {
        Ok(geometry) => {
            assert!(geometry.atom_count() > 0);
            let input = "$chrg 0\n$spin 1\n$cma\n$constrain\n angle: 1,2,3,9\n dihedral: 1,2,3,4,0\n$fix\n elements: C\n$wall\n sphere: 1,all\n";
            assert_eq!(
                Checker::new().with_geometry(geometry).explain(&Document::parse(input)).lines.len(),
                11
            );
        }
        Err(error) => {
            assert!(error.line <= text.len() && !error.to_string().contains(char::is_control))
        }
    }
}

fn assert_in_order(text: &str, spans: impl Iterator<Item = Span>) {
    let mut reached = 0;
    for span in spans {
        assert!(
            reached <= span.start && text.get(span.clone()).is_some(),
            "{span:?} after {reached}"
        );
        reached = span.end;
    }
}
