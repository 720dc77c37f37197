//! The project file: its doors' rules and its goals.

use std::collections::BTreeMap;
use std::sync::Arc;

use jps_input::{Document, Element, Node, relative_to};

use super::list::{List, Member, Origin};
use super::settings::{self, setting};
use super::{Base, Reading, xml};
use crate::drawing::{DOOR_RULES, Drawing, Item, Kind};
use crate::parts::is_part;
use crate::rooms::{Floors, Layout};

const GOALS: List =
    List { path: &["routing", "goals"], members: &[("goal", Kind::Goal), ("waiting_area", Kind::Stop)] };
const DOORS: &[&str] = &["traffic_constraints", "doors"];

pub(super) fn geometry_name(project: &Document) -> Option<&str> {
    setting(project, "geometry")?.text()
}

impl Base {
    fn new_project(&self) -> Document {
        let geometry = relative_to(&self.paths.project, &self.paths.geometry);
        let name = self.paths.geometry.file_stem().unwrap_or_default().to_string_lossy();
        let file = Element::new("file").with("location", format!("results/{name}.txt"));
        let root = Element::new("JuPedSim").with("project", &name).with("version", "0.8").with_children([
            Element::new("seed").with_text(1),
            Element::new("max_sim_time").with_text(900),
            Element::new("geometry").with_text(geometry),
            Element::new("trajectories").with("format", "plain").with("fps", 8).with_children([file]),
            Element::new("agents").with("preset", "default"),
        ]);
        Document::new(root, &self.paths.project)
    }

    pub(super) fn project_or_new(&self) -> Document {
        self.project.clone().unwrap_or_else(|| self.new_project())
    }

    pub(super) fn read_project(&mut self) {
        let project = self.project_or_new();
        self.drawing.add(settings::read(&project, self.reading));

        let transitions = self.layout.doors.iter().filter(|door| !door.is_crossing);
        let keys: BTreeMap<i64, _> = transitions.map(|door| (door.id, door.key)).collect();
        for rule in xml::descend(&project.root, DOORS).into_iter().flat_map(|list| xml::named(list, "door")) {
            let id = xml::id(rule, "trans_id");
            let stated = || self.drawing.of(Kind::Door).find(|(_, door)| door.id("id") == id).map(|own| own.0);
            let key = id.and_then(|id| keys.get(&id).copied().or_else(stated));
            let door = key.and_then(|key| self.drawing.0.get_mut(&key));
            if let Some(door) = door.filter(|door| door.kind == Kind::Door && !is_part(door)) {
                let is_read = |name: &&str| self.reading == Reading::Whole || !name.starts_with("gate_time_");
                let rules = DOOR_RULES
                    .into_iter()
                    .filter(is_read)
                    .filter_map(|name| Some((name.into(), rule.attribute(name)?.into())));
                Arc::make_mut(door).attributes.extend(rules);
            }
        }
        for Member { origin, elements, mut item } in GOALS.read(&project.root, &mut |_| true) {
            if origin.is_noted {
                self.add_member(origin, item);
                continue;
            }
            let element = elements[0];
            let anchor = self.anchor(&item).filter(|_| item.get("room_id").is_some());
            let z = anchor.map_or_else(|| ground(&self.drawing), |at| at[2]);
            item.points = xml::ring_of(element).iter().map(|at| [at.x, at.y, z]).collect();
            if let [only] = xml::named(element, "next_wa").collect::<Vec<_>>()[..] {
                item = item.with("next", only.attribute("id").unwrap_or("-1"));
            }
            self.add_member(origin, item);
        }
        self.read_people(&project.root);
    }

    /// An element that cannot be drawn is left alone.
    pub(super) fn add_member(&mut self, origin: Origin, item: Item) {
        if item.check().is_ok() {
            self.origins.insert(self.drawing.add(item), origin);
        }
    }

    pub(super) fn write_project(&self, drawing: &Drawing, layout: &Layout, floors: &Floors<'_>) -> Option<Document> {
        let is_needed = |item: &Item| {
            item.has_rule()
                || matches!(item.get("part"), Some("gates" | "seats"))
                || item.kind.is_facility()
                || matches!(item.kind, Kind::Itinerary | Kind::Profile)
                || matches!(item.kind, Kind::Group | Kind::Goal | Kind::Stop | Kind::Hline | Kind::Settings)
        };
        if self.project.is_none() && !drawing.changes(&self.drawing).any(|[_, new]| new.is_some_and(is_needed)) {
            return None;
        }
        let mut project = self.project_or_new();
        let root = &mut project.root;
        for [old, new] in drawing.changes(&self.drawing) {
            let Some((old, new)) = old.zip(new).filter(|pair| pair.1.kind == Kind::Settings) else { continue };
            settings::write(root, old, new);
        }
        self.write_door_rules(root, layout);
        let lowest = ground(drawing);
        let made = GOALS.write(root, (self, drawing), &mut |item, old, may_stay| {
            (!may_stay).then(|| vec![goal(item, old.first().copied(), floors, lowest)])
        });
        GOALS.note(root, &made);
        let router = self.link_routing(root, drawing);
        self.write_people(root, drawing, floors, router);
        self.write_facilities(root, drawing, floors);
        Some(project)
    }

    fn write_door_rules(&self, root: &mut Element, layout: &Layout) {
        let [doors, earlier] = [layout, &self.layout].map(|layout| {
            let transitions = layout.doors.iter().filter(|door| !door.is_crossing);
            transitions.map(|door| (door.id, &*door.item)).collect::<BTreeMap<i64, &Item>>()
        });
        let mut missing = doors.clone();
        missing.retain(|_, door| door.has_rule());
        if missing.is_empty() && xml::descend(root, DOORS).is_none() {
            return;
        }
        let fill = |rule: &mut Element, door: &Item, before: Option<&Item>| {
            let has_changed = |name: &&str| before.is_none_or(|before| before.get(name) != door.get(name));
            DOOR_RULES.into_iter().filter(has_changed).for_each(|name| xml::assign(rule, name, door.get(name)))
        };
        let list = DOORS.iter().fold(root, |element, name| element.child_or_new(name));
        xml::retain(list, "door", |rule| {
            let Some(id) = xml::id(rule, "trans_id") else { return true };
            let before = earlier.get(&id).copied();
            missing.remove(&id);
            doors.get(&id).into_iter().for_each(|door| fill(rule, door, before));
            // The rule of a door that has been deleted goes with it.
            doors.contains_key(&id) || before.is_none()
        });
        for (id, door) in missing {
            let mut rule = Element::new("door").with("trans_id", id);
            fill(&mut rule, door, None);
            list.nodes.push(Node::Element(rule));
        }
    }
}

/// The level that is nearest to a height of 0.
pub(crate) fn ground(drawing: &Drawing) -> f64 {
    drawing.of(Kind::Wall).map(|(_, wall)| wall.z()).min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
}

fn goal(item: &Item, old: Option<&Element>, floors: &Floors<'_>, ground: f64) -> Element {
    let attributes = item.pairs().filter(|pair| pair.0 != "next");
    let mut element = xml::renewed(old, if item.kind == Kind::Goal { "goal" } else { "waiting_area" }, attributes);
    // Without a room, a goal is on the floor that has the exits, or outside.
    let is_placed = item.kind == Kind::Stop || item.get("room_id").is_some() || !item.is_at(ground);
    let home = floors.homes(item).into_iter().next().filter(|_| is_placed);
    xml::assign(&mut element, "room_id", home.as_ref().map(|home| home.room.to_string()).as_deref());
    xml::assign(&mut element, "subroom_id", home.and_then(|home| home.subroom).map(|id| id.to_string()).as_deref());
    xml::replace(&mut element, &["polygon"], [xml::polygon(&item.ring())]);
    if item.kind == Kind::Stop && (item.get("next").is_some() || xml::named(&element, "next_wa").count() < 2) {
        xml::replace(
            &mut element,
            &["next_wa"],
            [Element::new("next_wa").with("id", item.get("next").unwrap_or("-1")).with("p", 1)],
        );
    }
    element
}
