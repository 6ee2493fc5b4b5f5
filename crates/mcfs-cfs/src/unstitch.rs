//! Taking a tour apart again, so that a selector can choose its stitches anew.

use mcfs_geometry::length;

use crate::trace::TrackRun;
use crate::{Error, IsoTree, Isovertex, Tour};

/// What has been driven and is not yet part of a finished vertex.
#[derive(Default)]
struct Open {
    runs: Vec<TrackRun>,
    /// Stitches by their index, with the length of the crossing.
    seams: Vec<(usize, f64)>,
    children: Vec<usize>,
}

impl Open {
    fn sizes(&self) -> [usize; 3] {
        [self.runs.len(), self.seams.len(), self.children.len()]
    }

    fn split_off(&mut self, [runs, seams, children]: [usize; 3]) -> Self {
        Self {
            runs: self.runs.split_off(runs),
            seams: self.seams.split_off(seams),
            children: self.children.split_off(children),
        }
    }
}

impl Tour {
    /// The tree that remains when each stitch that could just as well lie elsewhere is taken out.
    ///
    /// Stitches that part this tour from another one stay. Stitching the tree gives a tour of the
    /// same stations.
    ///
    /// # Errors
    /// It never fails for a tour that [`stitch`](crate::stitch) or [`Tour::new`] made.
    pub fn unstitched(&self) -> Result<IsoTree, Error> {
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        let mut close = |open: Open| {
            let isolines = self.isograph().isolines();
            let length = open
                .runs
                .iter()
                .map(|run| run.length(isolines))
                .chain(open.seams.iter().map(|seam| seam.1))
                .sum();
            let seams =
                open.seams.iter().map(|&(stitch, _)| self.stitches()[stitch].clone()).collect();
            edges.extend(open.children.iter().map(|&child| (vertices.len(), child)));
            vertices.push(Isovertex::new(self.isograph(), open.runs, seams, length));
            vertices.len() - 1
        };
        // A stitch that is crossed out and back is a pair of brackets round a closed loop.
        let mut open = Open::default();
        let mut brackets: Vec<(usize, [usize; 3])> = Vec::new();
        let mut depth_of = vec![usize::MAX; self.stitches().len()];
        for step in &self.steps {
            open.runs.push(step.run);
            let Some((index, side)) = step.exit else { continue };
            let stitch = &self.stitches()[index];
            let mended = |side: usize| TrackRun {
                first: stitch.ends()[side],
                steps: usize::from(stitch.cuts_segments()),
            };
            if let Some(&(_, sizes)) =
                brackets.get(depth_of[index]).filter(|bracket| bracket.0 == index)
            {
                brackets.truncate(depth_of[index]);
                let mut inner = open.split_off(sizes);
                inner.seams.remove(0);
                inner.runs.push(mended(side));
                open.runs.push(mended(1 - side));
                open.children.push(close(inner));
            } else {
                depth_of[index] = brackets.len();
                brackets.push((index, open.sizes()));
                open.seams.push((index, length(&self.crossing(index, side))));
            }
        }
        let root = close(open);
        IsoTree::rooted(self.entry(), root, vertices, &edges)
    }
}
