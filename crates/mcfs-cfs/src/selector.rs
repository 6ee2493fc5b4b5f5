//! Stitching tuple selectors (section 3.3).

use std::sync::Arc;

use mcfs_isograph::Stitch;

use crate::{Candidate, Choice};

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
}

impl Selector for Arc<dyn Selector> {
    fn select(&self, choice: &Choice<'_>) -> usize {
        self.as_ref().select(choice)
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

/// The [`CfsSelector`] for a robot whose turning radius is over half the pitch, and the
/// [`McsSelector`] for any other.
#[derive(Debug, Clone, Copy, Default)]
pub struct VehicleSelector;

impl Selector for VehicleSelector {
    fn select(&self, choice: &Choice<'_>) -> usize {
        let pitch = choice.isolines().free_space().tool().pitch();
        if choice.member().is_some_and(|robot| robot.turn_radius() > pitch / 2.0) {
            CfsSelector.select(choice)
        } else {
            McsSelector.select(choice)
        }
    }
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
            let (parent, count) = (candidate.parent(), candidate.parent().stations().len());
            let ahead = (cut.index() + count - step.index()) % count;
            // Stairs must keep climbing the same way, although the layers alternate in direction.
            let climbs_ahead =
                (parent.layer() % 2 == 0) == (candidate.child().layer() >= parent.layer());
            (if climbs_ahead { ahead } else { count - ahead }) as f64
        })
    }
}
