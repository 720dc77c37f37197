//! The outcome as text: `agents.csv` and the flow files.

use std::fmt::Write as _;
use std::io::{self, Write};

use jps_geometry::DoorKind;
use jps_trajectory::push_decimal;

use super::Outcome;

impl Outcome {
    /// Writes a row per person, as in `agents.csv`. What does not apply to somebody is left empty.
    pub fn write_people_csv(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(b"id,group,start_x,start_y,start_z,entry_time,speed,age,pre_movement_time,exit,exit_time,distance,queue_time\n")?;
        let mut row = Vec::new();
        for person in self.people() {
            let [x, y, z] = person.start.map(Some);
            let numbers = |row: &mut Vec<u8>, numbers: &[(Option<f64>, usize)]| {
                for &(number, decimals) in numbers {
                    row.push(b',');
                    number.into_iter().for_each(|number| push_decimal(row, number, decimals));
                }
            };
            row.clear();
            write!(row, "{},{}", person.id, person.group)?;
            numbers(
                &mut row,
                &[
                    (x, 3),
                    (y, 3),
                    (z, 3),
                    (Some(person.entry_time), 3),
                    (Some(person.speed), 3),
                    (person.age, 1),
                    (Some(person.pre_movement), 3),
                ],
            );
            row.push(b',');
            person.exit.iter().try_for_each(|exit| write!(row, "{exit}"))?;
            numbers(&mut row, &[(person.exit_time, 3), (Some(person.distance), 2), (Some(person.queue_time), 1)]);
            row.push(b'\n');
            out.write_all(&row)?;
        }
        Ok(())
    }

    /// The name and text of a flow file for each exit and each other door that was used. `trajectory` is a file's name.
    pub fn flow_files(&self, trajectory: &str) -> impl Iterator<Item = (String, String)> {
        let (building, is_late) = (self.project.building(), self.project.output.flow_files_name_people);
        let doors = building.doors().iter().zip(&self.records.passages).zip(&self.project.door_rules);
        doors.filter(|((door, passages), _)| door.is_exit() || !passages.is_empty()).map(
            move |((door, passages), rule)| {
                let rate = rule.outflow.map_or(String::new(), |(outflow, _)| format!("_rate_{outflow:.2}"));
                let stem = match door.kind {
                    DoorKind::Crossing => format!("flow_crossing_id_{}_{}", building[door.inside].room, door.id),
                    DoorKind::Transition => format!("flow_exit_id_{}{rate}", door.id),
                };
                let caption = door.caption.replace(char::is_control, " ");
                let mut text =
                    format!("#Simulation time: {:.2}\n#Flow at {door} ({caption})\n", self.summary.simulated_time);
                text += if is_late {
                    "#Time (s), cumulative number of agents, agent id\n\n"
                } else {
                    "#Time (s), cumulative number of agents\n\n"
                };
                for (count, &(step, serial)) in (1..).zip(passages) {
                    let id = if is_late { format!(" {}", self.records.id(serial)) } else { String::new() };
                    let _ = writeln!(text, "{} {count}{id}", self.clock.time_of(step));
                }
                (if is_late { format!("{stem}_{trajectory}") } else { format!("{trajectory}_{stem}.dat") }, text)
            },
        )
    }
}
