use crate::{Desk, FLOOR, HEAD, PLAIN, room, shared};

const STANDING: [u8; 3] = [68, 1, 84];

#[test]
fn a_still_shows_people_where_they_are_with_north_up() {
    let desk = Desk::with_walk();
    let still = desk.still("walk.txt --frame 50 --colour plain");
    assert_eq!(
        [still.at(5.0, 1.0), still.at(2.0, 5.0), still.at(1.0, 1.0), still.at(5.3, 1.0)],
        [PLAIN, PLAIN, FLOOR, FLOOR]
    );
    assert_eq!(still.at(10.0, 3.0), [0, 158, 115], "the exit");
    assert_eq!(desk.still("walk.txt").at(2.0, 5.0), STANDING);
    let trail =
        |seconds| [0.99, 1.0, 1.01].map(|y| desk.still(&format!("walk.txt --frame 50 --trails {seconds}")).at(2.0, y));
    assert!(trail(2) == [FLOOR; 3] && trail(5) != [FLOOR; 3]);
}

#[test]
fn survey_coordinates_and_a_floor_in_wkt_give_the_same_picture() {
    let desk = Desk::with_walk();
    desk.write("floor.wkt", "POLYGON ((500000 5600000, 500010 5600000, 500010 5600006, 500000 5600006))");
    desk.write("far.txt", format!("{HEAD}1 0 500005.07 5600001.07 0\n"));
    desk.write("near.wkt", "POLYGON ((0 0, 10 0, 10 6, 0 6))");
    desk.write("near.txt", format!("{HEAD}1 0 5.07 1.07 0\n"));
    let far = desk.still("far.txt --geometry floor.wkt --colour plain");
    assert!(far.at(5.07, 1.07) == PLAIN && far == desk.still("near.txt --geometry near.wkt --colour plain"));
}

#[test]
fn polygons_that_touch_have_no_wall_between_them() {
    let desk = Desk::with_walk();
    desk.write("whole.wkt", "POLYGON ((0 0, 10 0, 10 6, 0 6))");
    desk.write("halves.wkt", "\"SRID=25832;MULTIPOLYGON (((0 0, 5 0, 5 6, 0 6)), ((5 0, 10 0, 10 6, 5 6)))\"");
    let [whole, halves] = ["whole", "halves"].map(|name| desk.still(&format!("walk.txt --geometry {name}.wkt")));
    assert!(halves.at(5.0, 3.0) == FLOOR && halves == whole);
}

#[test]
fn an_ellipse_has_the_size_heading_colour_and_group_of_the_file() {
    let desk = Desk::with_walk();
    let head = HEAD.replace("z/m", "z/m A B ANGLE COLOR GROUP");
    desk.write("own.txt", head + "1 0 3 3 0 0.6 0.2 45 0 1\n2 0 7 3 0 0.3 0.3 0 -1 2\n");
    let own = desk.still("own.txt --colour file");
    assert_eq!([own.at(2.7, 2.7), own.at(3.3, 2.7), own.at(6.9, 3.0)], [STANDING, FLOOR, [150; 3]]);
    let groups = desk.still("own.txt --colour group");
    assert_eq!([groups.at(2.7, 2.7), groups.at(6.9, 3.0)], [[213, 94, 0], [0, 158, 115]]);
}

#[test]
fn cells_have_fruins_level_of_their_density() {
    let desk = Desk::with_walk();
    let (a, d, f) = ([253, 231, 37], [42, 120, 142], STANDING);
    for (spacing, level) in [(2.0, a), (1.0, d), (0.5, f)] {
        let (columns, rows) = ((10.0 / spacing) as u32, (6.0 / spacing) as u32);
        let place = |i: u32| (f64::from(i) + 0.5) * spacing;
        let row = |id| format!("{id} 0 {} {} 0\n", place(id % columns), place(id / columns));
        desk.write("lattice.txt", HEAD.to_owned() + &(0..columns * rows).map(row).collect::<String>());
        let colour = desk.still("lattice.txt --overlay los").at(place(1) + 0.39 * spacing, place(1) + 0.39 * spacing);
        assert!((0..3).all(|channel| colour[channel].abs_diff(level[channel]) < 4), "{spacing}: {colour:?}");
    }
}

#[test]
fn the_plan_shows_one_storey_and_the_3d_view_all() {
    let desk = Desk::with_walk();
    desk.write("room.xml", room().rectangle([0.0, 0.0, 10.0, 6.0]).at_height(3.0).to_xml());
    // The z of an experiment is that of the head.
    desk.write("two.txt", format!("{HEAD}1 0 5 1 1.8\n2 0 3 1 4.8\n3 0 7 1 3\n"));
    let people =
        |flags: &str| [5.0, 3.0, 7.0].map(|x| desk.still(&format!("two.txt --colour plain {flags}")).at(x, 1.0));
    assert_eq!([people(""), people("--storey 0")], [[FLOOR, PLAIN, PLAIN], [PLAIN, FLOOR, FLOOR]]);
    let name = r#"<storeys><storey height="0" caption="Foyer"/></storeys><rooms>"#;
    desk.write("named.xml", desk.text("room.xml").replace("<rooms>", name));
    desk.succeed("two.txt -o still.svg --storey 0 --geometry named.xml");
    let svg = desk.text("still.svg");
    assert!(svg.contains(">1 of 3 people at 0.0 s<") && svg.contains(">storey 0 (Foyer) at 0.0 m<"));
    let seen = |row: &str, flags: &str| {
        desk.write("one.txt", format!("{HEAD}{row}\n"));
        desk.still(&format!("one.txt --colour plain --view 3d {flags}")).blue()
    };
    let (lower, upper) = (seen("1 0 5 1 0", ""), seen("1 0 5 1 3", ""));
    assert!(upper.0 + 50 < lower.0 && lower.1 > 50 && upper.1.abs_diff(lower.1) < 20, "{lower:?} and {upper:?}");
    assert_eq!(seen("1 0 5 3 0", "--elevation 85").1, 0, "the upper floor hides them");
}

#[test]
fn captions_stay_text_in_svg_and_the_stuck_are_marked() {
    let desk = Desk::with_walk();
    desk.write("room.xml", room().to_xml().replace("<room id=\"0\"", "<room id=\"0\" caption=\"&lt;script&gt;\""));
    desk.write("end.json", r#"{"evacuated": 0, "stuck": [{"id": 8, "since": 2, "cause": "no way"}]}"#);
    let svg = |flags: &str| {
        desk.succeed(&format!("walk.txt -o still.svg --summary end.json --ids {flags}"));
        jps_input::Document::parse(&desk.text("still.svg"), "still.svg").unwrap();
        desk.text("still.svg")
    };
    let late = svg("--frame 30");
    assert!(
        [">&lt;script&gt;<", ">2 people at 3.0 s<", ">7<", "stroke=\"#dc2626\""].iter().all(|part| late.contains(part))
    );
    assert!(!late.contains("<script") && !svg("--frame 10").contains("stroke=\"#dc2626\""));
    assert!(svg("--view 3d --size 200x200").contains("<image "));
}

#[test]
fn only_the_summary_of_the_same_run_marks_people_as_stuck() {
    let desk = Desk::with_walk();
    desk.write("walk.txt", format!("# seed: 4\n{}", desk.text("walk.txt")));
    let marks = |seed: u8, end: f64, id: u8, x: f64| {
        let stuck = format!(r#"[{{"id": {id}, "x": {x}, "y": 5, "since": 2, "cause": "no way"}}]"#);
        desk.write("summary.json", format!(r#"{{"seed": {seed}, "simulated_time": {end}, "stuck": {stuck}}}"#));
        let is_doubted = desk.succeed("walk.txt -o still.svg --summary summary.json").contains("does not fit");
        assert_eq!(desk.succeed("walk.txt -o still.svg --frame 30"), "");
        assert_eq!(desk.text("still.svg").contains("stroke=\"#dc2626\""), !is_doubted);
        !is_doubted
    };
    assert!(marks(4, 10.05, 8, 2.0));
    assert_eq!(
        [marks(5, 10.0, 8, 2.0), marks(4, 40.0, 8, 2.0), marks(4, 10.0, 9, 2.0), marks(4, 10.0, 8, 3.0)],
        [false; 4]
    );
}

#[test]
fn legends_give_their_limits_and_hold_every_group() {
    let desk = Desk::with_walk();
    desk.succeed("walk.txt -o still.svg --overlay los --colour speed");
    let svg = desk.text("still.svg");
    assert!([">≥ 1.6<", ">A &lt; 0.31<", ">E &lt; 2.15<", ">F ≥ 2.15<"].iter().all(|label| svg.contains(label)));

    let row = |id: u32| {
        format!("{id} 0 {} {} 0 {}\n", 0.25 + f64::from(id % 20) / 2.0, 0.25 + f64::from(id / 20) / 2.0, 1000 + id)
    };
    desk.write("groups.txt", HEAD.replace("z/m", "z/m GROUP") + &(0..200).map(row).collect::<String>());
    desk.succeed("groups.txt -o still.svg --colour group");
    let svg = desk.text("still.svg");
    assert!((1000..1200).all(|group| svg.contains(&format!(">{group}<"))));
    desk.succeed("groups.txt -o still.svg --colour group --size 320x180");
    assert!(desk.text("still.svg").contains("more, which need a larger picture"));
}

#[test]
#[ignore = "needs ../shared"]
fn every_format_of_other_tools_is_drawn() {
    let desk = Desk::with_walk();
    let names = "petrack_cm.txt petrack_m.txt archive.h5 jupedsim.sqlite viswalk.pp crowdit.csv.gz pathfinder.csv pathfinder.json vadere.traj";
    for name in names.split(' ') {
        std::fs::copy(shared("formats").join(name), desk.path(name)).unwrap();
        let still =
            desk.still(&format!("{name} --colour plain {}", if name == "vadere.traj" { "--fps 10" } else { "" }));
        let has_floor = still.0.chunks(3).filter(|pixel| *pixel == FLOOR).count() > 10_000;
        assert!(still.blue().1 > 0 && has_floor == (name.ends_with("h5") || name.ends_with("sqlite")), "{name}");
    }
}
