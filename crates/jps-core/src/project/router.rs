//! A router as data: which one it is, and its settings.

use crate::setters::setters;

/// What the rest of a project needs to know of a router.
#[derive(Debug, PartialEq)]
pub(crate) struct RouterKind {
    /// Its name in project files.
    pub name: &'static str,
    /// In the classic program it follows a floor field, which leads to the nearest point of a door.
    pub uses_floor_field: bool,
    pub knows_hlines: bool,
    /// Whether its people take any exit, whatever their goal.
    pub ignores_goals: bool,
    /// Whether its people change to an opening in sight that has a shorter queue.
    pub minds_queues_in_sight: bool,
}

impl RouterKind {
    pub const fn new(name: &'static str) -> Self {
        Self { name, uses_floor_field: false, knows_hlines: false, ignores_goals: false, minds_queues_in_sight: false }
    }
}

/// How a group chooses its doors. Make one with [`Router::named`]. A setting that a router does not have is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Router {
    pub(crate) kind: &'static RouterKind,
    pub(crate) follows_hlines: bool,
    pub(crate) queue_interval: f64,
    pub(crate) sensors: Sensors,
}

/// What people with a cognitive map know and notice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sensors {
    pub knows_building: bool,
    pub prefers_corridors: bool,
    pub avoids_jams: bool,
}

impl Router {
    pub(crate) const fn new(kind: &'static RouterKind) -> Self {
        let sensors = Sensors { knows_building: true, prefers_corridors: false, avoids_jams: false };
        Self { kind, follows_hlines: true, queue_interval: 3.0, sensors }
    }

    /// Its name in project files.
    pub fn name(&self) -> &'static str {
        self.kind.name
    }

    setters! {
        /// For the routers that know navigation lines: whether people walk along them. They do by default.
        follows_hlines: bool;
        /// For `ff_quickest`: the seconds between two counts of all queues. The default is 3.
        queue_interval: f64;
    }

    /// For `cognitive_map`: whether the map is complete from the start, as by default, or empty.
    #[must_use]
    pub fn knows_building(mut self, knows: bool) -> Self {
        self.sensors.knows_building = knows;
        self
    }

    /// For `cognitive_map`: whether people prefer doors that lead into a corridor.
    #[must_use]
    pub fn prefers_corridors(mut self, prefers: bool) -> Self {
        self.sensors.prefers_corridors = prefers;
        self
    }

    /// For `cognitive_map`: whether people avoid doors with a jam.
    #[must_use]
    pub fn avoids_jams(mut self, avoids: bool) -> Self {
        self.sensors.avoids_jams = avoids;
        self
    }
}
