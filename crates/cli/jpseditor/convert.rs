//! `jpseditor import` and `jpseditor export`.

use std::io::Read;
use std::path::{Path, PathBuf};

use jps::{Common, Failure};
use jps_editor::{ImportOptions, Role, Unit, Workspace};
use jps_input::{Fault, MAX_FILE_BYTES, OutputFile};

const IMPORT_EXAMPLES: &str = "Examples:
  jpseditor import office.dxf -o geo.xml --project ini.xml
  jpseditor import house.dxf -o geo.xml --unit m --layer furniture=ignore --door=11.7,-5.4,13.2,-5.4
  jpseditor import floor.wkt -o geo.xml";

/// Turn a plan into a geometry, and say what was repaired and left out
#[derive(clap::Args)]
#[command(after_help = IMPORT_EXAMPLES)]
pub struct ImportArgs {
    /// A DXF or WKT file
    plan: PathBuf,
    /// The geometry to write
    #[arg(short, long, value_name = "GEO")]
    output: PathBuf,
    /// Also write a project, with the plan's start areas and journeys
    #[arg(long, value_name = "INI")]
    project: Option<PathBuf>,
    /// The plan's unit, in place of the one that it states: m, cm, mm, in or ft
    #[arg(long, value_name = "U")]
    unit: Option<Unit>,
    /// What a layer is: wall, door, crossing, floor, obstacle, exit, start or ignore. It can be repeated
    #[arg(long, value_name = "NAME=ROLE", value_parser = layer)]
    layer: Vec<(String, Role)>,
    /// Join ends that are closer than this, in metres
    #[arg(long, value_name = "M", default_value = "0.01", value_parser = |text: &str| jps_input::parse_number(text).ok_or("give a number"))]
    tolerance: f64,
    /// Add a door that the plan lacks, in metres. It can be repeated
    #[arg(long, value_name = "X1,Y1,X2,Y2", allow_hyphen_values = true, value_parser = door)]
    door: Vec<[f64; 4]>,
    /// People in each start area that gives no number [default: 10], or on a floor without one [default: 50]
    #[arg(long, value_name = "N", requires = "project")]
    people: Option<u32>,
}

/// Write a geometry as DXF, with a layer for each kind of thing, or its floor as WKT
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  jpseditor export geo.xml -o plan.dxf\n  jpseditor export geo.xml -o floor.wkt --storey 0"
)]
pub struct ExportArgs {
    /// A geometry or a project
    file: PathBuf,
    /// A .dxf or .wkt file
    #[arg(short, long, value_name = "PLAN")]
    output: PathBuf,
    /// The storey to write as WKT; 0 is the lowest
    #[arg(long, value_name = "N")]
    storey: Option<usize>,
}

fn layer(text: &str) -> Result<(String, Role), String> {
    let (name, role) = text.rsplit_once('=').ok_or("give a layer's name and a role, such as furniture=ignore")?;
    Ok((name.trim().into(), role.parse()?))
}

fn door(text: &str) -> Result<[f64; 4], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(jps_input::parse_number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("give x and y of both ends, such as 0,2,0,3.2")
}

pub fn read_plan(path: &Path) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    match read
        .map_err(|cause| Fault::error(format!("cannot read {}: {cause}", path.display())).help("check the name"))?
    {
        length if length as u64 <= MAX_FILE_BYTES => Ok(bytes),
        _ => Err(Fault::error(format!("{} is larger than the limit of {} MB", path.display(), MAX_FILE_BYTES >> 20))
            .help("remove what is no wall or door in your CAD program")),
    }
}

pub fn import(args: ImportArgs, common: Common) -> Result<(), Failure> {
    let ImportArgs { plan, output, project, unit, layer: layers, tolerance, door: doors, people } = args;
    jps::check_apart([&plan], [&output].into_iter().chain(&project))?;
    let options = ImportOptions { unit, layers, tolerance, doors, people, needs_project: project.is_some() };
    let import = jps_editor::import(&read_plan(&plan)?, &plan, &options)?;
    if !common.quiet {
        jps::print(import.to_string().trim_end())?;
    }
    common.warn(&import.warnings);
    let mut workspace = Workspace::of(import.drawing, &output, project.as_deref())?;
    let faults = workspace.check();
    if faults.has_errors() {
        return Err(faults.into());
    }
    common.warn(faults.iter());
    workspace.save(true)?;
    if !common.quiet {
        let and = project.map_or(String::new(), |project| format!(" and {}", project.display()));
        jps::print(format_args!("Wrote {}{and}.", output.display()))?;
    }
    Ok(())
}

pub fn export(args: &ExportArgs, common: Common) -> Result<(), Failure> {
    jps::check_apart([&args.file], [&args.output])?;
    // The editor would take a missing file for a new one.
    jps_input::read_text(&args.file)?;
    let workspace = Workspace::open(&args.file)?;
    workspace.faults_of_file().map_or(Ok(()), Err)?;
    let text = match args.output.extension().map(|suffix| suffix.to_string_lossy().to_lowercase()).as_deref() {
        Some("dxf") if args.storey.is_none() => workspace.to_dxf(),
        Some("dxf") => return Err(Fault::error("DXF holds all storeys").help("leave out --storey").into()),
        Some("wkt") => {
            let wkt = workspace.to_wkt(args.storey)?;
            common.warn(&jps_editor::warning_of_wkt(&wkt));
            wkt
        }
        _ => {
            return Err(Fault::error("the output's name does not say its format")
                .help("end it in .dxf or .wkt")
                .into());
        }
    };
    OutputFile::save(&args.output, text)?;
    if !common.quiet {
        jps::print(format_args!("Wrote {}.", args.output.display()))?;
    }
    Ok(())
}
