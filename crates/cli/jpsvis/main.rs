//! The command line of the viewer.

mod render;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use jps::{Common, Failure, Serve};
use jps_input::Fault;
use jps_trajectory::Unit;
use jps_vis::{Inputs, Viewer};

const EXAMPLES: &str = "Examples:
  jpsvis results/trajectory.txt                     watch a run in the browser
  jpsvis ini.xml                                    a project, with its trajectory if there is one
  jpsvis run.txt --geometry geo.xml --unit cm       an experiment
  jpsvis --listen 8989                              a running jpscore, whose project names this <socket>
  jpsvis render results/trajectory.txt -o run.mp4   a film, with no browser";

/// Watch a crowd in plan and in 3D, and make pictures and films of it
#[derive(Parser)]
#[command(name = "jpsvis", version, after_help = EXAMPLES)]
#[command(override_usage = "jpsvis [OPTIONS] [FILE]\n       jpsvis render [OPTIONS] <FILE> --output <OUT>")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// A trajectory, a geometry or a project file. Files can also be dropped on the page
    file: Option<PathBuf>,
    #[command(flatten)]
    with: With,
    /// Show each jpscore that streams to this port of 127.0.0.1
    #[arg(long, value_name = "PORT")]
    listen: Option<u16>,
    #[command(flatten)]
    serve: Serve,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Command {
    Render(Box<render::Args>),
}

/// What goes with the file.
#[derive(clap::Args, Debug, Default, PartialEq)]
struct With {
    /// The geometry, as XML or WKT, in place of the one that the file names or holds
    #[arg(long, value_name = "FILE")]
    geometry: Option<PathBuf>,
    /// Mark the stuck people of this summary [default: summary.json beside the trajectory, if of the same run]
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,
    /// The unit of a trajectory that states none: m, cm, mm or ft
    #[arg(long)]
    unit: Option<Unit>,
    /// The frame rate of a trajectory that states none
    #[arg(long, value_name = "F")]
    fps: Option<f64>,
}

impl With {
    fn inputs(self, file: PathBuf) -> Inputs {
        Inputs { geometry: self.geometry, summary: self.summary, unit: self.unit, fps: self.fps, ..Inputs::of(file) }
    }
}

fn main() -> ExitCode {
    let Cli { command, file, with, listen, serve, common } = jps::arguments();
    jps::run(|| match command {
        Some(_) if file.is_some() || with != With::default() || listen.is_some() => {
            Err(Fault::error("render takes no options before it").help("put them after render").into())
        }
        Some(Command::Render(args)) => render::run(*args, common),
        None => view(file.or(with.geometry.clone()).map(|file| with.inputs(file)), listen, serve, common),
    })
}

fn view(inputs: Option<Inputs>, listen: Option<u16>, serve: Serve, common: Common) -> Result<(), Failure> {
    let viewer = Viewer::default();
    if let Some(inputs) = inputs {
        if let Some(path) =
            [&inputs.file].into_iter().chain(&inputs.geometry).chain(&inputs.summary).find(|path| !path.exists())
        {
            return Err(Fault::error(format!("there is no file {}", path.display())).help("check the name").into());
        }
        // A bad file leaves the page open, which can ask for a missing unit or take another file.
        common.warn(&viewer.open(inputs));
    }
    if let Some(port) = listen.map(|port| viewer.listen(port)).transpose()?.filter(|_| !common.quiet) {
        eprintln!("Waiting for a project with <socket hostname=\"127.0.0.1\" port=\"{port}\"/> in its <trajectories>.");
    }
    let clean = viewer.cleaner();
    // Without a handler, Ctrl-C still ends the program, but leaves the copies of dropped files.
    let _ = ctrlc::set_handler(move || {
        clean();
        std::process::exit(130);
    });
    Ok(serve.run(viewer, common)?)
}
