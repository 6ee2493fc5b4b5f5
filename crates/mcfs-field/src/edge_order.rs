/// When each robot drives its share of the laps round the edges.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "headland")]
pub enum EdgeOrder {
    /// Whenever that is quickest.
    #[default]
    Any,
    /// Before the tracks within them.
    First,
    /// After the tracks within them, and so over the wheel marks of its turns.
    Last,
}
