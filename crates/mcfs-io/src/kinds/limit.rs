//! Bounds on the size of the input.

use std::fmt;

/// A bound on the input, set well above real use and checked before the work that it guards.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one file.
    FileSize,
    /// Bytes unpacked from one archive.
    UnpackedSize,
    /// Depth of brackets or XML elements.
    Nesting,
    /// Vertices in one file. This is above [`Limit::Vertices`], so that large plans can be read.
    FileVertices,
    /// Vertices in the polygons of one file.
    Vertices,
    /// Places where one ring crosses itself.
    Crossings,
    /// Pixels in the image of a map.
    Pixels,
    /// Robots in one problem.
    Robots,
    /// Kilometres from the centre of a longitude/latitude workspace.
    Reach,
    /// The magnitude of a coordinate.
    Magnitude,
}

impl Limit {
    /// The largest amount that is accepted.
    pub const fn most(self) -> u64 {
        match self {
            Self::FileSize | Self::UnpackedSize => 500_000_000,
            Self::Nesting => 100,
            Self::FileVertices => 15_000_000,
            Self::Vertices => mcfs::field::MAX_VERTICES as u64,
            Self::Crossings => 100_000,
            Self::Pixels => 250_000_000,
            Self::Robots => mcfs::MAX_ROBOTS as u64,
            Self::Reach => 200,
            Self::Magnitude => 1_000_000_000_000,
        }
    }

    pub(crate) fn check(self, amount: impl TryInto<u64>) -> Result<(), Self> {
        if amount.try_into().is_ok_and(|amount| amount <= self.most()) { Ok(()) } else { Err(self) }
    }

    /// Bounds the stack of a parser of nested brackets, before it runs.
    pub(crate) fn check_brackets(text: &str) -> Result<(), Self> {
        let depths = text.bytes().scan(0_usize, |depth, byte| {
            *depth = match byte {
                b'[' | b'{' | b'(' => *depth + 1,
                b']' | b'}' | b')' => depth.saturating_sub(1),
                _ => *depth,
            };
            Some(*depth)
        });
        Self::Nesting.check(depths.fold(0, usize::max))
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, unit) = match self {
            Self::FileSize => ("file size", " bytes"),
            Self::UnpackedSize => ("unpacked size", " bytes"),
            Self::Nesting => ("nesting", " levels"),
            Self::FileVertices => ("vertices in a file", ""),
            Self::Vertices => ("vertices in polygons", ""),
            Self::Crossings => ("self-crossings of a ring", ""),
            Self::Pixels => ("image size", " pixels"),
            Self::Robots => ("robots", ""),
            Self::Reach => ("distance from the centre of a lon/lat workspace", " km"),
            Self::Magnitude => ("the size of a coordinate", ""),
        };
        write!(f, "the limit on {subject} ({}{unit})", self.most())
    }
}
