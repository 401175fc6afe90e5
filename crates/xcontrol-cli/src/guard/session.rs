//! The temporary folder through which `run` and its stand-ins talk.
//!
//! It stands first on the `PATH`, and is found through that: a workflow may drop all other variables.

use std::env;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use xcontrol::{Program, Rule, Target};

use super::Remark;
use crate::installed;

const PREFIX: &str = "xcontrol-run-";
const POLICY: &str = "policy";
const REMARKS: &str = "remarks";
/// It grows by a byte for each call that is refused.
const REFUSALS: &str = "refusals";

#[derive(Default)]
pub struct Policy {
    pub target: Option<Target>,
    pub ignored: Vec<Rule>,
    pub warns_only: bool,
}

pub struct Session(PathBuf);

fn hashed(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Session {
    /// The folder lives as long as the second value.
    pub fn start(policy: &Policy) -> io::Result<(Self, TempDir)> {
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir()?;
        let session = Self(std::path::absolute(folder.path())?);
        let words = policy
            .target
            .map(Target::name)
            .into_iter()
            .chain(policy.ignored.iter().map(|rule| rule.name()));
        fs::write(
            session.0.join(POLICY),
            words.chain(policy.warns_only.then_some("warn-only")).collect::<Vec<_>>().join(" "),
        )?;
        [REMARKS, REFUSALS].into_iter().try_for_each(|name| fs::write(session.0.join(name), ""))?;
        for program in [Program::Xtb, Program::Crest] {
            symlink(env::current_exe()?, session.0.join(program.name()))?;
        }
        Ok((session, folder))
    }

    pub fn is_at(folder: &Path) -> bool {
        folder
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(PREFIX.as_bytes()))
    }

    /// That of the innermost `run` above this process, which a workflow may have looked up earlier.
    pub fn joined() -> Option<(Self, Policy)> {
        let called_in =
            env::args_os().next().and_then(|name| Some(Path::new(&name).parent()?.to_owned()));
        let path = env::var_os("PATH").unwrap_or_default();
        let folder = called_in
            .into_iter()
            .chain(env::split_paths(&path))
            .find(|folder| Self::is_at(folder))?;
        let text = fs::read_to_string(folder.join(POLICY)).ok()?;
        let words = || text.split(' ');
        let policy = Policy {
            target: words().find_map(|word| word.parse().ok()),
            ignored: words().filter_map(|word| word.parse().ok()).collect(),
            warns_only: words().any(|word| word == "warn-only"),
        };
        Some((Self(folder), policy))
    }

    pub fn folder(&self) -> &Path {
        &self.0
    }

    /// The first caller asks the program, and the others wait for its answer.
    pub fn version(&self, program: &Path) -> Option<String> {
        let ask_once = || {
            let path = self.0.join(format!("version-{:x}", hashed(program)));
            let mut file = File::options().read(true).append(true).create(true).open(path)?;
            file.lock()?;
            let mut line = String::new();
            if file.read_to_string(&mut line)? == 0 {
                line = installed::version(program).unwrap_or_default() + "\n";
                file.write_all(line.as_bytes())?;
            }
            io::Result::Ok(Some(line.trim().to_owned()).filter(|version| !version.is_empty()))
        };
        ask_once().unwrap_or_else(|_| installed::version(program))
    }

    /// Hands on the remarks that no other call has made yet.
    pub fn tell(&self, remarks: &[Remark], is_refused: bool) -> io::Result<()> {
        let append = |name: &str, text: &str| {
            File::options().append(true).open(self.0.join(name))?.write_all(text.as_bytes())
        };
        for remark in remarks {
            match File::create_new(self.0.join(format!("told-{:x}", hashed(&remark.key)))) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => created.and_then(|_| append(REMARKS, &remark.text))?,
            }
        }
        if is_refused { append(REFUSALS, ".") } else { Ok(()) }
    }

    /// Reading from it gives what was told since the last reading.
    pub fn remarks(&self) -> io::Result<File> {
        File::open(self.0.join(REMARKS))
    }

    pub fn refusals(&self) -> usize {
        fs::metadata(self.0.join(REFUSALS)).map_or(0, |file| file.len() as usize)
    }
}
