//! Files as people keep them: in any encoding, among other programs' inputs, or inside a script.

mod detect;
mod encoding;
mod markdown;
#[cfg(feature = "shell")]
mod shell;

use std::fmt;

pub use detect::{SourceKind, detect};
use encoding::Encoding;

use crate::job::Step;
use crate::syntax::Span;

/// A decoded file.
///
/// ```
/// use xcontrol::{Checker, Source, SourceKind};
///
/// let notes = "Run this:\n\n```xcontrol\n$opt\n   maxcycle: 50\n$end\n```\n";
/// let source = Source::decode("notes.md", notes.into())?;
/// assert_eq!(source.kind(), SourceKind::Markdown);
/// assert_eq!(Checker::new().check_source(&source)[0].range.start.line, 4);
/// # Ok::<(), xcontrol::SourceError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    encoding: Encoding,
    kind: SourceKind,
}

/// Why bytes are refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceError {
    /// There are more than [`Source::MAX_BYTES`].
    TooLarge,
    /// They are not text.
    Binary,
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "too large: the limit is {} MiB", Source::MAX_BYTES >> 20),
            Self::Binary => f.write_str("binary data, not a text file"),
        }
    }
}

impl std::error::Error for SourceError {}

/// An xcontrol input inside a script or a Markdown file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Embedded {
    /// Its bytes in the host's text. They start at the start of a line.
    pub span: Span,
    /// Its first line in the host, from zero.
    pub line: usize,
    /// The input, byte for byte as long as `span`. Escapes and indentation that xtb never sees
    /// are spaces here, and each byte that a shell fills in is U+001A.
    pub text: String,
    /// Whether a shell expands it.
    pub(crate) is_template: bool,
    /// Whether it goes to the end of a file that has other lines already.
    pub(crate) is_appended: bool,
    /// The `$names` that the shell takes for variables, as bytes of `text`.
    pub(crate) expanded_names: Vec<Span>,
}

impl Source {
    /// The size of the largest input.
    pub const MAX_BYTES: usize = 32 << 20;

    /// Decodes UTF-8, UTF-16, GBK or Latin-1, and finds out what the text is.
    ///
    /// `name` is the file's name or path, and may be empty.
    ///
    /// # Errors
    /// If there are too many bytes, or they are not text.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, SourceError> {
        if bytes.len() > Self::MAX_BYTES {
            return Err(SourceError::TooLarge);
        }
        let (text, encoding) = encoding::decode(bytes).ok_or(SourceError::Binary)?;
        Ok(Self { kind: detect(name, &text), name: name.to_owned(), text, encoding })
    }

    /// The same for a text that is decoded already, such as an editor's.
    ///
    /// # Errors
    /// If it is too long.
    pub fn new(name: &str, text: impl Into<String>) -> Result<Self, SourceError> {
        let text = Some(text.into())
            .filter(|text| text.len() <= Self::MAX_BYTES)
            .ok_or(SourceError::TooLarge)?;
        Ok(Self {
            kind: detect(name, &text),
            name: name.to_owned(),
            text,
            encoding: Encoding::Utf8,
        })
    }

    /// The decoded text. A UTF-8 byte-order mark is part of it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The decoded text, without a copy.
    pub fn into_text(self) -> String {
        self.text
    }

    /// What the text is.
    pub fn kind(&self) -> SourceKind {
        self.kind
    }

    /// The text in the encoding that it came in.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.encoding.encode(&self.text)
    }

    /// The inputs inside a script or a Markdown file, in order.
    ///
    /// Scripts need the crate's `shell` feature, which is on by default.
    pub fn embedded(&self) -> Vec<Embedded> {
        self.hosted().0
    }

    /// Whether it holds inputs, or calls xtb or CREST.
    pub fn has_work(&self) -> bool {
        let (inputs, steps) = self.hosted();
        self.kind == SourceKind::Xcontrol
            || !inputs.is_empty()
            || steps.iter().any(|step| matches!(step, Step::Call(_)))
    }

    /// The inputs inside it, and what it does if it is a script.
    pub(crate) fn hosted(&self) -> (Vec<Embedded>, Vec<Step>) {
        match self.kind {
            SourceKind::Markdown => (markdown::fences(&self.text), Vec::new()),
            #[cfg(feature = "shell")]
            SourceKind::Script => shell::read(&self.text),
            _ => Default::default(),
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is_host(&self) -> bool {
        matches!(self.kind, SourceKind::Script | SourceKind::Markdown)
    }

    pub(crate) fn is_utf16(&self) -> bool {
        matches!(self.encoding, Encoding::Utf16 { .. })
    }

    pub(crate) fn with_text(&self, text: String) -> Self {
        Self { text, name: self.name.clone(), ..*self }
    }

    pub(crate) fn into_utf8(self) -> Self {
        Self { encoding: Encoding::Utf8, ..self }
    }
}

/// Takes the text for xcontrol, whatever it looks like.
impl From<String> for Source {
    fn from(text: String) -> Self {
        Self { name: String::new(), text, encoding: Encoding::Utf8, kind: SourceKind::Xcontrol }
    }
}
