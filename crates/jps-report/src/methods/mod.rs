//! One function for each published quantity. Tracks go in and values come out; nothing here touches a file.

pub(crate) mod acceleration;
pub(crate) mod cells;
pub(crate) mod classic;
pub(crate) mod densest;
pub(crate) mod diagram;
pub(crate) mod directions;
pub(crate) mod flow;
pub(crate) mod holl;
pub(crate) mod jams;
pub(crate) mod laps;
pub(crate) mod line_cells;
pub(crate) mod pairs;
pub(crate) mod profiles;
pub(crate) mod quality;
pub(crate) mod single_file;
#[cfg(test)]
mod tests;
