use mcfs_cfs::__private::SeamPricing;

/// Which changes polish may make, beyond moving, adding and dropping corners.
#[derive(Debug, Clone)]
pub(super) struct AllowedMoves {
    /// Passing subpaths from one robot to another, at the price of `seams`.
    pub(super) exchanges: bool,
    pub(super) seams: SeamPricing,
    /// Reconnecting two segments of one path.
    pub(super) reconnects: bool,
    /// Driving a subpath the other way.
    pub(super) reverses: bool,
    /// Switching the tool on along transit.
    pub(super) works_transit: bool,
}

impl Default for AllowedMoves {
    fn default() -> Self {
        let seams = SeamPricing::default();
        Self { exchanges: true, seams, reconnects: true, reverses: true, works_transit: true }
    }
}
