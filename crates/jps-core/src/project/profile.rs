//! Mobility profiles.

use crate::setters::setters;

/// Which links of a building somebody can use. Every router keeps to it. The default can use all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Profile {
    /// The bits of the width, so that profiles can be the keys of tables.
    min_door_width: u64,
    pub(crate) uses_stairs: bool,
    pub(crate) uses_escalators: bool,
}

impl Default for Profile {
    fn default() -> Self {
        Self { min_door_width: 0.0f64.to_bits(), uses_stairs: true, uses_escalators: true }
    }
}

impl Profile {
    /// Doors that are narrower than this, in metres, are not used. It does not apply to gaps between obstacles.
    #[must_use]
    pub fn min_door_width(self, width: f64) -> Self {
        Self { min_door_width: width.to_bits(), ..self }
    }

    setters! {
        /// Whether stairs are used. Every sloping floor counts as one, and so does an escalator that stands still.
        uses_stairs: bool;
        /// Whether running escalators are used.
        uses_escalators: bool;
    }

    pub(crate) fn width(&self) -> f64 {
        f64::from_bits(self.min_door_width)
    }
}
