//! The command line of a single run.

use std::path::PathBuf;

use jps::number;
use jps_core::MAX_SIM_TIME;
use jps_trajectory::Format;

#[derive(clap::Args)]
pub struct Args {
    /// The project file [default: ini.xml]
    #[arg(value_name = "INI")]
    pub project: Option<PathBuf>,
    /// The project file, as the classic program takes it
    #[arg(long, alias = "ini", value_name = "INI", conflicts_with = "project")]
    pub inifile: Option<PathBuf>,
    /// Write every output that the project names into this folder
    #[arg(long, value_name = "DIR")]
    pub output_dir: Option<PathBuf>,
    /// The seed of all random numbers
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// End the run after so many simulated seconds
    #[arg(long, value_name = "S", value_parser = |text: &str| number(text, 0.0, MAX_SIM_TIME))]
    pub max_sim_time: Option<f64>,
    /// Frames per second in the trajectory
    #[arg(long, value_name = "F", value_parser = |text: &str| number(text, 1e-6, 1000.0))]
    pub fps: Option<f64>,
    /// The trajectory's format: plain, xml-plain, csv or sqlite
    #[arg(long)]
    pub format: Option<Format>,
    /// Write the trajectory to this file
    #[arg(long, value_name = "FILE")]
    pub trajectory: Option<PathBuf>,
    /// Write the key figures to this file, as JSON
    #[arg(long, value_name = "FILE")]
    pub summary: Option<PathBuf>,
    /// Ignore the project's socket
    #[arg(long)]
    pub no_stream: bool,
}
