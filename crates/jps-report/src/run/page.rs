//! `report.html`: one page that needs no other file.

use std::path::PathBuf;

use jps_input::{Fault, OutputFile};
use minijinja::{Environment, Value, context};

use super::section::{Listing, Section};
use crate::{Component, Project};

/// Longer tables are cut short on the page.
const ROWS_SHOWN: usize = 200;

pub(super) fn write(project: &Project, pooled: &Section, sections: &[Section]) -> Result<PathBuf, Fault> {
    let path = project.output.join("report.html");
    let has_content = !pooled.messages.is_empty() || pooled.listings.iter().any(|listing| !listing.rows.is_empty());
    let shown: Vec<Value> = has_content.then_some(pooled).into_iter().chain(sections).map(section).collect();
    let values = context! {
        name => &project.name,
        version => env!("CARGO_PKG_VERSION"),
        sections => shown,
        settings => Value::from_iter(settings(project).map(Value::from_iter)),
        ini => &project.settings,
    };
    // The name's suffix turns HTML escaping on.
    let page = Environment::new().render_named_str("report.html", include_str!("report.html"), values);
    OutputFile::save(&path, page.map_err(|cause| Fault::cannot_write(&path, cause))?)?;
    Ok(path)
}

fn section(section: &Section) -> Value {
    let listing = |listing: &Listing| {
        let (rows, more) = listing.rows.split_at(listing.rows.len().min(ROWS_SHOWN));
        context! { caption => &listing.caption, columns => listing.columns, rows => rows, more => more.len() }
    };
    let picture = |[name, svg]: &[String; 2]| context! { name => name, svg => Value::from_safe_string(svg.clone()) };
    context! {
        title => &section.title,
        facts => &section.facts,
        messages => &section.messages,
        listings => Value::from_iter(section.listings.iter().filter(|listing| !listing.rows.is_empty()).map(listing)),
        pictures => Value::from_iter(section.pictures.iter().map(picture)),
    }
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
