use jps_trajectory::{Header, Row, Table, TableBuilder};

use super::acceleration::acceleration;
use super::quality::{Anomaly, anomalies};
use crate::{SpeedRule, Tracks};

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
fn speed_uses_one_side_at_the_ends_of_a_track_and_none_when_it_is_too_short() {
    let table = table(2, 30, |id, time| (id == 0 || time < 0.25).then_some((time * time, 0.0)));
    let tracks = Tracks::new(&table, SpeedRule::default()).unwrap();
    assert!(near(tracks.speed(0), 0.5) && near(tracks.speed(10), 2.0) && near(tracks.speed(29), 5.3));
    assert_eq!(tracks.speed(31), 0.0);
    assert!(near(acceleration(&tracks, 15).unwrap().x, 2.0) && acceleration(&tracks, 9).is_none());
}

#[test]
fn gaps_jumps_and_outliers_are_told_apart() {
    let table = table(1, 1000, |_, time| {
        let offset = if time > 59.95 { 30.5 } else { f64::from(time > 39.95) * 0.5 };
        (!(19.95..20.45).contains(&time)).then_some((time + offset, 0.0))
    });
    let found = anomalies(&Tracks::new(&table, SpeedRule::default()).unwrap(), 3.0);
    let found: Vec<_> = found.into_iter().map(|(row, kind)| (table.frame[row], kind)).collect();
    assert_eq!(found, [(205, Anomaly::Gap), (400, Anomaly::Outlier), (600, Anomaly::Jump)]);
}
