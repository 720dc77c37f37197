//! Spreads runs over the cores.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use jps_input::Fault;

use super::state::Journal;
use super::study::Study;
use super::trial::Bench;

impl Study {
    /// Does and records the `count` runs with these numbers. `writer` names the journal.
    ///
    /// `listener` hears many times a second how many are done, and stops the work by breaking.
    pub fn run(
        &self,
        (numbers, count): (impl Iterator<Item = usize> + Send, usize),
        threads: usize,
        writer: &str,
        listener: impl Fn(usize) -> ControlFlow<()> + Sync,
    ) -> Result<(), Fault> {
        let numbers = Mutex::new(numbers);
        let journal = Mutex::new(Journal::new(self, writer));
        let done = AtomicUsize::new(0);
        let has_failed = AtomicBool::new(false);
        let goes_on = || listener(done.load(Relaxed)).is_continue() && !has_failed.load(Relaxed);
        let next = || numbers.lock().unwrap_or_else(PoisonError::into_inner).next().filter(|_| goes_on());
        let work = || {
            let mut bench = Bench::new(self, &goes_on);
            while let Some(record) = next().and_then(|number| bench.run(self.run_at(number))) {
                journal.lock().unwrap_or_else(PoisonError::into_inner).append(&record)?;
                done.fetch_add(1, Relaxed);
            }
            Ok(())
        };
        // Whole runs share the cores best. Only if there are too few does a run get several threads.
        let workers = threads.min(count).max(1);
        let worker = || {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads / workers).build();
            let pool = pool.map_err(|cause| Fault::failure(format!("cannot start threads: {cause}")));
            pool.and_then(|pool| pool.install(work)).inspect_err(|_| has_failed.store(true, Relaxed))
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..workers).map(|_| scope.spawn(worker)).collect();
            workers
                .into_iter()
                .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}
