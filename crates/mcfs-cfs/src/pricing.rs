use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use geo_types::Line;

use crate::{Seam, Selector};

/// Beyond this many widths, a price would drown a search's other costs in rounding.
const MAX_PRICE: f64 = 1e6;

/// A selector's prices, as a stage keeps them among its settings. By default all seams are free.
#[derive(Clone, Default)]
pub struct SeamPricing(Option<Arc<AssertUnwindSafe<Box<dyn Selector>>>>);

impl SeamPricing {
    /// The prices of `selector`.
    pub fn new(selector: impl Selector + 'static) -> Self {
        Self(Some(Arc::new(AssertUnwindSafe(Box::new(selector)))))
    }

    /// The price in widths of the seam with these `rungs`, unless it is vetoed.
    pub fn price(&self, rungs: impl FnOnce() -> Option<[Line; 2]>) -> Option<f64> {
        let Some(selector) = &self.0 else { return Some(0.0) };
        let price = selector.price(&Seam::new(rungs()?));
        (price < f64::INFINITY).then(|| price.clamp(0.0, MAX_PRICE))
    }
}

impl fmt::Debug for SeamPricing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0.is_some() { "a selector's" } else { "free" })
    }
}
