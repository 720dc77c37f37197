//! `jpsreport info`: the facts of a trajectory file.

use std::path::{Path, PathBuf};

use jps::{Common, Failure};
use jps_input::{Fault, Place};
use jps_trajectory::{ReadOptions, Unit};

/// Show a trajectory's format, size, frame rate, unit and bounds
#[derive(clap::Args, Debug)]
#[group(id = "info")]
#[command(after_help = "Examples:\n  jpsreport info run.txt\n  jpsreport info no_header.txt --unit cm --fps 16 --json")]
pub struct Args {
    /// A trajectory in any format
    trajectory: PathBuf,
    #[command(flatten)]
    scale: ScaleArgs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// The flags for what a file may not say of itself.
#[derive(clap::Args, Debug)]
pub struct ScaleArgs {
    /// Unit of the file's coordinates, if it does not state one: m, cm, mm or ft
    #[arg(long)]
    unit: Option<Unit>,
    /// Frames per second, if the file does not state them
    #[arg(long, value_name = "F")]
    fps: Option<f64>,
}

impl ScaleArgs {
    pub fn options(&self) -> ReadOptions {
        ReadOptions::new(self.unit, self.fps)
    }
}

pub fn warn_about(path: &Path, warnings: Vec<String>, common: Common) {
    common.warn(&warnings.into_iter().map(|warning| Fault::warning(warning).at(Place::file(path))).collect::<Vec<_>>());
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let reading = jps_trajectory::read(&args.trajectory, &args.scale.options())?;
    warn_about(&args.trajectory, reading.warnings, common);
    let table = reading.table;
    let format = reading.format;
    let unit = reading.unit;
    let rows = table.len();
    let people = table.tracks().count();
    let fps = table.header.fps;
    let (first, last) = table.frame_range().unwrap_or_default();
    let bounds @ [x_min, y_min, x_max, y_max] = table.bounds().unwrap_or_default();
    let geometry = table.header.geometry_file.as_ref().map(|file| file.display().to_string());
    if args.json {
        return Ok(jps::print(serde_json::json!({
            "format": format.to_string(), "rows": rows, "people": people, "first_frame": first, "last_frame": last,
            "fps": fps, "unit": unit.to_string(), "bounds": bounds, "geometry": geometry,
        }))?);
    }
    let geometry = match table.header.geometry_xml.or(table.header.floor_wkt) {
        Some(_) => "embedded",
        None => geometry.as_deref().unwrap_or("none"),
    };
    Ok(jps::print(format_args!(
        "format    {format}\nrows      {rows}\npeople    {people}\nframes    {first} to {last} ({:.2} s)\n\
         fps       {fps}\nunit      {unit}\nx         {x_min:.3} to {x_max:.3} m\ny         {y_min:.3} to {y_max:.3} m\n\
         geometry  {geometry}",
        (last - first) as f64 / fps
    ))?)
}
