//! Lines that xtb does not recognise, or does not get to.

mod duplicate_option;
mod invalid_setting;
mod invisible_character;
mod letter_case;
pub(super) mod limit_reached;
mod lookalike_character;
mod malformed_header;
mod missing_end;
mod orphan_option;
mod placeholder;
mod shell_expansion;
mod stray_dollar;
mod stray_text;
mod unknown_instruction;
mod unknown_option;
mod unreadable_encoding;
mod wrong_operator;

use super::RuleSpec;

/// In the order of the manual.
pub(super) static RULES: &[&RuleSpec] = &[
    &unknown_instruction::RULE,
    &unknown_option::RULE,
    &wrong_operator::RULE,
    &duplicate_option::RULE,
    &orphan_option::RULE,
    &missing_end::RULE,
    &letter_case::RULE,
    &invisible_character::RULE,
    &lookalike_character::RULE,
    &malformed_header::RULE,
    &stray_dollar::RULE,
    &stray_text::RULE,
    &unreadable_encoding::RULE,
    &shell_expansion::RULE,
    &placeholder::RULE,
    &invalid_setting::RULE,
    &limit_reached::RULE,
];
