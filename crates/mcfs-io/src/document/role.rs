//! What a feature is for, and the words that say so.

/// What a feature is for.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Unstated,
    Workspace,
    Obstacle,
    Start,
    /// Nothing outside it may be entered.
    Fence,
    /// Ground that a stored plan could not reach.
    Unreachable,
    Unknown(String),
}

impl Role {
    pub(crate) fn parse(word: &str) -> Self {
        match word.trim().to_lowercase().as_str() {
            "" => Self::Unstated,
            "workspace" => Self::Workspace,
            "obstacle" => Self::Obstacle,
            "start" => Self::Start,
            "unreachable" => Self::Unreachable,
            _ => Self::Unknown(word.into()),
        }
    }

    /// The role that the name of a placemark, folder or layer gives, where tools have no other
    /// way to set one.
    pub(crate) fn from_name(name: &str) -> Self {
        let name = name.to_lowercase();
        match name.trim().split(|c: char| !c.is_alphabetic()).next() {
            Some("obstacle" | "obstacles") => Self::Obstacle,
            _ => Self::Unstated,
        }
    }
}
