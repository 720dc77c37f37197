//! Times the plain-text writer and reader beside the obvious code with the standard library.
//!
//! `cargo bench --bench text [-- MILLIONS_OF_ROWS]`

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use jps_trajectory::{Format, Frame, Header, ReadOptions, Row, Source};

type Outcome = Result<(), Box<dyn Error>>;

const PEOPLE: u64 = 10_000;

fn frames(count: i64, mut take: impl FnMut(&Frame) -> Outcome) -> Outcome {
    let rows = (0..PEOPLE).map(|id| Row::new(id + 1, (id % 141) as f64 * 0.71, (id / 141) as f64 * 0.73, 0.0));
    let mut frame = Frame { index: 0, rows: rows.collect() };
    while frame.index < count {
        take(&frame)?;
        frame.index += 1;
        frame.rows.iter_mut().for_each(|row| row.x += 0.137);
    }
    Ok(())
}

fn write(path: &Path, count: i64) -> Outcome {
    let mut sink = jps_trajectory::create(path, Format::Plain, &Header::new(8.0))?;
    frames(count, |frame| Ok(sink.write(frame)?))?;
    Ok(sink.finish().map(drop)?)
}

fn write_obviously(path: &Path, count: i64) -> Outcome {
    let mut file = BufWriter::new(File::create(path)?);
    frames(count, |Frame { index, rows }| {
        Ok(rows
            .iter()
            .try_for_each(|Row { id, x, y, z, .. }| writeln!(file, "{id}\t{index}\t{x:.2}\t{y:.2}\t{z:.2}"))?)
    })
}

fn read_obviously(path: &Path) -> Outcome {
    let mut rows = Vec::new();
    for line in BufReader::new(File::open(path)?).lines() {
        let numbers: Vec<f64> = line?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        rows.push((numbers[0] as u64, numbers[1] as i64, numbers[2], numbers[3], numbers[4]));
    }
    rows.sort_by_key(|row| (row.0, row.1));
    std::hint::black_box(rows);
    Ok(())
}

fn seconds(work: impl FnOnce() -> Outcome) -> Result<f64, Box<dyn Error>> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64())
}

fn main() -> Outcome {
    let millions: i64 = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(10);
    let (count, options) = (millions * 1_000_000 / PEOPLE as i64, ReadOptions::default());
    let folder = tempfile::tempdir()?;
    let (ours, obvious) = (folder.path().join("ours.txt"), folder.path().join("obvious.txt"));
    let compare = |what: &str, ours: f64, obvious: f64| {
        println!("{what}: {:.0} ns per row, {:.1} times as fast as std", ours * 1e3 / millions as f64, obvious / ours);
    };
    compare("write", seconds(|| write(&ours, count))?, seconds(|| write_obviously(&obvious, count))?);
    let read = seconds(|| Ok(jps_trajectory::read(&ours, &options).map(drop)?))?;
    compare("read and sort", read, seconds(|| read_obviously(&obvious))?);

    let start = Instant::now();
    let mut source = Source::open(&ours, &options)?;
    source.frame(0)?;
    println!("first frame of {} MB: {:.0?}", fs::metadata(&ours)?.len() >> 20, start.elapsed());
    while source.index_more()? {}
    println!("whole index: {:.0?}", start.elapsed());
    println!("any frame: {:.1} ms", 1e3 * seconds(|| Ok(source.frame(count / 2).map(drop)?))?);
    Ok(())
}
