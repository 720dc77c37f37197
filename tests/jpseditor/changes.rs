//! Changing a design: walls stay joined, doors stay in their walls, and all of it holds after saving and reopening.

use jps_core::{Outcome, Project, Simulation};
use jps_editor::{Change, Item, Key, Kind, Workspace};
use jps_geometry::{Building, Point, Segment};

use crate::{Desk, corners, facts, item, line, walls};

/// A design in `geo.xml`, which is saved and reopened before each look at it.
pub struct Design {
    pub desk: Desk,
    pub workspace: Workspace,
}

impl Design {
    pub fn drawn(items: impl IntoIterator<Item = Item>) -> Self {
        let desk = Desk::new();
        let mut design = Self { workspace: desk.open("geo.xml"), desk };
        design.change(Change::Add(items.into_iter().collect()));
        design
    }

    /// The tutorial's office, with double walls, as a classic geometry.
    pub fn office() -> Self {
        let desk = Desk::with("plan.dxf", include_str!("../../docs/examples/office.dxf"));
        desk.succeed("import plan.dxf -o geo.xml --layer FURNITURE=obstacle");
        Self { workspace: desk.open("geo.xml"), desk }
    }

    /// The same building as another program, or the first release, would have saved it.
    pub fn stripped(mut self) -> Self {
        for name in ["geo.xml", "geo_ini.xml"].into_iter().filter(|name| self.desk.path(name).exists()) {
            let text = self.desk.text(name);
            let kept = text.lines().filter(|line| !line.contains("<!-- jpseditor keeps"));
            self.desk.write(name, kept.collect::<Vec<_>>().join("\n"));
        }
        self.workspace = self.desk.open("geo.xml");
        self
    }

    #[track_caller]
    pub fn change(&mut self, change: Change) {
        self.workspace.change(change).unwrap();
        self.workspace.save(false).unwrap();
        self.workspace = self.desk.open("geo.xml");
    }

    #[track_caller]
    pub fn set(&mut self, key: Key, name: &str, value: &str) {
        self.change(Change::Set(vec![key], name.into(), value.into()));
    }

    /// The lowest line of a kind through a point.
    #[track_caller]
    pub fn at(&self, kind: Kind, x: f64, y: f64) -> Key {
        let passes = |item: &Item| {
            let [a, b] = [0, 1].map(|end| Point::new(item.points[end][0], item.points[end][1]));
            Segment::new(a, b).distance(Point::new(x, y)) < 1e-3
        };
        let found = self.workspace.drawing().of(kind).filter(|(_, item)| passes(item));
        found.min_by(|a, b| a.1.points[0][2].total_cmp(&b.1.points[0][2])).unwrap().0
    }

    #[track_caller]
    pub fn only(&self, kind: Kind) -> (Key, &Item) {
        let all: Vec<_> = self.workspace.drawing().of(kind).collect();
        assert_eq!(all.len(), 1, "{all:?}");
        all[0]
    }

    pub fn building(&self) -> Building {
        self.desk.building("geo.xml")
    }

    pub fn remarks(&self) -> String {
        let all = self.workspace.faults().cloned().chain(self.workspace.check());
        all.map(|fault| format!("{} at {:.2?}\n", fault.message(), fault.position())).collect()
    }

    pub fn run(&self) -> Outcome {
        Simulation::new(&Project::load(self.desk.path("geo_ini.xml")).unwrap()).unwrap().run(&mut ()).unwrap()
    }

    /// The ends of the door of the saved geometry that is nearest to a point, the lower left one first.
    fn door_near(&self, x: f64, y: f64) -> [f64; 4] {
        let lines: Vec<Segment> = self.building().doors().iter().map(|door| door.line).collect();
        let gap = |line: &&Segment| line.distance(Point::new(x, y));
        let bounds = lines.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap().bounds();
        [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(|value| (value * 1e4).round() / 1e4)
    }
}

/// A room of 12 m × 8 m with an exit on the right and one at the top.
fn room(more: impl IntoIterator<Item = Item>) -> Design {
    let exits = [line(Kind::Door, [12.0, 3.0, 12.0, 4.0]), line(Kind::Door, [2.0, 8.0, 3.0, 8.0])];
    Design::drawn(walls([0.0, 0.0, 12.0, 8.0], 0.0).into_iter().chain(exits).chain(more))
}

/// As it was drawn, and as a classic geometry.
fn rooms(more: &[Item]) -> [Design; 2] {
    [room(more.to_vec()), room(more.to_vec()).stripped()]
}

pub fn group(sides: [f64; 4], z: f64, attributes: &[(&str, &str)]) -> Item {
    item(Kind::Group, &corners(sides), z, attributes)
}

#[test]
fn a_door_in_a_double_wall_gets_the_width_that_is_typed_and_its_wall_closes_behind_it() {
    let mut office = Design::office();
    let before = facts(&office.building());
    for (width, ends) in [(1.6, [5.2, 6.8]), (0.8, [5.6, 6.4]), (2.0, [5.0, 7.0])] {
        office.change(Change::Resize(office.at(Kind::Door, 20.2, 6.0), width));
        assert_eq!(office.door_near(20.2, 6.0), [20.2, ends[0], 20.2, ends[1]]);
        let area = ((before.4 + 0.2 * (width - 1.0)) * 100.0).round() / 100.0;
        assert_eq!((facts(&office.building()), office.remarks()), ((5, 5, 4, 2, area), String::new()));
    }
    let refusal = office.workspace.change(Change::Resize(office.at(Kind::Door, 20.2, 6.0), 2.5)).unwrap_err();
    assert!(refusal.message().contains("room for a door of 2.00 m"), "{refusal}");
    office.change(Change::Move(vec![office.at(Kind::Door, 6.5, 7.2)], [-3.0, 0.3]));
    assert_eq!(office.door_near(3.5, 7.2), [3.0, 7.2, 4.0, 7.2]);
    office.change(Change::Remove(vec![office.at(Kind::Door, 20.2, 6.0)]));
    assert_eq!((facts(&office.building()), office.remarks()), ((5, 5, 4, 1, 222.12), String::new()));
    office.change(Change::Add(vec![line(Kind::Door, [16.0, 12.0, 17.2, 12.0])]));
    assert_eq!((facts(&office.building()), office.remarks()), ((5, 5, 4, 2, 222.12), String::new()));
}

#[test]
fn narrowing_moving_or_deleting_an_exit_leaves_no_hole() {
    for mut design in rooms(&[]) {
        design.change(Change::Resize(design.at(Kind::Door, 12.0, 3.5), 0.8));
        assert_eq!(design.door_near(12.0, 3.5), [12.0, 3.1, 12.0, 3.9]);
        design.change(Change::Move(vec![design.at(Kind::Door, 12.0, 3.5)], [0.2, 9.0]));
        assert_eq!(design.door_near(12.0, 8.0), [12.0, 7.2, 12.0, 8.0], "it stops at the corner");
        design.change(Change::Move(vec![design.at(Kind::Door, 12.0, 7.5)], [-6.0, -7.5]));
        assert_eq!(design.door_near(6.0, 0.0), [5.6, 0.0, 6.4, 0.0], "it goes into the wall that it is dropped on");
        assert!(design.workspace.change(Change::Resize(design.at(Kind::Door, 6.0, 0.0), 0.0)).is_err());
        design.change(Change::Remove(vec![design.at(Kind::Door, 6.0, 0.0)]));
        assert_eq!((facts(&design.building()), design.remarks()), ((1, 1, 0, 1, 96.0), String::new()));
    }
}

#[test]
fn a_wall_takes_its_neighbours_and_its_doors_along() {
    let partition = [line(Kind::Wall, [8.0, 0.0, 8.0, 8.0]), line(Kind::Door, [8.0, 1.0, 8.0, 2.0])];
    for mut design in rooms(&partition) {
        let ids = |design: &Design| {
            [1.0, 11.0].map(|x| design.building().locate(Point::new(x, 4.0), 0.0).map(|at| design.building()[at].room))
        };
        let before = ids(&design);
        design.change(Change::Move(vec![design.at(Kind::Wall, 12.0, 6.0)], [2.0, 0.7]));
        assert_eq!(design.door_near(14.0, 3.5), [14.0, 3.0, 14.0, 4.0]);
        design.change(Change::Move(vec![design.at(Kind::Wall, 8.0, 6.0)], [-4.5, 0.0]));
        assert_eq!(design.door_near(3.5, 1.5), [3.5, 1.0, 3.5, 2.0]);
        design.change(Change::Move(vec![design.at(Kind::Wall, 1.0, 8.0)], [0.0, -1.0]));
        assert_eq!(design.door_near(2.5, 7.0), [2.0, 7.0, 3.0, 7.0]);
        assert_eq!((facts(&design.building()), design.remarks()), ((2, 2, 1, 2, 98.0), String::new()));
        design.change(Change::Resize(design.at(Kind::Wall, 0.0, 3.0), 9.0));
        assert_eq!(
            (facts(&design.building()), design.remarks(), ids(&design)),
            ((2, 2, 1, 2, 126.0), String::new(), before)
        );
    }
    for mut design in rooms(&[]) {
        let wall = design.at(Kind::Wall, 12.0, 6.0);
        let corner = design
            .workspace
            .drawing()
            .of(Kind::Wall)
            .find(|own| own.0 == wall)
            .unwrap()
            .1
            .points
            .iter()
            .position(|at| at[1] == 8.0);
        design.change(Change::MoveCorner(wall, corner.unwrap(), [13.0, 9.0]));
        assert_eq!((facts(&design.building()).3, design.remarks()), (2, String::new()));
        assert!(design.workspace.doors().all(|door| (door.width - 1.0).abs() < 1e-5));
    }
}

#[test]
fn any_wall_of_a_plan_with_double_walls_can_be_moved_and_leaves_its_rooms_and_doors() {
    let office = Design::office();
    let mut moved = 0;
    for (key, wall) in office.workspace.drawing().of(Kind::Wall) {
        for by in [[0.3, 0.3], [-0.3, -0.3]] {
            let mut workspace = office.desk.open("geo.xml");
            workspace.change(Change::Move(vec![key], by)).unwrap_or_else(|fault| panic!("{wall:?} {by:?}: {fault}"));
            let said: Vec<_> = workspace.faults().cloned().chain(workspace.check()).collect();
            assert!(said.is_empty() && workspace.doors().count() == 6, "{wall:?} {by:?}: {said:?}");
            moved += usize::from(workspace.drawing() != office.workspace.drawing());
        }
    }
    assert_eq!(moved, 2 * office.workspace.drawing().of(Kind::Wall).count());
}

#[test]
fn a_double_wall_that_is_shortened_stays_closed() {
    let mut office = Design::office();
    office.change(Change::Resize(office.at(Kind::Wall, 7.9, 9.0), 3.0));
    assert_eq!(
        (facts(&office.building()).4, office.remarks().contains("short")),
        (222.68, false),
        "1.8 m × 0.2 m more"
    );
    let lines = [6.0, 6.2].map(|x| line(Kind::Wall, [x, 0.0, x, 8.0]));
    for (pier, area) in [(&lines[..], 95.0), (&walls([6.0, 1.0, 6.2, 7.0], 0.0), 95.0)] {
        let mut design = room(pier.to_vec());
        design.change(Change::Resize(design.at(Kind::Wall, 6.0, 4.0), 5.0));
        assert_eq!((facts(&design.building()), design.remarks()), ((1, 1, 0, 2, area), String::new()));
    }
}

#[test]
fn a_partition_that_ends_short_is_ringed_and_its_door_is_not_blamed() {
    for (gap, at) in [(0.1, "7.95"), (0.3, "7.85")] {
        let single = [line(Kind::Wall, [6.0, 0.0, 6.0, 8.0 - gap]), line(Kind::Door, [6.0, 3.0, 6.0, 4.0])];
        for (partition, x) in
            [(&single[..], "6.00"), (&single[..1], "6.00"), (&walls([6.0, 0.0, 6.2, 8.0 - gap], 0.0), "6.10")]
        {
            let expected = format!("a wall ends {gap:.2} m short of the next at Some([{x}, {at}])\n");
            assert_eq!(room(partition.to_vec()).remarks(), expected);
        }
    }
    assert_eq!(room([line(Kind::Wall, [6.0, 0.0, 6.0, 7.0])]).remarks(), "");
}

#[test]
fn a_group_over_several_rooms_stays_one_group() {
    let people_by_side =
        |outcome: &Outcome| [true, false].map(|low| outcome.people().filter(|own| (own.start[1] < 4.9) == low).count());
    for is_stripped in [false, true] {
        let mut office = Design::office();
        office.change(Change::Add(vec![group([-0.5, -0.5, 20.5, 12.5], 0.0, &[("number", "60")])]));
        if is_stripped {
            office = office.stripped();
        }
        assert_eq!(office.only(Kind::Group).1.attributes["number"], "60");
        office.set(office.only(Kind::Group).0, "number", "70");
        assert_eq!(office.run().summary.agents, 70);
        office.change(Change::Reshape(office.only(Kind::Group).0, group([1.0, 0.0, 8.0, 1.5], 0.0, &[]).points));
        office.set(office.only(Kind::Group).0, "number", "12");
        if is_stripped {
            office = office.stripped();
        }
        office.change(Change::Move(vec![office.only(Kind::Group).0], [0.0, 4.15]));
        assert_eq!(people_by_side(&office.run()), [6, 6], "half of it is in the corridor");
    }
}

#[test]
fn a_source_over_two_rooms_fills_both_at_its_own_rate() {
    let source = [("number", "0"), ("source.agents_max", "30"), ("source.N_create", "1"), ("source.frequency", "1")];
    let partition = [line(Kind::Wall, [8.0, 0.0, 8.0, 8.0]), group([4.0, 1.0, 10.0, 7.0], 0.0, &source)];
    let mut design = room(partition);
    design.set(design.only(Kind::Group).0, "source.agents_max", "24");
    let outcome = design.run();
    assert_eq!([true, false].map(|left| outcome.people().filter(|own| (own.start[0] < 8.0) == left).count()), [16, 8]);
    let last = outcome.people().map(|person| person.entry_time).fold(0.0, f64::max);
    assert!((21.0..=23.5).contains(&last), "{last}");
    design.change(Change::Remove(vec![design.only(Kind::Group).0]));
    assert!(!design.desk.text("geo_ini.xml").contains("<source"));
}

fn two_storeys() -> Design {
    let points = vec![[2.0, 4.0, 0.0], [2.0, 5.2, 0.0], [7.0, 5.2, 3.0], [7.0, 4.0, 3.0]];
    let stair = Item { kind: Kind::Stair, points, attributes: Default::default() };
    room(
        walls([0.0, 0.0, 12.0, 8.0], 3.0)
            .into_iter()
            .chain([stair, group([8.0, 1.0, 11.0, 7.0], 3.0, &[("number", "9")])]),
    )
}

#[test]
fn a_stair_takes_its_ends_along() {
    for mut design in [two_storeys(), two_storeys().stripped()] {
        design.change(Change::Move(vec![design.only(Kind::Stair).0], [0.5, -2.0]));
        assert_eq!((design.remarks(), design.run().summary.evacuated), (String::new(), 9));
        assert_eq!(design.door_near(7.5, 2.5), [7.5, 2.0, 7.5, 3.2]);
        design.change(Change::Remove(vec![design.only(Kind::Stair).0]));
        assert!(facts(&design.building()).3 == 2 && design.remarks().contains("no way out"), "{}", design.remarks());
    }
}

#[test]
fn people_on_no_floor_or_behind_closed_doors_and_exits_in_the_air_are_named() {
    let mut design = two_storeys();
    let upper = design.workspace.drawing().of(Kind::Wall).last().unwrap();
    let (key, wall) = (upper.0, upper.1.clone());
    design.change(Change::Remove(vec![key]));
    assert!(design.remarks().contains("group 1 lies on no floor at Some([9.50, 4.01])"), "{}", design.remarks());
    assert!(Project::load(design.desk.path("geo_ini.xml")).is_err(), "jpscore must not put them on the ground floor");
    design.change(Change::Add(vec![wall]));
    assert!(design.run().people().all(|person| person.start[2] == 3.0));

    design.change(Change::Add(vec![item(Kind::Door, &[[12.0, 3.0], [12.0, 4.0]], 3.0, &[])]));
    assert!(design.workspace.faults().any(|fault| fault.message().contains("is 3.0 m above the ground")));
    let mut design =
        room([line(Kind::Wall, [8.0, 0.0, 8.0, 8.0]), group([9.0, 1.0, 11.0, 7.0], 0.0, &[("number", "5")])]);
    design.set(design.at(Kind::Door, 12.0, 3.5), "state", "close");
    assert!(design.remarks().contains("closed doors lock group 1 in room"), "{}", design.remarks());
    design.set(design.at(Kind::Door, 2.5, 8.0), "state", "close");
    assert!(design.remarks().contains("every exit is closed"), "{}", design.remarks());
}

#[test]
fn a_room_that_stands_free_can_get_its_door_later_and_an_obstacle_counts_only_where_it_covers_floor() {
    for mut design in rooms(&walls([4.0, 2.0, 8.0, 6.0], 0.0)) {
        design.change(Change::Add(vec![line(Kind::Door, [4.0, 3.0, 4.0, 4.0])]));
        assert_eq!((facts(&design.building()), design.remarks()), ((2, 2, 1, 2, 96.0), String::new()));
    }
    let design = room([item(Kind::Obstacle, &corners([11.0, 3.6, 14.0, 6.0]), 0.0, &[])]);
    assert_eq!(design.workspace.doors().map(|door| door.width).collect::<Vec<_>>(), [0.6, 1.0]);
}

#[test]
fn rooms_and_doors_keep_their_ids_under_rules_that_are_written_by_hand() {
    let partition = [line(Kind::Wall, [8.0, 0.0, 8.0, 8.0]), line(Kind::Door, [8.0, 1.0, 8.0, 2.0])];
    let mut design = room(partition.into_iter().chain([group([5.0, 1.0, 11.0, 3.0], 0.0, &[("number", "8")])]));
    let rule =
        r#"<traffic_constraints><doors><door trans_id="2" one_way_from="1"/></doors></traffic_constraints><agents "#;
    design.desk.write("geo_ini.xml", design.desk.text("geo_ini.xml").replace("<agents ", rule));
    design.workspace = design.desk.open("geo.xml");
    assert_eq!(design.only(Kind::Group).1.attributes["number"], "8");
    design.change(Change::Add(
        walls([-4.0, 0.0, 0.0, 8.0], 0.0).into_iter().chain([line(Kind::Door, [0.0, 1.0, 0.0, 2.0])]).collect(),
    ));
    design.change(Change::Remove(vec![design.at(Kind::Door, 12.0, 3.5)]));
    design.change(Change::Resize(design.at(Kind::Door, 8.0, 1.5), 1.4));
    let building = design.building();
    assert_eq!([-1.0, 1.0, 9.0].map(|x| building[building.locate(Point::new(x, 4.0), 0.0).unwrap()].room.0), [2, 0, 1]);
    assert_eq!(building.doors().iter().map(|door| door.id.0).collect::<Vec<_>>(), [1, 2, 3]);
    assert!(
        design.desk.text("geo_ini.xml").contains(r#"trans_id="2" one_way_from="1""#)
            && design.run().summary.evacuated == 8
    );
}

#[test]
fn what_another_program_has_changed_counts_and_not_the_drawing_in_the_comments() {
    let design = room([group([1.0, 1.0, 5.0, 5.0], 0.0, &[("number", "8")])]);
    let (geometry, project) = (design.desk.text("geo.xml"), design.desk.text("geo_ini.xml"));
    // An editor on Windows changes nothing that counts.
    design.desk.write("geo.xml", format!("\u{feff}{}", geometry.replace('\n', "\r\n").replace("  ", "\t")));
    assert_eq!(design.desk.open("geo.xml").drawing(), design.workspace.drawing());
    design.desk.write("geo.xml", geometry.replace("px=\"12\"", "px=\"15\""));
    design.desk.write("geo_ini.xml", project.replace("number=\"8\"", "number=\"20\""));
    let design = Design { workspace: design.desk.open("geo.xml"), ..design };
    assert_eq!(design.only(Kind::Group).1.attributes["number"], "20");
    design.at(Kind::Wall, 15.0, 1.0);
}
