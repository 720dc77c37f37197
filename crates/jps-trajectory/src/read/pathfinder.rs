//! Pathfinder's JSON: per person and time, a record.

use std::collections::BTreeMap;
use std::io::BufReader;

use jps_input::{Fault, Place, parse_number};
use serde::Deserialize;

use super::input::Input;
use super::scale::Stated;
use super::{InputFormat, Raw, Rows};
use crate::error::bad;
use crate::{Row, Unit};

const HELP: &str = "the only JSON trajectories are Pathfinder's occupant data, with a position per person and time";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Record {
    position: Position,
    is_active: Option<bool>,
    location: Option<String>,
}

#[derive(Deserialize)]
struct Position {
    x: f64,
    y: f64,
    #[serde(default)]
    z: f64,
}

/// Whether someone is still listed though they have left. Those yet to start are inactive too, but are somewhere.
pub(super) fn has_left(is_active: bool, location: &str) -> bool {
    !is_active && (location.is_empty() || location.eq_ignore_ascii_case("null"))
}

pub(super) fn read(input: &Input) -> Result<Raw, Fault> {
    let path = input.path();
    let people: BTreeMap<String, BTreeMap<String, Record>> =
        serde_json::from_reader(BufReader::new(input.seek(input.start)?)).map_err(|cause| {
            Fault::error(format!("cannot read the JSON: {cause}")).at(Place::line_of(path, cause.line())).help(HELP)
        })?;
    let mut rows = Rows::default();
    for (id, records) in people {
        let id = id.trim().parse().map_err(|_| bad(path, format!("\"{id}\" is not a person's id"), HELP))?;
        for (time, record) in records {
            let time = parse_number(&time).ok_or_else(|| bad(path, format!("\"{time}\" is not a time"), HELP))?;
            if !has_left(record.is_active.unwrap_or(true), record.location.as_deref().unwrap_or("")) {
                rows.table.push(0, &Row::new(id, record.position.x, record.position.y, record.position.z));
                rows.times.push(time);
            }
        }
    }
    Ok(Raw::new(InputFormat::Pathfinder, Stated { usual_unit: Some(Unit::Metre), ..Stated::default() }, rows))
}
