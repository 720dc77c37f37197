//! Buildings for pedestrian dynamics: rooms, doors, storeys and walking paths.
//!
//! A [`Building`] is read from a geometry file and checked once. Its floor is cut into [`Subroom`]s, which are joined by
//! [`Door`]s and grouped into [`Storey`]s. [`Paths`] finds the shortest way inside one subroom. Lengths are in metres.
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

mod building;
mod dijkstra;
mod index;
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

pub use building::{Building, Door, DoorId, DoorIndex, DoorKind, Room, RoomId};
#[doc(hidden)]
pub use dijkstra::Dijkstra;
#[doc(hidden)]
pub use index::BoxIndex;
pub use jps_input::{Fault, Faults};
pub use paths::{Corner, Field, MIN_GAP, Paths, Way};
pub use polygon::Polygon;
pub use read::{MAX_COORDINATE, MAX_VERTICES, read_vertices};
pub use segment::{Bounds, Point, Segment, Vector};
#[doc(hidden)]
pub use sketch::Sketch;
pub use storey::Storey;
pub use subroom::{Edge, Plane, Subroom, SubroomId, SubroomIndex};
