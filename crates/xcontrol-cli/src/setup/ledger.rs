//! Tells the files that `setup` has written from those that the user has changed since.

use std::path::{Path, PathBuf};
use std::{collections::BTreeSet, fs};

const FILE_NAME: &str = ".xcontrol-setup";

/// The files of the first release, which kept no ledger.
const FIRST_RELEASE: &str = "cee4176fb5ed8262 7e6b9253bdcbcbd4 ba1aea9c4e7448cc 84d349d57ab75bdb \
    c116d9b4d7019bc9 545fc5627a4dce80 1a88661eb12d8ba1 e9e770ff9f684a63 \
    8883c07be001d41c cb149e9c560115d3 499d0831ed438f98 f5e1ebe1afcdfb58 \
    761acbbd592ad74a 62955dcc95853ec3 6bef238900b69a81 49c1d653cd6c4049 \
    90baac1cf38c17ee 3b14c7ab77d046b7";

/// The fingerprint of each content that has been written.
pub struct Ledger {
    path: PathBuf,
    known: BTreeSet<String>,
}

/// FNV-1a, which unlike the standard hasher is the same in every Rust.
fn fingerprint(content: &[u8]) -> String {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", content.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

impl Ledger {
    pub fn read(folder: &Path) -> Self {
        let path = folder.join(FILE_NAME);
        let text = fs::read_to_string(&path).unwrap_or_default();
        Self { known: text.lines().map(str::to_owned).collect(), path }
    }

    pub fn has(&self, content: &[u8]) -> bool {
        let own = fingerprint(content);
        self.known.contains(&own) || FIRST_RELEASE.contains(&own)
    }

    pub fn enter(&mut self, content: &[u8]) {
        self.known.insert(fingerprint(content));
    }

    pub fn save(&self) -> anyhow::Result<()> {
        let text: String = self.known.iter().map(|line| format!("{line}\n")).collect();
        let is_saved = fs::read_to_string(&self.path).is_ok_and(|old| old == text);
        if is_saved { Ok(()) } else { super::write(&self.path, text.as_bytes()) }
    }
}
