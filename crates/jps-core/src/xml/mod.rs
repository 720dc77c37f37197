//! From a project file to a [`Project`]. The file's dialect is decided here, and the simulator sees only settings.

mod doors;
mod goals;
mod groups;
mod header;
mod routers;
mod sources;
mod walking;

use std::path::PathBuf;
use std::sync::Arc;

use jps_geometry::{Bounds, Building, DoorId, DoorIndex, DoorKind, Point, RoomId, SubroomId, SubroomIndex};
use jps_input::{Document, Fault, Faults, Files, Reader, Tag, list, resolve};

use super::Project;

/// The most people that a project may start with.
pub const MAX_PEOPLE: usize = 10_000_000;
/// The longest run, in simulated seconds.
pub const MAX_SIM_TIME: f64 = 1e6;
/// The most frames per simulated second.
pub(crate) const MAX_FPS: f64 = 1000.0;
/// The kernel's coordinates repeat every 4,096 m.
const MAX_SUBROOM: f64 = 4000.0;

/// The version of the classic program that a file was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Dialect {
    V07,
    V08,
    V09,
}

/// What every section needs while it is read.
struct Context<'a> {
    document: &'a Document,
    files: &'a Files,
    dialect: Dialect,
    building: &'a Building,
}

pub(super) fn project(document: &Document, files: &Files) -> Result<Project, Faults> {
    let reader = Reader::new();
    let project = sections(&reader.root(document), document, files);
    let warnings = reader.into_faults();
    match project {
        Some(project) if !warnings.has_errors() => Ok(Project { warnings, ..project }),
        _ => Err(warnings),
    }
}

fn sections(root: &Tag<'_>, document: &Document, files: &Files) -> Option<Project> {
    if root.name() != "JuPedSim" {
        let message = format!("the file starts with <{}>, so it is no project file", root.name());
        root.error("", message, "name the ini file, which starts with <JuPedSim>");
        return None;
    }
    root.ignore(&["project"]);
    let header = header::Header::new(root);
    let dialect = match root.raw("version").and_then(jps_input::parse_number) {
        _ if header.is_wrapped() => Dialect::V09,
        Some(..=0.6) => Dialect::V07,
        _ => Dialect::V08,
    };
    if let Some(trains) = root.child("train_constraints") {
        trains.error("", "trains are not supported", "remove <train_constraints>; doors with a schedule can stand in");
    }
    let Some((geometry_file, building)) = geometry(&header, document, files) else {
        header.skip();
        return None;
    };
    let context = Context { document, files, dialect, building: &building };
    let (door_rules, events, word_of_mouth) = doors::read(&context, root, &header);
    let goals = goals::read(&context, root);
    let routers = routers::Routers::read(&context, root);
    let (seed, max_sim_time, threads, output) =
        (header.seed(), header.max_sim_time(dialect), header.threads(), header.output(&context));
    root.ignore(&["operational_models"]);
    let agents = root.need_child("agents")?;
    agents.ignore(&["agents_distribution", "agents_sources"]);
    let (mut walking, parameters) = walking::read(&context, root, &agents)?;
    let errors_before = root.reader().error_count();
    let groups = groups::read(&context, &agents, &parameters, &routers, &goals);
    // A group with a fault would also be missed by its source.
    let sources = (root.reader().error_count() == errors_before).then(|| sources::read(&context, &agents, &groups))?;
    if groups.iter().any(|group| group.routing.router.uses_floor_field()) {
        walking.strategy = super::ExitStrategy::Nearest;
    }
    let mut inputs = files.paths_read();
    inputs.extend((!inputs.iter().any(|path| path == document.path())).then(|| document.path().to_owned()));
    Some(Project {
        seed,
        max_sim_time,
        threads,
        output,
        geometry_file,
        inputs,
        walking,
        groups,
        sources,
        goals,
        hlines: routers.hlines.clone(),
        door_rules,
        events,
        word_of_mouth,
        building: Arc::new(building),
        warnings: Faults::new(),
    })
}

fn geometry(header: &header::Header<'_, '_>, document: &Document, files: &Files) -> Option<(PathBuf, Building)> {
    let tag = header.need("geometry")?;
    let Some(name) = tag.value::<String>() else {
        tag.error("", "<geometry> names no file", "write the geometry file's name between <geometry> and </geometry>");
        return None;
    };
    let path = resolve(document.path(), &name);
    let report = |fault: Fault| tag.reader().report(placed(fault, &tag));
    let geometry = files.document(&path).map_err(report).ok()?;
    let building =
        Building::from_document(&geometry, files).map_err(|faults| faults.into_iter().for_each(report)).ok()?;
    building.warnings().iter().cloned().for_each(report);
    if let Some(long) = building.subrooms().iter().find(|subroom| subroom.bounds().size().amax() > MAX_SUBROOM) {
        let message = format!("subroom {} of room {} is more than {MAX_SUBROOM} m long", long.id, long.room);
        tag.error("", message, "check that the geometry is in metres, or split the subroom with a crossing");
    }
    Some((path, building))
}

/// A fault without a place, such as a missing file, is blamed on the tag that led to it.
fn placed(fault: Fault, tag: &Tag<'_>) -> Fault {
    if fault.place().is_some() { fault } else { fault.at(tag.place()) }
}

impl Context<'_> {
    fn path(&self, name: &str) -> PathBuf {
        resolve(self.document.path(), name)
    }

    /// Reads the file that is the text of `tag`, and hands its root to `read`.
    fn with_file(&self, tag: &Tag<'_>, read: impl FnOnce(&Tag<'_>)) {
        let Some(name) = tag.value::<String>() else { return };
        match self.files.document(&self.path(&name)) {
            Ok(document) => {
                let root = tag.reader().root(&document);
                root.ignore(&["project", "version"]);
                read(&root);
            }
            Err(fault) => tag.reader().report(placed(fault, tag)),
        }
    }

    /// Hands `container` to `read`, and then its namesake in the file that its `<file>` names.
    fn with_external(&self, container: &Tag<'_>, name: &'static str, mut read: impl FnMut(&Tag<'_>)) {
        read(container);
        for file in container.children("file") {
            self.with_file(&file, |root| root.need_child(name).iter().for_each(&mut read));
        }
    }

    fn transition(&self, tag: &Tag<'_>, attribute: &'static str) -> Option<DoorIndex> {
        let id = DoorId(tag.need(attribute)?);
        let door = self.building.transition(id);
        if door.is_none() {
            let ids = self.building.doors().iter().filter(|door| door.kind == DoorKind::Transition).map(|door| door.id);
            let message = format!("<{}> names transition {id}, but the transitions are {}", tag.name(), list(ids));
            tag.error(attribute, message, format!("correct {attribute}; crossings cannot be closed"));
        }
        door
    }

    /// The subroom that `room_id` and `subroom_id` name, or all of the room's if the second is left out.
    fn subrooms(&self, tag: &Tag<'_>, who: &str) -> Option<Vec<SubroomIndex>> {
        let (room_id, subroom_id) =
            (RoomId(tag.get("room_id").unwrap_or(0)), tag.get("subroom_id").filter(|&id| id != -1));
        let Some(room) = self.building.room(room_id).filter(|room| !room.subrooms.is_empty()) else {
            let rooms = self.building.rooms().iter().filter(|room| !room.subrooms.is_empty()).map(|room| room.id);
            tag.error(
                "room_id",
                format!("{who} is in room {room_id}, but the rooms are {}", list(rooms)),
                "correct room_id",
            );
            return None;
        };
        let Some(id) = subroom_id.map(SubroomId) else { return Some(room.subrooms.clone()) };
        let subroom = self.building.subroom(room_id, id);
        if subroom.is_none() {
            let ids = list(room.subrooms.iter().map(|&subroom| self.building[subroom].id));
            let message =
                format!("{who} is in subroom {id}, but room {room_id} (\"{}\") has subrooms {ids}", room.caption);
            tag.error("subroom_id", message, "correct subroom_id, or leave it out to mean the whole room");
        }
        Some(vec![subroom?])
    }
}

fn positive(tag: &Tag<'_>, attribute: &'static str, max: f64) -> Option<f64> {
    tag.number(attribute, &format!("above 0 and at most {max}"), |value| value > 0.0 && value <= max)
}

fn not_negative(tag: &Tag<'_>, attribute: &'static str, max: f64) -> Option<f64> {
    tag.number(attribute, &format!("from 0 to {max}"), |value| (0.0..=max).contains(&value))
}

/// The box from `x_min` to `y_max`, which is unbounded where they are left out.
fn bounds(tag: &Tag<'_>) -> Bounds {
    let [(x_min, x_max), (y_min, y_max)] = [("x_min", "x_max"), ("y_min", "y_max")].map(|(low, high)| {
        let (min, max) = (tag.get(low).unwrap_or(f64::NEG_INFINITY), tag.get(high).unwrap_or(f64::INFINITY));
        if min > max {
            tag.error(low, format!("{low} is {min}, which is above {high}, {max}"), "swap them");
        }
        (min, max)
    });
    Bounds { min: Point::new(x_min, y_min), max: Point::new(x_max, y_max) }
}

/// A fixed start, in either spelling.
fn start(tag: &Tag<'_>) -> Option<Point> {
    match [("start_x", "startX"), ("start_y", "startY")].map(|(old, new)| tag.get::<f64>(old).or(tag.get(new))) {
        [Some(x), Some(y)] => return Some(Point::new(x, y)),
        [None, None] => {}
        _ => tag.warn("", "a start position with one coordinate is ignored", "give both startX and startY"),
    }
    None
}
