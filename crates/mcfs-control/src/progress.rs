use std::fmt;

/// What the planner is working on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stage {
    /// Tracing the isolines.
    Isolines,
    /// Filling the gaps between them.
    Gaps,
    /// Finding where they can be stitched.
    Isograph,
    /// Sharing them among the robots.
    TreeCover,
    /// Balancing the robots' work.
    Refinement,
    /// Making the paths drivable, and checking them.
    Paths,
    /// The plan is ready.
    Done,
    /// Shortening and straightening the paths. It comes before [`Done`](Self::Done).
    Polish,
    /// Cutting the paths into sorties. It comes before [`Done`](Self::Done).
    Sorties,
    /// Keeping the robots apart. It comes before [`Done`](Self::Done).
    Timetable,
    /// Laying whole rows and the laps round them, in place of the stages of a spiral.
    Rows,
    /// Finding the turns between those.
    Turns,
    /// Sharing them among the robots, and putting them in order.
    Routing,
}

impl Stage {
    /// The shares of a typical run that have passed when it begins and ends.
    pub(crate) fn span(self) -> (f64, f64) {
        match self {
            Self::Isolines => (0.0, 0.1),
            Self::Gaps => (0.1, 0.25),
            Self::Isograph => (0.25, 0.35),
            Self::TreeCover => (0.35, 0.45),
            Self::Refinement => (0.45, 0.6),
            Self::Paths => (0.6, 0.7),
            Self::Polish => (0.7, 0.97),
            Self::Sorties => (0.97, 0.98),
            Self::Timetable => (0.98, 1.0),
            Self::Rows => (0.0, 0.15),
            Self::Turns => (0.15, 0.35),
            Self::Routing => (0.35, 0.97),
            Self::Done => (1.0, 1.0),
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Isolines => "tracing isolines",
            Self::Gaps => "filling gaps",
            Self::Isograph => "building the isograph",
            Self::TreeCover => "sharing the work",
            Self::Refinement => "balancing",
            Self::Paths => "finishing the paths",
            Self::Polish => "polishing",
            Self::Sorties => "cutting sorties",
            Self::Timetable => "keeping robots apart",
            Self::Rows => "laying rows",
            Self::Turns => "finding turns",
            Self::Routing => "routing",
            Self::Done => "done",
        })
    }
}

/// How far planning has come.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Progress {
    pub(crate) stage: Stage,
    pub(crate) fraction: f64,
}

impl Progress {
    /// What is being worked on.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// An estimate of the share of all the work that is done. It never falls.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }
}
