//! The files beside a project: its Hlines, and the measurements of jpsreport.

use jps_input::{Document, Element, Node, relative_to, resolve};

use super::list::{List, Member};
use super::project::ground;
use super::settings::setting;
use super::{Base, xml};
use crate::drawing::{Drawing, Item, Kind, tidy};
use crate::rooms::{Floors, Layout};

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

impl Base {
    pub(super) fn read_extras(&mut self) {
        let z = ground(&self.drawing);
        for routing in self.routing.clone().iter() {
            for Member { origin, elements, mut item } in HLINES.read(&routing.root, &mut |_| true) {
                if !origin.is_noted {
                    let (ends, z) = (xml::vertices(elements[0]), self.anchor(&item).map_or(z, |at| at[2]));
                    item.points = ends.first().into_iter().chain(ends.last()).map(|at| [at.x, at.y, z]).collect();
                }
                self.add_member(origin, item);
            }
        }
        for report in self.report.clone().iter() {
            for Member { origin, elements, mut item } in MEASURES.read(&report.root, &mut |_| true) {
                if !origin.is_noted {
                    let z = item.number("zPos").unwrap_or(z);
                    item.points = elements[0].children().filter_map(xml::point_of).map(|at| [at.x, at.y, z]).collect();
                }
                self.add_member(origin, item);
            }
        }
    }

    pub(super) fn write_routing(&self, drawing: &Drawing, floors: &Floors<'_>) -> Option<Document> {
        let new = || Document::new(Element::new("routing").with("version", "0.8"), &self.paths.routing);
        let mut routing = self.routing.clone().or_else(|| drawing.of(Kind::Hline).next().map(|_| new()))?;
        let mut id = numberer(drawing.of(Kind::Hline).map(|pair| pair.1));
        let made = HLINES.write(&mut routing.root, (self, drawing), &mut |item, old, may_stay| {
            let home = floors.homes(item).into_iter().next();
            if may_stay && home.as_ref().is_none_or(|home| Some(home.room) == item.id("room_id")) {
                return None;
            }
            let mut element = xml::renewed(old.first().copied(), "Hline", item.pairs()).with("id", id(item));
            if let Some(home) = home {
                element = element.with("room_id", home.room).with("subroom_id", home.subrooms[0]);
            }
            xml::replace(&mut element, &["vertex"], item.ring().into_iter().map(|end| xml::point("vertex", end)));
            Some(vec![element])
        });
        HLINES.note(&mut routing.root, &made);
        Some(routing)
    }

    /// Makes the project name the Hlines' file. Returns the id of the router that follows them, and whether it is new.
    pub(super) fn link_routing(&self, root: &mut Element, drawing: &Drawing) -> Option<(i64, bool)> {
        drawing.of(Kind::Hline).next()?;
        if self.project.as_ref().and_then(routing_name).is_some() {
            let mut routers = root.child("route_choice_models")?.children();
            let router = routers.find(|own| xml::descend(own, &["parameters", "navigation_lines"]).is_some())?;
            return xml::id(router, "router_id").map(|id| (id, false));
        }
        let routers = root.child_or_new("route_choice_models");
        let added = routers.child("router").is_none().then_some(1);
        let router = routers.child_or_new("router");
        if let Some(id) = added {
            *router = Element::new("router").with("router_id", id).with("description", "global_shortest");
        }
        let file = relative_to(&self.paths.project, &self.paths.routing);
        router.child_or_new("parameters").child_or_new("navigation_lines").set("file", file);
        added.map(|id| (id, true))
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
        let made = MEASURES.write(&mut report.root, (self, drawing), &mut |item, old, may_stay| {
            let (id, is_area) = (id(item), item.kind == Kind::Area);
            ids.push(id);
            if may_stay {
                return None;
            }
            let old = old.first().copied();
            let mut element = xml::renewed(old, if is_area { "area_B" } else { "area_L" }, item.pairs()).with("id", id);
            xml::assign(&mut element, "zPos", has_storeys.then(|| tidy(item.z()).to_string()).as_deref());
            let names = ["start", "end"].into_iter().filter(|_| !is_area).chain(std::iter::repeat("vertex"));
            xml::replace(
                &mut element,
                &["vertex", "start", "end"],
                names.zip(item.ring()).map(|(name, at)| xml::point(name, at)),
            );
            added.extend(old.is_none().then_some((is_area, id)));
            Some(vec![element])
        });
        MEASURES.note(&mut report.root, &made);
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
