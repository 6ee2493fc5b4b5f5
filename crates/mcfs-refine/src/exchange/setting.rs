use super::network::Network;

/// The inputs of a search.
pub(super) struct Setting<'a> {
    pub(super) network: &'a Network,
    /// The length that each robot drives in a unit of time, and what it drives beside its loop.
    pub(super) speeds: Vec<f64>,
    pub(super) surcharges: Vec<f64>,
    pub(super) pitch: f64,
}
