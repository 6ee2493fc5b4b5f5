//! Stitching tuple selectors (section 3.3).

use std::sync::Arc;

use mcfs_geometry::{Vector, Vector2DOps};
use mcfs_isograph::Stitch;

use crate::{Candidate, Choice, Seam};

/// Chooses where two isolines are stitched. Whatever it picks, the tour is valid.
///
/// It is called from several threads at once, and a tour may be stitched more than once. So for
/// plans that can be repeated, it should decide from the [`Choice`] alone.
///
/// A closure is a selector too:
///
/// ```
/// use mcfs_cfs::{Choice, Selector};
///
/// fn westernmost() -> impl Selector {
///     |choice: &Choice| choice.cheapest(|candidate| candidate.position().x)
/// }
/// ```
pub trait Selector: Send + Sync {
    /// The index of one of the candidates. An index past the end wraps round, which
    /// [`check_selector`](crate::check_selector) counts as a fault.
    fn select(&self, choice: &Choice<'_>) -> usize;

    /// What it charges for a stitch that parts one robot's tour from another's, in widths of driving.
    ///
    /// Loop exchange and polish make those stitches, wherever they gain more than this price.
    /// Infinity or NaN vetoes one, which can cost balance. By default all are free.
    fn price(&self, _seam: &Seam) -> f64 {
        0.0
    }

    /// Whether its choices must stand, as they must by default.
    ///
    /// If so, it is shown every candidate even on very large ground, and polish neither reconnects
    /// a path nor turns its transit into work. If not, plans take a few percent less time to drive.
    fn is_binding(&self) -> bool {
        true
    }
}

impl<F: Fn(&Choice<'_>) -> usize + Send + Sync> Selector for F {
    fn select(&self, choice: &Choice<'_>) -> usize {
        self(choice)
    }
}

impl Selector for Box<dyn Selector> {
    fn select(&self, choice: &Choice<'_>) -> usize {
        self.as_ref().select(choice)
    }

    fn price(&self, seam: &Seam) -> f64 {
        self.as_ref().price(seam)
    }

    fn is_binding(&self) -> bool {
        self.as_ref().is_binding()
    }
}

impl Selector for Arc<dyn Selector> {
    fn select(&self, choice: &Choice<'_>) -> usize {
        self.as_ref().select(choice)
    }

    fn price(&self, seam: &Seam) -> f64 {
        self.as_ref().price(seam)
    }

    fn is_binding(&self) -> bool {
        self.as_ref().is_binding()
    }
}

/// Picks any candidate, by the seed.
#[derive(Debug, Clone, Copy, Default)]
pub struct RandomSelector;

impl Selector for RandomSelector {
    fn select(&self, choice: &Choice<'_>) -> usize {
        (choice.random() % choice.candidates().len() as u64) as usize
    }
}

/// Minimum curvature stitching: picks the candidate that adds the least turning.
#[derive(Debug, Clone, Copy, Default)]
pub struct McsSelector;

impl Selector for McsSelector {
    fn select(&self, choice: &Choice<'_>) -> usize {
        choice.cheapest(Candidate::added_turning)
    }
}

/// The [`McsSelector`], unless that would make a robot whose turning radius is over half the pitch
/// turn round between two rings. Then it builds staircases as the [`CfsSelector`] does, but only
/// where tracks run straight: in a bend, a vehicle would have to loop at every step.
///
/// It is the planner's default, and aims only at a quick plan, so it is not [binding](Selector::is_binding).
#[derive(Debug, Clone, Copy, Default)]
pub struct VehicleSelector;

impl Selector for VehicleSelector {
    fn select(&self, choice: &Choice<'_>) -> usize {
        let pitch = choice.isolines().free_space().tool().pitch();
        let radius = choice.member().map_or(0.0, |robot| robot.turn_radius()) / pitch;
        let smoothest = McsSelector.select(choice);
        if radius <= 0.5
            || !choice.isolines().rows().is_empty()
            || choice.candidates()[smoothest].tuple().is_crossed()
        {
            return smoothest;
        }
        let next = CfsSelector.select(choice);
        let step = &choice.candidates()[next];
        let cuts = choice.stitches().iter().flat_map(Stitch::ends);
        let is_stair = cuts.filter(|cut| cut.isoline() == step.parent_cut().isoline()).any(|cut| {
            (step.parent().stations()[cut.index()] - step.position()).norm() < 3.0 * pitch
        });
        if is_stair && straight_run(step).iter().all(|&stations| stations > 0.0) {
            return next;
        }
        // A staircase drifts along the tracks, so it needs most of its room ahead.
        let room = |candidate: &Candidate<'_>| {
            let [behind, ahead] = straight_run(candidate);
            if behind >= 2.0 * radius + 2.0 {
                behind.min(ahead) * 0.01 + ahead
            } else {
                behind.min(ahead)
            }
        };
        let best = choice.cheapest(|candidate| -room(candidate));
        if is_stair && room(&choice.candidates()[best]) < 4.0 * radius { next } else { best }
    }

    fn is_binding(&self) -> bool {
        false
    }
}

/// Stairs must keep climbing the same way, although neighbouring tracks run against each other.
fn climbs_ahead(candidate: &Candidate<'_>) -> bool {
    let (stations, cut) = (candidate.parent().stations(), candidate.parent_cut().index());
    let heading = stations[(cut + 1) % stations.len()] - stations[cut];
    heading.wedge_product(candidate.position() - stations[cut]) > 0.0
}

/// About how many stations the parent runs straight on from the cut: against the climb, and with it.
fn straight_run(candidate: &Candidate<'_>) -> [f64; 2] {
    const STRAIGHT_COSINE: f64 = 0.85;

    let (stations, cut) = (candidate.parent().stations(), candidate.parent_cut().index());
    let count = stations.len();
    let heading = |index: usize| (stations[(index + 1) % count] - stations[index % count]).unit();
    let own = heading(cut);
    [false, true].map(|with_climb| {
        let offsets = std::iter::successors(Some(2), |offset| Some(offset + offset / 2));
        let at = |offset: usize| {
            if with_climb == climbs_ahead(candidate) { cut + offset } else { cut + count - offset }
        };
        let is_straight = |&offset: &usize| {
            offset < count && heading(at(offset)).dot_product(own) > STRAIGHT_COSINE
        };
        offsets.take_while(is_straight).last().unwrap_or(0) as f64
    })
}

/// Lines stitches up in a staircase, as the original connected Fermat spiral does.
///
/// The U-turns of neighbouring stitches then cancel into lane changes, which suits vehicles with
/// a turning radius. Where there is no stitch to follow, it picks the first candidate.
#[derive(Debug, Clone, Copy, Default)]
pub struct CfsSelector;

impl Selector for CfsSelector {
    fn select(&self, choice: &Choice<'_>) -> usize {
        let mut previous = None;
        choice.cheapest(|candidate| {
            let cut = candidate.parent_cut();
            if previous.is_none_or(|(isoline, _)| isoline != cut.isoline()) {
                let cuts = choice
                    .stitches()
                    .iter()
                    .rev()
                    .filter(|stitch| stitch.cuts_segments())
                    .flat_map(Stitch::ends);
                previous = Some((
                    cut.isoline(),
                    cuts.into_iter().find(|end| end.isoline() == cut.isoline()),
                ));
            }
            let Some((_, Some(step))) = previous else { return f64::INFINITY };
            let count = candidate.parent().stations().len();
            let ahead = (cut.index() + count - step.index()) % count;
            (if climbs_ahead(candidate) { ahead } else { count - ahead }) as f64
        })
    }
}
