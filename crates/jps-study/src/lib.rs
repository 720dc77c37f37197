//! What joins simulating and measuring. Internal to jps.
//!
//! [`grid`] verifies the cellular automaton and plots its runs.
//!
//! ```
//! let first = jps_study::grid::checks().next().unwrap();
//! assert!(first.run().passed);
//! ```

pub mod grid;
