//! The sum of one combination.

use super::statistics::{Estimate, Statistics};

/// What the runs of one combination have come to.
pub(super) struct Tally {
    pub combination: usize,
    pub runs: usize,
    pub unfinished: usize,
    pub failed: usize,
    pub statistics: Option<Statistics>,
    /// From the first variant, seed by seed.
    pub difference: Option<Estimate>,
}
