//! Checking a plan as it is read back.

use geo_types::MultiPolygon;
use mcfs_field::{Patch, RowLayout, Tool};
use mcfs_path::{Metrics, Path};
use mcfs_schedule::{Run, Timetable, check_ranges};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::Plan;
use crate::{Fieldwork, Pattern};

/// What was added since the first release has a default.
#[derive(Deserialize)]
#[serde(remote = "Plan")]
struct Unchecked {
    paths: Vec<Path>,
    metrics: Metrics,
    tool: Tool,
    coverage_target: f64,
    coverage_reached: f64,
    hit_time_limit: bool,
    unreachable: MultiPolygon,
    missed: Vec<Patch>,
    #[serde(default)]
    pattern: Pattern,
    #[serde(default)]
    rows: Vec<RowLayout>,
    #[serde(default)]
    out_of_range: f64,
    #[serde(default)]
    timetable: Option<Timetable>,
    #[serde(default)]
    fieldwork: Option<Fieldwork>,
}

impl<'de> Deserialize<'de> for Plan {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let plan = Unchecked::deserialize(deserializer)?;
        let Self { paths, metrics, .. } = &plan;
        let is_measured =
            |(path, length): (&Path, &f64)| (path.length() - length).abs() <= 1e-9 * length;
        if paths.is_empty()
            || metrics.robots != paths.len()
            || !paths.iter().zip(&metrics.lengths).all(is_measured)
        {
            return Err(D::Error::custom(
                "a plan needs at least one path, and metrics that match its paths",
            ));
        }
        if ![plan.coverage_target, plan.coverage_reached]
            .iter()
            .all(|percent| (0.0..=100.0).contains(percent))
        {
            return Err(D::Error::custom("a coverage must be between 0 and 100 percent"));
        }
        check_ranges(paths).map_err(D::Error::custom)?;
        if let Some(timetable) = &plan.timetable {
            timetable
                .check(&paths.iter().map(Run::from).collect::<Vec<_>>())
                .map_err(D::Error::custom)?;
        }
        Ok(plan)
    }
}
