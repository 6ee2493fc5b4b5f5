//! The settings of a request, as Python spells them.

use mcfs_io::__private::Kind;
use mcfs_io::Request;
use pyo3::prelude::*;

/// Each keyword, the key of its setting, what its value is, and whether it takes a list of those.
#[pyfunction]
pub(crate) fn keywords() -> Vec<(String, &'static str, &'static str, bool)> {
    let kind = |kind| match kind {
        Kind::Switch => "switch",
        Kind::File => "file",
        Kind::Plain | Kind::Choice | Kind::Coordinates => "plain",
    };
    let settings = Request::settings().iter();
    settings
        .map(|it| (keyword(&it.key), it.key.as_str(), kind(it.kind), it.is_repeatable))
        .collect()
}

/// A message of the command, with keywords in the place of flags.
pub(crate) fn reworded(message: &str) -> String {
    let mut keys: Vec<&str> = Request::settings().iter().map(|it| it.key.as_str()).collect();
    // One flag may begin with another.
    keys.sort_by_key(|key| std::cmp::Reverse(key.len()));
    keys.into_iter().fold(message.into(), |message: String, key| {
        let message = message.replace(&format!("--{key}"), &keyword(key));
        // A message about a settings file begins with its name, and keeps its keys.
        if message.starts_with("invalid value") {
            message.replace(&format!("for '{key}'"), &format!("for '{}'", keyword(key)))
        } else {
            message
        }
    })
}

fn keyword(key: &str) -> String {
    match key {
        "start" | "end" => format!("{key}s"),
        _ => key.replace('-', "_"),
    }
}
