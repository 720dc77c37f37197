//! JuPedSim 1.x's database, versions 1 and 2.

use std::fs::File;
use std::path::{Path, PathBuf};

use jps_geometry::Polygon;
use jps_input::{Fault, parse_number};
use rusqlite::{Connection, OpenFlags};

use super::input::Input;
use super::scale::Stated;
use super::{InputFormat, MAX_ROWS, Raw, Rows, check_rows};
use crate::error::{bad, unreadable};
use crate::{Row, Unit};

pub(super) fn read(input: &Input) -> Result<Raw, Fault> {
    let mut raw = query(input, input.plain_path(), OpenFlags::SQLITE_OPEN_READ_ONLY);
    if raw.as_ref().is_err_and(was_left_in_a_commit) {
        // SQLite mends that from its journal, by writing. It may do so to a copy.
        let folder = tempfile::tempdir().map_err(|cause| Fault::cannot_write(&std::env::temp_dir(), cause))?;
        let copy = folder.path().join("database");
        for (from, to) in [(input.plain_path().into(), copy.clone()), (journal(input.plain_path()), journal(&copy))] {
            copy_contents(&from, &to).map_err(|cause| unreadable(input.path(), cause))?;
        }
        raw = query(input, &copy, OpenFlags::SQLITE_OPEN_READ_WRITE);
    }
    let raw = raw.map_err(|cause| {
        let help = "it must be whole, and have JuPedSim's table trajectory_data with frame, id, pos_x and pos_y";
        bad(input.path(), format!("cannot read the database: {cause}"), help)
    })?;
    check_rows(input.path(), raw.rows.table.len())?;
    Ok(raw)
}

fn was_left_in_a_commit(cause: &rusqlite::Error) -> bool {
    cause.sqlite_error().is_some_and(|error| error.extended_code.get() == rusqlite::ffi::SQLITE_READONLY_ROLLBACK)
}

fn journal(database: &Path) -> PathBuf {
    let mut name = database.as_os_str().to_owned();
    name.push("-journal");
    name.into()
}

/// Unlike `fs::copy`, it makes a file that can be written to.
fn copy_contents(from: &Path, to: &Path) -> std::io::Result<u64> {
    std::io::copy(&mut File::open(from)?, &mut File::create(to)?)
}

/// Each floor that the run has had.
fn floors(database: &Connection) -> rusqlite::Result<Vec<String>> {
    database.prepare("SELECT DISTINCT wkt FROM geometry")?.query_map([], |row| row.get(0))?.collect()
}

fn union_of(floors: &[String]) -> Option<String> {
    let pieces: Vec<Vec<Polygon>> = floors.iter().map(|wkt| Polygon::from_wkt(wkt).ok()).collect::<Option<_>>()?;
    Some(Polygon::to_wkt(&Polygon::union(pieces.iter().flatten())))
}

fn query(input: &Input, path: &Path, flags: OpenFlags) -> rusqlite::Result<Raw> {
    let database = Connection::open_with_flags(path, flags)?;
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
    let mut floors = floors(&database).unwrap_or_default();
    let floor_count = floors.len();
    rows.table.header.floor_wkt = if floor_count > 1 { union_of(&floors) } else { floors.pop() };
    rows.table.header.seed = setting("seed").and_then(|seed| seed.parse().ok());
    rows.table.header.geometry_xml = setting("geometry_xml");
    let fps = setting("fps").and_then(|fps| parse_number(&fps));
    let mut raw = Raw::new(InputFormat::Sqlite, Stated { unit: Some(Unit::Metre), fps, ..Stated::default() }, rows);
    if input.is_partial() {
        raw.warnings.push("the file is not finished; it is read as far as it is whole".into());
    }
    if floor_count > 1 {
        raw.warnings.push(format!("the run switches between {floor_count} floors; their union stands for them all"));
    }
    Ok(raw)
}
