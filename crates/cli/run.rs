//! Exit codes, messages, threads and Ctrl-C.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use jps_input::{Fault, Faults, Severity};

/// A broken file can hold a fault in every line, and the first ones tell the most.
const MAX_FAULTS_SHOWN: usize = 50;

/// Why a program ends with a code other than 0.
#[derive(Debug)]
pub enum Failure {
    /// Faults that are yet to be shown. The code is 2 for bad input, and 1 if the system failed.
    Faults(Faults),
    /// Code 1, for a failure that has been shown.
    Failed,
    /// Code 2, for bad input that has been shown.
    BadInput,
    /// Code 130.
    Interrupted,
}

impl From<Faults> for Failure {
    fn from(faults: Faults) -> Self {
        Self::Faults(faults)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Faults(fault.into())
    }
}

/// Runs a program's body, shows its failure, and gives the exit code.
pub fn run(body: impl FnOnce() -> Result<(), Failure>) -> ExitCode {
    ExitCode::from(match body() {
        Ok(()) => 0,
        Err(Failure::Faults(faults)) => {
            show(faults.iter().filter(|fault| !fault.is_error()));
            show(faults.iter().filter(|fault| fault.is_error()));
            if faults.iter().any(|fault| fault.severity() == Severity::Error) { 2 } else { 1 }
        }
        Err(Failure::Failed) => 1,
        Err(Failure::BadInput) => 2,
        Err(Failure::Interrupted) => 130,
    })
}

fn show<'a>(faults: impl IntoIterator<Item = &'a Fault>) {
    let (mut faults, mut stderr) = (faults.into_iter(), std::io::stderr().lock());
    for fault in faults.by_ref().take(MAX_FAULTS_SHOWN) {
        let _ = writeln!(stderr, "{fault}");
    }
    if let more @ 1.. = faults.count() {
        let _ = writeln!(stderr, "... and {more} more");
    }
}

/// Writes a result and a line end to standard output. A closed pipe is no failure, so `| head` works.
pub fn print(text: impl std::fmt::Display) -> Result<(), Fault> {
    match writeln!(std::io::stdout().lock(), "{text}") {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Fault::failure(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// The flags of every program.
#[derive(clap::Args, Clone, Copy, Debug)]
pub struct Common {
    /// Show no progress, warnings or closing summary
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

impl Common {
    /// Shows faults on standard error; warnings only without `--quiet`.
    pub fn warn<'a>(&self, faults: impl IntoIterator<Item = &'a Fault>) {
        show(faults.into_iter().filter(|fault| fault.is_error() || !self.quiet));
    }
}

/// The flag of every program that computes.
#[derive(clap::Args, Clone, Copy, Debug)]
pub struct Threads {
    /// Number of threads; results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Threads {
    /// Sizes rayon's global pool. Call it once, before any parallel work.
    pub fn apply(&self) -> Result<(), Fault> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.build_global().map_err(cannot_start_threads)
    }

    /// Does work that has to come before [`Threads::apply`], on threads of its own.
    pub fn before_applying<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Fault> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(1, usize::from));
        Ok(pool.build().map_err(cannot_start_threads)?.install(work))
    }
}

fn cannot_start_threads(cause: rayon::ThreadPoolBuildError) -> Fault {
    Fault::failure(format!("cannot start threads: {cause}"))
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C only sets [`interrupted`], and the second ends the program.
pub fn watch_for_interrupt() {
    // Without a handler Ctrl-C still ends the program, and earlier results stay whole.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}

/// Whether Ctrl-C was pressed.
pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
