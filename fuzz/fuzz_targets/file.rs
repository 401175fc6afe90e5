//! Decodes, parses, checks, explains, fixes and formats.
#![no_main]

#[path = "../../crates/xcontrol/tests/library/invariants.rs"]
#[expect(dead_code, reason = "the other targets use the rest")]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, file)) = bytes.split_last() {
        invariants::hold_for_file(file, choice.into());
    }
});
