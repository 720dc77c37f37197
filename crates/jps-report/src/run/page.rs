//! What `report.html` holds.

use std::path::PathBuf;

use jps_input::Fault;

use super::section::Section;
use crate::page::{Page, Part};
use crate::project::Project;
use crate::tracks::Component;

pub(super) fn write(project: &Project, pooled: Section, sections: Vec<Section>) -> Result<PathBuf, Fault> {
    let path = project.output.join("report.html");
    let has_content = !pooled.messages.is_empty() || pooled.listings.iter().any(|listing| !listing.rows.is_empty());
    let part = |Section { title, messages, facts, pictures, listings, .. }| Part {
        title,
        messages,
        facts,
        pictures,
        listings,
        verbatim: String::new(),
    };
    let last = Part { facts: settings(project).into(), verbatim: project.settings.clone(), ..Part::new("Settings") };
    let parts = has_content.then_some(pooled).into_iter().chain(sections).map(part).chain([last]).collect();
    Page { title: project.name.clone(), program: "jpsreport", parts }.save(&path)?;
    Ok(path)
}

/// The settings that shape the figures, defaults included.
fn settings(project: &Project) -> [[String; 2]; 3] {
    let rule = project.speed;
    let component = match rule.component {
        Component::Length => "the length of the velocity".into(),
        Component::X => "the size of the velocity's x component".into(),
        Component::Y => "the size of the velocity's y component".into(),
        Component::Along(degrees) => format!("the velocity along {degrees}°"),
        Component::FromFile => "the velocity along each row's direction".into(),
    };
    let backward = if rule.ignore_backward { ", and 0 when backward" } else { "" };
    let cut = project
        .methods
        .cut_off
        .map_or(String::new(), |cut| format!(" and to a polygon of {} corners and radius {} m", cut.edges, cut.radius));
    let pooled = project.diagram.as_ref().map_or("none".into(), |diagram| {
        let method = if diagram.classic { "C" } else { "D" };
        format!("Method {method}, the longest steady state of each run, classes {} wide", diagram.class_width)
    });
    [
        [
            "Speed".into(),
            format!("{component}, from {} frames before to as many after{backward}", (rule.frame_step / 2).max(1)),
        ],
        ["Voronoi cells".into(), format!("cut to the floor{cut}")],
        ["Fundamental diagram".into(), pooled],
    ]
}
