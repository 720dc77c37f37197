use std::collections::BTreeSet;
use std::net::TcpListener;

use jps_trajectory::{ReadOptions, Receiver};
use serde_json::Value;

use crate::Desk;

#[test]
fn the_summary_the_table_of_people_and_the_flow_file_agree() {
    let demo = Desk::with_demo("bottleneck");
    let (out, errors) = demo.succeed("--inifile=ini.xml --summary summary.json");
    let summary: Value = serde_json::from_str(&demo.text("summary.json")).unwrap();
    assert!(summary["agents"] == 150 && summary["evacuated"] == 150 && summary["end"] == "evacuated", "{summary}");
    let time = summary["evacuation_time"].as_f64().unwrap();
    assert!(errors.is_empty() && out.contains(&format!("got out in {time:.2} s")) && out.contains("Egress"), "{out}");

    let people = demo.text("results/agents.csv");
    let column = people.lines().next().unwrap().split(',').position(|name| name == "exit_time").unwrap();
    let exit_times: Vec<f64> =
        people.lines().skip(1).map(|row| row.split(',').nth(column).unwrap().parse().unwrap()).collect();
    assert_eq!((exit_times.len(), exit_times.into_iter().fold(0.0, f64::max)), (150, time));

    let exit = summary["doors"].as_array().unwrap().iter().find(|door| door["last"] == time).unwrap();
    let flow = demo.text(&format!("results/trajectory.txt_flow_exit_id_{}.dat", exit["id"]));
    assert_eq!(flow.lines().last().unwrap(), format!("{time} 150"));
}

#[test]
fn a_run_that_ends_with_people_inside_is_done_and_warns() {
    let demo = Desk::with_demo("corner");
    let errors = demo.succeed("ini.xml --max-sim-time 2 --output-dir out --summary out/summary.json").1;
    let summary: Value = serde_json::from_str(&demo.text("out/summary.json")).unwrap();
    assert!(errors.contains("time limit") && summary["end"] == "time_limit" && summary["evacuation_time"].is_null());
    assert!(demo.has("out/trajectory.txt") && !demo.has("results"));
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads_and_another_seed_does_not() {
    let demo = Desk::with_demo("periodic").replacing(r#"density="2""#, r#"number="600""#);
    let files = |args: &str| {
        demo.succeed(&format!("ini.xml --max-sim-time 5 --format xml-plain {args}"));
        [demo.text("results/trajectory.xml"), demo.text("results/agents.csv")]
    };
    let first = files("--threads 1");
    assert!(first == files("--threads 2") && first == files("--threads 5") && first != files("--seed 2"));
}

#[test]
fn large_frames_that_all_threads_write_have_the_bytes_of_one_thread() {
    let demo = Desk::with_demo("stand");
    let text = |threads: u8| {
        demo.succeed(&format!("ini.xml --max-sim-time 0.2 --fps 20 --threads {threads}"));
        demo.text("results/trajectory.txt")
    };
    let first = text(1);
    assert!(first.lines().count() > 99_000 && first == text(3));
}

#[test]
fn each_format_holds_the_same_walk_and_finds_its_geometry() {
    let demo = Desk::with_demo("stairs");
    let table = |name: &str| {
        demo.succeed(&format!("ini.xml --max-sim-time 3 --trajectory far/away/{name}"));
        jps_trajectory::read(&demo.path("far/away").join(name), &ReadOptions::default()).unwrap().table
    };
    let (plain, xml, sqlite) = (table("walk.txt"), table("walk.xml"), table("walk.sqlite"));
    for other in [&xml, &sqlite] {
        assert!(other.id == plain.id && other.frame == plain.frame);
        assert!(other.x.iter().zip(&plain.x).all(|(a, b)| (a - b).abs() < 0.006));
    }
    assert!([plain, xml].iter().all(|table| table.header.geometry_text().unwrap().unwrap().contains("stair")));
}

#[test]
fn each_colour_mode_tells_apart_what_it_names() {
    let colours = |name: &str, old: &str, mode: &str| {
        let demo =
            Desk::with_demo(name).replacing(&format!(r#"color_mode="{old}""#), &format!(r#"color_mode="{mode}""#));
        let demo = demo.replacing(r#"group_id="1""#, r#"group_id="1" spotlight="true""#);
        demo.succeed("ini.xml --trajectory walk.xml --fps 1");
        let text = demo.text("walk.xml");
        text.split("eC=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap().parse().unwrap())
            .collect::<BTreeSet<i32>>()
    };
    let of_two_groups = |mode| colours("corridor", "group", mode);
    assert_eq!(of_two_groups("group"), BTreeSet::from([35, 255]));
    assert_eq!(["router", "final_goal", "intermediate_goal"].map(|mode| of_two_groups(mode).len()), [1, 2, 2]);
    let (speeds, spotlight) = (of_two_groups("velocity"), of_two_groups("spotlight"));
    assert!(
        speeds.first() == Some(&0)
            && speeds.last() == Some(&255)
            && spotlight.contains(&-1)
            && spotlight.contains(&255)
    );
    assert_eq!(colours("events", "knowledge", "knowledge").len(), 2);
}

fn streaming_to(port: u16) -> Desk {
    Desk::with_demo("corner")
        .replacing("</trajectories>", &format!(r#"<socket hostname="127.0.0.1" port="{port}"/></trajectories>"#))
}

#[test]
fn a_receiver_gets_every_frame_and_an_absent_one_costs_only_a_warning() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let demo = streaming_to(listener.local_addr().unwrap().port());
    let receiver = std::thread::spawn(move || {
        let stream = std::io::BufReader::new(listener.accept().unwrap().0);
        Receiver::new(stream).unwrap().map(|frame| frame.unwrap().index).collect::<Vec<_>>()
    });
    demo.succeed("ini.xml --max-sim-time 2");
    assert_eq!(receiver.join().unwrap(), (0..=16).collect::<Vec<_>>());

    let trajectory = demo.text("results/trajectory.txt");
    assert!(demo.succeed("ini.xml --max-sim-time 2").1.contains("could not be reached"));
    assert!(!demo.succeed("ini.xml --max-sim-time 2 --no-stream").1.contains("could not be reached"));
    assert_eq!(demo.text("results/trajectory.txt"), trajectory);
}
