//! Speeds, flows, densities and jams of people whose tracks are formulas.

use jps_report::{
    Area, Component, Floor, JamRule, Line, Point, SpeedRule, Tracks, classic_series, congestion, line_flow, transits,
    voronoi_series, weidmann,
};
use jps_trajectory::{Header, Row, Table, TableBuilder};

/// `place` gives each person's position in each frame, if they are there. There are ten frames to a second.
fn table(people: u64, frames: i64, place: impl Fn(u64, f64) -> Option<(f64, f64)>) -> Table {
    let mut table = TableBuilder::new(Header::new(10.0));
    for (id, frame) in (0..people).flat_map(|id| (0..frames).map(move |frame| (id, frame))) {
        if let Some((x, y)) = place(id, frame as f64 / 10.0) {
            table.push(frame, &Row::new(id, x, y, 0.0));
        }
    }
    table.finish()
}

fn near(found: f64, expected: f64) -> bool {
    (found - expected).abs() < 1e-7
}

#[test]
fn each_component_of_the_velocity_can_be_the_speed() {
    let mut table = table(1, 20, |_, time| Some((-0.3 * time, 0.4 * time)));
    let speed = |table: &Table, rule| Tracks::new(table, rule).unwrap().speed(10);
    for (component, expected) in
        [(Component::Length, 0.5), (Component::X, 0.3), (Component::Y, 0.4), (Component::Along(0.0), -0.3)]
    {
        assert!(near(speed(&table, SpeedRule::new(10, component)), expected));
    }
    let mut only_forward = SpeedRule::new(10, Component::Along(0.0));
    only_forward.ignore_backward = true;
    assert_eq!(speed(&table, only_forward), 0.0);
    assert!(Tracks::new(&table, SpeedRule::new(10, Component::FromFile)).is_err());
    for (direction, expected) in [(270.0, -0.4), (f64::NAN, 0.5)] {
        table.direction = vec![direction; 20];
        assert!(near(speed(&table, SpeedRule::new(10, Component::FromFile)), expected));
    }
}

#[test]
fn in_a_periodic_corridor_a_person_passes_in_each_round_and_never_on_the_way_back() {
    let table = table(1, 300, |_, time| Some(((time + 0.05) % 10.0, 1.0)));
    let tracks = Tracks::new(&table, SpeedRule::default()).unwrap();
    let flow = line_flow(&tracks, &Line::new(Point::new(5.0, 0.0), Point::new(5.0, 2.0)).unwrap());
    assert_eq!(flow.passages().iter().map(|passage| passage.frame).collect::<Vec<_>>(), [50, 150, 250]);
    assert!((0..300).all(|row| near(tracks.speed(row), 1.0)));
    let stays = transits(&tracks, &Area::rectangle(Point::new(4.0, 0.0), Point::new(6.0, 2.0)).unwrap(), 2.0);
    assert!(stays.len() == 3 && stays.iter().all(|stay| near(stay.speed, 1.0) && near(stay.density, 0.25)));
}

#[test]
fn method_b_skips_those_who_start_or_end_inside() {
    let table = table(3, 40, |id, time| Some(([-0.95, 1.05, -2.95][id as usize] + time, 1.0)));
    let tracks = Tracks::new(&table, SpeedRule::default()).unwrap();
    let stays = transits(&tracks, &Area::rectangle(Point::new(0.0, 0.0), Point::new(2.0, 2.0)).unwrap(), 2.0);
    assert_eq!(stays.iter().map(|stay| (stay.id, stay.enter, stay.leave)).collect::<Vec<_>>(), [(0, 10, 30)]);
}

#[test]
fn results_do_not_change_when_the_scene_is_turned_and_moved() {
    let measure = |angle: f64, east: f64| {
        let at = |x: f64, y: f64| {
            Point::new(east + x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos() - east)
        };
        let table = table(40, 60, |id, time| {
            let id = id as f64;
            let point =
                at((id * 0.618).fract() * 5.0 + time * (0.4 + 0.01 * id), 2.0 + 1.9 * (id * 1.7 + 0.3 * time).sin());
            Some((point.x, point.y))
        });
        let outline =
            vec![at(-1.0, 0.0), at(11.0, 0.0), at(11.0, 4.0), at(5.2, 4.0), at(5.1, 2.5), at(5.0, 4.0), at(-1.0, 4.0)];
        let floor = Floor::new(&[outline, vec![at(3.0, 1.0), at(4.0, 1.0), at(3.5, 1.7)]]).unwrap();
        let area = Area::new(&[at(2.5, 0.5), at(6.0, 0.5), at(4.5, 2.0), at(6.0, 3.5), at(2.5, 3.5)]).unwrap();
        let tracks = Tracks::new(&table, SpeedRule::default()).unwrap();
        let series = [voronoi_series(&tracks, &floor, &area, None), classic_series(&tracks, &area)].concat();
        let flow = line_flow(&tracks, &Line::new(at(4.6, 0.0), at(4.6, 4.0)).unwrap()).mean_flow();
        series.iter().flat_map(|sample| [sample.density, sample.speed]).chain(flow).collect::<Vec<f64>>()
    };
    let plain = measure(0.0, 0.0);
    assert_eq!(plain.len(), 241);
    for (angle, east) in [(0.7, 0.0), (2.9, -13.0), (4.4, 500_000.0)] {
        assert!(plain.iter().zip(measure(angle, east)).all(|(&plain, moved)| near(plain, moved)), "{angle}");
    }
}

#[test]
fn a_halt_is_a_jam_but_waiting_to_start_is_not() {
    // A block of 5 by 5 people at 4 /m² waits 10 s, walks 10 s, halts 20 s and walks on.
    let table = table(25, 450, |id, time| {
        let walked = (time - 10.0).clamp(0.0, 10.0) + (time - 40.0).max(0.0);
        Some((1.0 + 0.5 * (id % 5) as f64 + walked, 0.25 + 0.5 * (id / 5) as f64))
    });
    let tracks = Tracks::new(&table, SpeedRule::default()).unwrap();
    let floor =
        Floor::new(&[[(0.0, 0.0), (20.0, 0.0), (20.0, 2.5), (0.0, 2.5)].map(|(x, y)| Point::new(x, y)).to_vec()])
            .unwrap();
    let mut rule = JamRule::default();
    rule.density = 3.0;
    rule.speed = 0.2;
    let found = congestion(&tracks, &floor, rule).unwrap();
    let [jam] = found.jams[..] else { panic!("{:?}", found.jams) };
    assert_eq!((jam.start, jam.duration, jam.people, jam.peak_people), (20.5, 19.5, 15, 15));
    assert!(near(jam.peak_density, 4.0) && near(jam.place.x, 12.0) && near(jam.place.y, 1.25));
    assert!((found.seconds[found.grid.index_of(Point::new(12.1, 1.1)).unwrap()] - 19.5).abs() < 1e-4);
    let mut denser = JamRule::default();
    denser.density = 4.5;
    assert_eq!(congestion(&tracks, &floor, denser).unwrap().jams, []);
}

#[test]
fn weidmann_starts_at_the_free_speed_and_ends_at_the_jam_density() {
    assert_eq!((weidmann(0.0), weidmann(5.4), weidmann(9.0)), (1.34, 0.0, 0.0));
    assert!((1.75 * weidmann(1.75) - 1.225).abs() < 0.001);
}
