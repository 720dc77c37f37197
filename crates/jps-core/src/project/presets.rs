//! The calibrated parameter sets that `<agents preset="default">` selects.

use jps_input::{Document, Fault};

/// The `<operational_models>` of the preset `default`. The example `calibrate` finds its figures.
#[doc(hidden)]
pub const DEFAULT_PRESET: &str = include_str!("preset.xml");

/// The `operational_model_id` that a preset uses unless the project names one.
pub const RECOMMENDED_MODEL: i64 = 10;

pub(super) fn default() -> Result<Document, Fault> {
    Document::parse(DEFAULT_PRESET, "preset default")
}
