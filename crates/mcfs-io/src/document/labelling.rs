//! How a format can give a feature its role, so that advice fits the file.

/// The handiest way in which a file's author can give a feature its role.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Labelling {
    /// The format has no place for one.
    #[default]
    None,
    Name,
    Property,
}

impl Labelling {
    /// How to mark a feature as ground to work, if there is a way.
    pub(crate) const fn to_mark_ground(self) -> Option<&'static str> {
        match self {
            Self::None => None,
            Self::Name => Some("begin its name with \"Workspace:\""),
            Self::Property => Some("give it the role \"workspace\""),
        }
    }

    /// What a polygon needs in order to be a keep-out.
    pub(crate) const fn keep_out_needs(self) -> &'static str {
        match self {
            Self::None => "a file of its own, for --obstacles",
            Self::Name => "a name that begins with \"Obstacle:\"",
            Self::Property => "the role \"obstacle\"",
        }
    }
}
