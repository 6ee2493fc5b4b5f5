//! Measures how often the local search finds the optimum that the MIP proves.
//!
//! Arguments: the number of graphs of each family (100), and the MIP's seconds for each (5).

use std::error::Error;
use std::time::Duration;

use mcfs_mmrtc::{Budget, Instance, LocalSearch, Mip, Solver, WarmStart, strategies};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const VERTICES: std::ops::RangeInclusive<usize> = 8..=24;
const ROBOTS: std::ops::RangeInclusive<usize> = 2..=4;

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |n, default| std::env::args().nth(n).map_or(Ok(default), |text| text.parse());
    let graphs: u32 = argument(1, 100)?;
    // Starting from the cover under test would favour the graphs where it is already optimal.
    let start = WarmStart::Search(LocalSearch::default().with_effort(10.0));
    let mip = Mip::default()
        .with_warm_start(start)
        .with_time_limit(Duration::from_secs(argument(2, 5)?.into()));

    println!("| Family | MIP's result | Graphs | Search as good | Search's worst excess |");
    println!("|---|---|--:|--:|--:|");
    for (name, family) in [
        ("Any shape", strategies::instances(*VERTICES.end(), *ROBOTS.end()).boxed()),
        ("Nested rings", strategies::nested_rings(*VERTICES.end(), *ROBOTS.end()).boxed()),
    ] {
        let family = family.prop_filter("too easy", is_worth_solving);
        let mut runner = TestRunner::deterministic();
        let (mut proved, mut unproved) = (Vec::new(), Vec::new());
        for _ in 0..graphs {
            let instance = family.new_tree(&mut runner).map_err(|why| why.to_string())?.current();
            let searched = LocalSearch::default().solve(&instance, &Budget::default())?;
            let exact = mip.solve(&instance, &Budget::default().with_seed(1))?;
            let excesses = if exact.is_optimal() { &mut proved } else { &mut unproved };
            excesses.push(searched.makespan() / exact.makespan() - 1.0);
        }
        print_row(name, "Proved optimal", &proved);
        print_row(name, "Best at the time limit", &unproved);
    }
    Ok(())
}

fn is_worth_solving(instance: &Instance) -> bool {
    VERTICES.contains(&instance.graph().node_count()) && ROBOTS.contains(&instance.roots().len())
}

/// Each excess is the share by which the search's makespan lies above the MIP's.
fn print_row(family: &str, result: &str, excesses: &[f64]) {
    let as_good = excesses.iter().filter(|&&excess| excess < 1e-6).count();
    let worst = 100.0 * excesses.iter().copied().fold(0.0, f64::max);
    println!("| {family} | {result} | {} | {as_good} | {worst:.2}% |", excesses.len());
}
