//! The Helix queries in tree-house, which is Helix's own engine.

use std::time::Duration;

use ropey::Rope;
use tree_house::highlighter::{Highlight, Highlighter};
use tree_house::{InjectionLanguageMarker, Language, LanguageConfig, LanguageLoader, Syntax};
use tree_house_bindings::{Grammar, Query};
use tree_sitter_xcontrol::{LANGUAGE, assets::HELIX_QUERIES};

struct Loader(LanguageConfig);

impl LanguageLoader for Loader {
    fn language_for_marker(&self, _: InjectionLanguageMarker) -> Option<Language> {
        None
    }

    fn get_config(&self, _: Language) -> Option<&LanguageConfig> {
        Some(&self.0)
    }
}

fn grammar() -> Grammar {
    LANGUAGE.try_into().unwrap()
}

/// The innermost scope at the first byte of `part`.
fn scope(text: &str, part: &str) -> Option<String> {
    let highlights = HELIX_QUERIES.iter().find(|(name, _)| *name == "highlights.scm").unwrap().1;
    let loader = Loader(LanguageConfig::new(grammar(), highlights, "", "").unwrap());
    let mut scopes = Vec::new();
    loader.0.configure(|name| {
        scopes.push(name.to_owned());
        Some(Highlight::new(scopes.len() as u32 - 1))
    });
    let rope = Rope::from_str(text);
    let syntax =
        Syntax::new(rope.slice(..), Language::new(0), Duration::from_secs(60), &loader).unwrap();
    let mut highlighter = Highlighter::new(&syntax, rope.slice(..), &loader, ..);
    while highlighter.next_event_offset() <= text.find(part).unwrap() as u32 {
        highlighter.advance();
    }
    highlighter.active_highlights().next_back().map(|highlight| scopes[highlight.idx()].clone())
}

#[test]
fn highlights_give_the_expected_scopes() {
    let text = "$constrain # why\n distance: 7,8,auto\n atoms: 1-3\n force constant=.5\n all bonds=T\n reference=2.xyz\n stray 5\n$end";
    let expected = [
        ("$constrain", "keyword"),
        ("# why", "comment.line"),
        ("distance", "variable.other.member"),
        (":", "operator"),
        ("7", "constant.numeric.integer"),
        (",", "punctuation.delimiter"),
        ("auto", "constant.builtin"),
        ("1-3", "constant.numeric"),
        (".5", "constant.numeric.float"),
        ("T", "constant.builtin.boolean"),
        ("reference", "variable.other.member"),
        ("2.xyz", "string.special.path"),
        ("$end", "keyword.directive"),
    ];
    for (part, name) in expected {
        assert_eq!(scope(text, part).as_deref(), Some(name), "{part}");
    }
    assert_eq!(scope(text, "stray"), None);
}

#[test]
fn every_query_compiles_without_a_foreign_predicate() {
    for (name, text) in HELIX_QUERIES {
        let query = Query::new(grammar(), text, |_, predicate| {
            Err(format!("{predicate} is unknown").into())
        });
        assert!(query.is_ok(), "{name}: {:?}", query.err());
    }
}
