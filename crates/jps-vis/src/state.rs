//! What the viewer has open, shared between its page, a live stream and the thread that reads ahead.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use jps_input::{Fault, Faults};
use jps_web::Reply;
use serde_json::{Value, json};

use crate::recording::Recording;
use crate::replies::{FrameRequest, frame};
use crate::show::{Inputs, Show};
use crate::upload::Upload;

/// How often a file is looked at to see whether it has grown.
const GROWTH_POLL: Duration = Duration::from_millis(300);
/// The longest that work ahead waits for a frame to reach the page.
const DELIVERY_PER_MB: Duration = Duration::from_millis(10);
const CURVE_POINTS: usize = 400;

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
    show: Option<Show>,
    /// What was opened last, or failed to open.
    pub inputs: Option<Inputs>,
    pub upload: Option<Upload>,
    /// Dropped files, for as long as they may have to be opened again.
    pub kept: Vec<Upload>,
    pub failure: Faults,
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
    pub fn replace(&mut self, show: Show) -> u64 {
        (self.show, self.failure, self.ahead, self.ready) = (Some(show), Faults::new(), None, None);
        self.generation += 1;
        self.generation
    }

    /// What is shown stays.
    pub fn fail(&mut self, faults: Faults) {
        self.failure = faults;
    }

    pub fn recording(&mut self) -> Option<&mut Recording> {
        self.show.as_mut()?.recording.as_mut()
    }

    pub fn show(&mut self) -> Result<&mut Show, Fault> {
        self.show.as_mut().ok_or_else(|| Fault::error("nothing is open").help("open a file"))
    }

    pub fn frame(&mut self, mut request: FrameRequest) -> Result<Reply, Fault> {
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
        is_growing
    }

    /// All that can change without the page's doing.
    pub fn status(&self) -> Value {
        let text = |fault: &Fault| {
            let place = fault.place().map_or(String::new(), |place| format!("{place}: "));
            let text = format!("{place}{}\n{}", fault.message(), fault.remedy().unwrap_or(""));
            self.kept.iter().fold(text.trim().to_owned(), |text, upload| upload.plain(&text))
        };
        let recording = self.show.as_ref().and_then(|show| show.recording.as_ref());
        let errors =
            self.failure.iter().filter(|fault| fault.is_error()).chain(recording.and_then(|own| own.fault.as_ref()));
        let bounds = self.show.as_ref().map(|show| {
            let [low, high] = [show.bounds().min, show.bounds().max].map(|corner| corner - show.site.origin);
            [low.x, low.y, high.x, high.y]
        });
        let frames = recording.and_then(|recording| {
            let ((first, last), census, header) = (recording.range()?, recording.census(), recording.header());
            let curve: Vec<_> = census.iter().step_by(census.len() / CURVE_POINTS + 1).chain(census.last()).collect();
            Some(json!({
                "first": first, "last": last, "stride": recording.stride(), "fps": header.fps, "curve": curve,
                "hasGroups": header.columns.group, "hasColours": header.columns.colour,
                "isGrowing": recording.is_growing, "isLive": recording.is_live(),
            }))
        });
        json!({
            "generation": self.generation,
            "bounds": bounds,
            "frames": frames,
            "port": self.port,
            "errors": errors.take(3).map(text).collect::<Vec<_>>(),
            "warnings": self.show.iter().flat_map(Show::warnings).map(|fault| text(&fault)).collect::<Vec<_>>(),
            "needsScale": self.failure.iter().filter_map(Fault::remedy).any(|help| help.contains("--unit") || help.contains("--fps")),
        })
    }
}
