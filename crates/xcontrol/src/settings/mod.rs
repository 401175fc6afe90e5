//! What users store: `xcontrol.toml`, and `# xcontrol:` comments.

mod directives;
mod file;

use std::{fmt, path::Path};

pub(crate) use directives::Directives;

use crate::schema::{Schema, Target};
use crate::severity::Severity;
use crate::syntax::{Position, Span};

/// The indentation of the files that xtb writes.
const DEFAULT_INDENT: usize = 3;

/// The content of an `xcontrol.toml`.
///
/// ```
/// use xcontrol::{Checker, Settings};
///
/// let settings = Settings::parse("[rules]\nmissing-end = \"off\"\n")?;
/// let checker = Checker::new().with_settings(settings);
/// assert!(checker.check(&checker.parse("$opt\n   maxcycle=50\n")).is_empty());
/// # Ok::<(), xcontrol::SettingsError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Settings {
    pub(crate) target: Option<Target>,
    /// To be told at the start of each file.
    pub(crate) target_caveat: Option<(Span, String)>,
    pub(crate) geometry: Option<String>,
    /// By rule name; `None` for a rule that is off.
    pub(crate) levels: Vec<(&'static str, Option<Severity>)>,
    pub(crate) indent: usize,
    pub(crate) schema: Schema,
    excludes: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            target: None,
            target_caveat: None,
            geometry: None,
            levels: Vec::new(),
            indent: DEFAULT_INDENT,
            schema: Schema::default(),
            excludes: Vec::new(),
        }
    }
}

impl Settings {
    /// The name of the file.
    pub const FILE_NAME: &str = "xcontrol.toml";

    /// Reads the text of the file.
    ///
    /// # Errors
    /// If it is not TOML, or holds an unknown setting, rule or value.
    pub fn parse(text: &str) -> Result<Self, SettingsError> {
        file::parse(text.trim_start_matches('\u{FEFF}'))
    }

    /// Takes the `geometry` as relative to `folder`, which is where the file was found.
    pub fn in_folder(self, folder: &Path) -> Self {
        let resolve = |name: String| folder.join(name).to_string_lossy().into_owned();
        Self { geometry: self.geometry.map(resolve), ..self }
    }

    /// What to leave out of a search through folders, as lines of a `.gitignore`.
    pub fn excludes(&self) -> &[String] {
        &self.excludes
    }

    /// The built-in schema with the file's additions.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }
}

/// A fault in an `xcontrol.toml`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SettingsError {
    /// Where it starts.
    pub position: Position,
    /// What is wrong.
    pub message: String,
}

/// As in `3:1: ...`, counted from 1.
impl fmt::Display for SettingsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.position.line + 1, self.position.character + 1, self.message)
    }
}

impl std::error::Error for SettingsError {}
