//! The command line of the analysis.

mod convert;
mod info;

use std::process::ExitCode;

use clap::Parser;

/// Measure density, speed and flow in pedestrian trajectories
#[derive(Parser)]
#[command(name = "jpsreport", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: jps::Common,
    #[command(flatten)]
    threads: jps::Threads,
}

#[derive(clap::Subcommand)]
enum Command {
    Info(info::Args),
    Convert(convert::Args),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    jps::run(|| {
        cli.threads.apply()?;
        match &cli.command {
            Command::Info(args) => info::run(args, cli.common),
            Command::Convert(args) => convert::run(args, cli.common),
        }
    })
}
