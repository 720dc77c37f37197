//! The command line of the analysis.

mod analyse;
mod convert;
mod info;
mod steady;

use std::process::ExitCode;

use clap::Parser;

const EXAMPLES: &str = "Examples:
  jpsreport report_ini.xml
  jpsreport report_ini.xml --output-dir results --no-plots
  jpsreport info run.txt
  jpsreport convert run.txt run.xml
  jpsreport steady-state rho_v_Voronoi_run.txt_id_1.dat --reference 270 670";

/// Measure density, speed and flow in pedestrian trajectories
#[derive(Parser)]
#[command(name = "jpsreport", version, after_help = EXAMPLES, arg_required_else_help = true, subcommand_negates_reqs = true)]
#[command(override_usage = "jpsreport [OPTIONS] <INI>\n       jpsreport [OPTIONS] <COMMAND>")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    analyse: analyse::Args,
    #[command(flatten)]
    common: jps::Common,
    #[command(flatten)]
    threads: jps::Threads,
}

#[derive(clap::Subcommand)]
enum Command {
    Info(info::Args),
    Convert(convert::Args),
    SteadyState(steady::Args),
}

fn main() -> ExitCode {
    let cli: Cli = jps::arguments();
    jps::run(|| {
        cli.threads.apply()?;
        match &cli.command {
            None => analyse::run(&cli.analyse, cli.common),
            Some(Command::Info(args)) => info::run(args, cli.common),
            Some(Command::Convert(args)) => convert::run(args, cli.common),
            Some(Command::SteadyState(args)) => steady::run(args, cli.common),
        }
    })
}
