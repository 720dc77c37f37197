//! JuPedSim 1.x's database, versions 1 and 2.

use jps_input::{Fault, parse_number};
use rusqlite::{Connection, OpenFlags};

use super::input::Input;
use super::scale::Stated;
use super::{InputFormat, MAX_ROWS, Raw, Rows, check_rows};
use crate::error::bad;
use crate::{Row, Unit};

pub(super) fn read(input: &Input) -> Result<Raw, Fault> {
    let raw = query(input).map_err(|cause| {
        let help = "it must be whole, and have JuPedSim's table trajectory_data with frame, id, pos_x and pos_y";
        bad(input.path(), format!("cannot read the database: {cause}"), help)
    })?;
    check_rows(input.path(), raw.rows.table.len())?;
    Ok(raw)
}

fn query(input: &Input) -> rusqlite::Result<Raw> {
    let database = Connection::open_with_flags(input.plain_path(), OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    // A view could compute rows for ever.
    database.set_db_config(rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
    let mut rows = Rows::default();
    let z = if database.column_exists(None, "trajectory_data", "pos_z")? { "pos_z" } else { "0.0" };
    let select = format!("SELECT frame, id, pos_x, pos_y, {z} FROM trajectory_data LIMIT {}", MAX_ROWS + 1);
    let mut statement = database.prepare(&select)?;
    let mut found = statement.query([])?;
    while let Some(row) = found.next()? {
        let id = row.get::<_, i64>(1)?.cast_unsigned();
        rows.table.push(row.get(0)?, &Row::new(id, row.get(2)?, row.get(3)?, row.get(4)?));
    }
    let text = |select: &str| database.query_row(select, [], |row| row.get::<_, String>(0)).ok();
    let setting = |key: &str| text(&format!("SELECT CAST(value AS TEXT) FROM metadata WHERE key = '{key}'"));
    rows.table.header.floor_wkt = text("SELECT wkt FROM geometry");
    rows.table.header.seed = setting("seed").and_then(|seed| seed.parse().ok());
    rows.table.header.geometry_xml = setting("geometry_xml");
    let fps = setting("fps").and_then(|fps| parse_number(&fps));
    let mut raw = Raw::new(InputFormat::Sqlite, Stated { unit: Some(Unit::Metre), fps, ..Stated::default() }, rows);
    raw.warnings
        .extend(input.is_partial().then(|| "the file is not finished; it is read as far as it is whole".into()));
    Ok(raw)
}
