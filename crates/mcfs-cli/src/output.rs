//! The flags that choose what to write.

use std::path::PathBuf;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use mcfs_io::{Outputs, Report, ToolSwitch};

use crate::values::{finite, output, positive, tool_switch};

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArguments {
    /// A file to write; repeatable. The extension picks the format: .geojson, .svg, .png, .kml,
    /// .gpx, .csv, .html (replay), .yaml (ROS path), .waypoints (mission) or .xml (ISOXML)
    #[arg(short, long = "output", value_name = "FILE", value_parser = output)]
    pub(crate) outputs: Vec<PathBuf>,

    /// The height of a mission above its home [default: 0]
    #[arg(long, value_name = "METRES", value_parser = finite)]
    altitude: Option<f64>,

    /// How a mission switches the tool: relay:NUMBER, servo:CHANNEL:ON:OFF, camera:METRES or, for
    /// PX4, actuator:NUMBER or actuator:NUMBER:ON:OFF
    #[arg(long, value_name = "SWITCH", value_parser = tool_switch)]
    pub(crate) tool_switch: Option<ToolSwitch>,

    /// Split a mission into parts of at most this many items
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(5..))]
    max_items: Option<usize>,

    /// The most that two poses of a ROS path lie apart [default: 0.1]
    #[arg(long, value_name = "D", value_parser = positive)]
    pose_spacing: Option<f64>,

    /// Split a ROS path into legs for nav2, each with the tool on or off
    #[arg(long)]
    legs: bool,
}

impl OutputArguments {
    pub(crate) fn cut(&self, outputs: Outputs) -> Outputs {
        outputs.max_items(self.max_items).legs(self.legs)
    }

    pub(crate) fn apply<'a>(&self, report: Report<'a>) -> Report<'a> {
        report.altitude(self.altitude).tool_switch(self.tool_switch).pose_spacing(self.pose_spacing)
    }
}
