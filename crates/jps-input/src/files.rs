//! Finding input files, on disk or in memory.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use crate::{Document, Fault, read_text};

/// The largest file that is read as a whole.
pub const MAX_FILE_BYTES: u64 = 128 << 20;

/// Where a project's files come from. Texts put in with [`Files::insert`] hide those on disk.
#[derive(Clone, Debug)]
pub struct Files {
    texts: BTreeMap<PathBuf, String>,
    use_disk: bool,
    read: RefCell<Vec<PathBuf>>,
}

impl Files {
    /// The files on disk.
    pub fn disk() -> Self {
        Self { texts: BTreeMap::new(), use_disk: true, read: RefCell::default() }
    }

    /// Only what is inserted: the disk is never touched.
    pub fn memory() -> Self {
        Self { use_disk: false, ..Self::disk() }
    }

    /// Puts a file in memory.
    pub fn insert(&mut self, path: impl AsRef<Path>, text: impl Into<String>) {
        self.texts.insert(normalised(path.as_ref()), text.into());
    }

    /// Whether files that are not in memory are looked for on disk.
    pub fn uses_disk(&self) -> bool {
        self.use_disk
    }

    /// The decoded text of a file.
    pub fn text(&self, path: &Path) -> Result<String, Fault> {
        let plain = normalised(path);
        let text = match self.texts.get(&plain) {
            Some(text) => text.clone(),
            // "inifiles/../geo.xml" must be found even while "inifiles" does not exist.
            None if self.use_disk => read_text(if path.exists() { path } else { &plain })?,
            None => return Err(Fault::error(format!("there is no file {}", path.display())).help("check the name")),
        };
        self.read.borrow_mut().push(if path.exists() { path.to_owned() } else { plain });
        Ok(text)
    }

    /// A file as an XML document.
    pub fn document(&self, path: &Path) -> Result<Document, Fault> {
        Document::parse(&self.text(path)?, path)
    }

    /// Adds a file that was read in another way to [`Files::paths_read`].
    pub fn note_read(&self, path: &Path) {
        self.read.borrow_mut().push(path.to_owned());
    }

    /// The files read so far, in order.
    pub fn paths_read(&self) -> Vec<PathBuf> {
        self.read.borrow().clone()
    }
}

/// The path that `name` means when it stands in the file `from`. Backslashes count as separators.
pub fn resolve(from: &Path, name: &str) -> PathBuf {
    from.parent().unwrap_or(Path::new("")).join(name.trim().replace('\\', "/"))
}

/// How the file `from` must name `target` for [`resolve`] to find it.
pub fn relative_to(from: &Path, target: &Path) -> String {
    let folder = real_path(from.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new(".")));
    let target = real_path(target);
    let shared = folder.components().zip(target.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return target.to_string_lossy().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = target.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

/// The absolute path, with links followed as far as it exists.
fn real_path(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = path.ancestors().find_map(|head| Some(head.canonicalize().ok()?.join(path.strip_prefix(head).ok()?)));
    normalised(&real.unwrap_or(path))
}

fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            part => plain.push(part),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_with_backslashes_finds_a_file_in_memory() {
        let mut files = Files::memory();
        files.insert("plans/geo.xml", "<geometry/>");
        assert_eq!(files.text(&resolve(Path::new("runs/ini.xml"), r"..\plans\geo.xml")).unwrap(), "<geometry/>");
        assert!(files.text(Path::new("Cargo.toml")).is_err());
    }

    #[test]
    fn a_relative_name_leads_from_one_file_to_the_other() {
        assert_eq!(relative_to(Path::new("out/a/traj.txt"), Path::new("in/geo.xml")), "../../in/geo.xml");
        assert_eq!(relative_to(Path::new("traj.txt"), Path::new("geo.xml")), "geo.xml");
    }
}
