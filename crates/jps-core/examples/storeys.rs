//! Two storeys and a stair, with somebody who is added upstairs and held for a while.

use jps_core::{
    Building, Command, DoorBuilder, Faults, GroupBuilder, NewPerson, PersonParameters, Point, Polygon, Position,
    Project, RoomId, Simulation, SubroomBuilder,
};

fn main() -> Result<(), Faults> {
    let well = [[4.0, 3.0], [9.0, 3.0], [9.0, 5.0], [4.0, 5.0]];
    let building = Building::builder()
        .room(SubroomBuilder::rectangle([0.0, 0.0], [14.0, 8.0]).hole(well).at_height(3.0))
        .room(SubroomBuilder::polygon(well).stair([4.0, 4.0, 0.0], [9.0, 4.0, 3.0]))
        .room(SubroomBuilder::rectangle([0.0, 0.0], [14.0, 8.0]).hole(well))
        .door(DoorBuilder::new([9.0, 3.0], [9.0, 5.0]).at_height(3.0))
        .door(DoorBuilder::new([4.0, 3.0], [4.0, 5.0]).at_height(0.0))
        .exit(DoorBuilder::new([0.0, 3.0], [0.0, 5.0]).at_height(0.0))
        .build()?;
    building.raised_exits().iter().for_each(|warning| eprintln!("{warning}"));
    let project = Project::builder(building).group(GroupBuilder::new(1, RoomId(0)).number(30)).build()?;

    let mut simulation = Simulation::new(&project)?;
    let slow = PersonParameters::default().speed(0.8);
    let warden = simulation.add(NewPerson::new(1, Position::new(13.8, 7.8).at_height(3.0)).parameters(slow))?;
    simulation.apply(Command::Hold(warden))?;
    let floor = Polygon::new([[0.0, 0.0], [14.0, 0.0], [14.0, 8.0], [0.0, 8.0]].map(Point::from).into());
    while simulation.people_in(&floor, Some(3.0)).count() > 1 {
        simulation.step();
    }
    println!("The warden leaves last, at {:.1} s.", simulation.time());
    simulation.apply(Command::Release(warden))?;
    println!("All are out after {:.1} s.", simulation.run(&mut ())?.summary.simulated_time);
    Ok(())
}
