//! The program that makes the runs.

use std::fmt;

use jps_input::Fault;

use super::master::inputs::hash_file;

/// So many hex digits of its hash name a build.
const BUILD_DIGITS: usize = 12;

/// Two builds of one version may compute different results, so a build is known by the hash of its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Program {
    pub version: String,
    /// The first release did not record it.
    pub build: Option<String>,
}

impl Program {
    pub fn running() -> Result<Self, Fault> {
        let hash = std::env::current_exe().ok().and_then(|path| hash_file(&path)).ok_or_else(|| {
            Fault::failure("cannot read this program's own file, by which a study knows what made its runs")
                .help("make the file of jpscore readable")
        })?;
        Ok(Self { version: env!("CARGO_PKG_VERSION").into(), build: Some(hash[..BUILD_DIGITS].into()) })
    }

    pub fn is_first_release(&self) -> bool {
        self.build.is_none()
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.build {
            Some(build) => write!(f, "jpscore {} (build {build})", self.version),
            None => write!(f, "jpscore {} (an early build)", self.version),
        }
    }
}
