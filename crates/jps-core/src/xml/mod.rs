//! Project files. This is one client of the builders, and the only place that knows tags and dialects.

mod context;
mod doors;
mod goals;
mod groups;
mod header;
mod model;
mod preset;
mod read;
mod routers;
mod sources;
mod values;
mod write;

/// The preset `default` as the `<operational_models>` of a project file. The models themselves hold its values.
#[doc(hidden)]
pub const DEFAULT_PRESET: &str = include_str!("preset.xml");
