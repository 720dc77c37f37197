//! `jpscore`: simulates how people leave a building.

mod check;
mod closing;
mod demo;
mod flags;
mod outputs;
mod simulate;
mod sweep;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use jps::{Common, Threads};

const EXAMPLES: &str = "\
Examples:
  jpscore demo bottleneck my-run          write a demo into the folder my-run
  jpscore my-run/ini.xml                  simulate it
  jpscore ini.xml --seed 7 --output-dir out --summary out/summary.json
  jpscore check geometry.xml              list every fault of a geometry or a project
  jpscore sweep ini.xml --seeds 50 --output-dir study

Exit codes: 0 done, 1 failed, 2 bad input or usage, 130 interrupted.";

/// Simulates how people leave a building.
#[derive(Parser)]
#[command(name = "jpscore", version, after_help = EXAMPLES, disable_version_flag = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    simulate: flags::Args,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    threads: Threads,
    /// Print the version
    #[arg(short = 'v', short_alias = 'V', long, action = clap::ArgAction::Version)]
    version: (),
}

#[derive(Subcommand)]
enum Command {
    /// Check a project or a geometry, and list every fault
    Check(check::Args),
    /// List the built-in demos, or write one out
    Demo(demo::Args),
    /// Run a project with many seeds, parameters or variants, here or on a Slurm cluster
    Sweep(Box<sweep::Args>),
    /// Run the Jülich and RiMEA tests, and compare with measured crowds
    Verify(verify::Args),
}

fn main() -> ExitCode {
    let Cli { command, simulate, common, threads, .. } = jps::arguments();
    jps::run(|| match command {
        None => simulate::run(&simulate, common, threads),
        Some(Command::Check(args)) => check::run(&args, common),
        Some(Command::Demo(args)) => demo::run(&args, common),
        Some(Command::Sweep(args)) => sweep::run(&args, common, threads),
        Some(Command::Verify(args)) => verify::run(&args, common, threads),
    })
}
