//! A selector that keeps the seams out of the part of a lawn that is seen from the terrace.

use mcfs::geo_types::{Coord, Rect};
use mcfs::{Choice, Plan, Planner, Seam, Selector};

/// Picks the smoothest stitch outside a zone, and one inside only if there is no other.
struct Avoid(Rect);

impl Avoid {
    fn holds(&self, at: Coord) -> bool {
        let (low, high) = (self.0.min(), self.0.max());
        (low.x..=high.x).contains(&at.x) && (low.y..=high.y).contains(&at.y)
    }
}

impl Selector for Avoid {
    fn select(&self, choice: &Choice<'_>) -> usize {
        choice.cheapest(|stitch| {
            stitch.added_turning() + if self.holds(stitch.position()) { 100.0 } else { 0.0 }
        })
    }

    /// With several robots, balancing may not part their tours in the zone either.
    fn price(&self, seam: &Seam) -> f64 {
        if self.holds(seam.position()) { f64::INFINITY } else { 0.0 }
    }
}

fn main() -> Result<(), mcfs::Error> {
    let lawn = Rect::new((0.0, 0.0), (40.0, 10.0));
    let in_view = Rect::new((6.0, 0.0), (34.0, 10.0));
    // In view, all tracks run along the lawn, so a step across it is a seam.
    let seams = |plan: &Plan| {
        let steps = plan.paths()[0].line().lines();
        steps.filter(|step| Avoid(in_view).holds(step.start) && step.dy().abs() > 0.4).count()
    };

    let planner = Planner::new(0.5).robots([(0.25, 5.0)]);
    let by_chance = seams(&planner.clone().selector(mcfs::cfs::RandomSelector).plan(&lawn)?);
    let avoiding = seams(&planner.selector(Avoid(in_view)).plan(&lawn)?);

    println!("steps across the view: {by_chance} by chance, {avoiding} when avoided");
    assert!(by_chance > 0 && avoiding == 0);
    Ok(())
}

#[test]
fn runs() -> Result<(), mcfs::Error> {
    main()
}
