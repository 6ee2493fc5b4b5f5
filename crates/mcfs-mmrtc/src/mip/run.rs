//! Running HiGHS where the caller can stop waiting for it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use highs::{HighsModelStatus, HighsSolutionStatus, HighsStatus, Model, RowProblem, Sense};

use crate::{Budget, Error};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// How long HiGHS, whose limit is soft, may overrun it before its result is given up.
const GRACE: Duration = Duration::from_secs(2);
/// As for a main thread: HiGHS recurses deeply on large programs.
const STACK_BYTES: usize = 8 << 20;

pub(super) struct Job {
    pub(super) problem: RowProblem,
    pub(super) start: Vec<f64>,
    pub(super) gap: f64,
    pub(super) time_limit: Duration,
    pub(super) seed: u64,
}

#[derive(Default)]
pub(super) struct Termination {
    /// The best feasible values, if there are any.
    pub(super) values: Option<Vec<f64>>,
    pub(super) bound: f64,
    pub(super) hit_time_limit: bool,
}

impl Job {
    /// Solves on a thread of its own, as the `highs` crate cannot interrupt a solve. A thread that
    /// is given up ends by itself, at its time limit.
    pub(super) fn run(self, budget: &Budget) -> Result<Termination, Error> {
        let (began, patience) = (Instant::now(), self.time_limit.saturating_add(GRACE));
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new().name("highs".into()).stack_size(STACK_BYTES);
        worker.spawn(move || sender.send(self.solve()).is_ok()).map_err(Error::solver)?;
        while began.elapsed() < patience {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Disconnected) => return Err(Error::solver("HiGHS crashed")),
                Err(RecvTimeoutError::Timeout) if budget.is_interrupted() => {
                    return Ok(Termination::default());
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        Ok(Termination { hit_time_limit: true, ..Termination::default() })
    }

    fn solve(self) -> Result<Termination, Error> {
        let solved = self.into_model()?.try_solve().map_err(refusal("solve the program"))?;
        let hit_time_limit = match solved.status() {
            HighsModelStatus::Optimal => false,
            HighsModelStatus::ReachedTimeLimit => true,
            status => return Err(Error::solver(format!("HiGHS ended with status {status:?}"))),
        };
        let feasible = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        Ok(Termination {
            values: feasible.then(|| solved.get_solution().columns().to_vec()),
            bound: solved.double_info_value(c"mip_dual_bound").map_err(refusal("give a bound"))?,
            hit_time_limit,
        })
    }

    fn into_model(self) -> Result<Model, Error> {
        let mut model =
            self.problem.try_optimise(Sense::Minimise).map_err(refusal("load the program"))?;
        let seed = i32::try_from(self.seed % (1 << 31)).map_err(Error::solver)?;
        // One thread, so that the result does not depend on the machine.
        for (name, value) in [("threads", 1), ("random_seed", seed)] {
            model.try_set_option(name, value).map_err(Error::solver)?;
        }
        for (name, value) in [
            ("time_limit", self.time_limit.as_secs_f64()),
            ("mip_rel_gap", self.gap),
            ("mip_abs_gap", 0.0),
            ("mip_feasibility_tolerance", 1e-7),
        ] {
            model.try_set_option(name, value).map_err(Error::solver)?;
        }
        let start = Some(self.start.as_slice());
        model.try_set_solution(start, None, None, None).map_err(refusal("take the warm start"))?;
        Ok(model)
    }
}

fn refusal(action: &str) -> impl Fn(HighsStatus) -> Error {
    move |status| Error::solver(format!("HiGHS could not {action} (status {status:?})"))
}

#[cfg(test)]
mod tests {
    use petgraph::graph::{NodeIndex, UnGraph};

    use super::super::model::formulate;
    use super::*;
    use crate::{Cover, Instance, LocalSearch, Solver};

    fn grid() -> Instance {
        let across = (0..36).filter(|v| v % 6 < 5).map(|v| (v, v + 1, 0.5));
        let mut graph = UnGraph::from_edges(across.chain((0..30).map(|v| (v + 6, v, 0.25))));
        graph.node_weights_mut().zip(1..).for_each(|(weight, n)| *weight = f64::from(n));
        Instance::new(graph, [0, 0, 20].map(NodeIndex::new).to_vec()).unwrap()
    }

    /// What HiGHS holds when it is given `start` and no time to search.
    fn incumbent(problem: RowProblem, start: Vec<f64>) -> Option<Vec<f64>> {
        Job { problem, start, gap: 0.0, time_limit: Duration::ZERO, seed: 0 }
            .solve()
            .unwrap()
            .values
    }

    #[test]
    fn highs_takes_each_kind_of_warm_start() {
        let instance = grid();
        let searched = LocalSearch::default().solve(&instance, &Budget::default()).unwrap();
        for cover in [searched.cover(), &Cover::minimum_spanning(&instance)] {
            let (problem, columns) = formulate(&instance, instance.makespan(cover));
            let start = columns.encode(cover);
            assert_eq!(incumbent(problem, start.clone()), Some(start));
        }
    }

    #[test]
    fn highs_has_no_incumbent_after_an_infeasible_start() {
        let (problem, _) = formulate(&grid(), 1000.0);
        let start = vec![0.0; problem.num_cols()];
        assert_eq!(incumbent(problem, start), None);
    }
}
