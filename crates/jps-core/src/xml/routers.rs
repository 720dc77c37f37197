//! Routers and their navigation lines.

use std::collections::BTreeMap;

use jps_geometry::{Segment, read_vertices};
use jps_input::{Fault, Tag, list};

use super::{Context, placed, positive};
use crate::project::{Hline, Routing};
use crate::routing::{Router, Sensors};

pub(super) struct Routers {
    /// A router that we lack is a fault only if a group uses it.
    by_id: BTreeMap<i64, Result<Routing, Fault>>,
    pub hlines: Vec<Hline>,
}

impl Routers {
    pub(super) fn read(context: &Context<'_>, root: &Tag<'_>) -> Self {
        let mut routers = Self { by_id: BTreeMap::new(), hlines: Vec::new() };
        let mut files_read = Vec::new();
        for tag in root.child("route_choice_models").iter().flat_map(|models| models.children("router")) {
            let (Some(id), Some(description)) = (tag.need("router_id"), tag.need::<String>("description")) else {
                continue;
            };
            let (mut follows_hlines, mut interval) = (true, 3.0);
            for parameters in tag.children("parameters") {
                parameters.ignore(&["write_VTK_files"]);
                interval =
                    parameters.child("recalc_interval").and_then(|tag| positive(&tag, "", 1e4)).unwrap_or(interval);
                if let Some(mesh) = parameters.child("navigation_mesh") {
                    mesh.ignore(&["method", "file", "minimum_distance_between_edges", "minimum_angle_in_triangles"]);
                    follows_hlines = mesh.get("use_for_local_planning").unwrap_or(false);
                }
                for lines in parameters.children("navigation_lines") {
                    let Some(name) = lines.raw("file").filter(|name| !files_read.contains(name)) else { continue };
                    files_read.push(name);
                    routers.read_hlines(context, &lines, name);
                }
            }
            let routing = router(&tag, &description, interval)
                .map(|router| Routing { follows_hlines: follows_hlines && router.knows_hlines(), router });
            if routers.by_id.insert(id, routing.map_err(|fault| placed(fault, &tag))).is_some() {
                tag.error("router_id", format!("two routers have the id {id}"), "give each router its own id");
            }
        }
        routers
    }

    /// The router of a group. With a preset, a project needs no routers of its own.
    pub(super) fn of(&self, group: &Tag<'_>, has_preset: bool) -> Option<Routing> {
        if has_preset && group.raw("router_id").is_none() {
            return Some(Routing { router: Router::WalkingShortest, follows_hlines: false });
        }
        let id = group.need("router_id")?;
        let Some(routing) = self.by_id.get(&id) else {
            let message = format!("there is no router {id}; the routers are {}", list(self.by_id.keys()));
            group.error("router_id", message, "name a <router> of <route_choice_models>");
            return None;
        };
        routing.clone().map_err(|fault| group.reader().report(fault)).ok()
    }

    fn read_hlines(&mut self, context: &Context<'_>, tag: &Tag<'_>, name: &str) {
        let document = match context.files.document(&context.path(name)) {
            Ok(document) => document,
            Err(fault) if fault.place().is_some() => return tag.reader().report(fault),
            Err(fault) => return tag.reader().report(placed(fault, tag).into_warning()),
        };
        let root = tag.reader().root(&document);
        root.ignore(&["version", "caption", "unit"]);
        for lines in root.children("Hlines") {
            self.hlines.extend(lines.children("Hline").filter_map(|line| hline(context, &line)));
        }
    }
}

fn hline(context: &Context<'_>, tag: &Tag<'_>) -> Option<Hline> {
    tag.ignore(&["caption"]);
    let (id, vertices) = (tag.need("id")?, read_vertices(tag));
    let subrooms = context.subrooms(tag, &format!("Hline {id}"))?;
    let line = vertices.first().zip(vertices.last()).map(|(&start, &end)| Segment::new(start, end));
    let subroom =
        line.and_then(|line| subrooms.into_iter().find(|&subroom| context.building[subroom].contains(line.middle())));
    if subroom.is_none() {
        tag.warn(
            "",
            format!("Hline {id} is not on the floor of its subroom, and is ignored"),
            "correct its ids or its two vertices",
        );
    }
    Some(Hline { id, subroom: subroom?, line: line? })
}

fn router(tag: &Tag<'_>, description: &str, interval: f64) -> Result<Router, Fault> {
    let sensors = sensors(tag);
    let known = [
        Router::GlobalShortest,
        Router::LocalShortest,
        Router::Quickest,
        Router::CognitiveMap(sensors.clone().unwrap_or_default()),
        Router::WalkingShortest,
        Router::NearestStair,
        Router::WalkingQuickest { interval },
    ];
    let name = if description == "smoke" { "cognitive_map" } else { description };
    match known.iter().find(|router| router.name().eq_ignore_ascii_case(name)) {
        Some(Router::CognitiveMap(_)) => sensors.map(Router::CognitiveMap),
        Some(router) => Ok(*router),
        None => Err(Fault::error(format!("the router \"{description}\" is not supported"))
            .at(tag.place_of("description"))
            .help(format!("use one of {}", list(known.iter().map(Router::name))))),
    }
}

fn sensors(router: &Tag<'_>) -> Result<Sensors, Fault> {
    let map =
        router.child("cognitive_map").and_then(|map| map.choice("status", &[("complete", true), ("empty", false)]));
    let mut sensors = Sensors { knows_building: map.unwrap_or(true), ..Sensors::default() };
    for sensor in router.child("sensors").iter().flat_map(|list| list.children("sensor")) {
        sensor.ignore(&["sensor_id"]);
        let is_on = sensor.raw("status").is_none_or(|status| !status.eq_ignore_ascii_case("deactivated"));
        match sensor.raw("description").unwrap_or_default() {
            "Room2Corridor" => sensors.prefers_corridors = is_on,
            "Jam" => sensors.avoids_jams = is_on,
            "LastDestination" | "DiscoverDoors" => {}
            other => {
                sensor.skip();
                let fault = Fault::error(format!("the sensor \"{other}\" is not supported")).at(sensor.place());
                let help = "remove it; the sensors are Room2Corridor, Jam, LastDestination and DiscoverDoors";
                (!is_on).then_some(()).ok_or(fault.help(help))?;
            }
        }
    }
    Ok(sensors)
}
