//! Reading and writing users' files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, bail};
use xcontrol::{Source, SourceError, SourceKind};

/// So much of a file that a search comes across shows whether the rest is worth reading.
const HEAD: usize = 16 << 10;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The path as reports show it.
pub fn name(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

/// Reads on until `bytes` holds `limit` of them, or the input ends.
fn read_up_to(input: impl Read, bytes: &mut Vec<u8>, limit: usize) -> io::Result<()> {
    input.take((limit - bytes.len()) as u64).read_to_end(bytes).map(drop)
}

/// A file that the user named, or standard input.
pub fn read_named(path: &Path) -> anyhow::Result<Source> {
    let read = || {
        if is_standard_input(path) {
            let mut bytes = Vec::new();
            read_up_to(io::stdin(), &mut bytes, Source::MAX_BYTES + 1)?;
            return Ok(Source::decode("", bytes)?);
        }
        read_rest(path, File::open(path)?, Vec::new())
    };
    read().with_context(|| name(path))
}

fn read_rest(path: &Path, file: File, mut bytes: Vec<u8>) -> anyhow::Result<Source> {
    let size = file.metadata()?.len();
    if size > Source::MAX_BYTES as u64 {
        bail!(SourceError::TooLarge);
    }
    bytes.reserve_exact((size as usize + 1).saturating_sub(bytes.len()));
    read_up_to(file, &mut bytes, Source::MAX_BYTES + 1)?;
    Ok(Source::decode(&path.to_string_lossy(), bytes)?)
}

/// A file that a search came across, unless it holds no xcontrol and no call.
pub fn read_found(path: &Path) -> anyhow::Result<Option<Source>> {
    let read = || {
        let file = File::open(path)?;
        let mut head = Vec::with_capacity(HEAD);
        read_up_to(&file, &mut head, HEAD)?;
        let start = Source::decode(&path.to_string_lossy(), head.clone()).ok();
        let source = match start.as_ref().map(Source::kind) {
            _ if head.len() < HEAD => start,
            None | Some(SourceKind::Foreign(_) | SourceKind::Geometry) => None,
            Some(SourceKind::Xcontrol) => Some(read_rest(path, file, head)?),
            Some(SourceKind::Unknown) => read_rest(path, file, head).ok(),
            Some(_) if file.metadata()?.len() > Source::MAX_BYTES as u64 => None,
            Some(_) => unless_limit(read_rest(path, file, head))?,
        };
        anyhow::Ok(source.filter(Source::has_work))
    };
    read().with_context(|| name(path))
}

/// Passes over a file that cannot be read, but not over work that is too large.
pub fn unless_limit(read: anyhow::Result<Source>) -> anyhow::Result<Option<Source>> {
    match read {
        Err(error) if error.downcast_ref().is_none_or(|why| matches!(why, SourceError::Binary)) => {
            Ok(None)
        }
        read => read.map(Some),
    }
}

/// The text of a geometry. Of a long trajectory only the start is read.
pub fn read_geometry(path: &Path) -> io::Result<String> {
    Source::decode("", read_start(path)?).map(Source::into_text).map_err(io::Error::other)
}

pub fn read_start(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_up_to(File::open(path)?, &mut bytes, Source::MAX_BYTES).map(|()| bytes)
}

/// Replaces the file in one step, so that a failure leaves the old one whole.
pub fn write(path: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    let write = || {
        let is_new = fs::symlink_metadata(path).is_err();
        let target = if is_new { path.to_owned() } else { fs::canonicalize(path)? };
        let old = if is_new { None } else { Some(fs::metadata(&target)?) };
        match &old {
            Some(old) if !old.is_file() => bail!("it is not a regular file"),
            Some(old) if old.permissions().readonly() => bail!("it is read-only"),
            _ => {}
        }
        let create = |path: &Path| File::create_new(path);
        let folder = target.parent().unwrap_or(Path::new("."));
        let mut fresh =
            tempfile::Builder::new().prefix(".tmp-xcontrol-").make_in(folder, create)?;
        if let Some(old) = old {
            keep_owner(fresh.as_file(), &old);
            fresh.as_file().set_permissions(old.permissions())?;
        }
        fresh.as_file_mut().write_all(bytes)?;
        fresh.as_file().sync_all()?;
        fresh.persist(&target).map_err(|failure| failure.error)?;
        Ok(())
    };
    write().with_context(|| format!("{}: cannot write, so it is unchanged", name(path)))
}

#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Only root may give a file away; others can at least keep a group that they are in.
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}
