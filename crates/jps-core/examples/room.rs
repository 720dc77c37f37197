//! A room built in code: 60 people leave it round a pillar. Run it with `cargo run --example room`.

use jps_core::{Building, Faults, GroupBuilder, PreMovement, Project, RoomId, Simulation, SubroomBuilder};

fn main() -> Result<(), Faults> {
    let pillar = [[7.0, 3.5], [8.0, 3.5], [8.0, 4.5], [7.0, 4.5]];
    let building = Building::builder()
        .room(SubroomBuilder::rectangle([0.0, 0.0], [12.0, 8.0]).hole(pillar))
        .exit([[12.0, 3.4], [12.0, 4.6]])
        .build()?;
    let staff = GroupBuilder::new(1, RoomId(0)).number(60).pre_movement(PreMovement::Uniform(0.0, 10.0));
    let project = Project::builder(building).group(staff).seed(1).build()?;

    let summary = Simulation::new(&project)?.run(&mut ())?.summary;
    match summary.evacuation_time {
        Some(time) => println!("{} people are out after {time:.1} s.", summary.evacuated),
        None => println!("{} of {} people are not out: {:?}", summary.remaining, summary.agents, summary.end),
    }
    Ok(())
}
