//! A stair core through several storeys, and an escalator.

use jps_input::Fault;

use super::doors::Walls;
use super::{Frame, Made};
use crate::drawing::{Drawing, Item, Kind};

/// Where the drawing has no storey yet, they are taken to be this high, in metres.
const STOREY_HEIGHT: f64 = 3.0;
/// A level that is less far above the last storey, in metres, is a landing or a stage.
const LOWEST_STOREY: f64 = 2.0;
const MAX_STOREYS: u32 = 200;
/// The least depth of a landing with a door, in metres.
const DOOR_LANDING: f64 = 1.5;

/// Marks the doors of a core that are meant to have a room before them.
pub(crate) const LEADS_IN: &str = "leads_in";

/// The heights of the floors from `z` up: as many as are wanted, or else all that are drawn, and at least two.
fn floors(drawing: &Drawing, z: f64, wanted: Option<usize>) -> Vec<f64> {
    let mut floors = vec![z];
    for level in drawing.levels() {
        if level - floors[floors.len() - 1] >= LOWEST_STOREY {
            floors.push(level);
        }
    }
    let count = wanted.unwrap_or(floors.len().max(2));
    floors.truncate(count);
    while floors.len() < count {
        floors.push(floors[floors.len() - 1] + STOREY_HEIGHT);
    }
    floors
}

/// A shaft with a landing and a door at the front of each storey. A dog-leg stair turns on a half landing at the back.
/// A straight one ends there, and a passage beside it leads back to the front.
pub(super) fn core(frame: &Frame<'_>, drawing: &Drawing) -> Result<Made, Fault> {
    let width = frame.size("width", 1.2, 0.6..=10.0)?;
    let riser = frame.size("riser", 0.17, 0.1..=0.25)?;
    let tread = frame.size("tread", 0.28, 0.2..=0.5)?;
    let front = width.max(DOOR_LANDING);
    let door = frame.size("door_width", 0.9, 0.5..=20.0)?;
    if door > 2.0 * width {
        let fault = Fault::error(format!("doors of {door} m do not fit a core with flights of {width} m"));
        return Err(fault.help(format!("keep the doors within {} m", 2.0 * width)));
    }
    let exit = frame.size("exit_width", 0.0, 0.0..=front)?;
    let wanted = frame.part.get("storeys").map(|_| frame.count("storeys", 2, 2..=MAX_STOREYS)).transpose()?;
    let floors = floors(drawing, frame.z, wanted.map(|count| count as usize));
    let is_straight = frame.part.get("shape") == Some("straight");

    let tallest = floors.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
    // So the flight has the pitch of its steps.
    let run = (tallest * tread / riser / if is_straight { 1.0 } else { 2.0 } * 1e3).round() / 1e3;
    let (across, back, depth) = ([0.0, 2.0 * width], front + run, front + run + width);
    let name = frame.part.get("caption").unwrap_or("stair");
    let marker =
        |v: f64, z: f64| frame.item(Kind::Room, &[[width, v]], z).with("caption", format!("landing of {name}"));
    let flight = |sides: [f64; 2], heights: [f64; 2]| {
        frame.rectangle(Kind::Stair, sides, [front, back], heights).with("caption", name)
    };
    let ground = floors.iter().copied().min_by(|a, b| a.abs().total_cmp(&b.abs()));

    let mut items = Vec::new();
    for (storey, &z) in floors.iter().enumerate() {
        items.extend(frame.walls(across, [0.0, depth], z));
        items.push(marker(front / 2.0, z));
        let posts = [[width - door / 2.0, 0.0], [width + door / 2.0, 0.0]];
        items.push(frame.item(Kind::Door, &posts, z).with("caption", name).with(LEADS_IN, "yes"));
        if storey == 0 || !is_straight {
            items.push(frame.item(Kind::Wall, &[[0.0, front], [2.0 * width, front]], z));
            items.push(frame.rectangle(Kind::Outside, across, [front, depth], [z, z]));
        }
        let Some(&above) = floors.get(storey + 1) else { break };
        if is_straight {
            items.push(flight([0.0, width], [z, above]));
        } else {
            let half = z.midpoint(above);
            items.extend([flight([0.0, width], [z, half]), flight([width, 2.0 * width], [above, half])]);
            items.extend(frame.walls(across, [back, depth], half));
            items.push(marker(back + width / 2.0, half));
        }
    }
    if let Some(z) = ground.filter(|_| exit > 0.0) {
        let posts = [[0.0, (front + exit) / 2.0], [0.0, (front - exit) / 2.0]];
        // First, so that its place in the list does not depend on the number of storeys.
        items.insert(0, frame.item(Kind::Door, &posts, z).with("caption", format!("side door of {name}")));
    } else {
        items.insert(0, frame.item(Kind::Wall, &[[0.0, 0.0], [0.0, front]], frame.z));
    }
    let walls = Walls::near(frame.rectangle(Kind::Stair, across, [0.0, front], [frame.z; 2]).bounds(), drawing);
    let doors = items.iter_mut().filter(|item| item.kind == Kind::Door);
    let doorways: Vec<Item> = doors.flat_map(|door| walls.pierce(door)).collect();
    items.extend(doorways);
    let heights = [frame.z, floors[floors.len() - 1]];
    Ok(Made { footprint: frame.rectangle(Kind::Stair, across, [0.0, depth], heights).points, items })
}

/// It rises from its front to the next storey.
pub(super) fn escalator(frame: &Frame<'_>, drawing: &Drawing) -> Result<Made, Fault> {
    let width = frame.size("width", 1.0, 0.6..=3.0)?;
    let speed = frame.size("speed", 0.5, 0.1..=1.5)?;
    let incline = frame.size("incline", 30.0, 5.0..=45.0)?;
    let top = floors(drawing, frame.z, Some(2))[1];
    let run = ((top - frame.z) / incline.to_radians().tan() * 1e3).round() / 1e3;
    let slope = frame.rectangle(Kind::Stair, [0.0, width], [0.0, run], [frame.z, top]);
    let footprint = slope.points.clone();
    let slope = slope.with("caption", frame.part.get("caption").unwrap_or("escalator"));
    let slope: Item = match frame.part.get("direction") {
        Some("down") => slope.with("class", "escalator_down").with("speed", speed),
        Some("stopped") => slope.with("class", "idle_escalator"),
        _ => slope.with("class", "escalator_up").with("speed", speed),
    };
    Ok(Made { footprint, items: vec![slope] })
}
