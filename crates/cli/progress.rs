//! The progress bar.

use indicatif::{ProgressBar, ProgressStyle};
use jps_input::Fault;

use crate::Common;

/// A bar on standard error. It shows only on a terminal, and goes when it is dropped.
#[derive(Debug)]
pub struct Progress {
    bar: ProgressBar,
    common: Common,
}

impl Progress {
    /// An empty bar.
    pub fn new(common: Common) -> Self {
        let bar = if common.quiet { ProgressBar::hidden() } else { ProgressBar::new(1) };
        if let Ok(style) = ProgressStyle::with_template("{bar:30} {percent:>3}% {elapsed} {wide_msg}") {
            bar.set_style(style);
        }
        Self { bar, common }
    }

    /// Shows `done` of `total`. The message is made only if the bar is seen.
    pub fn show(&self, done: u64, total: u64, message: impl FnOnce() -> String) {
        if !self.bar.is_hidden() {
            self.bar.set_length(total);
            self.bar.set_position(done);
            self.bar.set_message(message());
        }
    }

    /// Shows a fault above the bar.
    pub fn warn(&self, fault: &Fault) {
        self.bar.suspend(|| self.common.warn([fault]));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
