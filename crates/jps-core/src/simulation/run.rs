//! A simulation as programs see it.

use std::ops::ControlFlow;

use jps_fire::RsetMap;
use jps_geometry::{DoorId, DoorKind, Polygon};
use jps_input::{Fault, Faults};

use super::command::{Command, NewPerson};
use super::journey_stages::{Stage, StageStatus};
use super::observer::{Observer, Progress};
use super::position::Position;
use super::query::{DoorStatus, PersonState};
use super::state::State;
use crate::behaviour::{Journey, Outlook};
use crate::crowd::Location;
use crate::movement::Kernel;
use crate::population::{self, WaysOut};
use crate::project::{JourneyId, MAX_SIM_TIME, ModelParameter, Project, StageId, limits};
use crate::record::{Detail, End, FrameWishes, Frames, Outcome};

/// The observer hears of the progress after about so many agent-steps. A step itself is as much work as so many.
const WORK_PER_REPORT: u64 = 200_000;
const WORK_PER_STEP: u64 = 20;
/// Each person whom a program puts among strangers slows every search a little, and sorting costs as much as the crowd
/// is large. So the crowd is sorted when those people are this many times the root of its size.
const SCATTERED_PER_ROOT: usize = 8;

/// One run of a [`Project`].
///
/// Let it [`run`](Self::run) to its end, or take it [`step`](Self::step) by step, with queries and
/// [commands](Self::apply) in between. Both give the same result for the same commands.
///
/// It works on the rayon pool that it is called in, and gives the same bytes on any number of threads.
#[derive(Debug)]
pub struct Simulation {
    state: State,
    ways_out: WaysOut,
    frames: Frames,
}

impl Simulation {
    /// Places the people. It fails if they do not fit, or if somebody has no way out even with every door open.
    pub fn new(project: &Project) -> Result<Self, Faults> {
        // A program can set these after the project has been checked.
        limits::FPS.check("the frame rate", project.output.fps)?;
        if project.max_sim_time.is_nan() {
            return Err(Fault::error("the time limit is NaN").help("give a time in seconds").into());
        }
        let mut ways_out = WaysOut::default();
        let mut state = State::new(project);
        state.light_fire()?;
        state.populate(&mut ways_out)?;
        state.prepare_step();
        Ok(Self { state, ways_out, frames: Frames::default() })
    }

    /// Chooses the code that computes the model.
    #[must_use]
    pub fn with_kernel(mut self, kernel: Kernel) -> Self {
        self.state.movement.kernel = kernel;
        self
    }

    /// Runs from now to the [`end`](Self::end). It fails if the observer does, or if the fire cannot be read.
    pub fn run(mut self, observer: &mut dyn Observer) -> Result<Outcome, Fault> {
        let mut next_report = 0;
        loop {
            self.report(observer)?;
            if self.end().is_some() {
                break;
            }
            let work = self.state.records.agent_steps + WORK_PER_STEP * self.state.clock.step() as u64;
            if work >= next_report {
                next_report = work + WORK_PER_REPORT;
                if observer.progress(&self.progress()) == ControlFlow::Break(()) {
                    break;
                }
            }
            self.step();
        }
        Ok(self.finish())
    }

    /// Takes one step. It goes on even if the building is empty, or the time limit is past.
    ///
    /// With a fire, look at [`failure`](Self::failure) or call [`report`](Self::report) after each step.
    pub fn step(&mut self) {
        self.state.step();
    }

    /// Why the fire's files could not be read on, if that has happened. The air then stays as it was, the run has
    /// [failed](End::Failed), and none of its figures holds.
    pub fn failure(&self) -> Option<&Fault> {
        self.state.records.failure.as_ref()
    }

    /// Hands an observer the warnings so far, and the frames whose time fell in the last step.
    ///
    /// To record a run that you step by hand, call it before the first step and after each.
    pub fn report(&mut self, observer: &mut dyn Observer) -> Result<(), Fault> {
        for warning in self.state.warnings.drain(..) {
            observer.warning(warning);
        }
        if let Some(fault) = self.failure() {
            return Err(fault.clone());
        }
        if !observer.wants_frames() {
            return Ok(());
        }
        let detail = if observer.wants_only_positions() {
            Detail::Position
        } else if observer.wants_only_columns() {
            Detail::of_columns(&self.project().output)
        } else {
            Detail::All
        };
        let wishes = FrameWishes { in_parts: observer.takes_parts(), detail };
        let State { beliefs, records, .. } = &self.state;
        self.frames.hand_over(&self.state.world(), beliefs, records, wishes, |frame| observer.frame(frame))
    }

    /// Why [`run`](Self::run) would stop now, if it would.
    pub fn end(&self) -> Option<End> {
        let State { crowd, clock, records, .. } = &self.state;
        let is_over = |outlook: Outlook| !outlook.has_more_people && !outlook.will_act;
        let able = crowd.inside() - crowd.incapacitated.len();
        let unless_incapacitated = |end| if crowd.incapacitated.is_empty() { end } else { End::Incapacitated };
        if records.failure.is_some() {
            Some(End::Failed)
        } else if able == 0 && !self.state.outlook().has_more_people {
            Some(unless_incapacitated(if records.removed == 0 { End::Evacuated } else { End::Emptied }))
        } else if able == records.facilities.sheltered.len() && is_over(self.state.outlook()) {
            Some(unless_incapacitated(End::Sheltered))
        } else if clock.has_reached(self.project().max_sim_time.min(MAX_SIM_TIME)) {
            Some(End::TimeLimit)
        } else if self.state.is_at_a_standstill {
            Some(End::Stuck)
        } else {
            None
        }
    }

    /// Ends the run now. If it has not come to its [`end`](Self::end), it counts as interrupted.
    pub fn finish(self) -> Outcome {
        let end = self.end().unwrap_or(End::Interrupted);
        let not_entered = self.state.outlook().waiting_to_enter;
        let State { records, scene, crowd, clock, .. } = self.state;
        Outcome::new(records, &scene, &crowd, clock, end, not_entered)
    }

    /// What [`finish`](Self::finish) would give now. It copies the records of everybody.
    pub fn outcome(&self) -> Outcome {
        let State { records, scene, crowd, clock, .. } = &self.state;
        let end = self.end().unwrap_or(End::Interrupted);
        Outcome::new(records.clone(), scene, crowd, *clock, end, self.state.outlook().waiting_to_enter)
    }

    /// Carries out a command at once. One that cannot be carried out returns a fault, and changes nothing.
    pub fn apply(&mut self, command: Command) -> Result<(), Fault> {
        let state = &mut self.state;
        let changes = state.check(command, &mut self.ways_out)?;
        state.carry_out(changes);
        state.route();
        state.last_command = state.clock.step();
        state.is_at_a_standstill = false;
        if matches!(command, Command::Add(_) | Command::Relocate(..)) {
            state.scattered += 1;
            if state.scattered > SCATTERED_PER_ROOT * state.crowd.len().isqrt() {
                state.neighbours.sort_at_next_renewal();
                state.renew_neighbours();
            }
        }
        Ok(())
    }

    /// Carries out [`Command::Add`], and returns the person's id.
    pub fn add(&mut self, person: NewPerson) -> Result<u64, Fault> {
        let serial = self.state.crowd.next_serial();
        self.apply(Command::Add(person))?;
        Ok(self.state.records.id(serial))
    }

    /// Adds a stage, which journeys can then lead to.
    pub fn add_stage(&mut self, stage: Stage) -> Result<StageId, Fault> {
        self.state.add_stage(stage)
    }

    /// Adds a journey. [`Destination::Stage`](crate::Destination::Stage) puts somebody on it.
    pub fn add_journey(&mut self, journey: Journey) -> Result<JourneyId, Fault> {
        self.state.journeys.add_journey(journey)
    }

    /// The stage with this id.
    pub fn stage(&self, id: StageId) -> Option<StageStatus> {
        self.state.stage_status(id)
    }

    /// The ids of those who left in the last step, and of those who are taken out when the next begins: they are in a
    /// [`Stage::Exit`], or have been [dismissed](Command::Dismiss).
    pub fn leaving(&self) -> Vec<u64> {
        let State { just_left, dismissed, records, .. } = &self.state;
        let mut serials: Vec<_> = dismissed.iter().map(|leaver| leaver.0).chain(just_left.iter().copied()).collect();
        serials.sort_unstable();
        serials.dedup();
        serials.into_iter().map(|serial| records.id(serial)).collect()
    }

    /// Somebody's value of a [personal](ModelParameter::is_personal) parameter of the project's model.
    pub fn own_value(&self, id: u64, parameter: &ModelParameter) -> Option<f64> {
        self.state.own_value(self.state.slot_of(id).ok()?, parameter)
    }

    /// The project that is being run.
    pub fn project(&self) -> &Project {
        &self.state.scene.project
    }

    /// The simulated time in seconds.
    pub fn time(&self) -> f64 {
        self.state.clock.now()
    }

    /// The time, and how many people are inside and have arrived.
    pub fn progress(&self) -> Progress {
        let State { crowd, records, .. } = &self.state;
        Progress {
            time: self.time(),
            inside: crowd.inside(),
            arrived: records.created() - records.removed - crowd.inside(),
        }
    }

    /// Everybody in the building, in the order in which they entered.
    pub fn people(&self) -> impl Iterator<Item = PersonState> {
        self.state.everybody()
    }

    /// The person with this id, if they are in the building.
    pub fn person(&self, id: u64) -> Option<PersonState> {
        self.state.anybody(self.state.records.serial(id)?)
    }

    /// Those on the floor within `radius` of a position in the plan, whatever walls lie between. Unless the position has a height,
    /// that is on any storey.
    pub fn people_near(&self, position: Position, radius: f64) -> impl Iterator<Item = PersonState> {
        self.state.person_states(self.state.slots_near(position, radius))
    }

    /// Those in a polygon: within 1 m of a `height`, or without one on any storey.
    pub fn people_in(&self, polygon: &Polygon, height: Option<f64>) -> impl Iterator<Item = PersonState> + use<'_> {
        self.state.person_states(self.state.slots_in(polygon, height))
    }

    /// Notes where everybody is now. Those in a lift count as before its doors, at the stop that is nearest to the car.
    /// For a map of the whole run, call it after each step.
    ///
    /// The map must be on [tiles](crate::FireScenario::tiles) of the project's building.
    pub fn visit_tiles(&self, rset: &mut RsetMap) {
        /// In metres. The doors themselves are in a wall.
        const BEFORE_DOORS: f64 = 0.1;
        let (State { scene, crowd, .. }, time) = (&self.state, self.time());
        let riders = crowd.riders.values().filter_map(|rider| {
            if !rider.place.is_in_lift {
                return Some(rider.place.location);
            }
            let stop = scene.lobby_near(rider.place)?;
            Some(Location { subroom: stop.subroom, point: stop.door + stop.inward * BEFORE_DOORS })
        });
        for at in crowd.slots().map(|slot| crowd.location(slot)).chain(riders) {
            rset.visit(at.subroom, at.point, time);
        }
    }

    /// A warning for each door and room that is too narrow for some group, and for people who have no way that is wide
    /// enough. Before the first step, it also names those who have neither a way out nor a place in a refuge.
    pub fn narrow_places(&self) -> Vec<Fault> {
        [population::narrow_places(&self.state.scene, &self.state.crowd), self.state.warnings.clone()].concat()
    }

    /// How many blocks of people must build their neighbour lists in the next step.
    #[doc(hidden)]
    pub fn invalid_lists(&self) -> usize {
        self.state.neighbours.invalid_lists()
    }

    /// Every transition.
    pub fn doors(&self) -> impl Iterator<Item = DoorStatus> {
        let building = self.project().building();
        let transitions = building.door_indices().filter(|&door| building[door].kind == DoorKind::Transition);
        transitions.map(|door| self.state.door_status(door))
    }

    /// The transition with this id.
    pub fn door(&self, id: DoorId) -> Option<DoorStatus> {
        Some(self.state.door_status(self.project().building().transition(id)?))
    }
}
