//! What the viewer has open, shared between its page, a live stream and the thread that reads ahead.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use jps_input::Fault;
use jps_web::Reply;

use crate::head_count::HeadCounts;
use crate::look::Look;
use crate::opening::Opening;
use crate::recording::Recording;
use crate::replies::{FrameRequest, frame};
use crate::show::Show;
use crate::survey::Survey;
use crate::upload::Upload;

/// How often a file is looked at to see whether it has grown.
const GROWTH_POLL: Duration = Duration::from_millis(300);
/// The longest that work ahead waits for a frame to reach the page.
const DELIVERY_PER_MB: Duration = Duration::from_millis(10);

#[derive(Default)]
pub(crate) struct Shared {
    state: Mutex<State>,
    /// How many wait for the state. The thread that reads ahead lets them go first.
    waiting: AtomicUsize,
    pub wake: Condvar,
}

#[derive(Default)]
pub(crate) struct State {
    /// Counts what has been opened, so that the page notices.
    pub generation: u64,
    /// The generation in which the user opened what is shown. Later ones are its files after a change.
    pub first_generation: u64,
    pub show: Option<Show>,
    /// Where the show comes from, unless it is a stream. Its faults are those of the files as they are now.
    pub shown: Option<Opening>,
    /// What the user has since tried to open in vain.
    pub failed: Option<Opening>,
    /// What was wrong with something that connected to the port.
    pub bad_stream: Option<Fault>,
    pub upload: Option<Upload>,
    /// Dropped files, for as long as they may have to be opened again.
    pub kept: Vec<Upload>,
    pub head_counts: HeadCounts,
    /// The frame that the page has asked for last.
    pub last_frame: Option<i64>,
    pub port: Option<u16>,
    /// What the page will probably ask for next, and the answer once it is ready.
    ahead: Option<FrameRequest>,
    ready: Option<(FrameRequest, Reply)>,
    /// Until then nothing is done ahead, since the browser needs the processor.
    pub rests_until: Option<Instant>,
}

impl Shared {
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.waiting.fetch_add(1, Ordering::Relaxed);
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        self.waiting.fetch_sub(1, Ordering::Relaxed);
        state
    }
}

/// Makes the next frame while the page draws this one, and indexes the file in between.
pub(crate) fn read_ahead(shared: &Weak<Shared>) {
    while let Some(shared) = shared.upgrade() {
        while shared.waiting.load(Ordering::Relaxed) > 0 {
            std::thread::sleep(Duration::from_millis(1));
        }
        let mut state = shared.lock();
        let rest = state.rests_until.and_then(|end| end.checked_duration_since(Instant::now()));
        if rest.is_some() || !state.work_ahead() {
            drop(shared.wake.wait_timeout(state, rest.unwrap_or(GROWTH_POLL)));
        }
    }
}

impl State {
    /// Returns the new generation.
    pub fn replace(&mut self, show: Show, opening: Option<Opening>) -> u64 {
        self.renew(show, opening);
        self.failed = None;
        self.bad_stream = None;
        self.first_generation = self.generation;
        self.generation
    }

    /// Takes the same files after they have changed.
    pub fn renew(&mut self, show: Show, opening: Option<Opening>) {
        self.show = Some(show);
        self.shown = opening;
        self.failed.take_if(|failed| !failed.asks_for_scale);
        self.head_counts = HeadCounts::default();
        (self.ahead, self.ready) = (None, None);
        self.generation += 1;
    }

    /// The files that the form for unit and frame rate is about.
    pub fn scalable(&self) -> Option<&Opening> {
        let has_people = self.show.as_ref().is_some_and(|show| show.recording.is_some());
        self.failed.as_ref().filter(|failed| failed.asks_for_scale).or(self.shown.as_ref().filter(|_| has_people))
    }

    pub fn forget_unused_uploads(&mut self) {
        let openings = || self.shown.iter().chain(&self.failed);
        self.kept.retain(|upload| openings().any(|opening| upload.is_used_by(&opening.inputs)));
    }

    pub fn set_survey(&mut self, survey: Survey) -> Result<(), Fault> {
        self.show()?.survey = Some(survey);
        self.ready = None;
        Ok(())
    }

    pub fn curve(&mut self, look: Look) -> Result<Vec<(i64, u32)>, Fault> {
        self.show.as_mut().map_or(Ok(Vec::new()), |show| self.head_counts.curve(show, look))
    }

    pub fn recording(&mut self) -> Option<&mut Recording> {
        self.show.as_mut()?.recording.as_mut()
    }

    pub fn show(&mut self) -> Result<&mut Show, Fault> {
        self.show.as_mut().ok_or_else(|| Fault::error("nothing is open").help("open a file"))
    }

    pub fn frame(&mut self, mut request: FrameRequest) -> Result<Reply, Fault> {
        self.last_frame = Some(request.frame);
        self.ahead = request.ahead.take().map(|frame| FrameRequest { frame, ..request.clone() });
        let reply = match self.ready.take_if(|ready| ready.0 == request) {
            Some((_, reply)) => reply,
            None => frame(self.show()?, &request)?,
        };
        self.rests_until = Some(Instant::now() + DELIVERY_PER_MB.mul_f64(reply.size() as f64 / 1e6));
        Ok(reply)
    }

    /// Does a piece of work that nobody has asked for yet, and tells whether there may be more.
    fn work_ahead(&mut self) -> bool {
        let Some(show) = self.show.as_mut().filter(|show| show.recording.as_ref().is_some_and(|own| !own.is_live()))
        else {
            return false;
        };
        if let Some(request) = self.ahead.take() {
            self.ready = frame(show, &request).ok().map(|reply| (request, reply));
            return true;
        }
        let Some(recording) = &mut show.recording else { return false };
        let (last, is_growing) = (recording.census().last().copied(), recording.index_more());
        // Frames that were not known before give speeds, too.
        self.ready.take_if(|_| recording.census().last().copied() != last);
        let stuck = show.stuck().len();
        show.check_summary();
        self.ready.take_if(|_| show.stuck().len() != stuck);
        is_growing
    }
}
