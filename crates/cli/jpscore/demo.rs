//! `jpscore demo`.

use std::path::PathBuf;

use jps::{Common, Failure};
use jps_input::{Fault, OutputFile, list, nearest_name};

/// A folder per demo. The first comment of its `ini.xml` says what it shows.
#[derive(rust_embed::Embed)]
#[folder = "demos/"]
#[exclude = "*/results/*"]
struct Demos;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  jpscore demo\n  jpscore demo bottleneck my-run && jpscore my-run/ini.xml")]
pub struct Args {
    /// The demo's name; without it, all are listed
    name: Option<String>,
    /// The folder to write it into [default: its name]
    dir: Option<PathBuf>,
}

fn text(path: &str) -> String {
    Demos::get(path).map_or(String::new(), |file| String::from_utf8_lossy(&file.data).into_owned())
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let names: Vec<String> = Demos::iter().filter_map(|path| Some(path.strip_suffix("/ini.xml")?.to_owned())).collect();
    let Some(name) = &args.name else {
        for name in &names {
            let ini = text(&format!("{name}/ini.xml"));
            let about = ini
                .split_once("<!--")
                .and_then(|(_, rest)| rest.split_once("-->"))
                .map_or("", |(about, _)| about.trim());
            jps::print(format!("{name:<16}{about}"))?;
        }
        return Ok(());
    };
    if !names.contains(name) {
        let near = nearest_name(name, names.iter().map(String::as_str));
        let help = near.map_or_else(
            || format!("the demos are {}", list(&names)),
            |near| format!("did you mean {near}? `jpscore demo` lists all"),
        );
        return Err(Fault::error(format!("there is no demo \"{name}\"")).help(help).into());
    }
    let dir = args.dir.clone().unwrap_or(name.into());
    let prefix = format!("{name}/");
    let files: Vec<(PathBuf, String)> =
        Demos::iter().filter_map(|path| Some((dir.join(path.strip_prefix(&prefix)?), text(&path)))).collect();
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
