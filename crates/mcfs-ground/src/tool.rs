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
}

impl Tool {
    /// A tool of this width, with a clearance of half the width.
    ///
    /// # Errors
    /// [`Error::BadWidth`] unless the width is positive and finite.
    pub fn new(width: f64) -> Result<Self, Error> {
        if width.is_finite() && width > 0.0 {
            Ok(Self { width, clearance: width / 2.0 })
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

    /// The width of the covered strip.
    pub fn width(self) -> f64 {
        self.width
    }

    /// The least distance from a path to any edge.
    pub fn clearance(self) -> f64 {
        self.clearance
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    width: f64,
    clearance: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Tool {
    type Error = Error;

    fn try_from(tool: Unchecked) -> Result<Self, Error> {
        Self::new(tool.width)?.with_clearance(tool.clearance)
    }
}
