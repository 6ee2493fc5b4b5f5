//! The settings that choose what to write.

use std::path::PathBuf;

use super::declare::settings;
use super::types::{Count, Finite, OutputFile, Positive};
use crate::error::Error;
use crate::kinds::ToolSwitch;
use crate::problem::Problem;
use crate::report::Report;
use crate::write::Outputs;

settings! {
    Summary => struct SummarySettings {
        /// Print the summary as JSON
        json: bool,
    }
}

settings! {
    Output => struct OutputSettings {
        /// A file to write; repeatable. The extension picks the format: .geojson, .svg, .png, .kml,
        /// .gpx, .csv, .html (replay), .yaml (ROS path), .waypoints (mission) or .xml (ISOXML)
        output: Vec<OutputFile> => value("FILE").short('o'),
        /// The height of a mission above its home [default: 0]
        altitude: Option<Finite> => value("METRES"),
        /// How a mission switches the tool: relay:NUMBER, servo:CHANNEL:ON:OFF, camera:METRES or,
        /// for PX4, actuator:NUMBER or actuator:NUMBER:ON:OFF
        tool_switch: Option<ToolSwitch> => value("SWITCH"),
        /// Split a mission into parts of at most this many items
        max_items: Option<Count<5>> => value("N"),
        /// The most that two poses of a ROS path lie apart [default: 0.1]
        pose_spacing: Option<Positive> => value("D"),
        /// Split a ROS path into legs for nav2, each with the tool on or off
        legs: bool,
    }
}

impl OutputSettings {
    pub(super) fn outputs(&self, problem: &Problem, inputs: &[PathBuf]) -> Result<Outputs, Error> {
        let paths: Vec<PathBuf> = self.output.iter().map(|file| file.0.clone()).collect();
        let outputs = Outputs::new(problem, &paths, inputs)?;
        let outputs = outputs.max_items(self.max_items.map(|count| count.0)).legs(self.legs);
        match outputs.check_max_items(self.tool_switch) {
            Ok(()) => Ok(outputs),
            Err(error) => Err(Error::SettingsDisagree { cause: error.to_string() }),
        }
    }

    pub(super) fn apply<'a>(&self, report: Report<'a>) -> Report<'a> {
        report
            .altitude(self.altitude.map(|altitude| altitude.0))
            .tool_switch(self.tool_switch)
            .pose_spacing(self.pose_spacing.map(|spacing| spacing.0))
    }
}
