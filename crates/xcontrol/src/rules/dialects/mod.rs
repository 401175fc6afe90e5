//! Lines whose fate depends on the program, its version or its compiler.

super::family! {
    newer_than_target, compiler_dependent, legacy_syntax, crest_only, ignored_by_crest,
    line_too_long,
}
