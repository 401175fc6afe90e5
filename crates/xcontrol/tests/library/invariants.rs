//! What holds for any input at all. The fuzz targets use this file too.

use std::collections::BTreeMap;
use std::{io, sync::Arc};

use xcontrol::{
    Checker, Diagnostic, Document, Entry, Fixes, Folder, Geometry, Source, SourceKind, Span, Target,
};

const ETHANOL: &str = include_str!("../data/cases/ethanol.xyz");

/// A folder, as the text at each path.
pub struct Memory(BTreeMap<String, String>);

impl Memory {
    pub fn with(files: &[(&str, &str)]) -> Arc<Self> {
        Arc::new(Self(files.iter().map(|&(path, text)| (path.into(), text.into())).collect()))
    }
}

impl Folder for Memory {
    fn entry(&self, path: &str) -> Option<Entry> {
        let is_folder = path.is_empty() || !self.list(path).is_empty();
        self.0.get(path).map(|_| Entry::File).or(is_folder.then_some(Entry::Folder))
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.0.get(path).map(|text| text.clone().into()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn list(&self, path: &str) -> Vec<String> {
        let start = if path.is_empty() { String::new() } else { format!("{path}/") };
        self.0.keys().filter_map(|own| own.strip_prefix(&start)).map(str::to_owned).collect()
    }

    fn xtbrc(&self) -> Option<String> {
        Some("home/.xtbrc".to_owned())
    }
}

/// Decodes, parses, checks, explains, fixes and formats. `choice` picks the target and file name.
pub fn hold_for_file(bytes: &[u8], choice: usize) {
    let name = ["a.inp", "a.inp", "xcontrol", "job.sh", "notes.md"][choice / 12 % 5];
    let Ok(source) = Source::decode(name, bytes.into()) else { return };
    assert_eq!(source.to_bytes(), bytes, "decoding loses nothing");
    let mut checker = Checker::new().with_target(Target::ALL[choice % 6]);
    if choice % 12 < 6 {
        checker = checker.with_geometry(Geometry::parse("", ETHANOL).unwrap());
    }
    let text = source.text();
    let document = checker.parse(text);
    hold_for_tree(&document);
    hold_for_diagnostics(text, &checker.check_source(&source));
    let explanation = checker.explain_source(&source);
    assert_in_order(text, explanation.lines.iter().map(|line| line.span.clone()));
    assert_in_order(text, explanation.highlights.iter().map(|highlight| highlight.span.clone()));
    assert!(
        explanation.lines.iter().all(|line| !line.detail.contains(char::is_control)),
        "{explanation:?}"
    );
    hold_for_fixes(&checker, &source);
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

/// Reads `text` as Python, as a notebook with that code, as a script, a template or Markdown.
pub fn hold_for_host(text: &str, choice: usize) {
    let notebook = || format!(r#"{{"cells": [{{"cell_type": "code", "source": [{text:?}]}}]}}"#);
    let name = ["w.py", "w.ipynb", "w.sh", "t.inp", "n.md"][choice % 5];
    let text = if name == "w.ipynb" { notebook() } else { text.to_owned() };
    let (Ok(source), checker) = (Source::new(name, &*text), Checker::new()) else { return };
    hold_for_diagnostics(&text, &checker.check_source(&source));
    hold_for_fixes(&checker, &source);
    assert_in_order(&text, checker.explain_source(&source).lines.into_iter().map(|line| line.span));
    for embedded in source.embedded() {
        assert_eq!(embedded.text.len(), text[embedded.span].len());
    }
}

/// Reads `text` as a script, and its lines as the words of a call. `choice` picks the rest.
pub fn hold_for_job(text: &str, choice: usize) {
    let scan = "$chrg 1\n$constrain\n distance: 1,2,1.5\n$scan\n 1: 1.5,1.9,5\n$end\n";
    let hidden = [".CHRG", ".UHF", "gfnff_topo", "home/.xtbrc", ".xcontrol"][choice % 5];
    let files = [
        ("m.xyz", ETHANOL),
        ("a/m.xyz", ETHANOL),
        ("in.inp", scan),
        ("text", text),
        (hidden, "1\n"),
    ];
    let checker =
        Checker::new().with_folder(Memory::with(&files)).with_installed(Target::ALL[choice % 6]);
    let Ok(script) = Source::new("job.sh", text) else { return };
    let text = script.text();
    hold_for_diagnostics(text, &checker.check_source(&script));
    hold_for_fixes(&checker, &script);
    let offset = choice * 3 % (text.len() + 2);
    let spans = checker.complete_in_script(&script, offset).into_iter().map(|item| item.span);
    let hover = checker.hover_in_script(&script, offset).map(|hover| hover.span);
    spans.chain(hover).for_each(|span| assert!(text.get(span).is_some()));
    let words: Vec<_> =
        [["xtb", "crest"][choice / 30 % 2]].into_iter().chain(text.split('\n')).collect();
    for job in checker.jobs_in(&script).iter().take(3).chain(&checker.job(&words)) {
        checker
            .check_job(job)
            .iter()
            .for_each(|part| hold_for_diagnostics(&part.text, &part.diagnostics));
        let plan = checker.plan(job);
        let parts = plan.parts.iter().flat_map(|part| [&part.value, &part.source]);
        let mut shown = parts.chain([&plan.summary, &plan.command]);
        assert!(shown.all(|text| !text.contains(char::is_control)), "{plan:?}");
    }
}

fn hold_for_diagnostics(text: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        assert!(text.get(diagnostic.span.clone()).is_some(), "{diagnostic:?}");
        assert!(!diagnostic.message.contains(char::is_control), "{diagnostic:?}");
        let edits = diagnostic.fix.iter().flat_map(|fix| &fix.edits);
        assert_in_order(text, edits.map(|edit| edit.span.clone()));
    }
}

fn hold_for_fixes(checker: &Checker, source: &Source) {
    for fixes in [Fixes::Safe, Fixes::All] {
        let once = checker.fix(source, fixes).source;
        assert_eq!(
            checker.fix(&once, fixes).count,
            0,
            "fixes settle, but not at {:?}",
            once.text()
        );
    }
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
    let names = [
        "m.xyz",
        "coord",
        "m.sdf",
        "m.pdb",
        "POSCAR",
        "m.gen",
        "geometry.in",
        "m.qchem",
        "m.ein",
        "m.json",
        "m.cjson",
        "pcharge",
    ];
    let name = names[text.len() % names.len()];
    hold_for_diagnostics(text, &Checker::new().check_geometry(name, text));
    Source::new(name, text).iter().for_each(|source| hold_for_fixes(&Checker::new(), source));
    match Geometry::parse(name, text) {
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
