//! The viewer's state, and the calls that its page makes.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use jps_input::{Fault, Faults};
use jps_web::{App, Asset, Call, Reply};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::recording::Recording;
use crate::upload::Upload;
use crate::{Inputs, Look, Show, live, marks, solid, wire};

/// How often a file is looked at to see whether it has grown.
const GROWTH_POLL: Duration = Duration::from_millis(300);
/// The longest that work ahead waits for a page to ask for its first frame, and for a frame to reach the page.
const PAGE_START: Duration = Duration::from_secs(3);
const DELIVERY_PER_MB: Duration = Duration::from_millis(10);
const CURVE_POINTS: usize = 400;
const FOLLOWED: [u8; 3] = [213, 94, 0];

/// The program behind the page of `jpsvis`.
pub struct Viewer(Arc<Shared>);

#[derive(Default)]
pub(crate) struct Shared {
    state: Mutex<State>,
    /// How many wait for the state. The thread that reads ahead lets them go first.
    waiting: AtomicUsize,
    wake: Condvar,
}

#[derive(Default)]
pub(crate) struct State {
    /// Counts what has been opened, so that the page notices.
    pub generation: u64,
    show: Option<Show>,
    /// What was opened last, or failed to open.
    inputs: Option<Inputs>,
    upload: Option<Upload>,
    /// Dropped files, for as long as they may have to be opened again.
    kept: Vec<Upload>,
    failure: Faults,
    port: Option<u16>,
    /// What the page will probably ask for next, and the answer once it is ready.
    ahead: Option<FrameRequest>,
    ready: Option<(FrameRequest, Reply)>,
    /// Until then nothing is done ahead, since the browser needs the processor.
    rests_until: Option<Instant>,
}

#[derive(Clone, PartialEq, Deserialize)]
struct FrameRequest {
    frame: i64,
    /// Taken out before requests are compared.
    ahead: Option<i64>,
    look: Look,
    /// An id, as text: JavaScript would round a large one.
    followed: Option<String>,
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
fn read_ahead(shared: &Weak<Shared>) {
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

impl Default for Viewer {
    fn default() -> Self {
        let shared = Arc::new(Shared::default());
        let weak = Arc::downgrade(&shared);
        std::thread::spawn(move || read_ahead(&weak));
        Self(shared)
    }
}

impl Viewer {
    /// Opens files, and returns what is wrong with them, which the page shows too.
    pub fn open(&self, inputs: Inputs) -> Vec<Fault> {
        let mut opened = Show::open(&inputs);
        opened.iter_mut().flat_map(|show| &mut show.recording).for_each(Recording::index_start);
        let mut state = self.0.lock();
        state.inputs = Some(inputs);
        self.0.wake.notify_one();
        match opened {
            Ok(show) => {
                let warnings = show.warnings();
                state.replace(show);
                state.rests_until = Some(Instant::now() + PAGE_START);
                warnings
            }
            Err(faults) => {
                state.fail(faults.clone());
                faults.to_vec()
            }
        }
    }

    /// Shows each simulation that streams to this port of 127.0.0.1. Returns the port, which is any free one for 0.
    pub fn listen(&self, port: u16) -> Result<u16, Fault> {
        let port = live::listen(self.0.clone(), port)?;
        self.0.lock().port = Some(port);
        Ok(port)
    }

    fn open_upload(&self) -> Result<(), Fault> {
        let mut state = self.0.lock();
        let upload = state.upload.take().ok_or_else(|| Fault::error("no file has come").help("drop it again"))?;
        let has_people = state.recording().is_some_and(|recording| !recording.is_live());
        let inputs = upload.inputs(state.inputs.as_ref().filter(|_| has_people || !state.failure.is_empty()));
        if state.inputs.as_ref().is_none_or(|earlier| earlier.file != inputs.file) {
            state.kept.clear();
        }
        state.kept.push(upload);
        drop(state);
        self.open(inputs);
        Ok(())
    }

    /// Removes the copies of dropped files. Call it before the program ends.
    pub fn cleaner(&self) -> impl Fn() + Send + use<> {
        let shared = self.0.clone();
        move || *shared.lock() = State::default()
    }
}

impl App for Viewer {
    const ASSETS: &[Asset] = &[
        ("index.html", include_bytes!("../page/index.html")),
        ("viewer.css", include_bytes!("../page/viewer.css")),
        ("camera.js", include_bytes!("../page/camera.js")),
        ("files.js", include_bytes!("../page/files.js")),
        ("gpu.js", include_bytes!("../page/gpu.js")),
        ("main.js", include_bytes!("../page/main.js")),
        ("panels.js", include_bytes!("../page/panels.js")),
        ("picture.js", include_bytes!("../page/picture.js")),
        ("tree.js", include_bytes!("../page/tree.js")),
        ("wire.js", include_bytes!("../page/wire.js")),
    ];

    fn call(&self, call: &Call) -> Result<Reply, Fault> {
        match call.name().split_once('/').unwrap_or((call.name(), "")) {
            ("status", _) => {}
            ("outline", _) => return Reply::json(&outline(self.0.lock().show()?)?),
            ("site", _) => return Ok(site(self.0.lock().show()?, &call.json()?)),
            ("figures", _) => {
                return Reply::json(&[false, true].map(|is_coarse| solid::figure(is_coarse).concat().concat()));
            }
            ("frame", _) => {
                let reply = self.0.lock().frame(call.json()?);
                self.0.wake.notify_one();
                return reply;
            }
            ("speeds", _) => {
                let ((id, frame), mut state) = (call.json::<(&str, i64)>()?, self.0.lock());
                let speeds = id.parse().ok().zip(state.recording()).map(|(id, recording)| recording.speeds(id, frame));
                return Reply::json(&speeds.transpose()?.unwrap_or_default());
            }
            ("announce", _) => self.0.lock().upload = Some(Upload::new(&call.json::<Vec<String>>()?)?),
            ("append", file) => {
                let state = self.0.lock();
                let (upload, file) = state.upload.as_ref().zip(file.parse().ok()).ok_or_else(|| call.unknown())?;
                return Reply::json(&upload.append(file, call.bytes())?);
            }
            ("open", _) => self.open_upload()?,
            ("reopen", _) => {
                let ((unit, fps), inputs) = (call.json::<(&str, Option<f64>)>()?, self.0.lock().inputs.clone());
                self.open(Inputs { unit: unit.parse().ok(), fps, ..inputs.ok_or_else(|| call.unknown())? });
            }
            _ => return Err(call.unknown()),
        }
        Reply::json(&self.0.lock().status())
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

    fn show(&mut self) -> Result<&mut Show, Fault> {
        self.show.as_mut().ok_or_else(|| Fault::error("nothing is open").help("open a file"))
    }

    fn frame(&mut self, mut request: FrameRequest) -> Result<Reply, Fault> {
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
    fn status(&self) -> Value {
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

/// What the page lists of a show.
fn outline(show: &mut Show) -> Result<Value, Fault> {
    let storey = show.first_storey(show.recording.as_ref().and_then(Recording::range).map_or(0, |range| range.0))?;
    let building = show.site.building.iter();
    let rooms = building.clone().flat_map(|building| building.rooms()).map(|room| {
        let subrooms = room.subrooms.iter().map(|index| {
            let subroom = &show.site.subrooms()[index.0 as usize];
            let name = if subroom.caption.is_empty() { &subroom.class } else { &subroom.caption };
            json!({"index": index.0, "name": format!("{} {name}", subroom.id), "storey": subroom.storey})
        });
        json!({"name": format!("{} {}", room.id, room.caption), "subrooms": subrooms.collect::<Vec<_>>()})
    });
    let stuck = show.stuck.iter().map(|one| json!({"id": one.id.to_string(), "since": one.since, "cause": one.cause}));
    Ok(json!({
        "name": show.name,
        "origin": [show.site.origin.x, show.site.origin.y],
        "heights": show.site.heights(),
        "spread": show.site.spread(),
        "storeys": building.flat_map(|building| building.storeys()).map(|storey| storey.height).collect::<Vec<_>>(),
        "storey": storey,
        "rooms": rooms.collect::<Vec<_>>(),
        "stuck": stuck.collect::<Vec<_>>(),
    }))
}

fn site(show: &Show, look: &Look) -> Reply {
    let marks = marks::of_site(&show.site, look);
    match look.solid {
        true => wire::pack(json!({"marks": [], "labels": []}), &[], false, &solid::triangles(&marks)),
        false => wire::pack(json!({"marks": marks, "labels": marks::labels(&show.site, look)}), &[], false, &[]),
    }
}

fn frame(show: &mut Show, FrameRequest { frame, look, followed, .. }: &FrameRequest) -> Result<Reply, Fault> {
    let mut moment = show.moment(*frame, look)?;
    let id = followed.as_ref().and_then(|id| id.parse::<u64>().ok());
    let among = |people: &[crate::moment::Person]| people.iter().find(|person| Some(person.id) == id).copied();
    let mut followed = id.and_then(|_| among(&moment.people));
    moment.marks.extend(followed.map(|person| person.ring(FOLLOWED)));
    if id.is_some() && followed.is_none() && look.storey.is_some() {
        followed = among(&show.moment(*frame, &Look::default())?.people);
    }
    let vertices = if look.solid { solid::triangles(&std::mem::take(&mut moment.marks)) } else { Vec::new() };
    let head = json!({
        "frame": moment.frame,
        "time": moment.time,
        "inside": moment.inside,
        "hasHeadings": moment.has_headings,
        "marks": moment.marks,
        "legends": moment.legends,
        "followed": followed.map(|person| json!({"at": person.at, "speed": person.speed, "storey": person.storey})),
    });
    Ok(wire::pack(head, &moment.people, look.ids, &vertices))
}
