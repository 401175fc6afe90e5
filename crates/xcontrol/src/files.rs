//! The library's only way to other files.

use std::io;

/// The files around an input: geometries, and the side files that options name.
///
/// Names come as the input spells them. The implementation decides where to look.
pub trait Files: Send + Sync {
    /// Whether xtb would find a file of this name. To skip the check, always say yes.
    fn exists(&self, name: &str) -> bool;

    /// The text of a geometry file.
    ///
    /// # Errors
    /// If it cannot be read. The error's text is shown to the user.
    fn read(&self, name: &str) -> io::Result<String>;
}
