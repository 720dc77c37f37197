//! Who is getting on, who queues, who is meant to stand and who is stuck, and the rule that frees the last.

mod census;
mod deadlock;
mod dither;
mod status;

pub(crate) use census::census;
pub(crate) use deadlock::Deadlocks;
pub(crate) use status::{CENSUS, STUCK, is_long_halted};
