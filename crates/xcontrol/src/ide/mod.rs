//! An editor's questions, answered in plain structs. All places are byte offsets.
//!
//! The questions are methods of [`Checker`](crate::Checker). An offset past the end of the text,
//! or inside a character, counts as the nearest place before it.

mod calls;
mod completion;
mod cursor;
mod hints;
mod hover;
mod navigation;
mod picks;
mod signature;
mod snippets;
mod suppression;

pub use completion::{Completion, CompletionKind};
pub use hints::InlayHint;
pub use hover::Hover;
pub use navigation::{Definition, Fold, Symbol};
pub use signature::Signature;
pub use snippets::{SNIPPETS, Snippet};
