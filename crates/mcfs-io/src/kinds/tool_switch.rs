//! How a mission switches the tool.

/// The commands by which a waypoint mission switches the tool on and off.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum ToolSwitch {
    /// `DO_SET_RELAY`, for the relay of this number.
    Relay(u8),
    /// `DO_SET_SERVO`.
    Servo {
        /// The number of the output.
        channel: u8,
        /// The pulse width in microseconds that switches the tool on.
        on: u16,
        /// The one that switches it off.
        off: u16,
    },
    /// `DO_SET_CAM_TRIGG_DIST`, for a picture every so many metres.
    Camera(f64),
}
