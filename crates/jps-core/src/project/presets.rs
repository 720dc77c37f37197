//! The calibrated parameter sets that `<agents preset="default">` selects.

use jps_input::{Document, Fault};

/// The `<operational_models>` of the preset `default`. `jpscore calibrate` finds its figures.
const DEFAULT: &str = include_str!("preset.xml");

/// The model that a preset uses unless the project names one.
pub(super) const RECOMMENDED_MODEL: i64 = 3;

pub(super) fn default() -> Result<Document, Fault> {
    Document::parse(DEFAULT, "preset default")
}
