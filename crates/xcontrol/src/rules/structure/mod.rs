//! Lines that xtb does not recognise, or does not get to.

super::family! {
    unknown_instruction, unknown_option, wrong_operator, duplicate_option, orphan_option,
    missing_end, letter_case, invisible_character, lookalike_character, malformed_header,
    stray_dollar, stray_text, unreadable_encoding, shell_expansion, invalid_setting,
}
