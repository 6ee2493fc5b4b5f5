//! Trying a selector on one choice, without stitching a tour.

use mcfs_field::{Member, Violation};
use mcfs_isograph::Stitch;

use crate::made::Made;
use crate::{Choice, IsoTree, Selector};

/// How often [`check_selector`] asks the same question.
const REPEATS: usize = 16;

/// All that a [`Choice`] borrows, owned, so that a test can keep one and put it to a selector.
///
/// ```
/// use geo_types::Rect;
/// use mcfs_cfs::{IsoTree, McsSelector, Question, check_selector};
/// use mcfs_field::{FreeSpace, Isolines, Layering, Station, Tool, Workspace};
/// use mcfs_isograph::Isograph;
///
/// let free = FreeSpace::new(&Workspace::new(Rect::new((0.0, 0.0), (10.0, 6.0)))?, Tool::new(1.0)?)?;
/// let isograph = Isograph::new(Isolines::trace(&free, Layering::default()));
/// let second = Question::new(IsoTree::spanning(&isograph, Station::new(0, 0))?, 1, 0).unwrap();
///
/// assert_eq!(second.ask(|choice| choice.stitches().len()), 1);
/// second.ask(|choice| check_selector(&McsSelector, choice))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Question {
    tree: IsoTree,
    edge: usize,
    /// The stitches of the edges before.
    earlier: Vec<Stitch>,
    random: u64,
    robot: Option<(usize, Member)>,
}

impl Question {
    /// The choice at edge number `edge` of `tree`, with the edges before it stitched at random.
    ///
    /// `None` if there is no such edge, or it offers no candidate.
    pub fn new(tree: IsoTree, edge: usize, seed: u64) -> Option<Self> {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut made, mut earlier) = (Made::with_seams(&tree), Vec::new());
        for (index, &(parent, child)) in tree.edges().get(..=edge)?.iter().enumerate() {
            let (parent, child) = (&tree.vertices()[parent], &tree.vertices()[child]);
            let picked = random.choice(made.candidates(parent, child));
            if index == edge {
                picked?;
                break;
            }
            let tuple = picked.map(|candidate| Stitch::Tuple(candidate.tuple));
            earlier.push(tuple.or_else(|| parent.bridge_to(child).map(Stitch::Bridge))?);
            made.add(earlier[index].clone());
        }
        Some(Self { tree, edge, earlier, random: random.u64(..), robot: None })
    }

    /// The same question, about the tour of robot number `index`.
    #[must_use]
    pub fn for_robot(self, index: usize, member: &Member) -> Self {
        Self { robot: Some((index, member.clone())), ..self }
    }

    /// Shows the choice to `answer`, and returns what that says.
    pub fn ask<T>(&self, answer: impl FnOnce(&Choice<'_>) -> T) -> T {
        let (tree, mut made) = (&self.tree, Made::with_seams(&self.tree));
        self.earlier.iter().for_each(|stitch| made.add(stitch.clone()));
        let (parent, child) = tree.edges()[self.edge];
        answer(&Choice {
            candidates: &made.candidates(&tree.vertices()[parent], &tree.vertices()[child]),
            stitches: &made.stitches,
            random: self.random,
            tree,
            robot: self.robot.as_ref().map(|(index, member)| (*index, member)),
        })
    }
}

/// Checks that `selector` picks one of the candidates, and the same one each time. Returns its index.
///
/// Stitching forgives both faults, but the first hides a bug and the second keeps plans from
/// being repeated.
///
/// # Errors
/// The first [`Violation`] found.
pub fn check_selector(
    selector: &(impl Selector + ?Sized),
    choice: &Choice<'_>,
) -> Result<usize, Violation> {
    let (index, candidates) = (selector.select(choice), choice.candidates());
    let Some(picked) = candidates.get(index) else {
        let rule = format!("the selector picks index {index} of {} candidates", candidates.len());
        return Err(Violation::new(rule, candidates[0].position()));
    };
    match (0..REPEATS).map(|_| selector.select(choice)).find(|&again| again != index) {
        Some(again) => {
            let rule = format!("the selector picks {index} and then {again} for the same choice");
            Err(Violation::new(rule, picked.position()))
        }
        None => Ok(index),
    }
}
