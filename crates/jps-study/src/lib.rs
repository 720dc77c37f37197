//! What joins simulating and measuring. Internal to jps.
//!
//! [`verify`] verifies the simulator. [`grid`] verifies the cellular automaton and plots its runs, and [`sweep`] runs parameter studies.
//!
//! ```
//! let first = jps_study::grid::checks().next().unwrap();
//! assert!(first.run().passed());
//! ```

mod finding;
pub mod grid;
pub mod sweep;
pub mod verify;

pub use finding::{Criterion, Finding, save_plots};
