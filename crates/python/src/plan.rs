//! Buildings.

use std::path::PathBuf;
use std::sync::Arc;

use jps_geometry::{Building, DoorBuilder, DoorId, Escalator, Point, Polygon, RoomBuilder, Storey, SubroomBuilder};
use pyo3::prelude::*;

use crate::fault::Result;
use crate::threads::interruptible;

/// An outline, and then its holes.
pub type Rings = Vec<Vec<[f64; 2]>>;

pub fn polygon(rings: Rings) -> Polygon {
    let mut rings = rings.into_iter().map(|ring| ring.into_iter().map(Point::from).collect());
    let mut polygon = Polygon::new(rings.next().unwrap_or_default());
    polygon.holes = rings.collect();
    polygon
}

/// The fields of `jps.building.Room`.
#[derive(FromPyObject)]
pub struct Room {
    rings: Rings,
    name: String,
    kind: String,
    foot: [f64; 3],
    head: [f64; 3],
    belt_speed: f64,
}

/// The fields of `jps.building.Door`.
#[derive(FromPyObject)]
pub struct Door {
    start: [f64; 2],
    end: [f64; 2],
    name: String,
    height: Option<f64>,
    is_exit: bool,
}

impl Room {
    fn builder(self) -> RoomBuilder {
        let Self { foot, head, belt_speed, .. } = self;
        let floor = SubroomBuilder::from(polygon(self.rings));
        let floor = match self.kind.as_str() {
            "stair" => floor.stair(foot, head),
            "ramp" => floor.ramp(foot, head),
            "up" => floor.escalator(foot, head, Escalator::Up(belt_speed)),
            "down" => floor.escalator(foot, head, Escalator::Down(belt_speed)),
            _ => floor.at_height(foot[2]),
        };
        RoomBuilder::from(floor).caption(self.name)
    }
}

#[pyclass(frozen)]
pub struct Plan(pub Arc<Building>);

#[pymethods]
impl Plan {
    #[new]
    fn new(py: Python<'_>, rooms: Vec<Room>, doors: Vec<Door>) -> Result<Self> {
        let mut builder = rooms.into_iter().fold(Building::builder(), |builder, room| builder.room(room.builder()));
        for (id, door) in (0..).zip(doors) {
            let mut line = DoorBuilder::new(door.start, door.end).id(DoorId(id)).caption(door.name);
            if let Some(height) = door.height {
                line = line.at_height(height);
            }
            builder = if door.is_exit { builder.exit(line) } else { builder.door(line) };
        }
        interruptible(py, || Ok(Self(Arc::new(builder.build()?))))
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> Result<Self> {
        interruptible(py, || Ok(Self(Arc::new(Building::load(path)?))))
    }

    /// The height of each storey, and its floor as WKT.
    fn storeys(&self) -> Vec<(f64, String)> {
        let floor = |storey: &Storey| Polygon::to_wkt(&self.0.walkable_area(storey));
        self.0.storeys().iter().map(|storey| (storey.height, floor(storey))).collect()
    }

    fn has_exits(&self) -> bool {
        self.0.doors().iter().any(|door| door.is_exit()) || self.0.rooms().iter().any(|room| room.is_outside())
    }

    fn to_xml(&self) -> String {
        self.0.to_xml()
    }
}
