//! The paths in a master file, which makeini's users write for a folder `inifiles` beside it.

use std::path::Path;

use jps_input::{Fault, Place, resolve};

use super::values::Values;

/// Finds what a master file names.
pub(super) struct Finder<'a> {
    pub master: &'a Path,
    /// Which reading wins if both lead to a file.
    pub prefers_inifiles: bool,
}

impl Finder<'_> {
    /// The name that leads from the master to the file, and a warning if there are two.
    pub fn file(&self, name: &str) -> (String, Option<Fault>) {
        let own = name.trim().replace('\\', "/");
        let other = own.strip_prefix("../").map_or(format!("inifiles/{own}"), Into::into);
        let exists = |name: &str| resolve(self.master, name).is_file();
        match (exists(&own), exists(&other)) {
            (_, false) => (own, None),
            (false, true) => (other, None),
            (true, true) if Path::new(&own).is_absolute() => (own, None),
            (true, true) => {
                let (taken, left) = if self.prefers_inifiles { (other, own) } else { (own, other) };
                let [path, not] = [&taken, &left].map(|name| resolve(self.master, name));
                let warning =
                    Fault::warning(format!("{name} is taken to be {}, not {}", path.display(), not.display()))
                        .at(Place::file(self.master))
                        .help("paths in makeini's masters start in a folder inifiles; rename one of the two files");
                (taken, Some(warning))
            }
        }
    }

    /// The geometries in a folder, if `name` is one. Real masters name it from the folder that makeini was called in.
    pub fn geometries(&self, name: &str) -> Option<Result<Values, String>> {
        let name = name.trim().replace('\\', "/");
        let name = name.trim_end_matches('/');
        let from_inifiles = name.strip_prefix("../").map_or(format!("inifiles/{name}"), Into::into);
        // Without its first parts, it is found even if the folders above the master have been renamed.
        let tails = name.match_indices('/').map(|(at, _)| name[at + 1..].to_owned());
        let mut places =
            [name.to_owned(), format!("../{name}"), from_inifiles, format!("../../{name}")].into_iter().chain(tails);
        if resolve(self.master, name).is_file() {
            return None;
        }
        let folder = places.find(|place| !place.is_empty() && resolve(self.master, place).is_dir())?;
        let entries = std::fs::read_dir(resolve(self.master, &folder)).into_iter().flatten().flatten();
        let mut names: Vec<String> = entries
            .map(|entry| entry.file_name().to_string_lossy().into_owned())
            .filter(|file| file.to_lowercase().ends_with(".xml") && !file.starts_with('.'))
            .map(|file| format!("{folder}/{file}"))
            .collect();
        names.sort();
        Some(if names.is_empty() { Err("the folder has no .xml file".into()) } else { Ok(Values::Listed(names)) })
    }
}
