//! Buildings for pedestrian dynamics: rooms, doors, storeys and walking paths.
//!
//! A [`Building`] is made in code or read from a geometry file, and checked once. Its floor is cut into [`Subroom`]s,
//! which are joined by [`Door`]s and grouped into [`Storey`]s. [`Paths`] finds the shortest way inside one subroom.
//! Lengths are in metres.
//!
//! A [`BuildingBuilder`] takes the floors as polygons and the doors as lines, and finds what each door joins. Here a
//! stair leads from an office down to a hall with a pillar:
//!
//! ```
//! use jps_geometry::{Building, DoorBuilder, DoorId, SubroomBuilder};
//!
//! let hall = SubroomBuilder::rectangle([0.0, 0.0], [10.0, 6.0]).obstacle([[4.0, 2.0], [5.0, 2.0], [5.0, 4.0]]);
//! let stair = SubroomBuilder::rectangle([10.0, 2.0], [15.0, 4.0]).stair([10.0, 3.0, 0.0], [15.0, 3.0, 3.0]);
//! let office = SubroomBuilder::rectangle([15.0, 0.0], [20.0, 6.0]).at_height(3.0);
//! let building = Building::builder()
//!     .room(hall)
//!     .room(stair)
//!     .room(office)
//!     .door([[10.0, 2.0], [10.0, 4.0]])
//!     .door([[15.0, 2.0], [15.0, 4.0]])
//!     .exit(DoorBuilder::new([0.0, 2.0], [0.0, 4.0]).id(DoorId(7)).caption("main exit"))
//!     .build()?;
//! assert_eq!(building.storeys().len(), 2);
//! assert_eq!(building.subrooms()[0].area(), 59.0);
//! assert!(building.dead_ends().is_empty());
//! # Ok::<(), jps_geometry::Faults>(())
//! ```
//!
//! [`Building::load`] and [`Building::parse`] read a geometry file, and [`Building::to_xml`] writes one:
//!
//! ```
//! use jps_geometry::{Building, Point};
//!
//! let xml = r#"<geometry><rooms><room id="0"><subroom id="0"><polygon>
//!     <vertex px="0" py="0"/><vertex px="4" py="0"/><vertex px="4" py="3"/><vertex px="0" py="3"/><vertex px="0" py="0"/>
//! </polygon></subroom></room></rooms></geometry>"#;
//! let building = Building::parse(xml, "room.xml")?;
//! assert_eq!(building.subrooms()[0].area(), 12.0);
//! assert!(building.subrooms()[0].contains(Point::new(1.0, 1.0)));
//! # Ok::<(), jps_geometry::Faults>(())
//! ```

mod builder;
mod building;
mod chains;
mod dijkstra;
mod graph;
mod index;
mod limits;
mod paths;
mod polygon;
mod read;
mod segment;
mod sight;
mod sketch;
mod storey;
mod subroom;
mod wkt;
mod write;

pub use builder::{BuildingBuilder, DoorBuilder, Escalator, RoomBuilder, SubroomBuilder};
pub use building::{Building, Door, DoorId, DoorIndex, DoorKind, Room, RoomId};
#[doc(hidden)]
pub use chains::{Chain, Joint};
#[doc(hidden)]
pub use dijkstra::Dijkstra;
#[doc(hidden)]
pub use graph::{GraphEdge, Link, PlaneGraph, Repairs};
#[doc(hidden)]
pub use index::BoxIndex;
pub use jps_input::{Fault, Faults};
pub use limits::{MAX_COORDINATE, MAX_VERTICES};
#[doc(hidden)]
pub use paths::{Bend, Funnel};
pub use paths::{Corner, Field, MIN_GAP, Paths, WIDTH_TOLERANCE, Way};
pub use polygon::Polygon;
pub use read::read_vertices;
pub use segment::{Bounds, Point, Segment, Vector};
#[doc(hidden)]
pub use sketch::Sketch;
pub use storey::Storey;
pub use subroom::{Edge, Plane, Subroom, SubroomId, SubroomIndex};
