//! Values that xtb drops, changes or has no use for.

super::family! {
    invalid_value, misread_value, trailing_text, wrong_field_count, too_many_items, invalid_atom,
    invalid_scan, out_of_range, no_effect, conflicting_options, missing_fragments,
}
