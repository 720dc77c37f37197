//! Goals and waiting areas.

use jps_geometry::{Building, Point, Polygon, Subroom, SubroomIndex, Vector, read_vertices};
use jps_input::{Fault, Place, Tag, list};

use super::{Context, Dialect, MAX_SIM_TIME, not_negative};
use crate::project::{Goal, GoalIndex, Release, WaitingArea};

/// The id that means any exit.
pub(super) const ANY_EXIT: i64 = -1;

/// A `<next_wa>`, which may name a goal that comes later.
struct Link {
    from: usize,
    to: i64,
    weight: f64,
    place: Place,
}

pub(super) fn read(context: &Context<'_>, root: &Tag<'_>) -> Vec<Goal> {
    let (mut goals, mut links) = (Vec::<Goal>::new(), Vec::new());
    for routing in root.child("routing").iter() {
        routing.ignore(&["routes"]);
        for list in routing.children("goals") {
            context.with_external(&list, "goals", |list| {
                for tag in list.children("goal").chain(list.children("waiting_area")) {
                    let Some(goal) = goal(context, &tag, goals.len(), &mut links) else { continue };
                    if goals.len() == usize::from(u16::MAX) {
                        return tag.error("", format!("there are more than {} goals", u16::MAX), "remove some");
                    } else if goals.iter().any(|other| other.id == goal.id) {
                        tag.error(
                            "id",
                            format!("two goals have the id {}", goal.id),
                            "give each goal and waiting area its own id",
                        );
                    }
                    goals.push(goal);
                }
            });
        }
    }
    for Link { from, to, weight, place } in links {
        match (find(&goals, to), goals.get_mut(from).and_then(|goal| goal.waiting.as_mut())) {
            (Ok(next), Some(area)) => area.next.push((next, weight)),
            (Err(fault), _) => root.reader().report(fault.at(place)),
            (Ok(_), None) => {}
        }
    }
    goals
}

/// The goal with this id; `None` is any exit.
pub(super) fn find(goals: &[Goal], id: i64) -> Result<Option<GoalIndex>, Fault> {
    match goals.iter().position(|goal| goal.id == id) {
        _ if id == ANY_EXIT => Ok(None),
        Some(index) => Ok(Some(GoalIndex(index as u16))),
        None => Err(Fault::error(format!(
            "there is no goal {id}; the goals are {}",
            list(goals.iter().map(|goal| goal.id))
        ))
        .help("name a <goal> or <waiting_area>, or -1 for any exit")),
    }
}

fn goal(context: &Context<'_>, tag: &Tag<'_>, index: usize, links: &mut Vec<Link>) -> Option<Goal> {
    tag.ignore(&["caption", "room_id", "subroom_id"]);
    let (id, building) = (tag.need("id")?, context.building);
    let name = format!("{} {id}", tag.name().replace('_', " "));
    let vertices = |polygon: Tag<'_>| {
        polygon.ignore(&["caption"]);
        read_vertices(&polygon)
    };
    let polygon = Polygon::new(tag.children("polygon").flat_map(vertices).collect());
    if polygon.outline.is_empty() {
        tag.error("", format!("{name} has no outline"), "give it a <polygon> of <vertex> elements");
        return None;
    }
    let (is_area, is_final) =
        (tag.name() == "waiting_area", tag.get("final").unwrap_or(true) || context.dialect == Dialect::V07);
    let spot_in = |subroom: SubroomIndex| Some((subroom, spot(&polygon, &building[subroom])?));
    let inside = if is_area || tag.raw("room_id").is_some() {
        let found = context.subrooms(tag, &name)?.into_iter().find_map(spot_in);
        if is_area && found.is_none() {
            tag.error(
                "",
                format!("{name} does not lie in its subroom"),
                "correct room_id and subroom_id, or the polygon",
            );
            return None;
        }
        found
    } else {
        indoors(building, polygon.centroid()).and_then(spot_in)
    };
    let inside = inside.filter(|_| is_area || is_final);
    let waiting = is_area.then(|| waiting_area(context, tag, index, links));
    let centre = inside.map_or(polygon.centroid(), |(_, spot)| spot);
    Some(Goal { id, centre, inside: inside.map(|(subroom, _)| subroom), polygon, waiting })
}

/// The subroom under `point` at the height of the nearest exit. A goal below an overhanging storey is still outside.
fn indoors(building: &Building, point: Point) -> Option<SubroomIndex> {
    let exits = building.doors().iter().filter(|door| door.is_exit());
    let nearest = exits.min_by(|a, b| a.line.distance(point).total_cmp(&b.line.distance(point)));
    let height = nearest.map(|exit| building[exit.inside].plane.height(exit.line.middle()));
    let subroom = building.locate(point, height.unwrap_or(0.0))?;
    height.is_none_or(|height| (building[subroom].plane.height(point) - height).abs() < 1.0).then_some(subroom)
}

/// The free point of `polygon` on the subroom's floor that is nearest to its centre.
fn spot(polygon: &Polygon, subroom: &Subroom) -> Option<Point> {
    const STEPS: u32 = 20;
    let (centre, bounds) = (polygon.centroid(), polygon.bounds().intersection(&subroom.bounds()));
    let share = |i: u32| (f64::from(i) + 0.5) / f64::from(STEPS);
    let grid = (0..STEPS * STEPS)
        .map(|i| bounds.min + bounds.size().component_mul(&Vector::new(share(i % STEPS), share(i / STEPS))));
    let is_free =
        |point: &Point| polygon.contains(*point) && subroom.contains(*point) && subroom.clearance(*point, 0.1) >= 0.1;
    [centre].into_iter().chain(grid).filter(is_free).min_by(|a, b| (a - centre).norm().total_cmp(&(b - centre).norm()))
}

fn waiting_area(context: &Context<'_>, tag: &Tag<'_>, from: usize, links: &mut Vec<Link>) -> WaitingArea {
    let first = links.len();
    for next in tag.children("next_wa") {
        if let (Some(to), Some(weight)) = (next.need("id"), next.need::<f64>("p").and(not_negative(&next, "p", 1.0))) {
            links.push(Link { from, to, weight, place: next.place() });
        }
    }
    let total: f64 = links[first..].iter().map(|link| link.weight).sum();
    if (total - 1.0).abs() > 0.011 {
        tag.error(
            "",
            format!("the p of this waiting area's <next_wa> add up to {total}"),
            "make them add up to 1; id=\"-1\" is any exit",
        );
    }
    let (time, is_global) =
        (not_negative(tag, "waiting_time", MAX_SIM_TIME).unwrap_or(0.0), tag.get("global_timer").unwrap_or(false));
    let door =
        tag.get::<i64>("transition_id").filter(|&id| id >= 0).and_then(|_| context.transition(tag, "transition_id"));
    WaitingArea {
        min_people: tag.get("min_peds").unwrap_or(1),
        max_people: tag.get("max_peds").unwrap_or(usize::MAX),
        release: door.map_or(if is_global { Release::At(time) } else { Release::After(time) }, Release::WhileOpen),
        is_open: tag.get("is_open").unwrap_or(true),
        next: Vec::new(),
    }
}
