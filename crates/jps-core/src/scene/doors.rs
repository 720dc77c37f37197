//! The state of each door, as events and door rules change it.

use jps_geometry::DoorIndex;

use crate::clock::Clock;
use crate::project::{DoorRule, DoorState, Event, Project};
use crate::routing::Passage;

/// Whether a door was closed for routing, after so many changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Report {
    pub version: u32,
    pub is_closed: bool,
}

#[derive(Clone, Debug)]
struct Door {
    rule: DoorRule,
    state: DoorState,
    truth: Report,
    /// What everybody knows.
    announced: Report,
    /// Passages that count towards `max_agents`, and those since the door was last released.
    passed: usize,
    batch: usize,
    released: f64,
    /// Until when `outflow` holds people back.
    held_until: f64,
    /// When it was last passed outwards, and inwards.
    last_passed: [f64; 2],
    events_left: usize,
    has_events: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DoorChange {
    pub door: DoorIndex,
    /// Whether everybody now knows something new about where they can go.
    pub is_announced: bool,
    /// Whether it is more than the `outflow` rule at work.
    pub is_lasting: bool,
}

#[derive(Debug)]
pub(crate) struct Doors {
    doors: Vec<Door>,
    is_open: Vec<bool>,
    /// The latest first.
    events: Vec<Event>,
    held: Vec<DoorIndex>,
    changes: Vec<DoorChange>,
    announces_events: bool,
}

impl Doors {
    pub fn new(project: &Project) -> Self {
        let door = |&rule: &DoorRule| {
            let state = if rule.max_people == Some(0) { DoorState::Closed } else { rule.state };
            let truth = Report { version: 0, is_closed: state == DoorState::Closed };
            let held_until = f64::NEG_INFINITY;
            Door {
                rule,
                last_passed: [f64::NEG_INFINITY; 2],
                state,
                truth,
                announced: truth,
                passed: 0,
                batch: 0,
                released: 0.0,
                held_until,
                events_left: 0,
                has_events: false,
            }
        };
        let mut doors: Vec<Door> = project.door_rules.iter().map(door).collect();
        for event in &project.events {
            let door = &mut doors[event.door.0 as usize];
            (door.events_left, door.has_events) = (door.events_left + 1, true);
        }
        Self {
            is_open: doors.iter().map(|door| door.state == DoorState::Open).collect(),
            doors,
            events: project.events.iter().rev().copied().collect(),
            held: Vec::new(),
            changes: Vec::new(),
            announces_events: project.word_of_mouth.is_none(),
        }
    }

    fn door(&self, door: DoorIndex) -> &Door {
        &self.doors[door.0 as usize]
    }

    #[inline]
    pub fn is_open(&self, door: DoorIndex) -> bool {
        self.is_open[door.0 as usize]
    }

    /// The state apart from the `outflow` rule.
    pub fn state(&self, door: DoorIndex) -> DoorState {
        self.door(door).state
    }

    pub fn truth(&self, door: DoorIndex) -> Report {
        self.door(door).truth
    }

    pub fn announced(&self, door: DoorIndex) -> Report {
        self.door(door).announced
    }

    pub fn has_events(&self, door: DoorIndex) -> bool {
        self.door(door).has_events
    }

    pub fn has_events_left(&self, door: DoorIndex) -> bool {
        self.door(door).events_left > 0
    }

    /// Whether `outflow` has held people back at this door since `time`.
    pub fn was_held_since(&self, door: DoorIndex, time: f64) -> bool {
        self.door(door).held_until > time
    }

    pub fn is_anything_scheduled(&self) -> bool {
        !self.events.is_empty() || !self.held.is_empty()
    }

    /// Fires the events that are due, and releases the doors whose pause is over.
    pub fn apply(&mut self, clock: &Clock) {
        while let Some(event) = self.events.pop_if(|event| clock.has_reached(event.time)) {
            let door = &mut self.doors[event.door.0 as usize];
            door.events_left -= 1;
            if event.resets {
                door.passed = 0;
            }
            let is_spent = door.rule.max_people.is_some_and(|most| door.passed >= most);
            self.set(event.door, if is_spent { DoorState::Closed } else { event.state }, self.announces_events, clock);
        }
        for index in std::mem::take(&mut self.held) {
            if clock.has_reached(self.door(index).held_until) {
                self.is_open[index.0 as usize] = self.state(index) == DoorState::Open;
                self.changes.push(DoorChange { door: index, is_announced: false, is_lasting: false });
            } else {
                self.held.push(index);
            }
        }
    }

    fn set(&mut self, index: DoorIndex, state: DoorState, announces: bool, clock: &Clock) {
        let door = &mut self.doors[index.0 as usize];
        if door.state == state {
            return;
        }
        if state == DoorState::Open {
            (door.batch, door.released) = (0, door.released.max(clock.now()));
        }
        door.state = state;
        if door.truth.is_closed != (state == DoorState::Closed) {
            door.truth = Report { version: door.truth.version + 1, is_closed: state == DoorState::Closed };
        }
        let is_announced = announces && door.announced != door.truth;
        if is_announced {
            door.announced = door.truth;
        }
        self.is_open[index.0 as usize] = state == DoorState::Open && !self.held.contains(&index);
        self.changes.push(DoorChange { door: index, is_announced, is_lasting: true });
    }

    /// Applies the door's rules to a passage.
    pub fn count(&mut self, passage: Passage, clock: &Clock) {
        let index = passage.door();
        let door = &mut self.doors[index.0 as usize];
        (door.passed, door.batch, door.last_passed[passage.index() % 2]) =
            (door.passed + 1, door.batch + 1, clock.now());
        if let Some((outflow, batch)) = door.rule.outflow.filter(|rule| door.batch >= rule.1) {
            let due = door.released + batch as f64 / outflow;
            (door.batch, door.released) = (0, due.max(clock.now()));
            if !clock.has_reached(due) {
                (door.held_until, self.is_open[index.0 as usize]) = (due, false);
                self.held.push(index);
                self.changes.push(DoorChange { door: index, is_announced: false, is_lasting: false });
            }
        }
        if door.rule.max_people.is_some_and(|most| door.passed >= most) {
            self.set(index, DoorState::Closed, true, clock);
        }
    }

    pub fn was_passed_since(&self, passage: Passage, time: f64) -> bool {
        self.doors[passage.door().0 as usize].last_passed[passage.index() % 2] > time
    }

    /// Somebody was pushed back.
    pub fn take_back(&mut self, index: DoorIndex) {
        let door = &mut self.doors[index.0 as usize];
        (door.passed, door.batch) = (door.passed.saturating_sub(1), door.batch.saturating_sub(1));
    }

    /// The changes since this was last asked.
    pub fn take_changes(&mut self) -> Vec<DoorChange> {
        std::mem::take(&mut self.changes)
    }
}
