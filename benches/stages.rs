//! Times each stage on the output of the one before, and the whole planner, at two sizes.

mod orchard;

use std::error::Error;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use mcfs::cfs::{IsoTree, McsSelector, Tour, stitch};
use mcfs::field::{Fleet, FreeSpace, GapFiller, Isolines, Layering, Tool};
use mcfs::isograph::Isograph;
use mcfs::mmrtc::{Budget, LocalSearch};
use mcfs::path::{Metrics, Path, Polish};
use mcfs::refine::{Forest, LoopExchange, refine, tree_cover_instance};
use mcfs::schedule::{Scheduler, Sorties};
use mcfs::{Planner, Robot, Solver, Workspace};

use crate::orchard::{Orchard, WIDTH};

type Fallible<T> = Result<T, Box<dyn Error>>;

/// The second orchard has nine times the area of the first.
const ROWS: [u32; 2] = [3, 9];

fn main() -> Fallible<()> {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_secs(1))
        .configure_from_args();
    for orchard in ROWS.map(Orchard::new) {
        Timer { criterion: &mut criterion, orchard: &orchard }.all_stages()?;
    }
    criterion.final_summary();
    Ok(())
}

struct Timer<'a> {
    criterion: &'a mut Criterion,
    orchard: &'a Orchard,
}

impl Timer<'_> {
    fn all_stages(&mut self) -> Fallible<()> {
        let Orchard { ground, starts, .. } = self.orchard;
        let (workspace, tool) = (Workspace::new(ground.clone())?, Tool::new(WIDTH)?);

        let free = self.time("free space", || FreeSpace::new(&workspace, tool))?;
        let fleet = Fleet::new(&free, starts.iter().copied().map(Robot::at))?;
        let free = fleet.free_space();
        let isolines = self.time("isolines", || Isolines::trace(free, Layering::HalfWidth));
        let filler = GapFiller::new(99.0)?;
        let isolines = self.time("gaps", || isolines.clone().with_gaps_filled(&filler));
        let level = starts.len().min(4);
        let isograph = self.time("isograph", || Isograph::new(isolines.clone()).augmented(level));

        let instance = tree_cover_instance(&isograph, &fleet)?;
        let search = LocalSearch::default();
        let solution = self.time("tree cover", || search.solve(&instance, &Budget::default()))?;
        let forest = Forest::new(&isograph, &fleet, solution.cover())?;
        self.time("isovertex splitting", || refine(&forest));

        let trees = forest.disjoint_trees()?;
        let tours = self.time("stitching", || stitch_all(&trees))?;
        let tours =
            self.time("loop exchange", || LoopExchange::default().balance(&fleet, &tours))?;
        let paths = self.time("paths", || drive_all(&fleet, &tours))?;
        let polish = Polish::new(99.0)?;
        let paths = self.time("polish", || polish.polish(&fleet, &paths));
        let range = paths[0].length() / 2.5;
        let ranged =
            Fleet::new(free, starts.iter().map(|&start| Robot::at(start).with_range(range)))?;
        self.time("sorties", || Sorties::cut(&ranged, &paths))?;
        let scheduler = Scheduler::new(2.0 * WIDTH)?;
        self.time("timetable", || scheduler.schedule(free, &paths))?;
        let lines: Vec<_> = paths.iter().map(|path| path.line().clone()).collect();
        self.time("metrics", || Metrics::of(&fleet, &lines))?;

        let planner = Planner::new(WIDTH).robots(starts.iter().copied());
        self.time("whole plan", || planner.plan(ground))?;
        Ok(())
    }

    /// Benchmarks a stage, and returns its output.
    fn time<T>(&mut self, name: &str, stage: impl Fn() -> T) -> T {
        let mut group = self.criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function(BenchmarkId::from_parameter(&self.orchard.name), |b| b.iter(&stage));
        group.finish();
        stage()
    }
}

fn stitch_all(trees: &[Option<IsoTree>]) -> Result<Vec<Option<Tour>>, mcfs::cfs::Error> {
    let tour = |tree| stitch(tree, &McsSelector, 0);
    trees.iter().map(|tree| tree.as_ref().map(tour).transpose()).collect()
}

fn drive_all(fleet: &Fleet, tours: &[Option<Tour>]) -> Result<Vec<Path>, mcfs::path::Error> {
    let robots = fleet.members().iter().zip(tours);
    robots.map(|(robot, tour)| Path::new(fleet.free_space(), robot, tour.as_ref())).collect()
}
