//! The command line of the cellular automaton.

mod run;
mod switches;
mod verify;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use jps::{Common, Failure, Serve, Threads};
use jps_board::{Board, Look};
use jps_grid::presets;
use jps_input::{Fault, OutputFile};
use jps_study::grid::GridProject;

const EXAMPLES: &str = "Examples:
  jpsgrid gui                                       draw a scenario and watch it run
  jpsgrid demo bottleneck .                         write bottleneck.json
  jpsgrid bottleneck.json --output-dir out          run it, with tables and plots
  jpsgrid bottleneck.json --trajectory walk.xml     for jpsreport and jpsvis
  jpsgrid project_ini.xml --runs 20                 a jpscore project of one storey, on the grid";

/// Simulate pedestrians on a grid, as a cellular automaton
#[derive(Parser)]
#[command(name = "jpsgrid", version, after_help = EXAMPLES, subcommand_negates_reqs = true, arg_required_else_help = true)]
#[command(override_usage = "jpsgrid [OPTIONS] <SCENARIO>\n       jpsgrid <COMMAND>")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    run: run::Args,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Draw and run scenarios in the browser
    #[command(after_help = "Examples:\n  jpsgrid gui\n  jpsgrid gui hall.json --port 8000 --no-open")]
    Gui {
        /// The scenario to open and to save to, which need not exist yet; or a jpscore project
        file: Option<PathBuf>,
        /// Colours, window size and pace, as in the course's gui.json
        #[arg(long, value_name = "FILE")]
        settings: Option<PathBuf>,
        #[command(flatten)]
        serve: Serve,
    },
    Verify(verify::Args),
    /// List the built-in scenarios, or write one out
    #[command(after_help = "Examples:\n  jpsgrid demo\n  jpsgrid demo chicken .\n  jpsgrid demo rimea4 . --density 6")]
    Demo {
        name: Option<String>,
        /// The folder for NAME.json
        #[arg(default_value = ".")]
        dir: PathBuf,
        /// Seed that places the crowd
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        /// People per m², for rimea4
        #[arg(long, value_name = "D", default_value_t = 2.0)]
        density: f64,
    },
}

fn main() -> ExitCode {
    let Cli { command, common, threads, run } = jps::arguments();
    jps::run(|| {
        threads.apply()?;
        if command.is_some() && run != run::Args::default() {
            return Err(Fault::error("a command takes no options before it").help("put them after the command").into());
        }
        match command {
            None => run::run(&run, common),
            Some(Command::Verify(args)) => verify::run(&args, common),
            Some(Command::Gui { file, settings, serve }) => {
                let mut board = open_board(file)?;
                board.set_look(settings.as_deref().map(Look::load).transpose()?.unwrap_or_default());
                Ok(serve.run(board, common)?)
            }
            Some(Command::Demo { name: None, .. }) => {
                Ok(presets::list().try_for_each(|(name, title)| jps::print(format_args!("{name:<16} {title}")))?)
            }
            Some(Command::Demo { name: Some(name), dir, seed, density }) => {
                let (text, path) = (presets::build(&name, seed, density)?.to_json(), dir.join(format!("{name}.json")));
                if path.exists() && jps_input::read_text(&path)? != text {
                    return Err(Fault::error(format!("{} exists", path.display()))
                        .help("remove it, or name another folder")
                        .into());
                }
                OutputFile::save(&path, text)?;
                Ok(jps::print(path.display())?)
            }
        }
    })
}

fn open_board(file: Option<PathBuf>) -> Result<Board, Failure> {
    let Some(path) = file else { return Ok(Board::empty()?) };
    Ok(match path.exists().then(|| GridProject::load(&path)).transpose()?.flatten() {
        Some(project) => Board::of_project(&path, project.scenario(project.rules())?, project.warnings)?,
        None => Board::open(&path)?,
    })
}
