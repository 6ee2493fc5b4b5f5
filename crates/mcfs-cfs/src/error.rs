use mcfs_field::Station;

/// Why a tree or a tour cannot be made.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A station is not on the isolines, or not on the tree that it should enter.
    #[error("there is no station {} of isoline {} here", .0.index(), .0.isoline())]
    NoSuchStation(Station),
    /// An isoline index is out of range.
    #[error("there is no isoline {0}")]
    NoSuchIsoline(usize),
    /// The edges have a cycle or leave a vertex out, or two vertices share a segment.
    #[error("the isovertices and edges do not form one tree")]
    NotATree,
    /// Two stitches take out the same segment.
    #[error("two stitches cut the segment after station {} of isoline {}", .0.index(), .0.isoline())]
    CutTwice(Station),
    /// An edge joins isolines that lie in different parts of the free space.
    #[error("no way leads from isoline {from} to isoline {to}")]
    #[non_exhaustive]
    NoWay {
        /// An isoline of the parent.
        from: usize,
        /// An isoline of the child.
        to: usize,
    },
    /// The stage was cancelled.
    #[error(transparent)]
    Cancelled(#[from] mcfs_control::Cancelled),
}
