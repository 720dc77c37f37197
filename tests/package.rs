//! The packages, made from the programs under test.

#![cfg(target_os = "linux")]

use std::path::Path;
use std::process::Command;

#[track_caller]
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs dpkg-deb, curl and unshare"]
fn the_tarball_and_the_debian_package_work_without_the_checkout() {
    let (folder, script) =
        (tempfile::tempdir().unwrap(), |name| Command::new(format!("{}/package/{name}", env!("CARGO_MANIFEST_DIR"))));
    let programs = Path::new(env!("CARGO_BIN_EXE_jpscore")).parent().unwrap();
    let made = run(script("build").arg(programs).arg(folder.path()));
    let [tarball, deb] = made.lines().collect::<Vec<_>>()[..] else { panic!("{made}") };
    run(Command::new("tar").args(["-xf", tarball]).current_dir(&folder));
    run(Command::new("dpkg-deb").args(["--extract", deb, "."]).current_dir(&folder));

    let prefix = folder.path().join("usr");
    run(Command::new("diff").args(["-r", tarball.trim_end_matches(".tar.gz")]).arg(&prefix));
    assert!(run(script("try").arg(&prefix)).ends_with("All five programs work.\n"));
    assert!(run(Command::new("zcat").arg(prefix.join("share/man/man1/jpscore.1.gz"))).contains(r"\-\-runs\-per\-task"));
    let completions = "source share/bash-completion/completions/jpsreport; complete -p jpsreport";
    assert!(run(Command::new("bash").args(["-c", completions]).current_dir(&prefix)).contains("_jpsreport"));
}
