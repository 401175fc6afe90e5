//! The job of the command field. Its input is the editor's text, and its molecule that of the geometry box.

use std::{io, sync::Arc};

use xcontrol::{Checker, Decoded, Entry, Folder, Job, Source, SourceError, SourceKind};

/// Under this name the library sees an input that the command does not pass.
const UNPASSED: &str = "xtb.inp";

/// Each name with its text; `None` if that is not known.
struct Boxes(Vec<(String, Option<String>)>);

impl Boxes {
    fn find(&self, path: &str) -> Option<&Option<String>> {
        let is_it = |name: &str| name.trim_start_matches("./") == path.trim_start_matches("./");
        self.0.iter().find(|(name, _)| is_it(name)).map(|(_, text)| text)
    }

    fn content(&self, path: &str) -> io::Result<String> {
        self.find(path).cloned().flatten().ok_or(io::ErrorKind::NotFound.into())
    }
}

impl Folder for Boxes {
    fn entry(&self, path: &str) -> Option<Entry> {
        self.find(path).map(|text| if text.is_some() { Entry::File } else { Entry::Other })
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.content(path).map(String::into_bytes)
    }

    /// The tables of encodings would add a tenth to the page.
    fn text(&self, path: &str) -> io::Result<Result<Decoded, SourceError>> {
        self.content(path).map(|text| Ok(text.into()))
    }

    fn list(&self, _: &str) -> Vec<String> {
        self.0.iter().map(|(name, _)| name.clone()).filter(|name| name == UNPASSED).collect()
    }
}

/// It is read as a line of a script, so quotes and `srun` work, and side files raise no alarm.
pub fn of(checker: &Checker, command: &str, input: Option<&str>, geometry: &str) -> Option<Job> {
    let script = Source::new("", command).ok()?.with_kind(SourceKind::Script);
    let names = checker.plan(checker.jobs_in(&script).first()?);
    let unquoted = |name: String| name.replace(['\'', '"', '\\'], "");
    let geometry = Some(geometry.to_owned()).filter(|text| !text.trim().is_empty());
    let input = (names.input.map_or(UNPASSED.to_owned(), unquoted), input.map(str::to_owned));
    let boxes = names.geometry.map(|name| (unquoted(name), geometry)).into_iter().chain([input]);
    checker
        .clone()
        .with_folder(Arc::new(Boxes(boxes.collect())))
        .jobs_in(&script)
        .into_iter()
        .next()
}
