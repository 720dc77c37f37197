//! The board's state, and the calls that change it.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant, UNIX_EPOCH};

use jps_grid::{RunTable, Scenario, Simulation, presets};
use jps_input::{Fault, Faults};
use jps_web::{App, Asset, Call, Reply};
use serde_json::json;

use crate::draft::Draft;
use crate::edit::Edit;
use crate::file::NamedFile;
use crate::{Look, view};

/// Earlier scenarios are kept for undoing while they have no more cells and people than this, in all.
const MAX_HISTORY_CELLS: usize = 50_000_000;
const MAX_HISTORY: usize = 100;
/// One call makes fewer steps than it is asked for if they take longer, so that Pause is heard.
const STEP_BUDGET: Duration = Duration::from_millis(60);
const REPEAT_BUDGET: Duration = Duration::from_secs(30);
/// Larger crowds leave no trails, which would only cover the grid.
const MAX_PEOPLE_WITH_TRAILS: usize = 5000;
const MAX_TRAIL_NUMBERS: usize = 400_000;

/// A scenario that is being drawn, and its run.
pub struct Board(Mutex<State>);

struct State {
    simulation: Simulation,
    history: VecDeque<Scenario>,
    /// As it was opened or last saved.
    saved: Scenario,
    file: Option<NamedFile>,
    draft: Draft,
    look: Look,
    /// They hold until the next change.
    warnings: Faults,
    /// It goes up with each change, so that a page can tell that another one has made it.
    version: u64,
}

impl Board {
    /// A board that starts with the scenario of a `jpscore` project, and saves through the browser.
    pub fn of_project(path: &Path, scenario: Scenario, warnings: Faults) -> Result<Self, Fault> {
        // PROJECT.unsaved is the editor's.
        Self::new(scenario, warnings, None, Draft::new(&path.with_added_extension("grid")))
    }

    /// An empty grid of 50 × 50 cells, which is saved through the browser.
    pub fn empty() -> Result<Self, Fault> {
        Self::new(blank(50, 50)?, Faults::new(), None, Draft::new("jpsgrid".as_ref()))
    }

    /// A board that saves to `path`, and starts with the scenario that is there, if any.
    pub fn open(path: &Path) -> Result<Self, Faults> {
        let text = path.exists().then(|| jps_input::read_text(path)).transpose()?;
        let (scenario, warnings) = match &text {
            Some(text) => Scenario::parse(text, path)?,
            None => (blank(50, 50)?, Faults::new()),
        };
        let mut file = NamedFile::new(path, text.as_deref());
        file.known.doubt = (!warnings.is_empty()).then(|| "has parts that were ignored, and would be lost".into());
        Ok(Self::new(scenario, warnings, Some(file), Draft::new(path))?)
    }

    fn new(saved: Scenario, mut warnings: Faults, mut file: Option<NamedFile>, draft: Draft) -> Result<Self, Fault> {
        let mut scenario = saved.clone();
        if let Some((known, unsaved)) = draft.read()?.filter(|(_, unsaved)| *unsaved != saved) {
            scenario = unsaved;
            warnings.push(Fault::warning("Unsaved work has come back. Revert gives it up."));
            if let Some(file) = &mut file {
                file.known = known;
            }
        }
        // A page that is left from an earlier start has a lower version.
        let version = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64);
        let simulation = Simulation::new(scenario)?;
        let state = State {
            simulation,
            history: VecDeque::new(),
            saved,
            file,
            draft,
            look: Look::default(),
            warnings,
            version,
        };
        Ok(Self(Mutex::new(state)))
    }

    /// Sets the colours, the size and the pace.
    pub fn set_look(&mut self, look: Look) {
        self.state().look = look;
    }

    fn state(&self) -> std::sync::MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn blank(width: u64, height: u64) -> Result<Scenario, Fault> {
    let mut scenario = Scenario::new(width, height)?;
    scenario.rules.cost = jps_grid::Cost::Dijkstra;
    Ok(scenario)
}

impl App for Board {
    const ASSETS: &[Asset] = &[
        ("index.html", include_bytes!("../page/index.html")),
        ("board.css", include_bytes!("../page/board.css")),
        ("main.js", include_bytes!("../page/main.js")),
        ("picture.js", include_bytes!("../page/picture.js")),
        ("results.js", include_bytes!("../page/results.js")),
        ("tools.js", include_bytes!("../page/tools.js")),
    ];

    /// A name may end in `/VERSION`, and the call is then refused unless that is the present one.
    fn call(&self, call: &Call) -> Result<Reply, Fault> {
        let state = &mut *self.state();
        let scenario = state.simulation.scenario();
        let (name, version) = call.name().split_once('/').unwrap_or((call.name(), ""));
        if version.parse().is_ok_and(|version: u64| version != state.version) {
            let fault = Fault::error("the scenario had been changed in another tab, so this was not done");
            return Err(fault.help("look at it as it is now, and try again"));
        }
        match name {
            "terrain" => {
                return Ok(Reply::bytes(scenario.terrain().iter().map(|&cell| cell as u8).collect::<Vec<_>>()));
            }
            "costs" => return Ok(Reply::bytes(view::cost_levels(&state.simulation))),
            "version" => return Reply::json(&(state.version, state.simulation.steps())),
            "download" => return Ok(Reply::bytes(state.download())),
            "tables" => return Reply::json(&state.simulation.tables()),
            "repeat" => return repeat(scenario, call.json()?),
            "step" => return state.step(call.json()?),
            "save" => return state.save(call.json()?),
            "scene" => {}
            "reset" => state.start(scenario.clone()).map(drop)?,
            "edit" => {
                let mut changed = scenario.clone();
                call.json::<Edit>()?.apply(&mut changed)?;
                state.change(changed)?;
                state.keep_draft();
            }
            "undo" => {
                if let Some(earlier) = state.history.pop_back() {
                    state.start(earlier)?;
                    state.keep_draft();
                }
            }
            "revert" => {
                state.change(state.saved.clone())?;
                state.keep_draft();
            }
            "new" => call.json().and_then(|(width, height)| state.replace(blank(width, height)?))?,
            "preset" => call.json().and_then(|(name, density)| state.replace(presets::build(name, 0, density)?))?,
            "load" => {
                let parsed = Scenario::parse(&jps_input::decode(call.bytes()), "file");
                let first_error =
                    |faults: Faults| faults.into_iter().find(Fault::is_error).unwrap_or_else(|| call.unknown());
                let (scenario, warnings) = parsed.map_err(first_error)?;
                state.replace(scenario)?;
                state.warnings = warnings;
            }
            _ => return Err(call.unknown()),
        }
        state.scene()
    }
}

impl State {
    /// Starts a new run, and returns the old one. After a fault nothing has changed.
    fn start(&mut self, scenario: Scenario) -> Result<Simulation, Fault> {
        let earlier = std::mem::replace(&mut self.simulation, Simulation::new(scenario)?);
        self.warnings = Faults::new();
        self.version += 1;
        Ok(earlier)
    }

    /// Starts over with a changed scenario, in a way that can be undone.
    fn change(&mut self, scenario: Scenario) -> Result<(), Fault> {
        let earlier = self.start(scenario)?;
        self.history.push_back(earlier.scenario().clone());
        let size = |scenario: &Scenario| scenario.terrain().len() + 30 * scenario.people().len();
        while self.history.len() > MAX_HISTORY
            || (self.history.len() > 1 && self.history.iter().map(size).sum::<usize>() > MAX_HISTORY_CELLS)
        {
            self.history.pop_front();
        }
        Ok(())
    }

    /// A preset, a loaded file or an empty grid is no work yet, so the draft stays as it is.
    fn replace(&mut self, scenario: Scenario) -> Result<(), Fault> {
        self.change(scenario)?;
        if let Some(file) = &mut self.file {
            file.known.doubt = Some("holds another scenario than this one".into());
        }
        Ok(())
    }

    fn keep_draft(&mut self) {
        let scenario = self.simulation.scenario();
        let known = self.file.as_ref().map(|file| file.known.clone()).unwrap_or_default();
        if *scenario == self.saved {
            self.draft.remove();
        } else if let Err(fault) = self.draft.write(&known, scenario) {
            let message = format!("unsaved work would not outlive the program: {}", fault.message());
            self.warnings.push(Fault::warning(message));
        }
    }

    fn scene(&self) -> Result<Reply, Fault> {
        let scenario = self.simulation.scenario();
        Reply::json(&json!({
            "width": scenario.width(),
            "height": scenario.height(),
            "rules": scenario.rules,
            // JavaScript would round a large seed.
            "seed": scenario.rules.seed.to_string(),
            "points": scenario.points(),
            "highestCost": view::highest_cost(&self.simulation) * scenario.rules.cell_size,
            "file": self.file.as_ref().map(NamedFile::name),
            "isSaved": *scenario == self.saved,
            "version": self.version,
            "speeds": view::speeds(scenario),
            "canUndo": !self.history.is_empty(),
            "look": self.look,
            "presets": presets::list().collect::<Vec<_>>(),
            "warnings": self.warnings.iter().map(Fault::message).collect::<Vec<_>>(),
        }))
    }

    fn step(&mut self, count: u32) -> Result<Reply, Fault> {
        let (simulation, start, mut trails) = (&mut self.simulation, Instant::now(), Vec::new());
        for _ in 0..count {
            if simulation.end().is_some() || start.elapsed() > STEP_BUDGET || trails.len() > MAX_TRAIL_NUMBERS {
                break;
            }
            simulation.step();
            if simulation.walkers().len() <= MAX_PEOPLE_WITH_TRAILS {
                trails.extend(
                    simulation.moves().iter().flat_map(|made| [made.from.x, made.from.y, made.to.x, made.to.y]),
                );
            }
        }
        Reply::json(&view::state(simulation, &trails))
    }

    /// Answers with nothing, or with a question for the user.
    fn save(&mut self, is_confirmed: bool) -> Result<Reply, Fault> {
        let file = self.file.as_mut().ok_or_else(|| Fault::error("no file was named").help("download the scenario"))?;
        let question = file.save(&self.simulation.scenario().to_json(), is_confirmed)?;
        if question.is_none() {
            self.note_saved();
        }
        Reply::json(&question)
    }

    /// This is how a board without a file saves.
    fn download(&mut self) -> String {
        if self.file.is_none() {
            self.note_saved();
        }
        self.simulation.scenario().to_json()
    }

    fn note_saved(&mut self) {
        self.saved = self.simulation.scenario().clone();
        self.warnings = Faults::new();
        self.version += 1;
        self.draft.remove();
    }
}

/// Runs with consecutive seeds, as CSV.
fn repeat(scenario: &Scenario, runs: u16) -> Result<Reply, Fault> {
    let (start, mut table) = (Instant::now(), RunTable::default());
    for run in 0..runs {
        let mut scenario = scenario.clone();
        scenario.rules.seed = scenario.rules.seed.wrapping_add(run.into());
        let mut simulation = Simulation::new(scenario)?;
        while simulation.end().is_none() && start.elapsed() < REPEAT_BUDGET {
            simulation.step();
        }
        if start.elapsed() >= REPEAT_BUDGET {
            let fault = Fault::error(format!("the runs take more than {} s", REPEAT_BUDGET.as_secs()));
            return Err(fault.help(format!("save the scenario, and use jpsgrid FILE --runs {runs} --output-dir DIR")));
        }
        table.push(&simulation.summary());
    }
    Ok(Reply::bytes(table.to_string()))
}
