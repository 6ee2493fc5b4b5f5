//! Which pieces of different robots' routes lie too close to be driven at the same time.

use mcfs_geometry::{PointGrid, Vector, segment_gap};
use rayon::prelude::*;

use super::route::Route;

/// Consecutive pieces of another robot's route.
#[derive(Debug, Clone, Copy)]
pub(super) struct Contact {
    pub(super) robot: u32,
    pub(super) pieces: [u32; 2],
}

/// The contacts of each piece of one route.
#[derive(Debug)]
pub(super) struct Contacts {
    all: Vec<Contact>,
    offsets: Vec<u32>,
}

impl Contacts {
    pub(super) fn find(routes: &[Route], reach: f64) -> Vec<Self> {
        let (mut middles, mut longest) = (Vec::new(), 0.0_f64);
        for (route, robot) in routes.iter().zip(0_u32..) {
            for piece in (0..route.pieces()).filter(|&piece| route.is_exposed(piece)) {
                let line = route.line(piece);
                middles.push(((line.start + line.end) / 2.0, (robot, piece as u32)));
                longest = longest.max(line.delta().norm());
            }
        }
        let grid = PointGrid::new(&middles, reach + longest);
        let of_route = |(own, route): (usize, &Route)| {
            let (mut contacts, mut near) = (Self { all: Vec::new(), offsets: vec![0] }, Vec::new());
            for piece in 0..route.pieces() {
                let line = route.line(piece);
                near.clear();
                grid.for_each_near((line.start + line.end) / 2.0, |_, (robot, other), squared| {
                    if robot as usize != own
                        && route.is_exposed(piece)
                        && (squared < reach * reach
                            || segment_gap(line, routes[robot as usize].line(other as usize))
                                < reach)
                    {
                        near.push((robot, other));
                    }
                });
                near.sort_unstable();
                let runs = near.chunk_by(|a, b| (a.0, a.1 + 1) == *b);
                contacts.all.extend(runs.map(|run| Contact {
                    robot: run[0].0,
                    pieces: [run[0].1, run[run.len() - 1].1],
                }));
                contacts.offsets.push(contacts.all.len() as u32);
            }
            contacts
        };
        routes.par_iter().enumerate().map(of_route).collect()
    }

    pub(super) fn of(&self, piece: usize) -> &[Contact] {
        &self.all[self.offsets[piece] as usize..self.offsets[piece + 1] as usize]
    }
}
