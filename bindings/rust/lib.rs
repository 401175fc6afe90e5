//! The tree-sitter grammar for xcontrol, the input format of the xtb program.
//!
//! ```
//! let mut parser = tree_sitter::Parser::new();
//! parser.set_language(&tree_sitter_xcontrol::LANGUAGE.into())?;
//! let tree = parser.parse("$fix\n   atoms: 1-3\n$end\n", None).unwrap();
//! assert_eq!(tree.root_node().named_child_count(), 2);
//! # Ok::<(), tree_sitter::LanguageError>(())
//! ```

// For the `xcontrol` program, which is packaged without these folders. Not a stable interface.
#[doc(hidden)]
pub mod assets;

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_xcontrol() -> *const ();
}

/// The grammar, for `tree_sitter::Parser::set_language`.
// SAFETY: the function is the one that tree-sitter generated for this purpose.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_xcontrol) };

/// The node types and their fields, as JSON.
pub const NODE_TYPES: &str = include_str!("../../src/node-types.json");

/// The highlight query, in tree-sitter's own capture names.
pub const HIGHLIGHTS_QUERY: &str = include_str!("../../queries/highlights.scm");

/// The tags query.
pub const TAGS_QUERY: &str = include_str!("../../queries/tags.scm");
