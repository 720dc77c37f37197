//! The program `jpscore`, as its users call it.

mod bad_input;
mod outputs;
mod verify;

use std::process::Command;

use tempfile::TempDir;

/// A working directory that holds a demo.
struct Demo(TempDir);

impl Demo {
    fn new(name: &str) -> Self {
        let demo = Self(tempfile::tempdir().unwrap());
        demo.succeed(&format!("demo {name} ."));
        demo
    }

    /// Replaces a piece of the project file.
    fn with(self, old: &str, new: &str) -> Self {
        let ini = self.text("ini.xml");
        assert!(ini.contains(old), "{old}");
        std::fs::write(self.0.path().join("ini.xml"), ini.replace(old, new)).unwrap();
        self
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    /// The exit code, standard output and standard error.
    fn run(&self, args: &str) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_jpscore"));
        let output = command.args(args.split_whitespace()).current_dir(self.0.path()).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, errors)
    }

    #[track_caller]
    fn succeed(&self, args: &str) -> (String, String) {
        let (code, out, errors) = self.run(args);
        assert_eq!(code, 0, "{out}{errors}");
        (out, errors)
    }
}
