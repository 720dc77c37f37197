//! The command line of the editor.

mod convert;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use jps::{Common, Serve};
use jps_editor::Editor;
use jps_input::Fault;

const EXAMPLES: &str = "Examples:
  jpseditor hall.xml                                       draw a new geometry, or edit one
  jpseditor ini.xml                                        a project, with its people and goals
  jpseditor office.dxf                                     import a plan in the page, to be saved as office.xml
  jpseditor import office.dxf -o geo.xml --project ini.xml the same with no browser
  jpseditor export geo.xml -o plan.dxf";

/// Draw a building or import its plan, put people into it, and run it
#[derive(Parser)]
#[command(name = "jpseditor", version, after_help = EXAMPLES)]
#[command(override_usage = "jpseditor [OPTIONS] [FILE]\n       jpseditor <COMMAND>")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// A geometry or a project, which need not exist yet; or a plan as DXF or WKT [default: plan.xml]
    file: Option<PathBuf>,
    #[command(flatten)]
    serve: Serve,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Command {
    Import(convert::ImportArgs),
    Export(convert::ExportArgs),
}

fn main() -> ExitCode {
    let Cli { command, file, serve, common } = jps::arguments();
    jps::run(|| match command {
        Some(_) if file.is_some() => {
            Err(Fault::error("a command takes no file before it").help("put it after the command").into())
        }
        Some(Command::Import(args)) => convert::import(args, common),
        Some(Command::Export(args)) => convert::export(&args, common),
        None => {
            let file = file.unwrap_or("plan.xml".into());
            let plan = jps_editor::is_plan(&file).then(|| convert::read_plan(&file)).transpose()?;
            let editor = Editor::open(&if plan.is_some() { file.with_extension("xml") } else { file.clone() })?;
            plan.into_iter().for_each(|bytes| editor.offer(&file, bytes));
            Ok(serve.run(editor, common)?)
        }
    })
}
