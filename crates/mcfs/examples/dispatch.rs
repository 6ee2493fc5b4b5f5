//! Robots that stall at random, and are kept apart by a dispatcher all the same.

use std::error::Error;

use mcfs::geo_types::{Coord, Rect};
use mcfs::schedule::Dispatcher;
use mcfs::{Path, Planner};

const SEPARATION: f64 = 2.0;
/// How far a robot drives in one tick.
const STRIDE: f64 = 0.2;

/// What a robot's own controller knows.
struct Controller<'a> {
    path: &'a [Coord],
    reached: usize,
    at: Coord,
    stalled_ticks: u32,
}

impl<'a> Controller<'a> {
    fn new(path: &'a Path) -> Self {
        Self { path: &path.line().0, reached: 0, at: path.start(), stalled_ticks: 0 }
    }

    fn drive_toward(&mut self, limit: usize) {
        if self.stalled_ticks > 0 {
            self.stalled_ticks -= 1;
        } else if self.reached < limit {
            let next = self.path[self.reached + 1];
            match distance(self.at, next) {
                left if left <= STRIDE => (self.at, self.reached) = (next, self.reached + 1),
                left => self.at = self.at + (next - self.at) * (STRIDE / left),
            }
        }
    }
}

fn distance(a: Coord, b: Coord) -> f64 {
    (b.x - a.x).hypot(b.y - a.y)
}

fn main() -> Result<(), Box<dyn Error>> {
    let planner = Planner::new(1.0).robots([(2.0, 2.0), (8.0, 2.0), (14.0, 2.0), (20.0, 2.0)]);
    let plan = planner.separation(SEPARATION).plan(&Rect::new((0.0, 0.0), (36.0, 24.0)))?;
    let mut dispatcher = Dispatcher::new(plan.timetable().ok_or("no timetable")?);

    let mut robots: Vec<_> = plan.paths().iter().map(Controller::new).collect();
    let (mut random, mut closest) = (fastrand::Rng::with_seed(1), f64::INFINITY);
    while !dispatcher.is_finished() {
        for (index, robot) in robots.iter_mut().enumerate() {
            if random.u32(..300) == 0 {
                robot.stalled_ticks = random.u32(..250);
            }
            robot.drive_toward(dispatcher.limit(index).ok_or("no such robot")?);
            dispatcher.report(index, robot.reached)?;
        }
        for (index, one) in robots.iter().enumerate() {
            closest = robots[..index]
                .iter()
                .map(|other| distance(one.at, other.at))
                .fold(closest, f64::min);
        }
    }
    println!("all are home, and no two came closer than {closest:.2}");
    assert!(closest >= 0.9999 * SEPARATION);
    Ok(())
}

#[test]
fn runs() -> Result<(), Box<dyn Error>> {
    main()
}
