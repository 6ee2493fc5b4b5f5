use geo_types::Line;
use mcfs_field::RowLayout;
use mcfs_path::Path;
use mcfs_schedule::Timetable;

use crate::Pattern;

/// What the stages made, before it is measured.
pub(crate) struct Finished {
    pub(crate) paths: Vec<Path>,
    pub(crate) pattern: Pattern,
    pub(crate) rows: Vec<RowLayout>,
    pub(crate) out_of_range: Vec<Line>,
    pub(crate) timetable: Option<Timetable>,
}
