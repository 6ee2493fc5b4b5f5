//! The command's flags, as Python spells them.

use mcfs_cli::Flag;
use pyo3::prelude::*;

/// Each keyword, its flag, the name of its value if it takes one, and whether it may be repeated.
#[pyfunction]
pub(crate) fn flags() -> Vec<(String, String, Option<String>, bool)> {
    let flags = Flag::all().into_iter();
    flags.map(|it| (keyword(&it.name), it.name, it.value_name, it.is_repeatable)).collect()
}

/// A message of the command, with keywords in the place of flags.
pub(crate) fn reworded(message: &str) -> String {
    let mut flags = Flag::all();
    // One flag may begin with another.
    flags.sort_by_key(|flag| std::cmp::Reverse(flag.name.len()));
    flags.into_iter().fold(message.into(), |message: String, Flag { name, value_name, .. }| {
        let with_value = format!("--{name} <{}>", value_name.unwrap_or_default());
        message.replace(&with_value, &keyword(&name)).replace(&format!("--{name}"), &keyword(&name))
    })
}

fn keyword(flag: &str) -> String {
    match flag {
        "start" | "end" => format!("{flag}s"),
        _ => flag.replace('-', "_"),
    }
}
