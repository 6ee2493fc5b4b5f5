//! What the planner does, one stage at a time, with each stage's invariant checked.

use std::error::Error;

use mcfs::cfs::{McsSelector, stitch};
use mcfs::field::{Fleet, FreeSpace, GapFiller, Isolines, Layering, Tool, Workspace};
use mcfs::geo_types::Rect;
use mcfs::isograph::Isograph;
use mcfs::mmrtc::{Budget, LocalSearch, Solver};
use mcfs::path::{Metrics, Path};
use mcfs::refine::{Forest, LoopExchange, check_partition, tree_cover_instance};

fn main() -> Result<(), Box<dyn Error>> {
    let workspace = Workspace::new(Rect::new((0.0, 0.0), (30.0, 18.7)))?;
    let fleet = Fleet::new(
        &FreeSpace::new(&workspace, Tool::new(1.0)?)?,
        [(2.0, 2.0), (2.0, 2.0), (25.0, 9.0)],
    )?;
    let free = fleet.free_space();

    let isolines = Isolines::trace(free, Layering::default());
    isolines.check()?;
    let isograph = Isograph::new(isolines.with_gaps_filled(&GapFiller::new(99.5)?));
    isograph.check()?;
    println!("{} isolines, {} edges", isograph.isolines().len(), isograph.graph().edge_count());

    let instance = tree_cover_instance(&isograph, &fleet)?;
    let solution = LocalSearch::default().solve(&instance, &Budget::default())?;
    instance.check(solution.cover())?;
    println!("makespan of the tree cover: {:.1}", solution.makespan());

    let trees = Forest::new(&isograph, &fleet, solution.cover())?.disjoint_trees()?;
    let tours = trees
        .iter()
        .map(|tree| tree.as_ref().map(|tree| stitch(tree, &McsSelector, 0)).transpose());
    let tours = LoopExchange::default().balance(&fleet, &tours.collect::<Result<Vec<_>, _>>()?)?;
    check_partition(&isograph, &tours)?;

    let mut lines = Vec::new();
    for (robot, tour) in fleet.members().iter().zip(&tours) {
        lines.push(Path::new(free, robot, tour.as_ref())?.line().clone());
    }
    let metrics = Metrics::of(&fleet, &lines)?;
    println!("makespan of the paths: {:.1}", metrics.makespan);
    assert!(metrics.valid && metrics.makespan < solution.makespan());
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
