//! Lifts, against hand calculations.

use jps_core::{Command, End, Outcome, Simulation, WarningKind};

use crate::tower::{STOREY, lift, refuge, tower};

const CAR: &str = r#"id="1" width="1.6" depth="1.4" capacity="10" speed="2""#;

fn riders(outcome: &Outcome) -> usize {
    outcome.people().filter(|person| person.lift.is_some()).count()
}

/// When the last person of a group got out.
fn last_out(outcome: &Outcome, group: i64) -> f64 {
    outcome.people().filter(|person| person.group == group).filter_map(|person| person.exit_time).fold(0.0, f64::max)
}

#[test]
fn a_shuttle_takes_the_time_of_the_hand_calculation() {
    for (cars, people, top) in [(1, 60, 8), (2, 60, 8), (1, 100, 3), (4, 120, 12)] {
        let scene = tower(top + 1, false).group(&format!(r#"room_id="{top}" number="{people}""#));
        let outcome = scene.facilities(&lift(&format!(r#"{CAR} cars="{cars}""#), &[0, top])).empty();
        // A flight is d/v + v/a + a/j. At each end the doors open and close, and ten people pass them.
        let flight = STOREY * top as f64 / 2.0 + 2.0 + 1.0 / 1.5;
        let round_trip = 2.0 * (flight + 2.0 + 3.0 + 10.0 * 1.2);
        let trips = people / 10;
        // The last doors need not close, and the walk to the exit is about 4.5 m.
        let by_hand = f64::from(trips / cars) * round_trip - 3.0 + 4.5 / 1.34;
        let time = outcome.summary.evacuation_time.unwrap();
        assert!((time / by_hand - 1.0).abs() < 0.05, "{cars} cars: {time} s, but {by_hand} s by hand");
        assert_eq!(
            (outcome.summary.lifts[0].trips, outcome.summary.lifts[0].passengers),
            (trips as usize, people as usize)
        );
    }
}

#[test]
fn storeys_are_served_in_the_given_order() {
    let order_of = |lift: String| {
        let scene = (1..=3).fold(tower(4, false), |scene, room| {
            let wait = [0, 0, 4, 8][room];
            scene.group(&format!(
                r#"group_id="{room}" room_id="{room}" number="10" pre_movement_mean="{}""#,
                8 * (wait % 8) + wait
            ))
        });
        let outcome = scene.facilities(&lift).empty();
        let mut storeys = [1, 2, 3];
        storeys.sort_by(|a, b| last_out(&outcome, *a).total_cmp(&last_out(&outcome, *b)));
        storeys
    };
    let with = |attributes: &str| lift(&format!(r#"{CAR} start_time="60" {attributes}"#), &[0, 1, 2, 3]);
    assert_eq!(order_of(with("")), [3, 2, 1]);
    assert_eq!(order_of(with(r#"order="bottom_up""#)), [1, 2, 3]);
    assert_eq!(order_of(with(r#"order="first_call""#)), [1, 3, 2]);
    assert_eq!(order_of(with("").replace(r#"room_id="2""#, r#"room_id="2" priority="1""#)), [2, 3, 1]);
}

#[test]
fn a_car_with_room_left_picks_up_others_on_its_way_down() {
    let scene = tower(4, false).group(r#"room_id="3" number="4""#).group(r#"room_id="1" number="5""#);
    let summary = scene.facilities(&lift(CAR, &[0, 1, 2, 3])).empty().summary;
    assert_eq!((summary.lifts[0].trips, summary.lifts[0].passengers), (1, 9));
}

#[test]
fn a_share_takes_the_lift_and_the_others_weigh_it_against_the_stair() {
    let run = |top: usize, share: f64| {
        let scene = tower(top + 1, true).group(&format!(r#"room_id="{top}" number="60" lift_share="{share}""#));
        riders(&scene.facilities(&lift(CAR, &[0, top])).empty())
    };
    assert_eq!(run(1, 0.0), 0, "one storey is quicker on foot");
    assert_eq!(run(1, 1.0), 60);
    assert!((20..=40).contains(&run(1, 0.5)));
    // The stair takes about 280 s. The first load is out after 115 s, and each further one 123 s later.
    assert_eq!(run(24, 0.0), 20);
}

#[test]
fn who_wants_a_lift_walks_down_to_its_next_stop() {
    let scene = tower(6, true).group(r#"room_id="5" number="8" lift_share="1""#);
    assert_eq!(riders(&scene.facilities(&lift(CAR, &[0, 3])).empty()), 8);
}

#[test]
fn a_lift_can_be_kept_for_a_profile_and_takes_a_wheelchair_as_several_people() {
    let scene = tower(13, true).group(r#"room_id="12" number="10""#);
    let scene = scene.group(r#"group_id="1" room_id="12" number="4" profile="wheelchair""#);
    let outcome = scene.facilities(&lift(&format!(r#"{CAR} profiles="wheelchair""#), &[0, 12])).empty();
    assert!(outcome.people().all(|person| person.lift.is_some() == (person.profile == "wheelchair")));
    // Each takes 0.84 of 2.24 m².
    assert_eq!(outcome.summary.lifts[0].trips, 2);
}

#[test]
fn a_car_takes_only_as_many_wheelchairs_as_can_stand_in_it() {
    for (width, depth, per_trip) in [(1.1, 2.1, 1), (1.4, 2.4, 2), (1.5, 1.4, 2), (1.6, 2.4, 4)] {
        let car = format!(r#"id="1" width="{width}" depth="{depth}" start_time="60""#);
        let scene = tower(2, false).group(r#"room_id="1" number="4" profile="wheelchair""#);
        let trips = scene.facilities(&lift(&car, &[0, 1])).empty().summary.lifts[0].trips;
        assert_eq!(trips, 4 / per_trip, "{width} m by {depth} m");
    }
}

#[test]
fn a_lift_that_goes_out_of_service_brings_its_riders_down_and_the_rest_find_another_way() {
    let scene = tower(4, true).group(r#"room_id="3" number="40" lift_share="1""#);
    let scene = scene.group(r#"room_id="3" number="1" profile="wheelchair" pre_movement_mean="60""#);
    let failing = lift(&format!(r#"{CAR} out_of_service="30""#), &[0, 3]);
    let outcome = scene.clone().facilities(&(failing.clone() + &refuge(3, ""))).run();
    let summary = &outcome.summary;
    assert_eq!((summary.end, summary.evacuated, summary.in_refuge, riders(&outcome)), (End::Sheltered, 40, 1, 10));

    let summary = scene.facilities(&failing).run().summary;
    assert_eq!((summary.end, summary.remaining), (End::Stuck, 1));
    assert!(summary.stuck[0].cause.contains("no lift in service"), "{:?}", summary.stuck);
}

#[test]
fn the_longest_wait_includes_those_who_never_get_in() {
    let scene = tower(2, false).person(4., 5., r#"room_id="1" profile="wheelchair""#);
    let run =
        |times: &str| scene.clone().facilities(&(lift(&format!("{CAR} {times}"), &[0, 1]) + &refuge(1, ""))).run();
    // They are at the doors from the start: until the lift stops, or until the time limit.
    let stopped = run(r#"start_time="200" out_of_service="90""#).summary;
    for (summary, wait) in [(&stopped, 90.0), (&run(r#"start_time="4000""#).summary, 3000.0)] {
        let lift = &summary.lifts[0];
        assert!((lift.passengers, lift.unserved) == (0, 1) && (lift.longest_wait - wait).abs() < 1.0, "{lift:?}");
    }
    assert!(stopped.warnings.iter().any(|own| own.message.contains("ready at 200 s, but out of service from 90 s on")));
    let served = &run(r#"start_time="50""#).summary.lifts[0];
    assert!(served.unserved == 0 && served.longest_wait == served.mean_wait && served.mean_wait > 50.0, "{served:?}");
}

#[test]
fn those_who_still_wait_for_a_lift_at_the_time_limit_are_named() {
    let scene = tower(2, false).group(r#"room_id="1" number="2""#);
    let summary = scene.facilities(&lift(&format!(r#"{CAR} start_time="5000""#), &[0, 1])).run().summary;
    let warning = summary.warnings.iter().find(|warning| warning.kind == WarningKind::LeftWaiting).unwrap();
    assert_eq!(summary.end, End::TimeLimit);
    assert!(warning.message.contains("no lift had come for the people 1 and 2"), "{}", warning.message);
}

#[test]
fn a_rider_is_listed_with_the_height_of_the_car_and_takes_no_commands() {
    let project = tower(4, false).group(r#"room_id="3" number="1""#).facilities(&lift(CAR, &[0, 3])).project();
    let mut simulation = Simulation::new(&project).unwrap();
    while !simulation.person(1).is_some_and(|person| person.is_in_lift && person.height < 5.0) {
        simulation.step();
    }
    assert_eq!((simulation.people().count(), simulation.progress().inside), (1, 1));
    assert!(simulation.person(1).unwrap().height > 4.8);
    assert!(simulation.apply(Command::Hold(1)).unwrap_err().message().contains("is in a lift"));
}

#[test]
fn lifts_that_cannot_do_their_job_are_refused_with_the_cause() {
    let wheelchair = || tower(3, false).group(r#"room_id="2" number="2" profile="wheelchair""#);
    let bed = tower(3, true).group(r#"group_id="1" room_id="2" number="1" profile="bed""#);
    let bed = bed.group(r#"group_id="2" room_id="2" number="2" assists="1""#);
    let cases = [
        (bed.facilities(&lift(CAR, &[0, 2])), "too small for the profile \"bed\" of 1 m by 2.2 m with 2 helpers"),
        (wheelchair().facilities(&lift(CAR, &[1, 2])), "lift 1 reaches no exit"),
        (wheelchair().facilities(&lift(CAR, &[0, 1])), "they cannot get to lift 1; this concerns the people 1 and 2"),
        (wheelchair().facilities(&lift(&format!(r#"{CAR} door_width="0.7""#), &[0, 2])), "the door of lift 1 is 0.7 m"),
        (wheelchair().facilities(&lift(CAR, &[2])), "does not have stops at two heights"),
        (wheelchair().facilities(&lift(CAR, &[0, 2]).replace("y=\"6\"", "y=\"4\"")), "where room 0 has no wall"),
        (wheelchair().facilities(&lift(&format!(r#"{CAR} cars="6""#), &[0, 2])), "do not fit along the wall"),
        (wheelchair().facilities(&lift(&CAR.replace("\"10\"", "\"630\""), &[0, 2])), "holds 1 to 14 people"),
    ];
    for (scene, cause) in cases {
        assert!(scene.refusal().contains(cause), "{}", scene.refusal());
    }
}
