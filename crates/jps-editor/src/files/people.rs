//! Groups and their sources, and the rooms that they are in.

use std::collections::{BTreeMap, HashSet};

use jps_geometry::{Bounds, Point};
use jps_input::{Element, Node};

use super::Base;
use super::xml::{self, List};
use crate::drawing::{Drawing, Item, Kind, SAME_LEVEL, inner_point};
use crate::rooms::{Layout, Piece};

const GROUPS: List = List { path: &["agents", "agents_distribution"], members: &[("group", Kind::Group)] };
const SOURCE: &str = "source.";
const BOX: [&str; 4] = ["x_min", "y_min", "x_max", "y_max"];
const START: [&str; 4] = ["startX", "startY", "start_x", "start_y"];
/// An area that reaches into a room by less than this, in m², only touches it.
const GRAZE: f64 = 0.05;

/// A room that an item lies in.
pub(super) struct Home {
    pub room: i64,
    /// If it lies in one of several.
    pub subroom: Option<i64>,
    pub area: f64,
}

/// A point in the subroom that an item's ids name.
pub(super) fn anchor(drawing: &Drawing, item: &Item) -> Option<[f64; 3]> {
    let (room, subroom) = (item.id("room_id").unwrap_or(0), item.id("subroom_id").filter(|&id| id != -1));
    let is_meant =
        |name: &&Item| name.id("room_id") == Some(room) && subroom.is_none_or(|id| name.id("subroom_id") == Some(id));
    let name = drawing.of(Kind::Room).chain(drawing.of(Kind::Stair)).map(|pair| pair.1).find(is_meant)?;
    let at = if name.kind == Kind::Stair { inner_point(&name.polygon()) } else { name.point(0) };
    Some([at.x, at.y, name.heights()[0]])
}

/// The rooms under an item. One that already names a room stays out of the file's other rooms.
pub(super) fn homes(item: &Item, layout: &Layout) -> Vec<Home> {
    let (polygon, own) = (item.polygon(), item.id("room_id"));
    let bounds = polygon.bounds();
    let share = |piece: &Piece| {
        let outline = piece.outline.outline.iter();
        let foot = outline.map(|&corner| piece.plane.height(corner)).fold(f64::INFINITY, f64::min);
        let is_here = (foot - item.z()).abs() < SAME_LEVEL && (piece.plane.slope() == 0.0 || own == Some(piece.ids.0));
        match item.points.len() {
            _ if !is_here || !piece.outline.bounds().meets(&bounds) => None,
            1 | 2 => piece.outline.contains(item.line().middle()).then_some(piece.area),
            _ => Some(polygon.intersection(&piece.outline).iter().map(|part| part.area()).sum::<f64>())
                .filter(|&area| area > GRAZE.min(polygon.area() / 10.0)),
        }
    };
    let mut found: Vec<(&Piece, f64)> = layout.pieces.iter().filter_map(|piece| Some((piece, share(piece)?))).collect();
    if found.iter().any(|(piece, _)| Some(piece.ids.0) == own) {
        found.retain(|(piece, _)| Some(piece.ids.0) == own || !(piece.is_kept || piece.name.is_some()));
    }
    let mut rooms = BTreeMap::<i64, Home>::new();
    for (piece, area) in found {
        let (room, subroom) = piece.ids;
        let has_others = layout.pieces.iter().any(|other| other.ids.0 == room && other.ids.1 != subroom);
        let first = Home { room, subroom: has_others.then_some(subroom), area };
        rooms.entry(room).and_modify(|home| (home.subroom, home.area) = (None, home.area + area)).or_insert(first);
    }
    rooms.into_values().collect()
}

fn sources(root: &Element) -> impl Iterator<Item = &Element> {
    xml::descend(root, &["agents", "agents_sources"]).into_iter().flat_map(|list| xml::named(list, "source"))
}

impl Base {
    pub(super) fn read_people(&mut self, root: &Element) {
        let mut served = HashSet::new();
        for (place, element, mut item) in GROUPS.read(root) {
            let [x, y, z] = anchor(&self.drawing, &item).unwrap_or_default();
            let start =
                item.number("startX").or(item.number("start_x")).zip(item.number("startY").or(item.number("start_y")));
            let ring = match (xml::ring_of(element), BOX.map(|name| item.number(name))) {
                (ring, _) if ring.len() > 2 => ring,
                (_, [Some(left), Some(low), Some(right), Some(high)]) if start.is_none() => {
                    let Bounds { min, max } = Bounds::at(Point::new(left, low)).with(Point::new(right, high));
                    vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
                }
                _ => vec![start.map_or(Point::new(x, y), |(x, y)| Point::new(x, y))],
            };
            item.points = ring.iter().map(|at| [at.x, at.y, z]).collect();
            let id = item.id("group_id").unwrap_or(0);
            if let Some(source) =
                sources(root).find(|source| xml::id(source, "group_id") == Some(id)).filter(|_| served.insert(id))
            {
                item.attributes.extend(
                    xml::attributes(source).into_iter().map(|(name, value)| (format!("{SOURCE}{name}"), value)),
                );
            }
            self.add_member(place, item);
        }
    }

    /// `router` is for groups that name none.
    pub(super) fn write_people(&self, root: &mut Element, drawing: &Drawing, layout: &Layout, router: Option<i64>) {
        let groups = || drawing.of(Kind::Group).chain(self.drawing.of(Kind::Group)).map(|pair| pair.1);
        let mut last_id = groups().filter_map(|group| group.id("group_id")).max().unwrap_or(0);
        // A project without a preset needs these on each group.
        let like = self.drawing.of(Kind::Group).next().map(|pair| pair.1);
        let mut wanted = Vec::new();
        GROUPS.write(root, (self, drawing), |item, old, is_unchanged| {
            let mut item = item.clone();
            if old.is_none() {
                let inherited =
                    ["router_id", "agent_parameter_id"].into_iter().filter_map(|name| Some((name, like?.get(name)?)));
                inherited.for_each(|(name, value)| _ = item.attributes.entry(name.into()).or_insert(value.into()));
                last_id = last_id.saturating_add(1);
                item.attributes.entry("group_id".into()).or_insert(last_id.to_string());
            }
            let mut elements = group(&item, old, is_unchanged, layout);
            for (element, router) in
                elements.iter_mut().filter(|own| own.attribute("router_id").is_none()).zip(router.into_iter().cycle())
            {
                element.set("router_id", router);
            }
            wanted.extend(item.attributes.keys().any(|name| name.starts_with(SOURCE)).then_some(item));
            elements
        });
        self.write_sources(root, wanted);
    }

    fn write_sources(&self, root: &mut Element, mut wanted: Vec<Item>) {
        if wanted.is_empty() && sources(root).next().is_none() {
            return;
        }
        let source = |group: &Item, old: Option<&Element>| {
            let own =
                group.attributes.iter().filter_map(|(name, value)| Some((name.strip_prefix(SOURCE)?, value.as_str())));
            let id = group.get("group_id").unwrap_or("0");
            xml::renewed(old, "source", own.filter(|pair| pair.0 != "group_id").chain([("group_id", id)]))
        };
        let group_ids: HashSet<i64> =
            GROUPS.read(root).iter().map(|member| member.2.id("group_id").unwrap_or(0)).collect();
        let mut next_id = sources(root).filter_map(|source| xml::id(source, "id")).max().unwrap_or(0);
        let list = root.child_or_new("agents").child_or_new("agents_sources");
        xml::retain(list, "source", |old| {
            let id = xml::id(old, "group_id").unwrap_or(0);
            if let Some(place) = wanted.iter().position(|group| group.id("group_id").unwrap_or(0) == id) {
                let new = source(&wanted.remove(place), Some(old));
                let is_same = old.attributes.iter().all(|own| new.attribute(&own.name) == old.attribute(&own.name));
                if !is_same || new.attributes.len() > old.attributes.len() {
                    *old = new;
                }
            }
            // The sources of a group that has been deleted go with it.
            group_ids.contains(&id)
                || !self.drawing.of(Kind::Group).any(|(_, group)| group.id("group_id").unwrap_or(0) == id)
        });
        for group in wanted {
            next_id += 1;
            list.nodes.push(Node::Element(source(&group, None).with("id", next_id)));
        }
    }
}

/// A group's element, or one for each room that its area reaches into.
fn group(item: &Item, old: Option<&Element>, is_unchanged: bool, layout: &Layout) -> Vec<Element> {
    let (mut homes, room, is_area) = (homes(item, layout), item.id("room_id").unwrap_or(0), item.points.len() > 2);
    let stays = old.is_some() && homes.iter().all(|home| home.room == room);
    if let Some(old) = old.filter(|_| is_unchanged && stays) {
        return vec![old.clone()];
    }
    let attributes = item.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()));
    let is_kept = |name: &str| {
        !(name.starts_with(SOURCE)
            || (is_area && BOX.contains(&name))
            || (name == "number" && item.get("density").is_some()))
    };
    let mut element = xml::renewed(old, "group", attributes.filter(|pair| is_kept(pair.0)));
    xml::replace(&mut element, &["polygon"], is_area.then(|| xml::polygon(&item.ring())));
    for (name, axis) in START.into_iter().zip([0, 1, 0, 1]).filter(|(name, _)| !is_area && item.get(name).is_some()) {
        element.set(name, xml::rounded(item.points[0][axis]));
    }
    if homes.is_empty() || (stays && !is_area) {
        return vec![element];
    }
    homes.sort_by(|a, b| b.area.total_cmp(&a.area));
    // A source fills the first group of its id.
    let has_source = item.attributes.keys().any(|name| name.starts_with(SOURCE));
    homes.truncate(if has_source { 1 } else { homes.len() });
    let (total, number) =
        (homes.iter().map(|home| home.area).sum::<f64>(), xml::number(&element, "number").filter(|_| homes.len() > 1));
    let (mut covered, mut placed, mut elements) = (0.0, 0.0, Vec::new());
    for home in &homes {
        let mut part = element.clone().with("room_id", home.room);
        xml::assign(&mut part, "subroom_id", home.subroom.map(|id| id.to_string()).as_deref());
        covered += home.area;
        let share = number.map(|number| (number * covered / total).round() - placed);
        placed += share.unwrap_or(0.0);
        share.into_iter().for_each(|share| part.set("number", share));
        elements.extend((share != Some(0.0) || elements.is_empty()).then_some(part));
    }
    elements
}
