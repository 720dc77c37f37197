//! Past a limit of `docs/limits.md` comes a refusal, with little memory and time.

use crate::{Desk, GEOMETRY, INI, JOBS, JPSCORE, JPSGRID, JPSREPORT, Job, PLAN, REPORT, SCENARIO};

/// 1 GB of address space and 20 s of the processor, in a build without optimisation.
const CAPS: &str = r#"ulimit -v 1000000; ulimit -t 20; RAYON_NUM_THREADS=1 exec "$@""#;

#[track_caller]
fn assert_refused(desk: &Desk, (program, arguments): Job, cause: &str) {
    let output = desk.command("sh", &["-c", CAPS, "sh", program]).args(arguments).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(2) && message.contains(cause) && message.contains("help:"),
        "{cause}: {message}"
    );
}

fn with(name: &str, text: &str) -> Desk {
    let desk = Desk::with_inputs();
    desk.write(name, text);
    desk
}

#[test]
fn xml_that_is_too_large_too_deep_or_full_of_entities_is_refused_by_every_reader() {
    let entities: String = (1..30).map(|k| format!("<!ENTITY e{k} \"&e{0};&e{0};&e{0};\">", k - 1)).collect();
    let laughs = format!("<!DOCTYPE a [<!ENTITY e0 \"ha\">{entities}]><a>&e29;</a>");
    let wide: String = (0..100_000).map(|k| format!(" a{k}=''")).collect();
    for (name, job) in [("ini.xml", JOBS[0]), (PLAN, JOBS[0]), ("events.xml", JOBS[0]), ("report.xml", JOBS[1])] {
        assert_refused(&with(name, &"<a>".repeat(1_000_000)), job, "more than 64 deep");
        assert_refused(&with(name, &laughs), job, "entities are not expanded");
        assert_refused(&with(name, &format!("<a{wide}/>")), job, "more than 256 attributes");
    }
    for (name, job) in [("ini.xml", JOBS[0]), (PLAN, JOBS[0]), ("report.xml", JOBS[1]), ("grid.json", JOBS[3])] {
        let desk = Desk::with_inputs();
        std::fs::File::create(desk.path(name)).unwrap().set_len(5 << 30).unwrap();
        assert_refused(&desk, job, "limit of 128 MB");
    }
}

#[test]
fn too_many_people_vertices_or_runs_are_refused() {
    let people = |number: &str| with("ini.xml", &INI.replace("number=\"12\"", &format!("number=\"{number}\"")));
    assert_refused(&people("10000001"), JOBS[0], "more than 10000000 people");
    assert_refused(&people("10000000"), JOBS[0], "10000000");
    assert_refused(&people("range(4000000000)"), (JPSCORE, &["sweep", "ini.xml", "--output-dir", "study"]), "limit");
    assert_refused(
        &with("ini.xml", &INI.replace("<show", "<max_sim_time>1e300</max_sim_time><show")),
        JOBS[0],
        "to 1000000",
    );
    let vertices = GEOMETRY.replace("<polygon>", &format!("<polygon>{}", "<vertex/>".repeat(1_000_000)));
    assert_refused(&with(PLAN, &vertices), JOBS[0], "more than 1000000 vertices");
    assert_refused(&with(PLAN, &GEOMETRY.replace("6.5", "6500")), JOBS[0], "more than 4000 m long");
}

#[test]
fn too_many_goals_are_refused_before_any_is_placed() {
    let corners = r#"<vertex px="1" py="1"/><vertex px="2" py="1"/><vertex px="2" py="2"/>"#;
    let goals: String =
        (0..65_536).map(|id| format!("<goal id=\"{id}\"><polygon>{corners}</polygon></goal>\n")).collect();
    let project = INI.replace("<agents ", &format!("<routing><goals>{goals}</goals></routing><agents "));
    assert_refused(&with("ini.xml", &project), JOBS[0], "more than 65535 goals");
}

#[test]
fn too_many_cells_tiles_or_frames_are_refused() {
    assert_refused(&with("grid.json", &SCENARIO.replace("20", "4000000000")), JOBS[3], "64");
    assert_refused(&with("grid.json", &"[".repeat(1_000_000)), (JPSGRID, &["grid.json"]), "not valid JSON");

    let desk = with(
        "report.xml",
        &REPORT.replace("</method_D>", r#"<profiles enabled="true" grid_size_x="0.00001"/></method_D>"#),
    );
    let rows = |last: u64| format!("#framerate: 8\n#ID FR X/m Y/m\n1 0 1 1\n1 1 1.1 1\n1 2 1.2 1\n2 {last} 2 2\n");
    desk.write("run.txt", rows(3));
    assert_refused(&desk, JOBS[1], "the limit is 4000000");
    desk.write("run.txt", rows(20_000_000));
    assert_refused(&desk, JOBS[1], "the limit is 10000000 frames");
    desk.write("run.txt", rows(1 << 60));
    assert_refused(&desk, (JPSREPORT, &["convert", "run.txt", "run.xml"]), "frames");
}

#[test]
fn a_cad_plan_that_is_too_large_or_unfolds_without_end_is_refused() {
    let desk = Desk::with_inputs();
    std::fs::File::create(desk.path("cad.dxf")).unwrap().set_len(5 << 30).unwrap();
    assert_refused(&desk, JOBS[5], "limit of 128 MB");

    let block = |k: usize| format!("0 BLOCK 2 b{k} {}0 ENDBLK ", format!("0 INSERT 2 b{} ", k - 1).repeat(10));
    let blocks = format!("0 BLOCK 2 b0 0 LINE 11 1 21 1 0 ENDBLK {}", (1..20).map(block).collect::<String>());
    let words = format!("0 SECTION 2 BLOCKS {blocks}0 ENDSEC 0 SECTION 2 ENTITIES 0 INSERT 2 b19 0 ENDSEC 0 EOF ");
    assert_refused(&with("cad.dxf", &words.replace(' ', "\n")), JOBS[5], "unfolds into more than");
}
