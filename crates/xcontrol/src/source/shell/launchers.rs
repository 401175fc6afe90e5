//! Which word of a command is xtb or CREST, if that is the program that it starts.

use crate::job::{Program, Word, split};
use crate::reading::value::UNKNOWN;

/// Commands that run the program that follows their own options.
const LAUNCHERS: &str = "srun mpirun mpiexec aprun time nohup exec nice ionice env timeout stdbuf taskset numactl setsid";
/// The same after `run` or `exec`.
const RUNNERS: &str = "conda mamba micromamba xcontrol";
/// The same, with an image in front of the program.
const CONTAINERS: &str = "singularity apptainer";
/// Options whose value may well be the word `xtb`.
const NAMING_OPTIONS: &str = "-J --job-name -n --name -p --partition --prefix -o -e -A --account";
/// Options without a value.
const SWITCHES: &str = "-- -v --exclusive --exact --overlap --unbuffered --nv --no-capture-output";

fn is_among(names: &str, text: &str) -> bool {
    names.split(' ').any(|name| name == text)
}

/// `$XTB` or `$CREST_BIN` from the environment is that program.
fn program(word: &Word) -> Option<Program> {
    let variable = word.text.strip_prefix(UNKNOWN).and_then(|name| name.strip_suffix(UNKNOWN));
    let Some(name) = variable.map(str::to_ascii_lowercase) else {
        return Program::named(&word.text);
    };
    let stem = ["bin", "binary", "exe", "exec", "cmd", "command"]
        .iter()
        .find_map(|end| name.strip_suffix(end));
    Program::named(stem.unwrap_or(&name).trim_end_matches('_'))
}

/// For a launcher: how many words name it, and whether an image follows.
fn launcher(words: &[Word]) -> Option<(usize, bool)> {
    let name = split(&words.first()?.text).1;
    let runs = words.get(1).is_some_and(|word| matches!(&*word.text, "run" | "exec"));
    let takes_image = is_among(CONTAINERS, name);
    if takes_image || is_among(RUNNERS, name) {
        runs.then_some((2, takes_image))
    } else {
        is_among(LAUNCHERS, name).then_some((1, false))
    }
}

pub(super) fn find_program(words: &[Word]) -> Option<(usize, Program)> {
    let Some((mut at, mut lacks_image)) = launcher(words) else {
        return Some((0, program(words.first()?)?));
    };
    // A word that was taken for a value may have been another program, as in `censo --prog xtb`.
    let mut is_doubtful = false;
    loop {
        let (word, before) = (words.get(at)?, &*words[at - 1].text);
        let is_time = at > 1 && before == "-p" && split(&words[at - 2].text).1 == "time";
        let follows_option = before.starts_with('-')
            && !before.contains('=')
            && !is_among(SWITCHES, before)
            && !is_time;
        let is_own = word.text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
            || word.text.contains('=')
            || (follows_option && is_among(NAMING_OPTIONS, before) && !lacks_image);
        let is_variable = !word.is_known() && !word.tail().contains(['/', '.']);
        if is_own {
            at += 1;
        } else if let Some(program) = program(word) {
            return (!(is_doubtful && follows_option)).then_some((at, program));
        } else if let Some((length, takes_image)) = launcher(&words[at..]) {
            (at, lacks_image, is_doubtful) = (at + length, takes_image, false);
        } else if follows_option || is_variable {
            (at, is_doubtful) = (at + 1, is_doubtful || !(follows_option && is_variable));
        } else if lacks_image {
            (at, lacks_image) = (at + 1, false);
        } else {
            return None;
        }
    }
}

/// For a line that the grammar could not read.
pub(super) fn looks_like_call(line: &str) -> bool {
    let word = |text: &str| Word { text: text.to_owned(), ..Word::default() };
    find_program(&line.split_whitespace().map(word).collect::<Vec<_>>()).is_some()
}
