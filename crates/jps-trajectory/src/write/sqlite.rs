//! JuPedSim 1.x's database, version 2. It also gets a column `pos_z` and the geometry's XML, which other tools ignore.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use jps_geometry::{Building, Polygon, Storey};
use jps_input::{Fault, PartialFile};
use rusqlite::{Connection, ErrorCode, params};

use super::Sink;
use crate::{Frame, Header, Row};

/// A crash loses at most about this many rows, as it does of text.
const ROWS_PER_COMMIT: usize = 5000;
/// So many rows are inserted with one statement, which is quicker than one by one.
const BATCH: usize = 40;
/// The finished file counts one commit for so many rows.
const ROWS_PER_COUNTED_COMMIT: usize = 200_000;
/// Where SQLite's header has its change counter, and the copy of it.
const COUNTER_OFFSETS: [u64; 2] = [24, 92];
/// The end of a run waits so long for a program that is reading the unfinished file.
const PATIENCE: Duration = Duration::from_secs(60);
/// So many frames without anybody in them are listed, at most.
const MOST_EMPTY_FRAMES: i64 = 10_000_000;
/// Frames name their geometry by a key, and there is only one.
const GEOMETRY_KEY: i64 = 1;

/// With its journal on disk, the file is whole after a crash in the middle of a commit too.
const TABLES: &str = "
    CREATE TABLE trajectory_data(frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL,
        pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL, pos_z REAL NOT NULL);
    CREATE TABLE metadata(key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE geometry(hash INTEGER NOT NULL, wkt TEXT NOT NULL);
    CREATE UNIQUE INDEX geometry_hash ON geometry(hash);
    CREATE TABLE frame_data(frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
    CREATE INDEX frame_id_idx ON trajectory_data(frame, id);";

struct DatabaseFile {
    database: Database,
    file: PartialFile,
}

struct Database {
    connection: Connection,
    has_heading: bool,
    floor: Option<String>,
    bounds: Option<[f64; 4]>,
    uncommitted: usize,
    uncounted: usize,
    /// The commits so far, less those that the finished file counts.
    extra_commits: i32,
    /// The frames from 0 up to this one have been listed.
    next_frame: i64,
    empty_frames: i64,
    /// Whether JuPedSim's `Recording`, which counts the frames from 0, finds them all.
    is_playable: bool,
    is_closed: bool,
}

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn Sink>, Fault> {
    let file = PartialFile::create(path)?;
    let database = Database::create(file.partial_path(), header).map_err(|cause| fault(path, cause))?;
    Ok(Box::new(DatabaseFile { database, file }))
}

/// A database that has its own name from the start, and is whole between any two calls. So a script can read what it has
/// written so far, even with another copy of SQLite in its process, whose locks do not see ours. Internal to jps.
pub struct LiveDatabase {
    database: Database,
    path: PathBuf,
}

impl LiveDatabase {
    /// Replaces any file at `path`. Whoever is still writing that one gets a fault from then on.
    pub fn create(path: &Path, header: &Header) -> Result<Self, Fault> {
        let file = PartialFile::create(path)?;
        let empty = Database::create(file.partial_path(), header).and_then(|mut database| database.close());
        empty.map_err(|cause| fault(path, cause))?;
        file.finish()?;
        let database = Database::open(path, header).map_err(|cause| fault(path, cause))?;
        Ok(Self { database, path: path.into() })
    }

    /// Adds frames that come after those so far.
    pub fn append(&mut self, frames: &[Frame]) -> Result<(), Fault> {
        let database = &mut self.database;
        let mut append = || {
            database.connection.busy_timeout(PATIENCE)?;
            database.connection.execute_batch("BEGIN")?;
            frames.iter().try_for_each(|frame| database.insert(frame))?;
            database.close()
        };
        append().map_err(|cause| {
            let _ = self.database.connection.execute_batch("ROLLBACK");
            match cause.sqlite_error_code() {
                Some(ErrorCode::ReadOnly) => Fault::cannot_write(&self.path, "the file has been replaced or removed")
                    .help("give each simulation its own file"),
                _ => fault(&self.path, cause),
            }
        })
    }
}

fn is_busy(cause: &rusqlite::Error) -> bool {
    cause.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
}

fn fault(path: &Path, cause: rusqlite::Error) -> Fault {
    if is_busy(&cause) {
        return Fault::cannot_write(path, "another program has the unfinished database open").help("close it there");
    }
    Fault::cannot_write(path, cause)
}

/// The header counts the commits, and how many there were depends on who was reading meanwhile. The same rows must
/// give the same bytes, in every release, so the closed file gets a count that follows from its rows alone.
fn take_off_counter(path: &Path, commits: i32) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    for offset in COUNTER_OFFSETS {
        let mut counter = [0; 4];
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(&mut counter)?;
        file.seek(SeekFrom::Start(offset))?;
        file.write_all(&(i32::from_be_bytes(counter) - commits).to_be_bytes())?;
    }
    Ok(())
}

/// The lowest level as WKT: the format has no place for more.
fn floor_of(header: &Header) -> Option<String> {
    let building = Building::parse(&header.geometry_text().ok()??, "geometry").ok()?;
    let floor = building.walkable_area(Storey::levels_of(building.subrooms()).first()?);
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
    fn open(path: &Path, header: &Header) -> rusqlite::Result<Self> {
        let connection = Connection::open(path)?;
        connection.execute_batch("PRAGMA synchronous = OFF")?;
        Ok(Self {
            connection,
            has_heading: header.columns.ellipse,
            floor: header.floor_wkt.clone().or_else(|| floor_of(header)),
            bounds: None,
            uncommitted: 0,
            uncounted: 0,
            extra_commits: 0,
            next_frame: 0,
            empty_frames: 0,
            is_playable: true,
            is_closed: true,
        })
    }

    fn create(path: &Path, header: &Header) -> rusqlite::Result<Self> {
        let mut database = Self::open(path, header)?;
        database.is_closed = false;
        database.connection.execute_batch(TABLES)?;
        database.set("version", 2)?;
        database.set("fps", format!("{:?}", header.fps))?;
        if let Some(seed) = header.seed {
            database.set("seed", seed)?;
        }
        if let Some(xml) = &header.geometry_xml {
            database.set("geometry_xml", xml)?;
        }
        database.connection.busy_timeout(Duration::ZERO)?;
        database.connection.execute_batch("BEGIN")?;
        Ok(database)
    }

    fn set(&self, key: &str, value: impl ToString) -> rusqlite::Result<()> {
        self.connection
            .execute("INSERT OR REPLACE INTO metadata VALUES (?, ?)", params![key, value.to_string()])
            .map(drop)
    }

    /// Lists a frame, and the empty ones before it.
    fn list_frames_until(&mut self, frame: i64) -> rusqlite::Result<()> {
        self.empty_frames = self.empty_frames.saturating_add(frame.saturating_sub(self.next_frame).max(0));
        self.is_playable &= frame >= 0 && self.empty_frames <= MOST_EMPTY_FRAMES;
        let first = if self.is_playable { self.next_frame } else { frame };
        let mut insert = self.connection.prepare_cached("INSERT INTO frame_data VALUES (?, ?)")?;
        for frame in first..=frame {
            insert.execute([frame, GEOMETRY_KEY])?;
        }
        self.next_frame = frame.saturating_add(1);
        Ok(())
    }

    /// Inserts `batch` rows with each statement.
    fn insert_rows(&self, frame: i64, rows: &[Row], batch: usize) -> rusqlite::Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        // Nothing can fail, and FAIL spares SQLite a journal for each statement.
        let values = vec!["(?1, ?, ?, ?, ?, ?, ?)"; batch].join(", ");
        let mut insert =
            self.connection.prepare_cached(&format!("INSERT OR FAIL INTO trajectory_data VALUES {values}"))?;
        insert.raw_bind_parameter(1, frame)?;
        for rows in rows.chunks(batch) {
            for (first, &Row { id, x, y, z, extra }) in (2..).step_by(6).zip(rows) {
                let (sin, cos) =
                    if self.has_heading { libm::sincos(f64::from(extra.angle).to_radians()) } else { (0.0, 0.0) };
                insert.raw_bind_parameter(first, id.cast_signed())?;
                for (place, value) in (first + 1..).zip([x, y, cos, sin, z]) {
                    insert.raw_bind_parameter::<usize, _>(place, value)?;
                }
            }
            insert.raw_execute()?;
        }
        Ok(())
    }

    fn insert(&mut self, frame: &Frame) -> rusqlite::Result<()> {
        self.list_frames_until(frame.index)?;
        let (batches, rest) = frame.rows.split_at(frame.rows.len() / BATCH * BATCH);
        self.insert_rows(frame.index, batches, BATCH)?;
        self.insert_rows(frame.index, rest, 1)?;
        self.bounds = frame.rows.iter().map(|row| (row.x, row.y)).fold(self.bounds, with_point);
        self.uncounted += frame.rows.len();
        if self.uncounted >= ROWS_PER_COUNTED_COMMIT {
            self.uncounted = 0;
            self.extra_commits -= 1;
        }
        self.uncommitted += frame.rows.len();
        if self.uncommitted >= ROWS_PER_COMMIT {
            match self.connection.execute_batch("COMMIT; BEGIN") {
                Ok(()) => {
                    self.uncommitted = 0;
                    self.extra_commits += 1;
                }
                // Somebody is reading. The run goes on, and the next frame tries again.
                Err(cause) if is_busy(&cause) => {}
                Err(cause) => return Err(cause),
            }
        }
        Ok(())
    }

    fn close(&mut self) -> rusqlite::Result<()> {
        self.is_closed = true;
        self.connection.busy_timeout(PATIENCE)?;
        // Readers need some floor, so without one they get a box with a metre to spare round everybody.
        let floor = self.floor.clone().unwrap_or_else(|| {
            let [left, bottom, right, top] = self.bounds.unwrap_or_default();
            let [l, b, r, t] = [left.floor() - 1.0, bottom.floor() - 1.0, right.ceil() + 1.0, top.ceil() + 1.0];
            format!("POLYGON (({l} {b}, {r} {b}, {r} {t}, {l} {t}, {l} {b}))")
        });
        let bounds = with_floor(self.bounds, &floor).unwrap_or_default();
        ["xmin", "ymin", "xmax", "ymax"].into_iter().zip(bounds).try_for_each(|(key, value)| self.set(key, value))?;
        self.connection.execute("INSERT OR REPLACE INTO geometry VALUES (?, ?)", params![GEOMETRY_KEY, floor])?;
        self.connection.execute_batch("COMMIT")
    }
}

impl Drop for Database {
    /// An interrupted run keeps all of its frames.
    fn drop(&mut self) {
        if !self.is_closed {
            let _ = self.close();
        }
    }
}

impl Sink for DatabaseFile {
    fn write(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.database.insert(frame).map_err(|cause| {
            // Half a frame must not be kept.
            self.database.is_closed = true;
            fault(self.file.path(), cause)
        })
    }

    fn finish(self: Box<Self>) -> Result<Vec<String>, Fault> {
        let Self { mut database, file } = *self;
        database.close().map_err(|cause| fault(file.path(), cause))?;
        let mut warnings = Vec::new();
        if !database.is_playable {
            warnings.push("JuPedSim's Recording counts frames from 0, and will miss those below 0 or far above".into());
        }
        let extra_commits = database.extra_commits;
        drop(database);
        take_off_counter(file.partial_path(), extra_commits)
            .map_err(|cause| Fault::cannot_write(file.path(), cause))?;
        file.finish()?;
        Ok(warnings)
    }
}
