//! What a feature is for, and the words that say so.

use std::fmt;

use crate::kinds::quoted;

/// Words for ground to keep out of, without their spaces and hyphens.
const KEEP_OUT: &[&str] = &[
    "obstacle",
    "exclusion",
    "exclude",
    "excluded",
    "keepout",
    "keepoff",
    "nogo",
    "nofly",
    "nomow",
    "nospray",
    "noentry",
    "offlimit",
    "forbidden",
    "prohibited",
    "restricted",
    "avoid",
    "hazard",
    "virtualwall",
];
/// After one of these, such a word no longer names the thing itself: "lawn with obstacles".
const JOINING: &[&str] = &["and", "including", "minus", "no", "plus", "with", "without"];

/// What a feature is for.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Unstated,
    Workspace,
    Obstacle,
    /// May be driven, with the tool off.
    Transit,
    /// Needs no more work.
    Done,
    Start,
    End,
    /// A dock or a home position: the start, if there is no other and a robot can stand there.
    Home,
    /// A note on the map, which the plan ignores.
    Marker,
    /// Nothing outside it may be entered.
    Fence,
    /// Ground that a stored plan could not reach.
    Unreachable,
    Unknown(String),
}

impl Role {
    /// The role that a `role` property gives.
    pub(crate) fn parse(text: &str) -> Self {
        match words(text).concat().as_str() {
            _ if text.trim().is_empty() => Self::Unstated,
            "workspace" => Self::Workspace,
            "transit" | "driveonly" => Self::Transit,
            "done" => Self::Done,
            "start" | "dock" => Self::Start,
            "end" => Self::End,
            "marker" => Self::Marker,
            "unreachable" => Self::Unreachable,
            _ if says_keep_out(text) => Self::Obstacle,
            _ => Self::Unknown(text.into()),
        }
    }

    /// Whether a polygon with this role is plainly meant as ground.
    pub(crate) const fn is_ground(&self) -> bool {
        matches!(self, Self::Unstated | Self::Workspace)
    }

    /// The role that the name of a feature, folder or layer gives, where tools have no other way
    /// to set one: "Transit", "Workspace: inner lawn", "North no-go zone".
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        match Self::parse(name.split(':').next()?) {
            Self::Unstated | Self::Unreachable | Self::Unknown(_) => {
                says_keep_out(name).then_some(Self::Obstacle)
            }
            role => Some(role),
        }
    }
}

/// Whether a name says, and says no more than, that ground has been worked: "Worked area 3".
pub(super) fn says_worked(name: &str) -> bool {
    let name = words(name).concat();
    let stem =
        ["s", "area"].iter().fold(&*name, |stem, end| stem.strip_suffix(end).unwrap_or(stem));
    matches!(stem, "worked" | "applied")
}

/// A role displays in quotes, as a file would give it.
impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(word) => f.write_str(&quoted(word)),
            known => f.write_str(&quoted(&format!("{known:?}").to_lowercase())),
        }
    }
}

fn says_keep_out(text: &str) -> bool {
    let is_keep_out = |word: &str| {
        let endings = ["s", "zone", "area"];
        let stem = endings.iter().fold(word, |stem, end| stem.strip_suffix(end).unwrap_or(stem));
        KEEP_OUT.contains(&stem)
    };
    let words = words(text);
    let word = |index: usize| words.get(index).map_or("", String::as_str);
    let begins_at =
        |&at: &usize| is_keep_out(word(at)) || is_keep_out(&[word(at), word(at + 1)].concat());
    (0..words.len()).find(begins_at).is_some_and(|at| {
        word(at + 1) != "free" && !at.checked_sub(1).is_some_and(|at| JOINING.contains(&word(at)))
    })
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
