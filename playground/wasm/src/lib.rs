//! The wasm module of the playground: JSON in, JSON out. `src/engine.ts` is the other side.

mod answers;
mod job;
mod units;

use std::cell::RefCell;

thread_local! {
    /// Holds the request, and then its answer.
    static MAILBOX: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Gives the mailbox this length, and returns where it is.
#[unsafe(no_mangle)]
pub extern "C" fn mailbox(length: usize) -> *mut u8 {
    MAILBOX.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

/// Replaces the request in the mailbox by its answer, and returns the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    MAILBOX.with_borrow_mut(|bytes| {
        let reply = answers::to(bytes)
            .unwrap_or_else(|error| serde_json::json!({ "error": error.to_string() }));
        *bytes = reply.to_string().into();
        bytes.len()
    })
}
