//! The threads that long calls run on, while Python's other threads go on and Ctrl-C is answered.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::fault::{Result, error};

/// A long call looks for Ctrl-C so often.
pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
const MOST_THREADS: usize = 1024;

struct Threads {
    /// 0 is one for each core, or what `RAYON_NUM_THREADS` says.
    count: usize,
    /// With the process that made it. One that `multiprocessing` has forked has none of its parent's threads.
    pool: Option<(u32, Arc<ThreadPool>)>,
}

static THREADS: Mutex<Threads> = Mutex::new(Threads { count: 0, pool: None });

#[pyfunction]
pub fn set_threads(count: usize) -> Result<()> {
    if count > MOST_THREADS {
        return Err(error(format!("{count} threads are too many"), format!("ask for at most {MOST_THREADS}")));
    }
    let mut threads = THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    threads.count = count;
    threads.forget_pool();
    Ok(())
}

impl Threads {
    fn forget_pool(&mut self) {
        // Ending a parent's pool would wait for locks that no thread here will release.
        if let Some((_, pool)) = self.pool.take().filter(|(process, _)| *process != std::process::id()) {
            std::mem::forget(pool);
        }
    }
}

/// The token shows that no other Python thread can fork while the lock is held.
pub fn pool(_: Python<'_>) -> Result<Arc<ThreadPool>> {
    let mut threads = THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = threads.pool.as_ref().filter(|(process, _)| *process == std::process::id()) {
        return Ok(Arc::clone(pool));
    }
    threads.forget_pool();
    let pool = ThreadPoolBuilder::new().num_threads(threads.count).build();
    let pool =
        Arc::new(pool.map_err(|cause| error(format!("cannot start threads: {cause}"), "call jps.set_threads(1)"))?);
    threads.pool = Some((std::process::id(), Arc::clone(&pool)));
    Ok(pool)
}

/// Runs a job that changes nothing. After Ctrl-C it runs on to its end unseen.
pub fn interruptible<T: Send + 'static>(py: Python<'_>, job: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    let pool = pool(py)?;
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || drop(sender.send(pool.install(job))));
    py.detach(move || {
        loop {
            match receiver.recv_timeout(SIGNAL_INTERVAL) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(error("jps has failed", "please report this, with the message above"));
                }
            }
        }
    })
}
