//! The program `jpscore`, as its users call it.

mod bad_input;
#[path = "../common/mod.rs"]
mod common;
mod demos;
mod fire;
mod outputs;
mod presets;
mod trust;
mod typing;
mod verify;
mod ways;

use common::{Desk, JPSCORE, Ran};

impl Desk {
    fn with_demo(name: &str) -> Self {
        let demo = Self::new();
        demo.succeed(&format!("demo {name} ."));
        demo
    }

    /// Replaces a piece of the project file.
    fn replacing(self, old: &str, new: &str) -> Self {
        let ini = self.text("ini.xml");
        assert!(ini.contains(old), "{old}");
        self.write("ini.xml", ini.replace(old, new));
        self
    }

    fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// The exit code, standard output and standard error.
    fn jpscore(&self, args: &str) -> (i32, String, String) {
        let Ran { code, stdout, stderr } = self.run(JPSCORE, args);
        (code, stdout, stderr)
    }

    #[track_caller]
    fn succeed(&self, args: &str) -> (String, String) {
        let Ran { stdout, stderr, .. } = self.run(JPSCORE, args).succeeded();
        (stdout, stderr)
    }
}
