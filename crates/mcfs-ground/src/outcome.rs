//! Which of several plans is the best.

/// Plans that both miss the coverage are equally good at it within this many points.
const SHORTFALL_TOLERANCE: f64 = 0.5;

/// What plans are compared by: first the coverage, then the tight turns, then the time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Outcome {
    /// By how many points it misses the coverage: 0 if it meets it.
    pub shortfall: f64,
    /// The number of turns that are tighter than their robot's radius.
    pub tight_turns: usize,
    /// When the last robot finishes.
    pub finish: f64,
}

/// The attempt with the best [`Outcome`], and the earliest among equals.
///
/// `outcome` is not called if only one attempt succeeds.
///
/// # Errors
/// That of the `first` attempt, if all fail.
pub fn best_of<T, E>(
    first: Result<T, E>,
    others: impl IntoIterator<Item = Result<T, E>>,
    outcome: impl Fn(&T) -> Outcome,
) -> Result<T, E> {
    let mut sound: Vec<T> = others.into_iter().flatten().collect();
    match first {
        Ok(first) => sound.insert(0, first),
        Err(error) if sound.is_empty() => return Err(error),
        Err(_) => {}
    }
    let outcomes: Vec<_> = sound.iter().filter(|_| sound.len() > 1).map(outcome).collect();
    let least = outcomes.iter().map(|it| it.shortfall).fold(f64::INFINITY, f64::min);
    let tolerated = if least > 0.0 { least + SHORTFALL_TOLERANCE } else { 0.0 };
    let best = (outcomes.iter().enumerate()).filter(|(_, it)| it.shortfall <= tolerated).min_by(
        |(_, a), (_, b)| a.tight_turns.cmp(&b.tight_turns).then(a.finish.total_cmp(&b.finish)),
    );
    Ok(sound.swap_remove(best.map_or(0, |(index, _)| index)))
}

#[cfg(test)]
mod tests {
    use super::*;

    type Attempt = Result<(f64, usize, f64), &'static str>;

    fn best(first: Attempt, second: Attempt) -> Attempt {
        best_of(first, [second], |&(shortfall, tight_turns, finish)| Outcome {
            shortfall,
            tight_turns,
            finish,
        })
    }

    #[test]
    fn coverage_comes_before_tight_turns_and_those_before_time() {
        for [better, worse] in [
            [(30.0, 9, 900.0), (62.0, 0, 100.0)],
            [(0.0, 9, 900.0), (0.1, 0, 100.0)],
            [(0.4, 0, 900.0), (0.1, 1, 100.0)],
            [(0.4, 1, 100.0), (0.1, 1, 101.0)],
        ] {
            assert_eq!(best(Ok(better), Ok(worse)), Ok(better));
            assert_eq!(best(Ok(worse), Ok(better)), Ok(better));
        }
    }

    #[test]
    fn it_fails_only_if_all_attempts_do() {
        let plan = Ok((50.0, 3, 10.0));
        assert_eq!([best(Err("first"), plan), best(plan, Err("second"))], [plan; 2]);
        assert_eq!(best(Err("first"), Err("second")), Err("first"));
    }
}
