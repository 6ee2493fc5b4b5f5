//! Stored metrics are checked when they are read.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::figures::Metrics;

/// Figures that were added since the first release have defaults.
#[derive(Deserialize)]
#[serde(remote = "Metrics")]
struct Unchecked {
    robots: usize,
    lengths: Vec<f64>,
    times: Vec<f64>,
    #[serde(deserialize_with = "amount")]
    makespan: f64,
    #[serde(deserialize_with = "amount")]
    total_length: f64,
    #[serde(deserialize_with = "amount")]
    imbalance: f64,
    #[serde(deserialize_with = "amount")]
    time_imbalance: f64,
    #[serde(deserialize_with = "amount")]
    over_limit: f64,
    #[serde(deserialize_with = "amount")]
    coverage: f64,
    #[serde(deserialize_with = "amount")]
    reachable_coverage: f64,
    #[serde(default, deserialize_with = "amount")]
    worked_coverage: f64,
    #[serde(deserialize_with = "amount")]
    overlap: f64,
    #[serde(deserialize_with = "amount")]
    curvature: f64,
    sharp_turns: usize,
    tight_turns: Option<usize>,
    #[serde(deserialize_with = "amount")]
    intrusion: f64,
    #[serde(deserialize_with = "amount")]
    start_error: f64,
    valid: bool,
    #[serde(deserialize_with = "amount")]
    area: f64,
    #[serde(deserialize_with = "amount")]
    unreachable_area: f64,
    #[serde(deserialize_with = "amount")]
    missed_area: f64,
    #[serde(default, deserialize_with = "amount")]
    trespass: f64,
    #[serde(default, deserialize_with = "amount")]
    done_area: f64,
    #[serde(default, deserialize_with = "amount")]
    finish: f64,
    #[serde(default, deserialize_with = "amount")]
    driven_over_limit: f64,
    #[serde(default, deserialize_with = "amount")]
    driven_imbalance: f64,
    #[serde(default, deserialize_with = "amount")]
    deepest_miss: f64,
    #[serde(default)]
    reversals: usize,
    #[serde(default, deserialize_with = "amount")]
    worked_twice: f64,
}

fn amount<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    let amount = f64::deserialize(deserializer)?;
    if amount >= 0.0 {
        Ok(amount)
    } else {
        Err(D::Error::custom(format!("a metric cannot be {amount}")))
    }
}

impl<'de> Deserialize<'de> for Metrics {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let metrics = Unchecked::deserialize(deserializer)?;
        let longest = metrics.lengths.iter().copied().fold(0.0, f64::max);
        if [metrics.lengths.len(), metrics.times.len()] != [metrics.robots; 2]
            || !metrics.lengths.iter().chain(&metrics.times).all(|&amount| amount >= 0.0)
            || (metrics.makespan - longest).abs() > 1e-6 * longest
        {
            return Err(D::Error::custom("the metrics' lengths, times and makespan do not agree"));
        }
        Ok(metrics)
    }
}
