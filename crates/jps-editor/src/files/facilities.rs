//! Lifts, refuges, services and profiles. An element that cannot be drawn as its file has it is left alone.

use jps_geometry::Point;
use jps_input::Element;

use super::list::{List, Member};
use super::{Base, xml, zones};
use crate::drawing::{Drawing, Item, Kind, SAME_LEVEL, tidy};
use crate::facilities::before_wall;
use crate::rooms::Floors;

const FACILITIES: List = List {
    path: &["facilities"],
    members: &[("lift", Kind::Lift), ("refuge", Kind::Refuge), ("service", Kind::Service)],
};
const PROFILES: List = List { path: &["agents", "profiles"], members: &[("profile", Kind::Profile)] };
/// What a lift has for its stops.
const DISCHARGE: &str = "discharge";
const PRIORITY: &str = "priority.";
/// The simulator finds the wall of a stop within this distance, in metres.
const ON_WALL: f64 = 0.5;

impl Base {
    pub(super) fn read_facilities(&mut self) {
        let (Some(project), layout) = (self.project.clone(), self.layout.clone()) else { return };
        let floors = Floors::new(&layout);
        for Member { origin, elements, item } in FACILITIES.read(&project.root, &mut |_| true) {
            let element = elements[0];
            let drawn = match item.kind {
                _ if origin.is_noted => Some(item),
                Kind::Lift => read_lift(item, element, &floors),
                Kind::Service => read_service(item, element, &floors),
                _ => zones::read(item, element, &floors),
            };
            if let Some(item) = drawn.filter(|item| origin.is_noted || is_as_written(item, element, &floors)) {
                self.add_member(origin, item);
            }
        }
        for Member { origin, item, .. } in PROFILES.read(&project.root, &mut |_| false) {
            self.add_member(origin, item);
        }
        self.read_itineraries(&project.root, &floors);
    }

    pub(super) fn write_facilities(&self, root: &mut Element, drawing: &Drawing, floors: &Floors<'_>) {
        let made = FACILITIES.write(root, (self, drawing), &mut |item, old, may_stay| {
            let old = old.first().copied();
            if may_stay && old.is_some_and(|old| is_as_written(item, old, floors)) {
                return None;
            }
            Some(vec![match item.kind {
                Kind::Lift => lift(item, old, floors),
                Kind::Service => service(item, old, floors),
                _ => refuge(item, old, floors),
            }])
        });
        FACILITIES.note(root, &made);
        PROFILES.write(root, (self, drawing), &mut |item, old, may_stay| {
            (!may_stay).then(|| vec![xml::renewed(old.first().copied(), "profile", item.pairs())])
        });
        self.write_itineraries(root, drawing, floors);
    }
}

/// Whether a facility still lies in the rooms that its element names.
fn is_as_written(item: &Item, element: &Element, floors: &Floors<'_>) -> bool {
    let is_named = |(corner, element): (usize, &Element)| {
        floors.home_at(item, corner).is_some_and(|home| zones::names(element, home.room, &home.subrooms))
    };
    match item.kind {
        Kind::Lift => xml::named(element, "stop").enumerate().all(is_named),
        Kind::Service => is_named((0, element)),
        _ => zones::is_as_written(item, element, floors),
    }
}

fn read_lift(mut lift: Item, element: &Element, floors: &Floors<'_>) -> Option<Item> {
    for stop in xml::named(element, "stop") {
        let door = xml::point_of(stop)?;
        let walls = zones::named_pieces(stop, floors).filter_map(|piece| Some((before_wall(piece, door)?, piece)));
        let near = walls.filter(|(spot, _)| spot.distance <= ON_WALL);
        let (spot, piece) = near.clone().min_by(|a, b| a.0.distance.total_cmp(&b.0.distance))?;
        let z = tidy(piece.heights()[0]);
        let is_ambiguous = near.clone().any(|other| (other.1.heights()[0] - z).abs() > SAME_LEVEL);
        if is_ambiguous || lift.points.iter().any(|other| (other[2] - z).abs() < SAME_LEVEL) {
            return None;
        }
        lift.points.push([spot.point.x, spot.point.y, z]);
        lift.attributes.extend(stop.attribute("priority").map(|value| (format!("{PRIORITY}{z}"), value.into())));
        if stop.attribute(DISCHARGE).map_or(Some(false), jps_input::Value::parse)? {
            if lift.get(DISCHARGE).is_some() {
                return None;
            }
            lift = lift.with(DISCHARGE, z);
        }
    }
    Some(lift)
}

fn lift(item: &Item, old: Option<&Element>, floors: &Floors<'_>) -> Element {
    let own = item.pairs().filter(|pair| pair.0 != DISCHARGE && !pair.0.starts_with(PRIORITY));
    let stop = |(corner, &[x, y, z]): (usize, &[f64; 3])| {
        let mut stop = Element::new("stop");
        zones::set_room(&mut stop, floors.home_at(item, corner).map(|home| (home.room, home.subroom)));
        stop = stop.with("x", tidy(x)).with("y", tidy(y));
        xml::assign(&mut stop, "priority", item.get(&format!("{PRIORITY}{z}")));
        let is_discharge = item.number(DISCHARGE).is_some_and(|own| (own - z).abs() < SAME_LEVEL);
        xml::assign(&mut stop, DISCHARGE, is_discharge.then_some("true"));
        stop
    };
    let mut element = xml::renewed(old, "lift", own);
    xml::replace(&mut element, &["stop"], item.points.iter().enumerate().map(stop));
    element
}

fn read_service(item: Item, element: &Element, floors: &Floors<'_>) -> Option<Item> {
    let mut points = Vec::new();
    for point in xml::named(element, "point") {
        let at = xml::point_of(point)?;
        let towards = match ["queue_x", "queue_y"].map(|name| xml::number(point, name)) {
            [Some(x), Some(y)] => Point::new(x, y),
            [None, None] => at,
            _ => return None,
        };
        points.extend([at, towards]);
    }
    let first = *points.first()?;
    let piece = zones::named_pieces(element, floors).find(|piece| piece.outline.contains(first))?;
    Some(Item { attributes: item.attributes, ..Item::level(Kind::Service, points, tidy(piece.heights()[0])) })
}

fn service(item: &Item, old: Option<&Element>, floors: &Floors<'_>) -> Element {
    let point = |pair: &[[f64; 3]]| {
        let point = Element::new("point").with("x", tidy(pair[0][0])).with("y", tidy(pair[0][1]));
        if pair[0] == pair[1] {
            point
        } else {
            point.with("queue_x", tidy(pair[1][0])).with("queue_y", tidy(pair[1][1]))
        }
    };
    let mut element = xml::renewed(old, "service", item.pairs());
    zones::set_room(&mut element, floors.home_at(item, 0).map(|home| (home.room, home.subroom)));
    xml::replace(&mut element, &["point"], item.points.chunks_exact(2).map(point));
    element
}

fn refuge(item: &Item, old: Option<&Element>, floors: &Floors<'_>) -> Element {
    let mut element = xml::renewed(old, "refuge", item.pairs());
    zones::write(item, &mut element, floors);
    element
}
