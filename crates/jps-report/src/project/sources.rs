//! `<trajectories>`: the files to analyse, each with its unit, frame rate, geometry and label.

use std::collections::HashMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use jps_input::{Tag, decode, resolve};
use jps_trajectory::Unit;

use super::shapes::unit;
use super::values::Lenient;
use crate::frames::Frames;
use crate::steady::Reference;

/// The values of `format`, with the suffixes that a folder is searched for.
const FORMATS: [(&str, &[&str]); 14] = [
    ("txt", &["txt", "txt.gz"]),
    ("plain", &["txt", "txt.gz"]),
    ("xml", &["xml", "xml.gz"]),
    ("xml-plain", &["xml", "xml.gz"]),
    ("trav", &["trav"]),
    ("csv", &["csv", "csv.gz"]),
    ("sqlite", &["sqlite", "sqlite3", "db"]),
    ("h5", &["h5", "hdf5"]),
    ("hdf5", &["h5", "hdf5"]),
    ("vadere", &["traj"]),
    ("viswalk", &["pp"]),
    ("pathfinder", &["csv", "json"]),
    ("crowdit", &["csv.gz"]),
    ("auto", ANY_FORMAT),
];
const ANY_FORMAT: &[&str] = &["txt", "txt.gz", "xml", "csv", "csv.gz", "sqlite", "h5", "hdf5", "traj", "trav", "pp"];

/// How the steady frames of a series are found.
#[derive(Clone, Debug, Default)]
pub(crate) enum Steady {
    #[default]
    Automatic,
    Reference(Reference),
    Fixed(Frames),
}

/// One trajectory file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub path: PathBuf,
    /// What stands for it in the names of results.
    pub name: String,
    pub unit: Option<Unit>,
    pub fps: Option<f64>,
    pub geometry: Option<PathBuf>,
    /// Runs with the same label are pooled.
    pub label: Option<String>,
    /// The area that stands for this run in the fundamental diagram.
    pub area: Option<i64>,
    pub steady: Steady,
}

impl Source {
    /// These settings, with those of the element in their place.
    fn overridden(&self, tag: &Tag, ini: &Path) -> Self {
        Self {
            unit: unit(tag).or(self.unit),
            fps: tag.positive(&["framerate", "fps"]).or(self.fps),
            geometry: tag.given::<String>(&["geometry"]).map(|name| resolve(ini, &name)).or(self.geometry.clone()),
            label: tag.given(&["label"]).or(self.label.clone()),
            area: tag.given(&["area"]).or(self.area),
            steady: read_steady(tag).unwrap_or(self.steady.clone()),
            ..Self::default()
        }
    }
}

pub(super) fn read(root: &Tag, ini: &Path) -> Vec<Source> {
    let geometry = root.child("geometry").and_then(|tag| tag.need::<String>("file")).map(|name| resolve(ini, &name));
    let in_method = root.children("method_D").next().and_then(|method| {
        method.skip();
        read_steady(&method)
    });
    let defaults =
        Source { geometry, steady: read_steady(root).or(in_method).unwrap_or_default(), ..Source::default() };
    let groups = root.all_children(&["trajectories"]);
    if groups.is_empty() {
        root.need_child("trajectories");
    }
    let mut sources: Vec<Source> =
        groups.iter().flat_map(|group| read_group(group, &defaults.overridden(group, ini), ini)).collect();
    name_apart(&mut sources);
    sources
}

fn read_group(group: &Tag, defaults: &Source, ini: &Path) -> Vec<Source> {
    let suffixes = group.choice("format", &FORMATS).unwrap_or(ANY_FORMAT);
    let location = group.child("path").and_then(|tag| tag.given::<String>(&["location"]));
    let folder = location.as_ref().map(|location| resolve(ini, location));
    let files = group.all_children(&["file"]);
    if !files.is_empty() {
        let beside = folder.map_or(ini.to_owned(), |folder| folder.join("ini"));
        let source = |file: &Tag| {
            Some(Source { path: resolve(&beside, &file.need::<String>("name")?), ..defaults.overridden(file, ini) })
        };
        return files.iter().filter_map(source).collect();
    }
    let Some(folder) = folder else {
        group.error(
            "",
            "<trajectories> names no file",
            "add <file name=\"...\"/>, or <path location=\"...\"/> for a whole folder",
        );
        return Vec::new();
    };
    let entries = fs::read_dir(Path::new(".").join(&folder)).map_err(|cause| {
        group.error(
            "",
            format!("cannot read the folder {}: {cause}", folder.display()),
            "correct the location; it is relative to the ini file",
        );
    });
    let Ok(entries) = entries else { return Vec::new() };
    let mut paths: Vec<PathBuf> = entries
        .flatten()
        .map(|entry| folder.join(entry.file_name()))
        .filter(|path| is_trajectory(path, suffixes))
        .collect();
    if paths.is_empty() {
        let message = format!("the folder {} has no .{} file", location.unwrap_or_default(), suffixes[0]);
        group.error("", message, "correct the location or the format");
    }
    paths.sort();
    paths.into_iter().map(|path| Source { path, ..defaults.clone() }).collect()
}

/// Project and geometry files often lie beside XML trajectories, so those are told apart by their root.
fn is_trajectory(path: &Path, suffixes: &[&str]) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    if name.starts_with('.') || !path.is_file() || !suffixes.iter().any(|suffix| name.ends_with(&format!(".{suffix}")))
    {
        return false;
    }
    let mut head = Vec::new();
    if !name.ends_with(".xml")
        || fs::File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut head)).is_err()
    {
        return true;
    }
    let text = decode(&head);
    let uncommented: String =
        text.split("<!--").map(|part| part.split_once("-->").map_or(part, |(_, after)| after)).collect();
    uncommented
        .split('<')
        .skip(1)
        .find(|tag| tag.starts_with(char::is_alphabetic))
        .is_none_or(|root| root.starts_with("trajectories"))
}

/// Names each source after its file. Where files have the same name, their folder and then a number go before it.
fn name_apart(sources: &mut [Source]) {
    let last = |path: Option<&Path>| path.and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned();
    sources.iter_mut().for_each(|source| source.name = last(Some(&source.path)));
    for by_folder in [true, false] {
        let mut counts: HashMap<String, usize> = HashMap::new();
        sources.iter().for_each(|source| *counts.entry(source.name.to_lowercase()).or_default() += 1);
        for (index, source) in
            sources.iter_mut().enumerate().filter(|(_, source)| counts[&source.name.to_lowercase()] > 1)
        {
            let prefix = if by_folder { last(source.path.parent()) } else { (index + 1).to_string() };
            source.name = format!("{prefix}_{}", source.name).trim_start_matches('_').into();
        }
    }
}

fn read_steady(parent: &Tag) -> Option<Steady> {
    let tag = parent.any_child(&["steadyState", "steady_state"])?;
    let open = i64::MIN..=i64::MAX;
    let child = |name| tag.child(name).and_then(|child| child.value::<i64>());
    let fixed = tag.frames("start", "end");
    let fixed = child("start").unwrap_or(*fixed.start())..=child("end").unwrap_or(*fixed.end());
    let density = tag.frames("reference_start", "reference_end");
    let speed = tag.frames("speed_reference_start", "speed_reference_end");
    Some(match (density == open, speed == open) {
        _ if fixed != open => Steady::Fixed(fixed),
        (true, true) => Steady::Automatic,
        (true, false) => Steady::Reference(Reference { density: speed.clone(), speed }),
        (false, true) => Steady::Reference(Reference { speed: density.clone(), density }),
        (false, false) => Steady::Reference(Reference { density, speed }),
    })
}
