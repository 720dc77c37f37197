//! JuPedSim 1.x's database, version 2. It also gets a column `pos_z` and the geometry's XML, which other tools ignore.

use std::fs;
use std::path::{Path, PathBuf};

use jps_geometry::{Building, Polygon};
use jps_input::{Fault, OutputFile};
use rusqlite::{Connection, params};

use super::Sink;
use crate::{Frame, Header, Row};

/// A crash loses at most about this many rows.
const ROWS_PER_COMMIT: usize = 200_000;
/// Frames name their geometry by a key, and there is only one.
const GEOMETRY_KEY: i64 = 1;

const TABLES: &str = "
    PRAGMA journal_mode = MEMORY;
    PRAGMA synchronous = OFF;
    CREATE TABLE trajectory_data(frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL,
        pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL, pos_z REAL NOT NULL);
    CREATE TABLE metadata(key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE geometry(hash INTEGER NOT NULL, wkt TEXT NOT NULL);
    CREATE UNIQUE INDEX geometry_hash ON geometry(hash);
    CREATE TABLE frame_data(frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
    CREATE INDEX frame_id_idx ON trajectory_data(frame, id);";

struct Database {
    path: PathBuf,
    connection: Connection,
    has_heading: bool,
    floor: Option<String>,
    bounds: Option<[f64; 4]>,
    uncommitted: usize,
}

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn Sink>, Fault> {
    // This makes the folder, and empties what an earlier crash left.
    drop(OutputFile::create(path)?);
    let start = || {
        let connection = Connection::open(OutputFile::partial_path(path))?;
        connection.execute_batch(TABLES)?;
        let has_heading = header.columns.ellipse;
        let floor = header.floor_wkt.clone().or_else(|| floor_of(header));
        let database = Database { path: path.to_owned(), connection, has_heading, floor, bounds: None, uncommitted: 0 };
        database.set("version", 2)?;
        database.set("fps", format!("{:?}", header.fps))?;
        header.seed.map_or(Ok(()), |seed| database.set("seed", seed))?;
        header.geometry_xml.as_ref().map_or(Ok(()), |xml| database.set("geometry_xml", xml))?;
        database.connection.execute_batch("BEGIN")?;
        Ok::<_, rusqlite::Error>(database)
    };
    Ok(Box::new(start().map_err(|cause| Fault::cannot_write(path, cause))?))
}

/// The lowest storey as WKT: the format has no place for more.
fn floor_of(header: &Header) -> Option<String> {
    let building = Building::parse(&header.geometry_text().ok()??, "geometry").ok()?;
    let floor = building.walkable_area(building.storeys().first()?);
    (!floor.is_empty()).then(|| Polygon::to_wkt(&floor))
}

/// The bounds of all points in a WKT text, and of `bounds`.
fn with_floor(bounds: Option<[f64; 4]>, wkt: &str) -> Option<[f64; 4]> {
    let point = |text: &str| {
        let mut numbers = text.split_whitespace().map(|number| number.parse().ok());
        numbers.next()?.zip(numbers.next()?)
    };
    wkt.split(['(', ')', ',']).filter_map(point).fold(bounds, with_point)
}

fn with_point(bounds: Option<[f64; 4]>, (x, y): (f64, f64)) -> Option<[f64; 4]> {
    let [left, bottom, right, top] = bounds.unwrap_or([x, y, x, y]);
    Some([left.min(x), bottom.min(y), right.max(x), top.max(y)])
}

impl Database {
    fn set(&self, key: &str, value: impl ToString) -> rusqlite::Result<()> {
        self.connection.execute("INSERT INTO metadata VALUES (?, ?)", params![key, value.to_string()]).map(drop)
    }

    fn insert(&mut self, frame: &Frame) -> rusqlite::Result<()> {
        self.connection.prepare_cached("INSERT INTO frame_data VALUES (?, ?)")?.execute([frame.index, GEOMETRY_KEY])?;
        let mut insert = self.connection.prepare_cached("INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        for &Row { id, x, y, z, extra } in &frame.rows {
            let (sin, cos) =
                if self.has_heading { libm::sincos(f64::from(extra.angle).to_radians()) } else { (0.0, 0.0) };
            insert.execute(params![frame.index, id.cast_signed(), x, y, cos, sin, z])?;
            self.bounds = with_point(self.bounds, (x, y));
        }
        self.uncommitted += frame.rows.len();
        if self.uncommitted >= ROWS_PER_COMMIT {
            self.uncommitted = 0;
            self.connection.execute_batch("COMMIT; BEGIN")?;
        }
        Ok(())
    }

    fn close(self) -> rusqlite::Result<()> {
        // Readers need some floor, so without one they get a box with a metre to spare round everybody.
        let floor = self.floor.clone().unwrap_or_else(|| {
            let [left, bottom, right, top] = self.bounds.unwrap_or_default();
            let [l, b, r, t] = [left.floor() - 1.0, bottom.floor() - 1.0, right.ceil() + 1.0, top.ceil() + 1.0];
            format!("POLYGON (({l} {b}, {r} {b}, {r} {t}, {l} {t}, {l} {b}))")
        });
        let bounds = with_floor(self.bounds, &floor).unwrap_or_default();
        ["xmin", "ymin", "xmax", "ymax"].into_iter().zip(bounds).try_for_each(|(key, value)| self.set(key, value))?;
        self.connection.execute("INSERT INTO geometry VALUES (?, ?)", params![GEOMETRY_KEY, floor])?;
        self.connection.execute_batch("COMMIT")?;
        self.connection.close().map_err(|(_, cause)| cause)
    }
}

impl Sink for Database {
    fn write(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.insert(frame).map_err(|cause| Fault::cannot_write(&self.path, cause))
    }

    fn finish(self: Box<Self>) -> Result<Vec<String>, Fault> {
        let path = self.path.clone();
        self.close().map_err(|cause| Fault::cannot_write(&path, cause))?;
        fs::rename(OutputFile::partial_path(&path), &path).map_err(|cause| Fault::cannot_write(&path, cause))?;
        Ok(Vec::new())
    }
}
