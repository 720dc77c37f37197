//! The cells that the viewer sends to its page, in buildings with stairs.

use jps_geometry::{Building, Sketch};
use serde_json::{Value, json};

use crate::HEAD;
use crate::common::{Desk, JPSREPORT, JPSVIS};
use crate::served::Served;
use crate::stairs::{dog_leg, standing_in};

/// What is shown of one cell in one subroom.
#[derive(Clone, Copy, Debug)]
struct Piece {
    density: f64,
    area: f64,
}

fn start_viewer(desk: &Desk) -> Served {
    Served::start(&mut desk.command(JPSVIS, &["crowd.txt", "--no-open"]))
}

fn pieces(viewer: &Served, frame: usize, mut look: Value) -> Vec<Piece> {
    look["overlay"] = "density".into();
    let reply = viewer.call("frame", &json!({"frame": frame, "look": look}).to_string());
    let (length, rest) = reply.split_first_chunk().unwrap();
    let head: Value = serde_json::from_slice(&rest[..u64::from_le_bytes(*length) as usize]).unwrap();
    let piece = |mark: &Value| {
        let rings: Vec<Vec<[f64; 3]>> = serde_json::from_value(mark["paths"].clone()).unwrap();
        let sides = rings.iter().flat_map(|ring| ring.windows(2));
        let area = sides.map(|side| side[0][0] * side[1][1] - side[0][1] * side[1][0]).sum::<f64>() / 2.0;
        Some(Piece { density: mark["density"].as_f64()?, area })
    };
    head["marks"].as_array().unwrap().iter().filter_map(piece).collect()
}

fn heads(pieces: &[Piece]) -> f64 {
    pieces.iter().map(|piece| piece.density * piece.area).sum()
}

/// A frame for each crowd.
fn with_crowds(plan: &Sketch, crowds: &[Vec<[f64; 3]>]) -> Desk {
    let desk = Desk::with("room.xml", plan.to_xml());
    let mut rows = HEAD.to_owned();
    for (frame, crowd) in crowds.iter().enumerate() {
        for (id, [x, y, z]) in crowd.iter().enumerate() {
            rows += &format!("{} {frame} {x} {y} {z}\n", 1000 * frame + id);
        }
    }
    desk.write("crowd.txt", rows);
    desk
}

#[test]
fn the_densities_add_up_to_the_head_count_whatever_is_hidden() {
    let two_rooms = Sketch::default().rectangle([0.0, 0.0, 4.0, 3.0]).rectangle([4.0, 0.0, 7.0, 3.0]);
    let ramp = two_rooms.clone().rising([4.0, 1.0, 0.0], [7.0, 1.0, 1.5]);
    let side_by_side = [two_rooms, ramp].map(|plan| plan.door([4.0, 0.5, 4.0, 2.5]));
    for plan in [dog_leg(3, 3.0, 5.0), dog_leg(2, 2.4, 3.0), dog_leg(4, 4.6, 0.0)].iter().chain(&side_by_side) {
        let building = Building::parse(&plan.to_xml(), "room.xml").unwrap();
        let sizes = [1, 2, 5, 12, 30, 80, 200].into_iter().cycle().zip(0..14);
        let crowds: Vec<_> = sizes.map(|(people, seed)| standing_in(&building, people, seed)).collect();
        let desk = with_crowds(plan, &crowds);
        let viewer = start_viewer(&desk);
        for (frame, crowd) in crowds.iter().enumerate() {
            let whole = pieces(&viewer, frame, json!({}));
            // Any choice of subrooms, and then the others.
            let choice = (frame as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20;
            let (some, others): (Vec<usize>, Vec<usize>) =
                (0..building.subrooms().len()).partition(|subroom| choice >> subroom & 1 == 1);
            let mut in_parts = Vec::new();
            for storey in 0..building.storeys().len() {
                for hidden in [&some, &others] {
                    in_parts.extend(pieces(&viewer, frame, json!({"storey": storey, "hidden": hidden})));
                }
            }
            for pieces in [&whole, &in_parts] {
                assert!((heads(pieces) / crowd.len() as f64 - 1.0).abs() < 1e-4, "frame {frame}: {}", heads(pieces));
            }
            assert!(in_parts.iter().all(|part| whole.iter().any(|own| own.density == part.density)), "frame {frame}");
        }
    }
}

#[test]
fn a_cell_reaches_into_the_next_storey_and_is_that_of_jpsreport() {
    // Two at the head of the flight, and one on the ground floor right under the landing.
    let desk = with_crowds(&dog_leg(2, 3.0, 2.0), &[vec![[1.7, 0.6, 2.88], [2.3, 0.6, 2.52], [1.0, 0.6, 0.0]]]);
    let cells = r#"<method_D enabled="true"><global_IFD enabled="true"/>
        <cut_by_circle enabled="true" radius="1.5" edges="24"/></method_D>"#;
    desk.write(
        "report.xml",
        format!(r#"<JPSreport><trajectories><file name="crowd.txt"/></trajectories>{cells}</JPSreport>"#),
    );
    desk.run(JPSREPORT, "report.xml --no-plots --output-dir out").succeeded();
    let table = desk.text("out/Fundamental_Diagram/IndividualFD/IFD_global_crowd.txt_storey_0.csv");
    let measured: f64 = table.lines().nth(1).unwrap().split(',').nth(5).unwrap().parse().unwrap();

    let viewer = start_viewer(&desk);
    let [below, above] = [0, 1].map(|storey| pieces(&viewer, 0, json!({"storey": storey})));
    let on_flight = below.iter().find(|piece| (piece.density - measured).abs() < 1e-5).unwrap();
    assert!((on_flight.area - 0.5 * 1.2).abs() < 1e-4, "{below:?}");
    // The landing has 2.19 m² within 1.5 m of that person.
    assert!(
        matches!(above[..], [Piece { density, area }] if density == on_flight.density && (area - 2.19).abs() < 0.03)
    );
}
