use crate::{Error, Timetable};

/// Applies a timetable's holds as robots drive: told their progress, it says how far each may go.
///
/// Robots that stay within their limits never meet and never deadlock, whatever their speeds.
///
/// ```
/// use mcfs_schedule::{Dispatcher, Hold, Timetable};
///
/// let times = vec![[0.0, 0.0], [5.0, 5.0], [9.0, 9.0]];
/// let holds = vec![vec![], vec![Hold { at: 1, robot: 0, reached: 1 }]];
/// let mut dispatcher = Dispatcher::new(&Timetable::new(1.0, vec![times; 2], holds)?);
///
/// assert_eq!(dispatcher.limit(1), Some(1));
/// dispatcher.report(0, 1)?;
/// assert_eq!(dispatcher.limit(1), Some(2));
/// # Ok::<(), mcfs_schedule::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Dispatcher {
    timetable: Timetable,
    reached: Vec<usize>,
}

impl Dispatcher {
    /// A dispatcher of robots that all stand at their starts.
    pub fn new(timetable: &Timetable) -> Self {
        Self { timetable: timetable.clone(), reached: vec![0; timetable.robots()] }
    }

    /// Notes that `robot` has reached `vertex`. A report that is overtaken by a later one is harmless.
    ///
    /// # Errors
    /// If there is no such robot, or the vertex lies beyond its [`limit`](Self::limit). Nothing is
    /// noted then, and the fleet should stop: it is no longer sure to stay apart.
    pub fn report(&mut self, robot: usize, vertex: usize) -> Result<(), Error> {
        if vertex > self.limit(robot).ok_or(Error::Malformed("the timetable has no such robot"))? {
            return Err(Error::Malformed("a robot has driven beyond its limit"));
        }
        self.reached[robot] = self.reached[robot].max(vertex);
        Ok(())
    }

    /// The furthest vertex that `robot` may drive to now, if there is such a robot.
    pub fn limit(&self, robot: usize) -> Option<usize> {
        let (reached, holds) = (*self.reached.get(robot)?, self.timetable.holds(robot));
        let ahead = &holds[holds.partition_point(|hold| hold.at < reached)..];
        let closed = ahead.iter().find(|hold| self.reached[hold.robot] < hold.reached);
        Some(closed.map_or(self.timetable.times(robot).len() - 1, |hold| hold.at))
    }

    /// Whether every robot has reached its end.
    pub fn is_finished(&self) -> bool {
        let mut robots = self.reached.iter().enumerate();
        robots.all(|(robot, reached)| reached + 1 == self.timetable.times(robot).len())
    }
}
