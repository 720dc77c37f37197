//! `jpsreport steady-state`: the steady intervals of a time series.

use std::path::PathBuf;

use jps::{Common, Failure};
use jps_input::{Fault, Place};
use jps_report::{Frames, Reference, read_series, steady_state};

const EXAMPLES: &str = "Examples:
  jpsreport steady-state rho_v_Voronoi_run.txt_id_1.dat
  jpsreport steady-state rho_v_Voronoi_run.txt_id_1.dat --reference 270 670 --json";

/// Find the steady intervals of a series of density and speed
#[derive(clap::Args, Debug)]
#[group(id = "steady")]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Rows of frame, density and speed, such as a rho_v_ file of Method C or D
    file: PathBuf,
    /// Frames that are known to be steady [default: chosen automatically]
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], allow_negative_numbers = true, action = clap::ArgAction::Set)]
    reference: Option<Vec<i64>>,
    /// The same for the speed [default: as --reference]
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], allow_negative_numbers = true, action = clap::ArgAction::Set)]
    speed_reference: Option<Vec<i64>>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let series = read_series(&args.file)?;
    let [density, speed] =
        [&args.reference, &args.speed_reference].map(|ends| ends.as_ref().map(|ends| ends[0]..=ends[1]));
    let reference =
        density.clone().or(speed.clone()).zip(speed.or(density)).map(|(density, speed)| Reference { density, speed });
    let found = steady_state(&series, reference.as_ref()).ok_or_else(|| {
        let help = format!(
            "give FROM and TO in rising order; the file has the frames {} to {}",
            series[0].frame,
            series[series.len() - 1].frame
        );
        Fault::error("the reference holds fewer than two rows with a density above 0")
            .at(Place::file(&args.file))
            .help(help)
    })?;
    if found.steady.is_empty() {
        let help = "a steady state needs about 100 rows; --reference names frames that you know to be steady";
        common.warn([&Fault::warning("the series has no steady state").at(Place::file(&args.file)).help(help)]);
    }

    let pairs = |intervals: &[Frames]| -> Vec<[i64; 2]> {
        intervals.iter().map(|frames| [*frames.start(), *frames.end()]).collect()
    };
    let results = [
        ("steady", &found.steady),
        ("density", &found.density),
        ("speed", &found.speed),
        ("reference", &found.references),
    ];
    let results = results.map(|(name, intervals)| (name, pairs(intervals)));
    if args.json {
        jps::print(serde_json::Value::from_iter(results.map(|(name, pairs)| (name, serde_json::json!(pairs)))))?;
    } else {
        jps::print(results.map(|(name, pairs)| format!("{name}: {pairs:?}")).join("\n"))?;
    }
    Ok(())
}
