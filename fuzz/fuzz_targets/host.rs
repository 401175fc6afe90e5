//! Reads Python, a notebook, a script, a template or Markdown.
#![no_main]

#[path = "../../crates/xcontrol/tests/library/invariants.rs"]
#[expect(dead_code, reason = "the other targets use the rest")]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, text)) = bytes.split_last() {
        invariants::hold_for_host(&String::from_utf8_lossy(text), choice.into());
    }
});
