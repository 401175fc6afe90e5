//! Holds a whole prediction against xtb's answer.

use std::collections::BTreeSet;

use xcontrol::trace::{Notice, Stop, Trace};

use super::ask::Answer;
use super::dump;
use crate::Questions;

/// Each way in which the prediction is wrong. `defaults` is the answer to an empty input.
pub fn disagreements(trace: &Trace, answer: &Answer, defaults: &Answer) -> Vec<String> {
    let has = |stop: Stop| trace.has_stop(stop);
    let stops = has(Stop::Stops) || has(Stop::StopsLater);
    let mut found = Vec::new();
    match &answer.dump {
        Some(changed) => found = dump::differences(trace, defaults.dump.as_ref().unwrap(), changed),
        None if !has(Stop::Stops) => found.push("no dump".to_owned()),
        None => {}
    }
    if stops != answer.stops {
        found.push(format!("stops: {}", answer.stops));
    } else if !stops {
        if has(Stop::Error) != answer.prints_error {
            found.push(format!("prints an error: {}", answer.prints_error));
        }
        found.extend(message_differences(trace, answer, has(Stop::Error)));
    }
    found
}

/// Keys and unreadable values are compared word for word, other warnings only by being there.
fn message_differences(trace: &Trace, answer: &Answer, has_error: bool) -> Vec<String> {
    let classify = |message: &String| {
        let quoted = |start: &str, end: &str| {
            Some(message.split_once(start)?.1.rsplit_once(end)?.0.to_owned())
        };
        let key = quoted("the key '", "' is not recognized")
            .or_else(|| quoted("Don't know how to handle '", "'"));
        key.map(Notice::UnknownKey)
            .or_else(|| {
                quoted("could not parse '", "' in '")
                    .or_else(|| quoted("could not parse '", "'"))
                    .map(Notice::Unreadable)
            })
            .unwrap_or(Notice::Rejected)
    };
    let trimmed = |notice: Notice| match notice {
        Notice::Unreadable(text) => Some(Notice::Unreadable(text.trim().to_owned())),
        Notice::Rejected if has_error => None,
        other => Some(other),
    };
    let printed: BTreeSet<_> = answer.messages.iter().map(classify).filter_map(trimmed).collect();
    let predicted: BTreeSet<_> = trace.notices.iter().cloned().filter_map(trimmed).collect();
    let missing = predicted.difference(&printed).map(|notice| format!("not printed: {notice:?}"));
    missing
        .chain(printed.difference(&predicted).map(|notice| format!("printed: {notice:?}")))
        .collect()
}
