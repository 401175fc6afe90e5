//! Values that xtb drops, changes or has no use for.

mod conflicting_options;
mod invalid_atom;
mod invalid_scan;
mod invalid_value;
mod misread_value;
mod missing_fragments;
mod no_effect;
mod out_of_range;
mod too_many_items;
mod trailing_text;
mod unusable_atom_set;
mod wrong_field_count;

use super::RuleSpec;

/// In the order of the manual.
pub(super) static RULES: &[&RuleSpec] = &[
    &invalid_value::RULE,
    &misread_value::RULE,
    &trailing_text::RULE,
    &wrong_field_count::RULE,
    &too_many_items::RULE,
    &invalid_atom::RULE,
    &unusable_atom_set::RULE,
    &invalid_scan::RULE,
    &out_of_range::RULE,
    &no_effect::RULE,
    &conflicting_options::RULE,
    &missing_fragments::RULE,
];
