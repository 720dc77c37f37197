//! People who come past a line or an area more than once, as on a ring.

/// Whoever comes back after having been this far away, in metres, is on another lap. Others only sway, or are pushed.
pub(crate) const LAP_DISTANCE: f64 = 1.0;

/// How often a track is counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Laps {
    /// As the methods were published.
    #[default]
    Once,
    Each,
}
