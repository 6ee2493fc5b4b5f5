//! What the planner does, one stage at a time, with each stage's invariant checked.

use std::error::Error;

use mcfs::Planner;
use mcfs::cfs::{Tour, VehicleSelector, stitch_fleet};
use mcfs::field::{GapFiller, Tracer};
use mcfs::geo_types::Rect;
use mcfs::ground::{Fleet, FreeSpace, Robot, Tool, Workspace};
use mcfs::isograph::{EdgeRule, Isograph};
use mcfs::mmrtc::{Budget, LocalSearch, Solver};
use mcfs::path::{Path, Polish, drive};
use mcfs::refine::{LoopExchange, TreeCover, check_partition};

fn by_hand(fleet: &Fleet) -> Result<Vec<Path>, Box<dyn Error>> {
    let filler = GapFiller::new(99.0)?;
    let isolines = Tracer::default().smooth().trace(fleet);
    isolines.check()?;
    let polish = Polish::new(99.0)?.true_to(&isolines);

    let isograph = Isograph::with_rule(
        isolines.with_gaps_filled_for(fleet, &filler).without_done(99.0).without_dead_ends(fleet),
        EdgeRule::Sampled,
    );
    isograph.check()?;
    println!("{} isolines, {} edges", isograph.isolines().len(), isograph.graph().edge_count());

    let problem = TreeCover::new(&isograph, fleet)?;
    let solution = LocalSearch::default().solve(problem.instance(), &Budget::default())?;
    let forest = problem.forest(solution.cover())?;
    forest.check()?;
    println!("makespan of the tree cover: {:.1}", solution.makespan());

    let exchange = LoopExchange::default();
    let tours = stitch_fleet(fleet, &forest.disjoint_trees()?, &VehicleSelector, 0)?;
    let tours = exchange.balance(fleet, &tours)?;
    check_partition(&isograph, &tours)?;

    // Balancing moved stitches, so the selector places them again.
    let trees = tours.iter().map(|tour| tour.as_ref().map(Tour::unstitched).transpose());
    let tours = stitch_fleet(fleet, &trees.collect::<Result<Vec<_>, _>>()?, &VehicleSelector, 0)?;

    // `mcfs::sharing::Sharing` does all this from the gaps on, and also balances vehicles and sorties.
    let rough = drive(fleet, &tours, Some(&filler))?;
    let paths = polish.polish(fleet, &rough);
    polish.check(fleet, &rough, &paths)?;
    Ok(paths)
}

fn main() -> Result<(), Box<dyn Error>> {
    let workspace = Workspace::new(Rect::new((0.0, 0.0), (30.0, 18.7)))?;
    let robots = [(2.0, 2.0), (2.0, 2.0), (25.0, 9.0)].map(Robot::at);
    let fleet = Fleet::new(&FreeSpace::new(&workspace, Tool::new(1.0)?)?, robots.clone())?;

    let paths = by_hand(&fleet)?;
    let plan = Planner::new(1.0).robots(robots).plan(&workspace)?;
    assert_eq!(paths, plan.paths());
    println!("makespan of the paths, as the planner's: {:.1}", plan.metrics().makespan);
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
