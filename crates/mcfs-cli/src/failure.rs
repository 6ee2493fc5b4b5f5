//! Errors as the user sees them: a message, the flag that helps, and an exit status.

use std::fmt::Display;
use std::io::ErrorKind;

use mcfs_io::{Coordinates, Error, Frame};

use crate::digits::with_exponents;

const CANNOT_BE_PLANNED: u8 = 1;
const WRONG_USAGE: u8 = 2;

/// Why the command stops.
#[derive(Debug)]
pub struct Failure {
    pub(crate) status: u8,
    /// The cause.
    pub message: String,
    /// What may help.
    pub hint: Option<&'static str>,
    /// What the system said, if a file could not be read or written.
    pub file_fault: Option<ErrorKind>,
}

impl Failure {
    /// The input cannot be planned.
    pub fn input(message: impl Display) -> Self {
        Self {
            status: CANNOT_BE_PLANNED,
            message: with_exponents(&message.to_string()),
            hint: None,
            file_fault: None,
        }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self { status: WRONG_USAGE, ..Self::input(message) }
    }

    /// An error of the planner, with its place given in the user's coordinates.
    pub(crate) fn planning(error: &mcfs::Error, frame: &Frame) -> Self {
        let message = error.to_string();
        let hint = match error {
            mcfs::Error::Input(mcfs::field::Error::GroundOutOfReach) => {
                Some("give such a way with --transit")
            }
            mcfs::Error::MipUnavailable => Some("--solver search plans with the local search"),
            _ => None,
        };
        if hint.is_some() {
            return Self { hint, ..Self::input(message) };
        }
        let Some(place) = error.place().filter(|_| frame.coordinates() != Coordinates::Planar)
        else {
            return Self::input(message);
        };
        let (planar, own) = (format!("({}, {})", place.x, place.y), frame.describe(place));
        if message.contains(&planar) {
            Self::input(message.replace(&planar, &format!("({own})")))
        } else {
            Self::input(format_args!("{message} (at {own} in the input's coordinates)"))
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let hint = match error {
            Error::MissingWidth { .. } => Some("give it with --width"),
            Error::AmbiguousCoordinates { .. } => {
                Some("say which with --coordinates lonlat or --coordinates planar")
            }
            Error::NotLonLat { .. } => Some(
                "longitude comes first; if the numbers are not degrees, use --coordinates planar",
            ),
            Error::StartOffGround { distance: Some(_), .. } => Some(
                "--snap-starts moves such a start to the nearest free point, and --transit \
                 adds a way to it",
            ),
            Error::UnsuitableFormat { .. } => Some(
                ".kml, .gpx, .waypoints and .xml need degrees or a known coordinate system, and \
                 .yaml a plane; .geojson and .csv take any",
            ),
            _ => None,
        };
        let file_fault = match &error {
            Error::Read { cause, .. } | Error::Write { cause, .. } => Some(cause.kind()),
            _ => None,
        };
        let failure = match error {
            Error::MissingWidth { .. }
            | Error::UnknownSetting { .. }
            | Error::BadSetting { .. }
            | Error::SettingsDisagree { .. }
            | Error::RobotCount { .. }
            | Error::SpeedCount { .. }
            | Error::SettingCount { .. }
            | Error::UnknownFormat { .. }
            | Error::UnsuitableFormat { .. }
            | Error::OutputClash { .. } => Self::usage(error),
            _ => Self::input(error),
        };
        Self { hint, file_fault, ..failure }
    }
}
