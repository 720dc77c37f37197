//! Choosing among the openings in sight, and among the lanes of each, by the time to walk and to queue.
//!
//! Everybody counts in the queue of the next narrow place on their way, whether that is a door or a gap. Whoever has a
//! queue ahead of them compares their lane with the others, and changes if that saves enough time.

mod choice;
mod files;
mod onward;
mod review;
mod route;

pub(super) use onward::WaysOn;
pub(super) use review::{matter_to, review};
