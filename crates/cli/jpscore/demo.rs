//! `jpscore demo`.

use std::path::PathBuf;

use jps::{Common, Failure};
use jps_input::{Fault, OutputFile, list, nearest_name};

/// A folder of `demos`. The first comment of its `ini.xml` says what it shows.
struct Demo {
    name: &'static str,
    ini: &'static str,
    /// The name and text of each other file.
    others: &'static [(&'static str, &'static str)],
}

macro_rules! demo {
    ($name:literal, $($file:literal),*) => {
        Demo {
            name: $name,
            ini: include_str!(concat!("../../../demos/", $name, "/ini.xml")),
            others: &[$(($file, include_str!(concat!("../../../demos/", $name, "/", $file)))),*],
        }
    };
}

/// A test compares this list with the folder.
const DEMOS: &[Demo] = &[
    demo!("bottleneck", "geometry.xml", "report_ini.xml"),
    demo!("cognitive_map", "geometry.xml"),
    demo!("corner", "geometry.xml"),
    demo!("corridor", "geometry.xml"),
    demo!("door_rules", "geometry.xml"),
    demo!("events", "events.xml", "geometry.xml"),
    demo!("ff_global", "geometry.xml"),
    demo!("ff_local", "geometry.xml"),
    demo!("ff_quickest", "geometry.xml"),
    demo!("fire", "fire.csv", "geometry.xml"),
    demo!("global_shortest", "geometry.xml"),
    demo!("hall", "geometry.xml"),
    demo!("local_shortest", "geometry.xml"),
    demo!("office", "blocked.xml", "geometry.xml"),
    demo!("periodic", "geometry.xml"),
    demo!("quickest", "geometry.xml"),
    demo!("stairs", "geometry.xml"),
    demo!("stand", "geometry.xml"),
    demo!("station", "geometry.xml"),
    demo!("tower", "geometry.xml"),
    demo!("waiting_area", "geometry.xml", "schedule.xml"),
    demo!("ward", "geometry.xml"),
];

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  jpscore demo\n  jpscore demo bottleneck my-run && jpscore my-run/ini.xml")]
pub struct Args {
    /// The demo's name; without it, all are listed
    name: Option<String>,
    /// The folder to write it into [default: its name]
    dir: Option<PathBuf>,
}

impl Demo {
    fn about(&self) -> &'static str {
        let comment = self.ini.split_once("<!--").and_then(|(_, rest)| rest.split_once("-->"));
        comment.map_or("", |(about, _)| about.trim())
    }
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let Some(name) = &args.name else {
        for demo in DEMOS {
            jps::print(format!("{:<16}{}", demo.name, demo.about()))?;
        }
        return Ok(());
    };
    let Some(demo) = DEMOS.iter().find(|demo| demo.name == name) else {
        let names = || DEMOS.iter().map(|demo| demo.name);
        let help = nearest_name(name, names()).map_or_else(
            || format!("the demos are {}", list(names())),
            |near| format!("did you mean {near}? `jpscore demo` lists all"),
        );
        return Err(Fault::error(format!("there is no demo \"{name}\"")).help(help).into());
    };
    let dir = args.dir.clone().unwrap_or(name.into());
    let files: Vec<(PathBuf, &str)> =
        demo.others.iter().chain(&[("ini.xml", demo.ini)]).map(|&(file, text)| (dir.join(file), text)).collect();
    if let Some((path, _)) =
        files.iter().find(|(path, text)| path.exists() && std::fs::read(path).ok().as_deref() != Some(text.as_bytes()))
    {
        return Err(Fault::error(format!("{} is there already, and differs", path.display()))
            .help("name another folder")
            .into());
    }
    files.iter().try_for_each(|(path, text)| OutputFile::save(path, text))?;
    if !common.quiet {
        jps::print(format!("Wrote the demo {name}. Run it with: jpscore {}", dir.join("ini.xml").display()))?;
    }
    Ok(())
}
