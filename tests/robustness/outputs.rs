//! Whatever goes wrong while results are written, the earlier ones stay whole.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use crate::common::finish;
use crate::{Desk, INI, JOBS, JPSCORE, JPSREPORT, Job};

const MORE_JOBS: &[Job] = &[
    (JPSCORE, &["ini.xml", "--trajectory", "run.sqlite"]),
    (JPSCORE, &["sweep", "ini.xml", "--output-dir", "study", "--no-jam-map"]),
];

/// Runs every job, and then again in a way that must fail.
fn assert_each_fails_and_loses_nothing(failing: impl Fn(&Desk, Job) -> Command) {
    let (desk, jobs) = (Desk::with_inputs(), [JOBS, MORE_JOBS].concat());
    desk.run_all(&jobs);
    let before = desk.results();
    for job in jobs {
        let output = failing(&desk, job).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains("cannot write"), "{job:?}: {message}");
        assert!(desk.results() == before, "{job:?}");
    }
    Command::new("chmod").args(["-R", "u+w"]).arg(&desk.folder).status().unwrap();
}

#[test]
fn a_full_disk_costs_no_earlier_result() {
    assert_each_fails_and_loses_nothing(|desk, (program, arguments)| {
        // Every write beyond a file's first 512 bytes fails.
        let mut command = desk.command("sh", &["-c", r#"trap '' XFSZ; ulimit -f 1; exec "$@""#, "sh", program]);
        command.args(arguments);
        command
    });
}

#[test]
fn a_read_only_folder_costs_no_earlier_result() {
    const NOBODY: u32 = 65534;
    let programs = Desk::new();
    fs::set_permissions(&programs.folder, fs::Permissions::from_mode(0o755)).unwrap();
    assert_each_fails_and_loses_nothing(|desk, (program, arguments)| {
        Command::new("chmod").args(["-R", "a=rX"]).arg(&desk.folder).status().unwrap();
        if desk.folder.metadata().unwrap().uid() != 0 {
            return desk.command(program, arguments);
        }
        // Root may write anywhere, and another user may not be able to reach the build. A copy by this process would be
        // open for writing in the children that other tests start.
        let copy = programs.path("program");
        assert!(Command::new("cp").arg(program).arg(&copy).status().unwrap().success());
        let mut command = desk.command(copy.to_str().unwrap(), arguments);
        command.uid(NOBODY).gid(NOBODY);
        command
    });
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (usual, piped, jobs) = (Desk::with_inputs(), Desk::with_inputs(), [JOBS, &MORE_JOBS[1..]].concat());
    usual.run_all(&jobs);
    for job in jobs {
        let writer = std::io::pipe().unwrap().1;
        let status = piped.command(job.0, job.1).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert!(status.success(), "{job:?}");
    }
    assert!(piped.results() == usual.results());
}

#[test]
fn ctrl_c_and_kill_cost_no_earlier_result() {
    let desk = Desk::with_inputs();
    desk.run_all(JOBS);
    let before = desk.results();
    let endless = INI
        .replace("x_max", "pre_movement_mean=\"900000\" x_max")
        .replace("<show", "<max_sim_time>1e6</max_sim_time><show");
    desk.write("ini.xml", endless);
    desk.write("grid.json", crate::SCENARIO.replace("0.75", "1, \"delay\": 900000000"));
    let grid: Job = (JOBS[3].0, &["grid.json", "--trajectory", "grid.txt", "--max-steps", "1000000000"]);
    for (job, partial) in [(JOBS[0], "run.txt.partial"), (grid, "grid.txt.partial")] {
        for (signal, code) in [("-INT", Some(130)), ("-KILL", None)] {
            let partial = desk.path(partial);
            let mut child = desk.command(job.0, job.1).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            while partial.metadata().map_or(0, |data| data.len()) == 0 {
                assert_eq!(child.try_wait().unwrap(), None, "{job:?}");
                std::thread::sleep(std::time::Duration::from_millis(2));
            }
            Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap();
            assert_eq!(child.wait().unwrap().code(), code, "{job:?}");
            assert!(desk.results() == before, "{job:?}");
            fs::remove_file(partial).unwrap();
        }
    }
}

/// Starts a run of 12 people that does not end, and waits until its trajectory has some frames on disk.
fn start_endless_run(desk: &Desk, trajectory: &str) -> Child {
    const ENOUGH_BYTES: u64 = 600_000;
    let endless = INI.replace("x_max", "pre_movement_mean=\"900000\" x_max");
    desk.write("endless.xml", endless.replace("<show", "<max_sim_time>1e6</max_sim_time><show"));
    let mut command = desk.command(JPSCORE, &["endless.xml", "--threads", "1", "--trajectory", trajectory]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    while desk.path(&format!("{trajectory}.partial")).metadata().map_or(0, |data| data.len()) < ENOUGH_BYTES {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    child
}

fn signal(child: &Child, signal: &str) {
    assert!(Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap().success());
}

/// The rows and the last frame.
fn size_of(desk: &Desk, trajectory: &str) -> (u64, u64) {
    let info = desk.run(JPSREPORT, &format!("info {trajectory} --json")).succeeded();
    let info: serde_json::Value = serde_json::from_str(&info.stdout).unwrap();
    (info["rows"].as_u64().unwrap(), info["last_frame"].as_u64().unwrap())
}

#[test]
fn a_second_run_on_one_file_is_refused_and_one_after_a_crash_is_not() {
    let test = |trajectory: &str| {
        let desk = Desk::with_inputs();
        let partial = format!("{trajectory}.partial");
        desk.write(&partial, "what a crash has left");
        let mut first = start_endless_run(&desk, trajectory);
        signal(&first, "-STOP");
        let before = fs::read(desk.path(&partial)).unwrap().len();
        let second = finish(&mut desk.command(JPSCORE, &["ini.xml", "--trajectory", trajectory]));
        signal(&first, "-KILL");
        first.wait().unwrap();
        assert!(second.code == 1 && second.stderr.contains("another run is writing it"), "{second:?}");
        assert!(fs::read(desk.path(&partial)).unwrap().len() >= before && !desk.path(trajectory).exists());
        let (rows, last_frame) = size_of(&desk, &partial);
        assert!(rows > 4000 && rows == 12 * (last_frame + 1), "{trajectory}: {rows} rows");

        desk.run(JPSCORE, &format!("ini.xml --trajectory {trajectory}")).succeeded();
        assert!(size_of(&desk, trajectory).1 < 400);
        let names = fs::read_dir(&desk.folder).unwrap().map(|entry| entry.unwrap().file_name());
        assert_eq!(names.filter(|name| name.to_str().unwrap().contains(&format!("{trajectory}."))).count(), 0);
    };
    std::thread::scope(|scope| {
        for trajectory in ["walk.txt", "walk.xml", "walk.csv", "walk.sqlite"] {
            scope.spawn(move || test(trajectory));
        }
    });
}

#[test]
fn ctrl_c_keeps_every_frame_in_every_format() {
    for trajectory in ["walk.txt", "walk.sqlite"] {
        let desk = Desk::with_inputs();
        let run = start_endless_run(&desk, trajectory);
        signal(&run, "-INT");
        let report = String::from_utf8(run.wait_with_output().unwrap().stdout).unwrap();
        let time = report.lines().find_map(|line| line.strip_prefix("Evac Time [s]     : ")).unwrap();
        let (rows, last_frame) = size_of(&desk, &format!("{trajectory}.partial"));
        assert!((8.0 * time.parse::<f64>().unwrap() - last_frame as f64).abs() < 1.01, "{time} s, {last_frame}");
        assert_eq!(rows, 12 * (last_frame + 1));
    }
}
