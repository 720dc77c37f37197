//! The files beside a project: its Hlines, and the measurements of jpsreport.

use jps_input::{Document, Element, Node, relative_to, resolve};

use super::project::{ground, setting};
use super::xml::{self, List};
use super::{Base, people};
use crate::drawing::{Drawing, Item, Kind};
use crate::rooms::Layout;

const HLINES: List = List { path: &["Hlines"], members: &[("Hline", Kind::Hline)] };
const MEASURES: List =
    List { path: &["measurement_areas"], members: &[("area_B", Kind::Area), ("area_L", Kind::Line)] };

/// The file of Hlines that a project names.
pub(super) fn routing_name(project: &Document) -> Option<&str> {
    let routers = project.root.child("route_choice_models")?.children();
    routers.filter_map(|router| xml::descend(router, &["parameters", "navigation_lines"])?.attribute("file")).next()
}

/// Gives ids to items that have none.
fn numberer<'a>(items: impl Iterator<Item = &'a Item>) -> impl FnMut(&Item) -> i64 {
    let mut last = items.filter_map(|item| item.id("id")).max().unwrap_or(0);
    move |item| {
        last = last.saturating_add(item.id("id").is_none().into());
        item.id("id").unwrap_or(last)
    }
}

fn pairs(item: &Item) -> impl Iterator<Item = (&str, &str)> {
    item.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()))
}

impl Base {
    pub(super) fn read_extras(&mut self) {
        let z = ground(&self.drawing);
        for routing in self.routing.clone().iter() {
            for (place, element, item) in HLINES.read(&routing.root) {
                let (ends, z) = (xml::vertices(element), people::anchor(&self.drawing, &item).map_or(z, |at| at[2]));
                let points = ends.first().into_iter().chain(ends.last()).map(|at| [at.x, at.y, z]).collect();
                self.add_member(place, Item { points, ..item });
            }
        }
        for report in self.report.clone().iter() {
            for (place, element, item) in MEASURES.read(&report.root) {
                let z = item.number("zPos").unwrap_or(z);
                let points = element.children().filter_map(xml::point_of).map(|at| [at.x, at.y, z]).collect();
                self.add_member(place, Item { points, ..item });
            }
        }
    }

    pub(super) fn write_routing(&self, drawing: &Drawing, layout: &Layout) -> Option<Document> {
        let new = || Document::new(Element::new("routing").with("version", "0.8"), &self.paths.routing);
        let mut routing = self.routing.clone().or_else(|| drawing.of(Kind::Hline).next().map(|_| new()))?;
        let mut id = numberer(drawing.of(Kind::Hline).map(|pair| pair.1));
        HLINES.write(&mut routing.root, (self, drawing), |item, old, is_unchanged| {
            let home = people::homes(item, layout).into_iter().next();
            if let Some(old) =
                old.filter(|_| is_unchanged && home.as_ref().is_none_or(|home| Some(home.room) == item.id("room_id")))
            {
                return vec![old.clone()];
            }
            let mut element = xml::renewed(old, "Hline", pairs(item)).with("id", id(item));
            if let Some(home) = home {
                let only =
                    || layout.pieces.iter().find(|piece| piece.ids.0 == home.room).map_or(0, |piece| piece.ids.1);
                element = element.with("room_id", home.room).with("subroom_id", home.subroom.unwrap_or_else(only));
            }
            xml::replace(&mut element, &["vertex"], item.ring().into_iter().map(|end| xml::point("vertex", end)));
            vec![element]
        });
        Some(routing)
    }

    /// Makes the project name the Hlines' file. Returns the id of the router that had to be added for that.
    pub(super) fn link_routing(&self, root: &mut Element, drawing: &Drawing) -> Option<i64> {
        drawing.of(Kind::Hline).next().filter(|_| self.project.as_ref().and_then(routing_name).is_none())?;
        let routers = root.child_or_new("route_choice_models");
        let added = routers.child("router").is_none().then_some(1);
        let router = routers.child_or_new("router");
        if let Some(id) = added {
            *router = Element::new("router").with("router_id", id).with("description", "global_shortest");
        }
        let file = relative_to(&self.paths.project, &self.paths.routing);
        router.child_or_new("parameters").child_or_new("navigation_lines").set("file", file);
        added
    }

    fn new_report(&self) -> Document {
        let (project, report) = (self.project_or_new(), &self.paths.report);
        let location = setting(&project, "trajectories").and_then(|list| list.child("file")?.attribute("location"));
        let trajectory = relative_to(report, &resolve(&self.paths.project, location.unwrap_or("trajectory.txt")));
        let root = Element::new("JPSreport").with_children([
            Element::new("geometry").with("file", relative_to(report, &self.paths.geometry)),
            Element::new("trajectories")
                .with("format", "auto")
                .with_children([Element::new("file").with("name", trajectory)]),
            Element::new("measurement_areas").with("unit", "m"),
        ]);
        Document::new(root, report)
    }

    pub(super) fn write_report(&self, drawing: &Drawing, layout: &Layout) -> Option<Document> {
        let measures = || drawing.of(Kind::Area).chain(drawing.of(Kind::Line)).map(|pair| pair.1);
        let mut report = self.report.clone().or_else(|| measures().next().map(|_| self.new_report()))?;
        let (mut id, mut added, mut ids) = (numberer(measures()), Vec::new(), Vec::new());
        let has_storeys = layout.pieces.windows(2).any(|pair| pair[0].plane != pair[1].plane);
        MEASURES.write(&mut report.root, (self, drawing), |item, old, is_unchanged| {
            let (id, is_area) = (id(item), item.kind == Kind::Area);
            ids.push(id);
            if let Some(old) = old.filter(|_| is_unchanged) {
                return vec![old.clone()];
            }
            let mut element = xml::renewed(old, if is_area { "area_B" } else { "area_L" }, pairs(item)).with("id", id);
            xml::assign(&mut element, "zPos", has_storeys.then(|| xml::rounded(item.z()).to_string()).as_deref());
            let names = ["start", "end"].into_iter().filter(|_| !is_area).chain(std::iter::repeat("vertex"));
            xml::replace(
                &mut element,
                &["vertex", "start", "end"],
                names.zip(item.ring()).map(|(name, at)| xml::point(name, at)),
            );
            added.extend(old.is_none().then_some((is_area, id)));
            vec![element]
        });
        let before =
            || self.drawing.of(Kind::Area).chain(self.drawing.of(Kind::Line)).filter_map(|(_, item)| item.id("id"));
        let gone: Vec<i64> = before().filter(|id| !ids.contains(id)).collect();
        report.root.nodes.retain_mut(|node| {
            let Node::Element(method) = node else { return true };
            let had_some = method.child("measurement_area").is_some();
            xml::retain(method, "measurement_area", |area| xml::id(area, "id").is_none_or(|id| !gone.contains(&id)));
            !had_some || method.child("measurement_area").is_some()
        });
        for (is_area, id) in added {
            for name in if is_area { &["method_C", "method_D"][..] } else { &["method_A"] } {
                let method = report.root.child_or_new(name);
                method.set("enabled", true);
                method.nodes.push(Node::Element(Element::new("measurement_area").with("id", id)));
            }
        }
        Some(report)
    }
}
