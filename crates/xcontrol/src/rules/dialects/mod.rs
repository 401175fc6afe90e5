//! Lines whose fate depends on the program, its version or its compiler.

mod compiler_dependent;
mod crest_only;
mod ignored_by_crest;
mod legacy_syntax;
mod line_too_long;
mod newer_than_target;

use super::RuleSpec;

/// In the order of the manual.
pub(super) static RULES: &[&RuleSpec] = &[
    &newer_than_target::RULE,
    &compiler_dependent::RULE,
    &legacy_syntax::RULE,
    &crest_only::RULE,
    &ignored_by_crest::RULE,
    &line_too_long::RULE,
];
