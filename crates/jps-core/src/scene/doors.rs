//! The state of each door now, and what is known of it.

use jps_geometry::{DoorIndex, WIDTH_TOLERANCE};

use super::passage::Passage;
use crate::clock::Clock;
use crate::project::{DoorRule, DoorState, Project, SQUEEZE_GAP};

/// Whether a door was closed for routing, after so many changes. The newer news is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DoorNews {
    pub version: u32,
    pub is_closed: bool,
}

#[derive(Clone, Debug)]
struct Door {
    state: DoorState,
    /// Whether it is so narrow that it acts as a wall.
    is_slit: bool,
    truth: DoorNews,
    /// What everybody knows.
    announced: DoorNews,
    /// Whether a cap on its flow holds people back, and when the latest such pause ends.
    is_paused: bool,
    paused_until: f64,
    /// When it was last passed outwards, and inwards.
    last_passed: [f64; 2],
    /// The time of its last event in the project.
    last_event: Option<f64>,
}

/// A door has opened or closed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DoorChange {
    pub door: DoorIndex,
    /// Whether everybody now knows something new about where they can go.
    pub is_announced: bool,
    /// Whether it is more than a pause.
    pub is_lasting: bool,
}

#[derive(Debug)]
pub(crate) struct Doors {
    doors: Vec<Door>,
    is_open: Vec<bool>,
    paused: usize,
    /// The time of the project's last event.
    last_event: Option<f64>,
}

impl Door {
    fn new(rule: &DoorRule, width: f64) -> Self {
        let state = if rule.max_people == Some(0) { DoorState::Closed } else { rule.state };
        let truth = DoorNews { version: 0, is_closed: state == DoorState::Closed };
        Self {
            state,
            is_slit: width + WIDTH_TOLERANCE < SQUEEZE_GAP,
            truth,
            announced: truth,
            is_paused: false,
            paused_until: f64::NEG_INFINITY,
            last_passed: [f64::NEG_INFINITY; 2],
            last_event: None,
        }
    }

    fn is_open(&self) -> bool {
        self.state == DoorState::Open && !self.is_paused && !self.is_slit
    }
}

impl Doors {
    pub fn new(project: &Project, width: impl Fn(DoorIndex) -> f64) -> Self {
        let rules = project.building().door_indices().zip(&project.door_rules);
        let mut doors: Vec<Door> = rules.map(|(door, rule)| Door::new(rule, width(door))).collect();
        for event in &project.events {
            doors[event.door.0 as usize].last_event = Some(event.time);
        }
        Self {
            is_open: doors.iter().map(Door::is_open).collect(),
            doors,
            paused: 0,
            last_event: project.events.last().map(|event| event.time),
        }
    }

    fn door(&self, door: DoorIndex) -> &Door {
        &self.doors[door.0 as usize]
    }

    #[inline]
    pub fn is_open(&self, door: DoorIndex) -> bool {
        self.is_open[door.0 as usize]
    }

    /// The state apart from a pause.
    pub fn state(&self, door: DoorIndex) -> DoorState {
        self.door(door).state
    }

    pub fn truth(&self, door: DoorIndex) -> DoorNews {
        self.door(door).truth
    }

    pub fn announced(&self, door: DoorIndex) -> DoorNews {
        self.door(door).announced
    }

    pub fn has_events(&self, door: DoorIndex) -> bool {
        self.door(door).last_event.is_some()
    }

    pub fn has_events_left(&self, door: DoorIndex, clock: &Clock) -> bool {
        self.door(door).last_event.is_some_and(|time| !clock.has_reached(time))
    }

    /// Whether an event is yet to come, or a pause yet to end.
    pub fn is_anything_scheduled(&self, clock: &Clock) -> bool {
        self.paused > 0 || self.last_event.is_some_and(|time| !clock.has_reached(time))
    }

    pub fn was_paused_since(&self, door: DoorIndex, time: f64) -> bool {
        self.door(door).paused_until > time
    }

    pub fn was_passed_since(&self, passage: Passage, time: f64) -> bool {
        self.door(passage.door()).last_passed[passage.index() % 2] > time
    }

    pub fn note_passage(&mut self, passage: Passage, clock: &Clock) {
        self.doors[passage.door().0 as usize].last_passed[passage.index() % 2] = clock.now();
    }

    /// Sets a door's state, unless it has it already. If that is `announced`, everybody knows at once.
    pub fn set(&mut self, index: DoorIndex, state: DoorState, announced: bool) -> Option<DoorChange> {
        let door = &mut self.doors[index.0 as usize];
        if door.state == state {
            return None;
        }
        door.state = state;
        let is_closed = state == DoorState::Closed;
        if door.truth.is_closed != is_closed {
            door.truth = DoorNews { version: door.truth.version + 1, is_closed };
        }
        let is_announced = announced && door.announced != door.truth;
        if is_announced {
            door.announced = door.truth;
        }
        self.is_open[index.0 as usize] = door.is_open();
        Some(DoorChange { door: index, is_announced, is_lasting: true })
    }

    /// Begins a pause that is to last `until` some time or, with `None`, ends it.
    pub fn pause(&mut self, index: DoorIndex, until: Option<f64>) -> DoorChange {
        let door = &mut self.doors[index.0 as usize];
        self.paused -= usize::from(door.is_paused);
        door.is_paused = until.is_some();
        self.paused += usize::from(door.is_paused);
        door.paused_until = until.unwrap_or(door.paused_until);
        self.is_open[index.0 as usize] = door.is_open();
        DoorChange { door: index, is_announced: false, is_lasting: false }
    }
}
