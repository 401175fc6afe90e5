//! Every query of every editor against the grammar, the editor's capture names and the schema.

use std::{fs, path::PathBuf};

use tree_sitter::{Language, Parser, Query, QueryCursor, StreamingIterator};

const COMMON: &str = "keyword operator punctuation.delimiter string comment";

/// Each query, with those of its editor's capture names that it may use.
const QUERIES: &[(&str, &str)] = &[
    (
        "queries/highlights.scm",
        "punctuation.special property number constant.builtin boolean string.special",
    ),
    ("queries/tags.scm", "name definition.module"),
    (
        "editors/neovim/queries/xcontrol/highlights.scm",
        "keyword.directive property number number.float constant.builtin boolean string.special.path spell",
    ),
    ("editors/neovim/queries/xcontrol/folds.scm", "fold"),
    ("editors/neovim/queries/xcontrol/indents.scm", "indent.begin indent.zero"),
    (
        "editors/neovim/queries/xcontrol/textobjects.scm",
        "class.inner class.outer block.inner block.outer assignment.lhs assignment.rhs assignment.inner assignment.outer parameter.inner parameter.outer comment.inner comment.outer",
    ),
    ("editors/neovim/xcontrol/queries/bash/injections.scm", "injection.content"),
    (
        "editors/helix/queries/highlights.scm",
        "keyword.directive variable.other.member constant.numeric constant.numeric.integer constant.numeric.float constant.builtin constant.builtin.boolean string.special.path comment.line",
    ),
    ("editors/helix/queries/tags.scm", "name definition.section"),
    (
        "editors/helix/queries/textobjects.scm",
        "class.inside class.around entry.inside entry.around parameter.inside parameter.around comment.inside comment.around",
    ),
    (
        "editors/zed/languages/xcontrol/highlights.scm",
        "preproc property number constant boolean string.special",
    ),
    ("editors/zed/languages/xcontrol/brackets.scm", "open close"),
    ("editors/zed/languages/xcontrol/indents.scm", "indent"),
    ("editors/zed/languages/xcontrol/outline.scm", "item name context"),
    (
        "editors/zed/languages/xcontrol/textobjects.scm",
        "class.inside class.around function.inside function.around comment.around",
    ),
];

fn path(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..").join(name)
}

fn language(name: &str) -> Language {
    if name.contains("bash") {
        tree_sitter_bash::LANGUAGE.into()
    } else {
        tree_sitter_xcontrol::LANGUAGE.into()
    }
}

/// Each capture in `text`, as its name and the text of its node.
fn captures(name: &str, text: &str) -> Vec<(String, String)> {
    let query = Query::new(&language(name), &fs::read_to_string(path(name)).unwrap())
        .unwrap_or_else(|error| panic!("{name}: {error}"));
    let mut parser = Parser::new();
    parser.set_language(&language(name)).unwrap();
    let (tree, mut cursor) = (parser.parse(text, None).unwrap(), QueryCursor::new());
    let mut found = Vec::new();
    cursor.matches(&query, tree.root_node(), text.as_bytes()).for_each(|matched| {
        let named = |capture: &tree_sitter::QueryCapture<'_>| {
            (
                query.capture_names()[capture.index as usize].to_owned(),
                text[capture.node.byte_range()].to_owned(),
            )
        };
        found.extend(matched.captures().iter().map(named));
    });
    found
}

#[test]
fn each_query_captures_exactly_the_names_that_its_editor_knows() {
    let sample = "$chrg 1\n$constrain # c\n distance: 1,2,auto\n atoms: 1-3\n k=.5\n a=true\n reference=x\n$end\n";
    for &(name, known) in QUERIES {
        let text = if name.contains("bash") { "cat << E\n$opt\nE\n" } else { sample };
        let mut used: Vec<_> = captures(name, text)
            .into_iter()
            .map(|(capture, _)| capture)
            .filter(|capture| !capture.starts_with('_'))
            .collect();
        used.sort();
        used.dedup();
        let mut known: Vec<_> = known.split(' ').collect();
        if name.ends_with("highlights.scm") {
            known.extend(
                COMMON.split(' ').filter(|&common| common != "comment" || !name.contains("helix")),
            );
        }
        known.sort_unstable();
        assert_eq!(used, known, "{name}");
    }
}

#[test]
fn no_query_is_left_out_above() {
    for &(name, _) in QUERIES {
        for entry in
            fs::read_dir(path(name).parent().unwrap()).unwrap().map(|entry| entry.unwrap().path())
        {
            let is_listed = QUERIES.iter().any(|&(name, _)| path(name) == entry);
            assert!(
                is_listed || entry.extension().is_none_or(|extension| extension != "scm"),
                "{}",
                entry.display()
            );
        }
    }
}

#[test]
fn the_files_of_the_schema_are_highlighted_as_paths() {
    let schema = xcontrol::Schema::default();
    for group in schema.instructions() {
        for option in group.options().iter().filter(|option| option.example().contains('=')) {
            let is_path = xcontrol::manual::page(&schema, &[group.name(), option.key()])
                .unwrap()
                .contains("=file`");
            let keys = option.aliases().iter().copied().chain([option.key()]).filter(|_| is_path);
            for (key, (name, _)) in keys
                .flat_map(|key| QUERIES.iter().map(move |query| (key, query)))
                .filter(|(_, (name, _))| name.ends_with("highlights.scm"))
            {
                let found = captures(name, &format!("{key}=x"));
                assert!(found.iter().any(|(capture, text)| capture.starts_with("string.special") && text == "x"), "{name}: {key}");
            }
        }
    }
}
