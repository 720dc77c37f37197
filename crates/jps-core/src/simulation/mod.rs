//! The pipeline that owns the step and calls its stages.

mod arrivals;
mod observer;
mod passages;

use std::ops::ControlFlow;

use jps_input::{Fault, Faults};

pub use observer::{Observer, Progress};

use crate::clock::Clock;
use crate::crowd::Crowd;
use crate::movement::{Kernel, Movement, Wake};
use crate::neighbours::Neighbours;
use crate::progress::{self, Deadlocks};
use crate::project::{MAX_FPS, Project};
use crate::record::{End, Frames, Outcome, Records};
use crate::routing::{Cause, Routing};
use crate::scenario::{Knowledge, Sources, WaitingAreas};
use crate::scene::Scene;

/// The observer hears of the progress after about so many agent-steps.
const WORK_PER_REPORT: u64 = 200_000;

/// One run of a [`Project`].
///
/// It works on the rayon pool that it is called in, and gives the same bytes on any number of threads.
#[derive(Debug)]
pub struct Simulation {
    scene: Scene,
    clock: Clock,
    crowd: Crowd,
    neighbours: Neighbours,
    movement: Movement,
    wake: Wake,
    routing: Routing,
    knowledge: Knowledge,
    sources: Sources,
    waiting_areas: WaitingAreas,
    deadlocks: Deadlocks,
    records: Records,
    warnings: Vec<Fault>,
    agent_steps: u64,
    is_at_a_standstill: bool,
}

impl Simulation {
    /// Places the people. It fails if they do not fit, or if somebody has no way out even with every door open.
    pub fn new(project: &Project) -> Result<Self, Faults> {
        // A program can set these after the file has been checked.
        if !(project.output.fps > 0.0 && project.output.fps <= MAX_FPS) || project.max_sim_time.is_nan() {
            let message =
                format!("the frame rate is {}, and the time limit {}", project.output.fps, project.max_sim_time);
            return Err(Fault::error(message)
                .help(format!("give a rate above 0 and up to {MAX_FPS}, and a time"))
                .into());
        }
        let scene = Scene::new(project);
        let people = project.groups.iter().map(|group| group.number).sum();
        let mut simulation = Self {
            clock: Clock::new(project.walking.step),
            crowd: Crowd::default(),
            neighbours: Neighbours::new(project.walking.periodic),
            movement: Movement::default(),
            wake: Wake::default(),
            routing: Routing::new(&scene),
            knowledge: Knowledge::new(),
            sources: Sources::new(&scene),
            waiting_areas: WaitingAreas::new(&scene),
            deadlocks: Deadlocks::default(),
            records: Records::new(&scene, 0),
            warnings: Vec::new(),
            agent_steps: 0,
            is_at_a_standstill: false,
            scene,
        };
        simulation.populate(people)?;
        Ok(simulation)
    }

    /// Chooses the code that computes the model.
    #[must_use]
    pub fn with_kernel(mut self, kernel: Kernel) -> Self {
        self.movement.kernel = kernel;
        self
    }

    /// Runs to the end. It fails only if the observer does.
    pub fn run(mut self, observer: &mut dyn Observer) -> Result<Outcome, Fault> {
        let (mut frames, mut reported) = (observer.wants_frames().then(|| Frames::new(observer.takes_parts())), None);
        let end = loop {
            self.apply_scenario();
            self.choose_targets();
            self.watch_progress();
            self.warnings.drain(..).for_each(|warning| observer.warning(warning));
            while let Some(frame) = frames
                .as_mut()
                .and_then(|frames| frames.due(&self.scene, &self.crowd, &self.knowledge, &self.records, &self.clock))
            {
                observer.frame(frame)?;
            }
            if let Some(end) = self.end() {
                break end;
            }
            let work = self.agent_steps + 20 * self.clock.step() as u64;
            if reported.is_none_or(|reported| work - reported >= WORK_PER_REPORT) {
                reported = Some(work);
                if observer.progress(&self.progress()) == ControlFlow::Break(()) {
                    break End::Interrupted;
                }
            }
            self.step();
        };
        Ok(self.records.finish(self.scene, &self.crowd, self.clock, end, self.sources.waiting(), self.agent_steps))
    }

    /// Events, door rules, sources, news of doors and waiting areas.
    fn apply_scenario(&mut self) {
        self.scene.doors.apply(&self.clock);
        self.follow_door_changes();
        self.admit_from_sources();
        for serial in self.knowledge.spread(&self.scene, &mut self.crowd, &self.neighbours.grid, &self.clock) {
            self.routing.ask(serial, Cause::News);
        }
        for serial in self.waiting_areas.release(&self.scene, &mut self.crowd, &self.clock) {
            self.routing.ask(serial, Cause::NewPlace);
        }
    }

    fn choose_targets(&mut self) {
        let notices = self.routing.choose_targets(
            &self.scene,
            &mut self.crowd,
            &self.neighbours.grid,
            &self.knowledge,
            &self.clock,
        );
        self.record(notices);
    }

    fn watch_progress(&mut self) {
        let (scene, grid, clock) = (&self.scene, &self.neighbours.grid, &self.clock);
        if clock.strikes(progress::CENSUS) && clock.step() > 0 {
            let blocked = progress::census(scene, &mut self.crowd, grid, clock);
            self.deadlocks.free(scene, &mut self.crowd, &blocked, clock, &mut self.records.corrections);
            self.routing.review(scene, &self.crowd, clock);
            let has_halted = |slot| progress::is_long_halted(&self.crowd.walker(slot), self.crowd.person(slot), clock);
            self.is_at_a_standstill = self.crowd.slots().all(has_halted)
                && clock.since(self.records.last_arrival) >= progress::STUCK
                && scene.walking().periodic.is_none()
                && !scene.doors.is_anything_scheduled()
                && !self.sources.can_go_on(scene, clock)
                && !self.waiting_areas.is_anything_scheduled(scene, clock);
        }
        self.deadlocks.guide(scene, &mut self.crowd, grid, clock);
    }

    /// Steers, moves and guards everybody, and records what came of it.
    fn step(&mut self) {
        self.wake.hold(&self.scene, &mut self.crowd, &self.neighbours.grid);
        let report = self.movement.advance(&self.scene, &mut self.crowd, &mut self.neighbours, self.clock.step());
        self.wake.release(&mut self.crowd);
        self.clock.tick();
        self.agent_steps += self.crowd.len() as u64;
        self.records.corrections.wall += report.wall_corrections;
        self.records.corrections.speed += report.speed_corrections;
        self.record(report.notices);
        if report.has_strayed {
            self.renew_neighbours();
        }
    }

    fn renew_neighbours(&mut self) {
        if self.neighbours.renew(&mut self.crowd) {
            self.movement.publish(&self.scene, &self.crowd, 0..self.crowd.blocks.len());
        }
    }

    fn end(&self) -> Option<End> {
        if self.crowd.len() == 0 && !self.sources.have_more(&self.scene) {
            Some(End::Evacuated)
        } else if self.clock.has_reached(self.scene.project.max_sim_time.min(crate::MAX_SIM_TIME)) {
            Some(End::TimeLimit)
        } else {
            self.is_at_a_standstill.then_some(End::Stuck)
        }
    }

    fn progress(&self) -> Progress {
        Progress {
            time: self.clock.now(),
            inside: self.crowd.len(),
            arrived: self.records.created() - self.crowd.len(),
        }
    }
}
