//! People coming into the simulation: those of the groups at the start, and those of the sources later.

use jps_geometry::{Point, SubroomIndex};
use jps_input::Faults;
use rayon::prelude::*;

use super::Simulation;
use crate::clock::Clock;
use crate::crowd::{Crowd, PARALLEL_FROM, Serial, Slot, narrow};
use crate::movement::push_clear;
use crate::population::{self, Newcomer, WaysOut};
use crate::progress::Track;
use crate::record::Records;
use crate::routing::Cause;
use crate::scene::Scene;
use crate::steering;

/// A newcomer falls in with those who are ahead of them within this distance, in metres.
const COMPANY: f64 = 0.56;

impl Simulation {
    pub(super) fn populate(&mut self, people: usize) -> Result<(), Faults> {
        let project = &self.scene.project;
        // Ids go first to the groups that name a subroom.
        let mut order: Vec<usize> = (0..project.groups.len()).collect();
        order.sort_by_key(|&group| project.groups[group].fills_room);
        let (mut first_serials, mut count) = (vec![0; order.len()], 0);
        for &group in &order {
            (first_serials[group], count) = (count, count + project.groups[group].number);
        }
        let serial = |group: usize, k: usize| Serial((first_serials[group] + k) as u32);
        let radius = |group, k| population::radius(project, group, serial(group, k));
        let mut places = population::place(&self.scene, radius)?;
        self.check_ways_out(&places)?;

        (self.crowd, self.records) = (Crowd::with_capacity(people), Records::new(&self.scene, people));
        for group in order {
            for (part, first) in
                std::mem::take(&mut places[group]).chunks(PARALLEL_FROM).zip((0..).step_by(PARALLEL_FROM))
            {
                let (scene, clock) = (&self.scene, &self.clock);
                let draw = |(k, &place)| {
                    placed(
                        scene,
                        population::draw(&scene.project, group, serial(group, first + k), clock),
                        place,
                        clock,
                    )
                };
                let newcomers: Vec<Newcomer> = part.par_iter().enumerate().with_min_len(256).map(draw).collect();
                newcomers.iter().for_each(|newcomer| self.add(newcomer, None));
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
            self.add(
                &placed(&self.scene, entrant.newcomer, entrant.place, &self.clock),
                self.scene.project.sources[entrant.source].person_id,
            );
        }
        let starts_walking: Vec<bool> =
            sources.iter().map(|&source| self.scene.project.sources[source].starts_walking).collect();
        self.welcome(first, |k| starts_walking[k]);
    }

    fn add(&mut self, newcomer: &Newcomer, id: Option<u64>) {
        self.records.entered(&self.scene, newcomer, id, &self.clock);
        self.crowd.add(&newcomer.walker, newcomer.person);
    }

    /// Routes everybody from `first` on, and turns them to their target.
    fn welcome(&mut self, first: Serial, starts_walking: impl Fn(usize) -> bool) {
        let slots = |crowd: &Crowd| {
            let mut slots: Vec<Slot> =
                (first.0..crowd.next_serial().0).filter_map(|k| crowd.slot_of(Serial(k))).collect();
            // That is the order in which they lie in memory, and a large crowd does not fit in the cache.
            slots.sort_unstable();
            slots
        };
        if first == Serial(0) || !self.neighbours.admit(&self.crowd, slots(&self.crowd)) {
            self.renew_neighbours();
        }
        self.movement.publish(&self.scene, &self.crowd, []);
        slots(&self.crowd)
            .into_iter()
            .for_each(|slot| self.routing.ask(self.crowd.person(slot).serial, Cause::NewPlace));
        self.choose_targets();
        let mut blocks = Vec::new();
        for slot in slots(&self.crowd) {
            let mut walker = self.crowd.walker(slot);
            steering::face_target(&self.scene, &mut walker, self.crowd.person(slot));
            if starts_walking((self.crowd.person(slot).serial.0 - first.0) as usize)
                && walker.start <= self.clock.step()
            {
                let (mut speeds, direction) = (Vec::new(), walker.direction());
                self.scene.visit_in_sight(&self.crowd, &self.neighbours.grid, slot, COMPANY, |other, offset| {
                    speeds.extend((offset.dot(&direction) > 0.0).then(|| self.crowd.walker(other).velocity().norm()));
                });
                let ahead =
                    if speeds.is_empty() { f64::INFINITY } else { speeds.iter().sum::<f64>() / speeds.len() as f64 };
                (walker.vx, walker.vy) = narrow(direction * ahead.min(walker.speed.into()));
            }
            self.crowd.set_walker(slot, &walker);
            blocks.extend((blocks.last() != Some(&slot.block())).then_some(slot.block()));
        }
        self.movement.publish(&self.scene, &self.crowd, blocks);
    }
}

fn placed(scene: &Scene, mut newcomer: Newcomer, (subroom, point): (SubroomIndex, Point), clock: &Clock) -> Newcomer {
    let point = push_clear(scene, subroom, point);
    (newcomer.walker.x, newcomer.walker.y, newcomer.person.subroom) = (point.x, point.y, subroom);
    newcomer.person.track = Track::new(point, newcomer.walker.v0, clock);
    newcomer
}
