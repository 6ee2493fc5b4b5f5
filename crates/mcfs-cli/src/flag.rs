//! The flags of `mcfs plan`, for a front end that spells them otherwise.

use clap::{ArgAction, Args, Command};

use crate::arguments::PlanArguments;

/// One flag of `mcfs plan`.
#[derive(Debug, Clone)]
pub struct Flag {
    /// Without its hyphens in front.
    pub name: String,
    /// What the help calls its value, unless it is a switch.
    pub value_name: Option<String>,
    /// Whether it may be given several times.
    pub is_repeatable: bool,
}

impl Flag {
    /// All of them.
    pub fn all() -> Vec<Self> {
        let command = PlanArguments::augment_args(Command::new("plan"));
        let flags = command.get_arguments().filter_map(|argument| {
            let value_name = argument.get_value_names().and_then(<[_]>::first);
            let action = argument.get_action();
            Some(Self {
                name: argument.get_long()?.into(),
                value_name: value_name.filter(|_| action.takes_values()).map(ToString::to_string),
                is_repeatable: matches!(action, ArgAction::Append),
            })
        });
        flags.collect()
    }
}
