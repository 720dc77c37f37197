//! Groups and their sources, and the rooms that they are in.

use std::collections::HashSet;

use jps_geometry::{Bounds, Point};
use jps_input::{Element, Node};

use super::list::{List, Member};
use super::zones::{BOX, NO_ROOM};
use super::{Base, Reading, xml};
use crate::drawing::{Drawing, Item, Key, Kind, SOURCE, inner_point, tidy};
use crate::groups;
use crate::parts::{self, PEOPLE_SETTINGS};
use crate::rooms::{Floors, Home};

const GROUPS: List = List { path: &["agents", "agents_distribution"], members: &[("group", Kind::Group)] };
const START: [&str; 4] = ["startX", "startY", "start_x", "start_y"];
/// A group's parties, as in `3:0.75 2:0.1`.
const COMPANIONS: &str = "companions";
/// A source makes so many people unless it says otherwise.
const USUAL_TOTAL: f64 = 10.0;

pub(super) fn sources(root: &Element) -> impl Iterator<Item = &Element> {
    xml::descend(root, &["agents", "agents_sources"]).into_iter().flat_map(|list| xml::named(list, "source"))
}

fn group_id(element: &Element) -> i64 {
    xml::id(element, "group_id").unwrap_or(0)
}

fn companions(group: &Element) -> String {
    xml::pairs_of(group, COMPANIONS, ["size", "share"])
}

impl Base {
    /// A point in the subroom that an item's ids name.
    pub(super) fn anchor(&self, item: &Item) -> Option<[f64; 3]> {
        let (room, subroom) = (item.id("room_id").unwrap_or(0), item.id("subroom_id").filter(|&id| id != -1));
        let is_meant = |ids: (i64, i64)| ids.0 == room && subroom.is_none_or(|id| ids.1 == id);
        let Some(piece) = self.layout.pieces.iter().find(|piece| is_meant(piece.ids)) else {
            // Its room is not closed just now.
            return self
                .drawing
                .of(Kind::Room)
                .find(|(_, own)| own.ids().is_some_and(is_meant))
                .map(|own| own.1.points[0]);
        };
        let marker = piece.name.map(|key| &self.layout.built.drawing.0[&key]).filter(|own| own.kind == Kind::Room);
        let at = inner_point(&piece.outline);
        Some(marker.map_or([at.x, at.y, tidy(piece.heights()[0])], |marker| marker.points[0]))
    }

    /// The seat rows of the geometry that a note of the project seats people in.
    fn seats_for(&self, occupied: &Item) -> Option<Key> {
        let empty = occupied.clone().without(&PEOPLE_SETTINGS);
        self.drawing.of(Kind::Obstacle).find(|(_, item)| **item == empty).map(|own| own.0)
    }

    pub(super) fn read_people(&mut self, root: &Element) {
        let mut served = HashSet::new();
        for Member { origin, elements, mut item } in
            GROUPS.read(root, &mut |item| item.kind == Kind::Group || self.seats_for(item).is_some())
        {
            let parties = companions(elements[0]);
            if self.reading == Reading::Whole && item.kind == Kind::Group && !parties.is_empty() {
                item = item.with(COMPANIONS, parties);
            }
            if origin.is_noted {
                served.extend(elements.iter().map(|element| group_id(element)));
                if item.kind == Kind::Group {
                    self.add_member(origin, item);
                } else if let Some(key) = self.seats_for(&item) {
                    self.drawing.0.insert(key, item.into());
                    self.origins.insert(key, origin);
                }
                continue;
            }
            item.attributes.entry("room_id".into()).or_insert("0".into());
            let [x, y, z] = self.anchor(&item).unwrap_or_default();
            let start =
                item.number("startX").or(item.number("start_x")).zip(item.number("startY").or(item.number("start_y")));
            let ring = match (xml::ring_of(elements[0]), BOX.map(|name| item.number(name))) {
                (ring, _) if ring.len() > 2 => ring,
                (_, [Some(left), Some(low), Some(right), Some(high)]) if start.is_none() => {
                    let Bounds { min, max } = Bounds::at(Point::new(left, low)).with(Point::new(right, high));
                    vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
                }
                _ => vec![start.map_or(Point::new(x, y), |(x, y)| Point::new(x, y))],
            };
            item.points = ring.iter().map(|at| [at.x, at.y, z]).collect();
            let id = group_id(elements[0]);
            let source = sources(root).find(|source| xml::id(source, "group_id") == Some(id));
            for (name, value) in source.filter(|_| served.insert(id)).map(xml::attributes).unwrap_or_default() {
                item.attributes.insert(format!("{SOURCE}{name}"), value);
            }
            self.add_member(origin, item);
        }
    }

    /// Makes one item of the groups that are one area, shared among rooms.
    pub(super) fn rejoin_groups(&mut self) {
        let mut classic = self.drawing.clone();
        classic.0.retain(|key, _| self.origins.get(key).is_some_and(|origin| !origin.is_noted));
        if classic.of(Kind::Group).next().is_none() {
            return;
        }
        for (keys, whole) in groups::rejoined(&classic, &Floors::new(&self.layout)) {
            self.drawing.0.insert(keys[0], whole.into());
            for key in &keys[1..] {
                self.drawing.0.remove(key);
                let places = self.origins.remove(key).map(|origin| origin.places).unwrap_or_default();
                self.origins.entry(keys[0]).and_modify(|origin| origin.places.extend(places));
            }
        }
    }

    /// `router` is for drawn groups that name none, and if it is new for all of them.
    pub(super) fn write_people(
        &self,
        root: &mut Element,
        drawing: &Drawing,
        floors: &Floors<'_>,
        router: Option<(i64, bool)>,
    ) {
        let before: HashSet<i64> = GROUPS.elements(root).into_iter().map(group_id).collect();
        let mut last_id = drawing.values().filter_map(|item| item.id("group_id")).max().unwrap_or(0);
        let mut new_id = || {
            last_id = last_id.saturating_add(1);
            last_id
        };
        let mut untouched = HashSet::new();
        let mut new_sources = Vec::new();
        let made = GROUPS.write(root, (self, drawing), &mut |item, old, may_stay| {
            let groups: Vec<Item> = if parts::is_part(item) {
                parts::audience(item)
                    .iter()
                    .flat_map(|person| by_room(person, &floors.homes(person), &mut new_id))
                    .collect()
            } else {
                let homes = floors.homes(item);
                if may_stay && router.is_none_or(|own| !own.1) && is_as_written(item, &homes, old, floors) {
                    untouched.extend(old.iter().map(|element| group_id(element)));
                    return None;
                }
                let item = if old.is_empty() && item.get("group_id").is_none() {
                    &item.clone().with("group_id", new_id())
                } else {
                    item
                };
                by_room(item, &homes, &mut new_id)
            };
            let mut elements = Vec::new();
            for mut group in groups {
                if let Some((router, _)) = router.filter(|_| group.get("router_id").is_none()) {
                    group = group.with("router_id", router);
                }
                let mut element = group_element(&group, old.first().copied());
                let parties = group.get(COMPANIONS).or((self.reading == Reading::Whole).then_some(""));
                if let Some(parties) = parties.filter(|&parties| parties != companions(&element)) {
                    xml::replace(&mut element, &[COMPANIONS], xml::from_pairs(parties, COMPANIONS, ["size", "share"]));
                }
                elements.push(element);
                new_sources.extend(source_element(&group));
            }
            Some(elements)
        });
        write_sources(root, new_sources, |id| before.contains(&id) && !untouched.contains(&id));
        GROUPS.note(root, &made);
    }
}

/// Whether the rooms under a group that has not been edited are still those that its elements name.
fn is_as_written(item: &Item, homes: &[Home], old: &[&Element], floors: &Floors<'_>) -> bool {
    let Some(room) = item.id("room_id") else {
        let part = |element: &&Element| Item { attributes: xml::attributes(element), ..item.clone() };
        let parts: Vec<Item> = old.iter().map(part).collect();
        return groups::is_shared_as(item, homes, &parts.iter().collect::<Vec<_>>());
    };
    let fills_room = item.points.len() < 3 && START.iter().all(|name| item.get(name).is_none());
    homes.iter().all(|home| home.room == room) || (fills_room && floors.has_room(room))
}

/// A group for each room that an item's people start in.
fn by_room(item: &Item, homes: &[Home], new_id: &mut impl FnMut() -> i64) -> Vec<Item> {
    let in_room = |home: &Home| {
        let group = item.clone().without(&["subroom_id"]).with("room_id", home.room);
        home.subroom.into_iter().fold(group, |group, id| group.with("subroom_id", id))
    };
    match homes {
        [] if item.get("room_id").is_none() => return vec![item.clone().with("room_id", NO_ROOM)],
        [] => return vec![item.clone()],
        [home] if item.points.len() < 3 && item.id("room_id") == Some(home.room) => return vec![item.clone()],
        // A point stands for its whole room.
        [home] if item.points.len() < 3 => return vec![in_room(home).without(&["subroom_id"])],
        [home] => return vec![in_room(home)],
        _ => {}
    }
    // What is no whole number is left for the check to name.
    let share = |number: Option<f64>| {
        number.filter(|own| *own >= 0.0 && own.fract() == 0.0).map(|own| groups::shares(own, homes))
    };
    let numbers = share(groups::number_of(item));
    let total = item.number("source.agents_max").unwrap_or(USUAL_TOTAL);
    let totals = share(Some(total)).filter(|_| item.is_source());
    let mut parts: Vec<Item> = Vec::new();
    for (at, home) in homes.iter().enumerate() {
        let mut part = in_room(home);
        let (number, own_total) = (numbers.as_ref().map(|all| all[at]), totals.as_ref().map_or(0.0, |all| all[at]));
        if let Some(number) = number {
            part = part.with("number", number);
        }
        if own_total > 0.0 {
            // A source fills the first group of its id.
            if !parts.is_empty() {
                part = part.without(&["source.id"]).with("group_id", new_id());
            }
            let rate = item.number("source.N_create").unwrap_or(1.0) * own_total / total;
            let at_once = rate.round().max(1.0);
            let period = item.number("source.frequency").unwrap_or(1.0) * at_once / rate;
            part = part
                .with("source.agents_max", own_total)
                .with("source.N_create", at_once)
                .with("source.frequency", tidy(period));
        } else if totals.is_some() {
            part.attributes.retain(|name, _| !name.starts_with(SOURCE));
        }
        if own_total > 0.0 || number.map_or(item.get("density").is_some(), |own| own > 0.0) {
            parts.push(part);
        }
    }
    if parts.is_empty() { vec![in_room(&homes[0])] } else { parts }
}

fn group_element(group: &Item, old: Option<&Element>) -> Element {
    let is_area = group.points.len() > 2;
    let is_written = |name: &str| {
        !(name.starts_with(SOURCE)
            || name == COMPANIONS
            || (is_area && BOX.contains(&name))
            || (name == "number" && group.get("density").is_some()))
    };
    let mut element = xml::renewed(old, "group", group.pairs().filter(|pair| is_written(pair.0)));
    xml::replace(&mut element, &["polygon"], is_area.then(|| xml::polygon(&group.ring())));
    for (name, axis) in START.into_iter().zip([0, 1, 0, 1]).filter(|(name, _)| !is_area && group.get(name).is_some()) {
        element.set(name, tidy(group.points[0][axis]));
    }
    element
}

fn source_element(group: &Item) -> Option<Element> {
    let own = group.pairs().filter_map(|(name, value)| Some((name.strip_prefix(SOURCE)?, value)));
    let id = ("group_id", group.get("group_id").unwrap_or("0"));
    group.is_source().then(|| xml::renewed(None, "source", own.filter(|pair| pair.0 != "group_id").chain([id])))
}

/// `is_outdated` says of a group's id that its elements have been made anew, or deleted.
fn write_sources(root: &mut Element, new: Vec<Element>, is_outdated: impl Fn(i64) -> bool) {
    if new.is_empty() && sources(root).next().is_none() {
        return;
    }
    let groups: HashSet<i64> = GROUPS.elements(root).into_iter().map(group_id).collect();
    let renewed: HashSet<i64> = new.iter().map(group_id).collect();
    let list = root.child_or_new("agents").child_or_new("agents_sources");
    let mut seen = HashSet::new();
    xml::retain(list, "source", |old| {
        let id = group_id(old);
        // Only a group's first source is drawn. The others stay for as long as the group does.
        let is_drawn = seen.insert(id);
        !(is_outdated(id) || renewed.contains(&id)) || (!is_drawn && groups.contains(&id))
    });
    let ids = xml::named(list, "source").chain(&new).filter_map(|source| xml::id(source, "id"));
    let mut last_id = ids.max().unwrap_or(0);
    for mut source in new {
        if source.attribute("id").is_none() {
            last_id = last_id.saturating_add(1);
            source.set("id", last_id);
        }
        list.nodes.push(Node::Element(source));
    }
}
