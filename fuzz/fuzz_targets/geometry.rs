//! Reads a geometry, and measures in it.
#![no_main]

#[path = "../../crates/xcontrol/tests/library/invariants.rs"]
#[expect(dead_code, reason = "the other targets use the rest")]
mod invariants;

libfuzzer_sys::fuzz_target!(|text: &str| invariants::hold_for_geometry(text));
