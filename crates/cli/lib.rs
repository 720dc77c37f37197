//! What the programs' mains share. Internal to jps.

mod arguments;
mod paths;
mod progress;
mod run;
#[cfg(feature = "browser")]
mod serve;

pub use arguments::{arguments, number};
pub use paths::check_apart;
pub use progress::Progress;
pub use run::{Common, Failure, Threads, interrupted, print, run, watch_for_interrupt};
#[cfg(feature = "browser")]
pub use serve::Serve;
