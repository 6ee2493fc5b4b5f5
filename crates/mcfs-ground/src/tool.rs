use crate::Error;

/// How wide a strip a robot covers, and how far its centre stays from every edge.
///
/// ```
/// let tool = mcfs_ground::Tool::new(0.5)?;
/// assert_eq!(tool.clearance(), 0.25);
/// assert!(tool.with_clearance(-1.0).is_err());
/// # Ok::<(), mcfs_ground::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Tool {
    width: f64,
    clearance: f64,
    overlap: f64,
}

impl Tool {
    /// A tool of this width, with a clearance of half the width.
    ///
    /// # Errors
    /// [`Error::BadWidth`] unless the width is positive and finite.
    pub fn new(width: f64) -> Result<Self, Error> {
        if width.is_finite() && width > 0.0 {
            Ok(Self { width, clearance: width / 2.0, overlap: 0.0 })
        } else {
            Err(Error::BadWidth(width))
        }
    }

    /// The same tool with another clearance.
    ///
    /// # Errors
    /// [`Error::BadClearance`] if it is negative or not finite.
    pub fn with_clearance(self, clearance: f64) -> Result<Self, Error> {
        if clearance.is_finite() && clearance >= 0.0 {
            Ok(Self { clearance, ..self })
        } else {
            Err(Error::BadClearance(clearance))
        }
    }

    /// The same tool, with tracks that overlap by this length to allow for steering errors.
    ///
    /// Plans are then made as for a tool that much narrower, with the same clearance.
    ///
    /// # Errors
    /// [`Error::BadOverlap`] unless it is zero or more, and less than the width.
    pub fn with_overlap(self, overlap: f64) -> Result<Self, Error> {
        if (0.0..self.width).contains(&overlap) {
            Ok(Self { overlap, ..self })
        } else {
            Err(Error::BadOverlap { overlap, width: self.width })
        }
    }

    /// By how much neighbouring swaths overlap.
    #[inline]
    pub fn overlap(self) -> f64 {
        self.overlap
    }

    /// The distance between neighbouring tracks: the width less the overlap.
    #[inline]
    pub fn pitch(self) -> f64 {
        self.width - self.overlap
    }

    /// The tool that plans are made for: as wide as the [`pitch`](Self::pitch), with no overlap.
    #[must_use]
    pub fn narrowed(self) -> Self {
        Self { width: self.pitch(), overlap: 0.0, ..self }
    }

    /// The width of the covered strip.
    #[inline]
    pub fn width(self) -> f64 {
        self.width
    }

    /// The least distance from a path to any edge.
    #[inline]
    pub fn clearance(self) -> f64 {
        self.clearance
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    width: f64,
    clearance: f64,
    #[serde(default)]
    overlap: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Tool {
    type Error = Error;

    fn try_from(tool: Unchecked) -> Result<Self, Error> {
        Self::new(tool.width)?.with_clearance(tool.clearance)?.with_overlap(tool.overlap)
    }
}
