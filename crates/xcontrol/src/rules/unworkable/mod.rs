//! Settings that xtb reads without a word, and that cannot work together or in that place.

mod conflicting_restraints;
mod impossible_target;
mod unmet_requirement;
mod unread_setting;
mod unsound_dynamics;

use super::RuleSpec;

/// In the order of the manual.
pub(super) static RULES: &[&RuleSpec] = &[
    &conflicting_restraints::RULE,
    &impossible_target::RULE,
    &unmet_requirement::RULE,
    &unsound_dynamics::RULE,
    &unread_setting::RULE,
];
