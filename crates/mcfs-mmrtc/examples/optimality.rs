//! Measures how often the local search finds the optimum that the MIP proves.
//!
//! Arguments: the number of graphs of each family (100), and the MIP's seconds for each (5).

use std::error::Error;
use std::time::Duration;

use mcfs_mmrtc::{Budget, Instance, LocalSearch, Mip, Solver, strategies};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const VERTICES: std::ops::RangeInclusive<usize> = 8..=24;
const ROBOTS: std::ops::RangeInclusive<usize> = 2..=4;

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |n, default| std::env::args().nth(n).map_or(Ok(default), |text| text.parse());
    let graphs: u32 = argument(1, 100)?;
    let mip = Mip::default().with_time_limit(Duration::from_secs(argument(2, 5)?.into()));

    println!("| Family | Graphs | Proved by the MIP | Search optimal | Worst excess |");
    println!("|---|--:|--:|--:|--:|");
    for (name, family) in [
        ("Any shape", strategies::instances(*VERTICES.end(), *ROBOTS.end()).boxed()),
        ("Nested rings", strategies::nested_rings(*VERTICES.end(), *ROBOTS.end()).boxed()),
    ] {
        let family = family.prop_filter("too easy", is_worth_solving);
        let mut runner = TestRunner::deterministic();
        let mut excesses = Vec::new();
        for _ in 0..graphs {
            let instance = family.new_tree(&mut runner).map_err(|why| why.to_string())?.current();
            excesses.extend(excess(&instance, &mip)?);
        }
        let optimal = excesses.iter().filter(|&&excess| excess < 1e-6).count();
        let worst = 100.0 * excesses.iter().copied().fold(0.0, f64::max);
        println!("| {name} | {graphs} | {} | {optimal} | {worst:.2}% |", excesses.len());
    }
    Ok(())
}

fn is_worth_solving(instance: &Instance) -> bool {
    VERTICES.contains(&instance.graph().node_count()) && ROBOTS.contains(&instance.roots().len())
}

/// The share by which the search misses the optimum, if the MIP proves one.
fn excess(instance: &Instance, mip: &Mip) -> Result<Option<f64>, mcfs_mmrtc::Error> {
    let searched = LocalSearch::default().solve(instance, &Budget::default())?;
    let exact = mip.solve(instance, &Budget::default())?;
    Ok(exact.is_optimal().then(|| searched.makespan() / exact.makespan() - 1.0))
}
