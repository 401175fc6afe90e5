//! Lines whose fate depends on the program, its version or its compiler.

mod compiler_dependent;
mod crest_layout;
mod crest_only;
mod ignored_by_crest;
mod legacy_syntax;
mod line_too_long;
mod newer_than_target;
mod rmsd_atoms;

use super::RuleSpec;

/// In the order of the manual.
pub(super) static RULES: &[&RuleSpec] = &[
    &newer_than_target::RULE,
    &compiler_dependent::RULE,
    &legacy_syntax::RULE,
    &crest_only::RULE,
    &ignored_by_crest::RULE,
    &crest_layout::RULE,
    &rmsd_atoms::RULE,
    &line_too_long::RULE,
];
