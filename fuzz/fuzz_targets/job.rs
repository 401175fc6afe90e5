//! Reads a script and a command line.
#![no_main]

#[path = "../../crates/xcontrol/tests/library/invariants.rs"]
#[expect(dead_code, reason = "the other targets use the rest")]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, text)) = bytes.split_last() {
        invariants::hold_for_job(&String::from_utf8_lossy(text), choice.into());
    }
});
