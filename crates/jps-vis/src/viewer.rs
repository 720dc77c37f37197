//! The calls that the viewer's page makes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use jps_input::Fault;
use jps_web::{App, Asset, Call, Reply};

use crate::recording::Recording;
use crate::replies::{outline, site};
use crate::show::{Inputs, Show};
use crate::state::{Shared, State, read_ahead};
use crate::upload::Upload;
use crate::{live, solid};

/// The longest that work ahead waits for a page to ask for its first frame.
const PAGE_START: Duration = Duration::from_secs(3);

/// The program behind the page of `jpsvis`.
pub struct Viewer(Arc<Shared>);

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
