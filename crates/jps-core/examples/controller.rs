//! A controller closes a platform's entrance while the queue at its exit is long. Run it with
//! `cargo run --example controller`.

use jps_core::{
    Building, Command, DoorBuilder, DoorId, DoorState, Faults, GroupBuilder, Position, Project, RoomId, Simulation,
    SubroomBuilder,
};

const ENTRANCE: DoorId = DoorId(1);
const PLATFORM: RoomId = RoomId(1);

fn main() -> Result<(), Faults> {
    let building = Building::builder()
        .room(SubroomBuilder::rectangle([0.0, 0.0], [15.0, 10.0]))
        .room(SubroomBuilder::rectangle([15.0, 0.0], [21.0, 10.0]))
        .door(DoorBuilder::new([15.0, 3.5], [15.0, 6.5]).id(ENTRANCE))
        .exit([[21.0, 4.5], [21.0, 5.5]])
        .build()?;
    let project = Project::builder(building).group(GroupBuilder::new(1, RoomId(0)).number(200)).build()?;

    for limit in [usize::MAX, 15] {
        let mut simulation = Simulation::new(&project)?;
        let mut longest = 0;
        while simulation.end().is_none() {
            let near_exit = simulation.people_near(Position::new(21.0, 5.0), 6.0);
            let queue = near_exit.filter(|person| person.room == PLATFORM).count();
            if queue >= limit {
                simulation.apply(Command::SetDoor(ENTRANCE, DoorState::TempClosed))?;
            } else if queue <= limit / 2 {
                simulation.apply(Command::SetDoor(ENTRANCE, DoorState::Open))?;
            }
            longest = longest.max(queue);
            simulation.step();
        }
        let summary = simulation.finish().summary;
        println!("At most {longest} in the queue; {} out after {:.1} s.", summary.evacuated, summary.simulated_time);
    }
    Ok(())
}
