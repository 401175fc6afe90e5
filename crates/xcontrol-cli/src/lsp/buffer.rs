//! An open document, and the files that its diagnostics depend on.

use std::path::{Path, PathBuf};
use std::{fs, sync::Arc, time::SystemTime};

use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};
use xcontrol::{Checker, Diagnostic, Document, Source, SourceKind};

use super::lines::{Lines, Unit};
use crate::neighbours::Neighbours;
use crate::project::{self, Project};

/// What shows that a file has changed; `None` if it is not there.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

pub struct Buffer {
    pub uri: Uri,
    pub version: i32,
    pub document: Document,
    pub checker: Checker,
    pub neighbours: Arc<Neighbours>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text is an input itself, as opposed to a host or another program's file.
    pub is_input: bool,
    path: Option<PathBuf>,
    unit: Unit,
    dependencies: Vec<(PathBuf, Stamp)>,
}

impl Buffer {
    pub fn new(item: TextDocumentItem, unit: Unit) -> Self {
        let path = super::uri::to_path(&item.uri);
        Self {
            uri: item.uri,
            version: item.version,
            document: Document::parse(item.text),
            checker: Checker::new(),
            neighbours: Arc::new(Neighbours::of(path.as_deref())),
            diagnostics: Vec::new(),
            is_input: true,
            path,
            unit,
            dependencies: Vec::new(),
        }
    }

    pub fn lines(&self) -> Lines<'_> {
        Lines::new(self.document.text(), self.unit)
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) -> anyhow::Result<()> {
        match change.range {
            Some(range) => self.document.edit(self.lines().span(range), &change.text)?,
            None => self.document = Document::parse(change.text),
        }
        Ok(())
    }

    pub fn is_stale(&self) -> bool {
        self.dependencies.iter().any(|(path, old)| stamp(path) != *old)
    }

    /// The text as `xcontrol check` would get it from the file.
    pub fn source(&self) -> anyhow::Result<Source> {
        Ok(Source::new(&self.name(), self.document.text())?)
    }

    fn name(&self) -> std::borrow::Cow<'_, str> {
        self.path.as_deref().map(Path::to_string_lossy).unwrap_or_default()
    }

    /// Renews the diagnostics. If the settings are broken it takes the defaults, and says why.
    pub fn check(&mut self) -> anyhow::Result<()> {
        let project = self.load_project();
        let settings = project.as_ref().map(|project| project.settings.clone()).unwrap_or_default();
        self.document.set_schema(settings.schema().clone());
        self.checker = self.neighbours.clone().serve(Checker::new().with_settings(settings));
        let text = self.document.text();
        let is_small = text.len() <= Source::MAX_BYTES;
        self.is_input = is_small
            && matches!(
                xcontrol::detect(&self.name(), text),
                SourceKind::Xcontrol | SourceKind::Unknown
            );
        self.diagnostics.clear();
        self.diagnostics = match self.is_input {
            true => self.checker.check(&self.document),
            false => self.checker.check_source(&self.source()?),
        };
        let mut consulted = self.neighbours.take_consulted();
        consulted.sort_unstable();
        consulted.dedup();
        self.dependencies.extend(consulted.into_iter().map(|path| (path.clone(), stamp(&path))));
        project.map(drop)
    }

    fn load_project(&mut self) -> anyhow::Result<Project> {
        self.dependencies.clear();
        let folder = self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        for candidate in project::candidates(folder) {
            self.dependencies.push((candidate.clone(), stamp(&candidate)));
            if candidate.is_file() {
                return Project::load(&candidate);
            }
        }
        Ok(Project::default())
    }
}
