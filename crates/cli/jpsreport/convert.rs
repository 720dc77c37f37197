//! `jpsreport convert`: a trajectory from any format to one of ours.

use std::path::PathBuf;

use jps::{Common, Failure};
use jps_input::{Fault, Place};
use jps_trajectory::{Format, Source};

use crate::info::{ScaleArgs, warn_about};

/// Convert a trajectory to plain text, XML, CSV or SQLite, in metres
#[derive(clap::Args, Debug)]
#[group(id = "convert")]
#[command(
    after_help = "Examples:\n  jpsreport convert run.txt run.xml\n  jpsreport convert steps.traj run.csv --fps 10"
)]
pub struct Args {
    /// A trajectory in any format
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write: NAME.txt, NAME.xml, NAME.csv or NAME.sqlite
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    scale: ScaleArgs,
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let refuse = |message: &str, help: &str| Fault::error(message).at(Place::file(&args.output)).help(help);
    let format = Format::from_path(&args.output).ok_or_else(|| {
        refuse("the name does not say which format to write", "end it in .txt, .xml, .csv or .sqlite")
    })?;
    let mut options = args.scale.options();
    options.extra = true;
    let mut source = Source::open(&args.input, &options)?;
    jps::check_apart([&args.input], [&args.output, &jps_input::OutputFile::partial_path(&args.output)])?;
    // A bad row must be found before anything is written.
    while source.index_more()? {}

    let mut header = source.header().clone();
    let mut warnings = source.warnings();
    header.precision = 6;
    if matches!(format, Format::XmlPlain | Format::Sqlite) {
        match header.geometry_text() {
            Ok(text) => header.geometry_xml = text,
            Err(fault) => warnings.push(format!("the geometry is not embedded: {}", fault.message())),
        }
    }
    warn_about(&args.input, warnings, common);
    let mut sink = jps_trajectory::create(&args.output, format, &header)?;
    source.by_ref().try_for_each(|frame| sink.write(&frame?))?;
    warn_about(&args.output, sink.finish()?, common);
    if !common.quiet {
        let rows: u64 = source.census().iter().map(|frame| u64::from(frame.1)).sum();
        jps::print(format_args!("Wrote {rows} rows to {}", args.output.display()))?;
    }
    Ok(())
}
