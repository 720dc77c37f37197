//! People coming into the simulation: those of the groups at the start, and those of the sources later.

use jps_geometry::{Point, SubroomIndex};
use jps_input::Faults;

use super::Simulation;
use crate::crowd::{Crowd, Serial, narrow};
use crate::movement::push_clear;
use crate::population::{self, Newcomer, WaysOut};
use crate::progress::Track;
use crate::record::Records;
use crate::routing::Cause;
use crate::steering;

/// A newcomer falls in with those who are ahead of them within this distance, in metres.
const COMPANY: f64 = 0.56;

impl Simulation {
    pub(super) fn populate(&mut self, people: usize) -> Result<(), Faults> {
        let (project, clock) = (&self.scene.project, &self.clock);
        // Ids go first to the groups that name a subroom.
        let mut order: Vec<usize> = (0..project.groups.len()).collect();
        order.sort_by_key(|&group| project.groups[group].fills_room);
        let (mut first_serials, mut count) = (vec![0; order.len()], 0);
        for &group in &order {
            (first_serials[group], count) = (count, count + project.groups[group].number);
        }
        let serial = |group: usize, k: usize| Serial((first_serials[group] + k) as u32);
        let radius = |group, k| population::draw(project, group, serial(group, k), clock).walker.radius();
        let mut places = population::place(&self.scene, radius)?;
        self.check_ways_out(&places)?;

        (self.crowd, self.records) = (Crowd::with_capacity(people), Records::new(&self.scene, people));
        for group in order {
            for (k, place) in std::mem::take(&mut places[group]).into_iter().enumerate() {
                self.add(population::draw(&self.scene.project, group, serial(group, k), &self.clock), place, None);
            }
        }
        self.welcome(Serial(0), |_| false);
        Ok(())
    }

    fn check_ways_out(&self, places: &[Vec<(SubroomIndex, Point)>]) -> Result<(), Faults> {
        let (project, mut ways_out, mut faults) = (&self.scene.project, WaysOut::new(&self.scene), Faults::new());
        for (group, places) in project.groups.iter().zip(places) {
            faults
                .extend(places.iter().find_map(|&(subroom, point)| ways_out.check(group, subroom, Some(point)).err()));
        }
        for (index, source) in project.sources.iter().enumerate().filter(|(_, source)| source.total > 0) {
            let check = |subrooms: Vec<_>| {
                subrooms
                    .into_iter()
                    .try_for_each(|subroom| ways_out.check(&project.groups[source.group], subroom, None))
            };
            faults.extend(self.sources.check(&self.scene, index).and_then(check).err());
        }
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    pub(super) fn admit_from_sources(&mut self) {
        let entrants =
            self.sources.release(&self.scene, &self.crowd, &self.neighbours.grid, &self.clock, &mut self.warnings);
        if entrants.is_empty() {
            return;
        }
        let (first, sources): (_, Vec<usize>) =
            (self.crowd.next_serial(), entrants.iter().map(|entrant| entrant.source).collect());
        for entrant in entrants {
            self.add(entrant.newcomer, entrant.place, self.scene.project.sources[entrant.source].person_id);
        }
        let starts_walking: Vec<bool> =
            sources.iter().map(|&source| self.scene.project.sources[source].starts_walking).collect();
        self.welcome(first, |k| starts_walking[k]);
    }

    fn add(&mut self, mut newcomer: Newcomer, (subroom, point): (SubroomIndex, Point), id: Option<u64>) {
        let point = push_clear(&self.scene, subroom, point);
        (newcomer.walker.x, newcomer.walker.y, newcomer.person.subroom) = (point.x, point.y, subroom);
        newcomer.person.track = Track::new(point, newcomer.walker.v0, &self.clock);
        self.records.entered(&self.scene, &newcomer, id, &self.clock);
        self.crowd.add(&newcomer.walker, newcomer.person);
        self.routing.ask(newcomer.person.serial, Cause::NewPlace);
    }

    /// Routes everybody from `first` on, and turns them to their target.
    fn welcome(&mut self, first: Serial, starts_walking: impl Fn(usize) -> bool) {
        self.renew_neighbours();
        self.movement.publish(&self.scene, &self.crowd, []);
        self.choose_targets();
        let mut blocks = Vec::new();
        for (k, serial) in (first.0..self.crowd.next_serial().0).map(Serial).enumerate() {
            let Some(slot) = self.crowd.slot_of(serial) else { continue };
            let mut walker = self.crowd.walker(slot);
            steering::face_target(&self.scene, &mut walker, self.crowd.person(slot));
            if starts_walking(k) && walker.start <= self.clock.step() {
                let (mut speeds, direction) = (Vec::new(), walker.direction());
                self.scene.visit_in_sight(&self.crowd, &self.neighbours.grid, slot, COMPANY, |other, offset| {
                    speeds.extend((offset.dot(&direction) > 0.0).then(|| self.crowd.walker(other).velocity().norm()));
                });
                let ahead =
                    if speeds.is_empty() { f64::INFINITY } else { speeds.iter().sum::<f64>() / speeds.len() as f64 };
                (walker.vx, walker.vy) = narrow(direction * ahead.min(walker.speed.into()));
            }
            self.crowd.set_walker(slot, &walker);
            blocks.push(slot.block());
        }
        blocks.sort_unstable();
        blocks.dedup();
        self.movement.publish(&self.scene, &self.crowd, blocks);
    }
}
