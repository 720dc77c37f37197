//! Which helper fetches whom.

use std::collections::BTreeSet;

use super::job::{Helper, Job, Phase};
use crate::behaviour::change::Change;
use crate::behaviour::interface::{Behaviour, Context, Outlook, REVIEW, is_free};
use crate::crowd::{Serial, Slot, Target};
use crate::neighbours::World;
use crate::scene::Scene;

/// In choosing the nearest, a metre of height counts as so many metres in plan.
const HEIGHT_WEIGHT: f64 = 10.0;

#[derive(Debug, Default)]
struct Assistance {
    /// Those who need helpers and have none, and the helpers who have nobody.
    clients: BTreeSet<Serial>,
    idle: BTreeSet<Serial>,
    jobs: Vec<Job>,
    /// Pairs of a helper and somebody whom they have found no way to.
    out_of_reach: BTreeSet<(Serial, Serial)>,
    /// Everybody before this one has been sorted into those.
    known: u32,
    has_freed: bool,
}

pub(in crate::behaviour) fn start(scene: &Scene) -> Option<Box<dyn Behaviour>> {
    let has_helpers = scene.project.groups.iter().any(|group| !group.assists.is_empty());
    if has_helpers { Some(Box::<Assistance>::default()) } else { None }
}

impl Behaviour for Assistance {
    fn reads_targets(&self) -> bool {
        true
    }

    fn act(&mut self, Context { world, changes, .. }: &mut Context<'_>) {
        // A helper who is let go takes their next job at once, before they set off for an exit.
        if std::mem::take(&mut self.has_freed) || world.clock.is_due(REVIEW) {
            self.note_newcomers(world);
            self.drop_hopeless(world, changes);
            for helper in self.idle.clone().into_iter().filter(|&helper| is_ready(world, helper)) {
                self.employ(world, helper);
            }
            for job in self.jobs.iter_mut().filter(|job| job.phase == Phase::Gathering) {
                job.gather(world, changes);
            }
        }
        let free: Vec<Serial> = self.jobs.iter_mut().flat_map(|job| job.step(world, changes)).collect();
        self.has_freed = !free.is_empty();
        self.idle.extend(&free);
        // Those who are being put down stand at the exit. Even one step towards it could take them out.
        for helper in free.into_iter().filter(|helper| world.crowd.riders.contains_key(helper)) {
            if let Some(job) = self.employ(world, helper) {
                job.send_newest(world, changes);
            }
        }
        self.jobs.retain(|job| !job.helpers.is_empty());
    }

    fn outlook(&self, _: &World<'_>) -> Outlook {
        let will_act = self.jobs.iter().any(|job| matches!(job.phase, Phase::Preparing(_) | Phase::HandingOver(_)));
        Outlook { will_act, ..Outlook::default() }
    }
}

/// Whether a helper is on the floor, has nothing else to do, and has set off or is about to.
fn is_ready(World { scene, crowd, clock, .. }: &World<'_>, helper: Serial) -> bool {
    crowd.slot_of(helper).is_some_and(|slot| {
        is_free(scene, crowd.person(slot)) && crowd.walker(slot).start <= clock.step_at(clock.now() + REVIEW)
    })
}

impl Assistance {
    fn note_newcomers(&mut self, World { scene, crowd, .. }: &World<'_>) {
        let serials = (std::mem::replace(&mut self.known, crowd.next_serial().0)..self.known).map(Serial);
        for person in serials.filter_map(|serial| crowd.anybody(serial)) {
            if scene.group(person).with_helpers.is_some() {
                self.clients.insert(person.serial);
            } else if !scene.group(person).assists.is_empty() {
                self.idle.insert(person.serial);
            }
        }
        self.clients.retain(|&serial| crowd.anybody(serial).is_some());
        self.idle.retain(|&serial| crowd.anybody(serial).is_some());
    }

    /// How early in a helper's list the client's group stands, if the helper can fetch them.
    fn priority(&self, world: &World<'_>, helper: Serial, client: Serial) -> Option<usize> {
        let World { scene, crowd, .. } = *world;
        let group = crowd.anybody(client)?.group as usize;
        let groups = &scene.project.groups;
        let list = &scene.group(crowd.anybody(helper)?).assists;
        let priority = list.iter().position(|&own| groups[own].id == groups[group].id)?;
        (!self.out_of_reach.contains(&(helper, client))).then_some(priority)
    }

    /// Whether enough helpers are left in the building for somebody.
    fn has_team(&self, world: &World<'_>, client: Serial) -> bool {
        let Some(person) = world.crowd.anybody(client) else { return false };
        let busy = self.jobs.iter().flat_map(|job| &job.helpers).map(|helper| helper.serial);
        let team =
            self.idle.iter().copied().chain(busy).filter(|&helper| self.priority(world, helper, client).is_some());
        team.count() >= world.scene.group(person).mobility.helpers
    }

    /// Takes helpers off a job that they find no way to, or that a program has called them from. A job for which too
    /// few are left is given up.
    fn drop_hopeless(&mut self, world: &World<'_>, changes: &mut Vec<Change>) {
        let World { scene, crowd, clock, .. } = *world;
        for index in 0..self.jobs.len() {
            let job = &mut self.jobs[index];
            if job.break_off_if_short(world, changes) {
                self.clients.insert(job.client);
            }
            if job.phase != Phase::Gathering {
                continue;
            }
            let client = job.client;
            let is_lost = |slot: Slot| {
                let person = crowd.person(slot);
                is_free(scene, person) || person.target == Target::Nowhere && !scene.doors.is_anything_scheduled(clock)
            };
            let is_off = |helper: &mut Helper| {
                crowd.anybody(helper.serial).is_none() || helper.on_the_way(world).is_some_and(is_lost)
            };
            for Helper { serial, .. } in job.helpers.extract_if(.., is_off) {
                self.out_of_reach.insert((serial, client));
                if let Some(person) = crowd.anybody(serial).filter(|person| !is_free(scene, person)) {
                    self.idle.insert(serial);
                    changes.push(Change::Retarget(serial, scene.group(person).goal));
                }
            }
            if self.jobs[index].helpers.is_empty() || !self.has_team(world, client) {
                self.jobs[index].phase = Phase::HandingOver(clock.now());
                self.clients.insert(client);
            }
        }
    }

    /// Gives an idle helper a job, if there is one.
    fn employ(&mut self, world: &World<'_>, helper: Serial) -> Option<&mut Job> {
        let job = self.job_for(world, helper)?;
        self.idle.remove(&helper);
        self.jobs[job].helpers.push(Helper::new(helper));
        Some(&mut self.jobs[job])
    }

    /// A helper joins a team that is not complete, or else begins with the next who waits.
    fn job_for(&mut self, world: &World<'_>, helper: Serial) -> Option<usize> {
        let World { scene, crowd, .. } = *world;
        let here = scene.place_of(crowd, helper)?;
        let rank = |client: Serial| {
            let there = scene.place(crowd.location(crowd.slot_of(client)?));
            let distance = (there.location.point - here.location.point).norm()
                + HEIGHT_WEIGHT * (there.height - here.height).abs();
            Some((self.priority(world, helper, client)?, distance.to_bits(), client))
        };
        let is_short = |job: &Job| {
            job.phase == Phase::Gathering && job.helpers.len() < scene.project.groups[job.group].mobility.helpers
        };
        let short = self.jobs.iter().enumerate().filter(|(_, job)| is_short(job));
        let job = match short.filter_map(|(index, job)| Some((rank(job.client)?, index))).min() {
            Some((_, job)) => job,
            None => {
                let mut waiting: Vec<_> = self.clients.iter().filter_map(|&client| rank(client)).collect();
                waiting.sort_unstable();
                let client = waiting.into_iter().map(|rank| rank.2).find(|&client| self.has_team(world, client))?;
                self.clients.remove(&client);
                let group = crowd.anybody(client)?.group as usize;
                self.jobs.push(Job { client, group, helpers: Vec::new(), phase: Phase::Gathering });
                self.jobs.len() - 1
            }
        };
        Some(job)
    }
}
