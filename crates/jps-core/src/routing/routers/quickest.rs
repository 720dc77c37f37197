//! The router `quickest`: people who lose patience in a jam look at the queues of other doors
//! (Kemloh Wagoum, Seyfried and Holl 2012).

use jps_geometry::{DoorIndex, Point, Segment};

use super::choice::{DoorChoice, Listed};
use crate::clock::Clock;
use crate::crowd::{Location, Person};
use crate::project::{Outline, RouterKind};
use crate::routing::decision::{Candidate, Cause, Decision, least};
use crate::routing::metric::Metric;
use crate::routing::queues::{Member, QUEUE_SPEED};

pub(super) const ROUTER: Listed = Listed {
    kind: RouterKind { knows_hlines: true, ..RouterKind::new("quickest") },
    start: |group| Box::new(Quickest { patience: group.patience }),
};

/// How many times a metre off the escape routes counts at first, as in the classic program.
const PENALTY: u8 = 100;
/// A queue has a back only if it has more people than this.
const SHORT_QUEUE: usize = 4;
/// In model 11, somebody with more people than this ahead is at the back too.
const LONG_QUEUE: usize = 100;
/// A door is looked at this far before its line, in metres.
const BEFORE_DOOR: f64 = 0.01;

/// Two doors count as alike unless they differ by this share: of the cheaper at first, and later of their sum.
const MARGIN: f64 = 0.15;
/// Something is in sight if no more people than this stand on the line to it.
const MAX_IN_THE_WAY: usize = 4;
/// Somebody stands on a line if they are this near to it, in metres.
const BODY_RADIUS: f64 = 0.3;
/// How many of the nearest members of a queue are tried, to find one in sight.
const MEMBERS_TRIED: usize = 6;
/// Standing still does not mean waiting for ever, in m/s.
const MIN_QUEUE_SPEED: f64 = 0.02;

#[derive(Debug)]
struct Quickest {
    /// Seconds in a jam before looking for a quicker door.
    patience: f64,
}

impl DoorChoice for Quickest {
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex> {
        choose(decision)
    }

    fn thinks_again(&self) -> bool {
        true
    }

    fn is_due(&self, person: &Person, _: &Clock) -> bool {
        f64::from(person.track.jammed) > self.patience
    }

    fn watches_queues(&self) -> bool {
        true
    }
}

fn choose(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    let candidates = decision.candidates(Metric::Classic(PENALTY));
    let kept = candidates.iter().find(|candidate| Some(candidate.door) == decision.person.target.door());
    let current = match kept {
        Some(kept) if decision.cause != Cause::NewPlace => *kept,
        _ => first_choice(&candidates)?,
    };
    if candidates.len() == 1 || decision.cause == Cause::Time && !is_at_the_back(decision, &current) {
        return Some(current.door);
    }
    // The penalty chooses among doors, but would drown any waiting time.
    let rest = decision.costs(Metric::Classic(1));
    let time = |candidate: &Candidate| {
        let is_own = candidate.door == current.door;
        time_to_pass(decision, candidate, is_own)
            + rest.of(decision.scene(), candidate.passage) / decision.desired_speed()
    };
    let times: Vec<(DoorIndex, f64)> = candidates.iter().map(|candidate| (candidate.door, time(candidate))).collect();
    let now = times.iter().find(|time| time.0 == current.door)?.1;
    let best = times.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(if (now - best.1) / (now + best.1) > MARGIN { best.0 } else { current.door })
}

/// The cheapest door, or a nearer one that is about as cheap.
fn first_choice(candidates: &[Candidate]) -> Option<Candidate> {
    let cheapest = candidates.iter().map(Candidate::total).fold(f64::INFINITY, f64::min);
    let is_alike = |candidate: &Candidate| candidate.total() <= (1.0 + MARGIN) * cheapest;
    least(candidates, |candidate| if is_alike(candidate) { candidate.distance } else { f64::INFINITY })
}

/// Whether more than half of those who head for the door are nearer to it.
fn is_at_the_back(decision: &Decision<'_>, own: &Candidate) -> bool {
    let all = decision.queues.members(own.passage).len();
    let ahead = decision.queues.ahead(decision.scene().building(), own.passage, decision.position).len();
    // A great queue of adult bodies is so long that nobody in its back half sees another door.
    let is_far_back = ahead > LONG_QUEUE && decision.scene().walking().outline() == Outline::Turning;
    all > SHORT_QUEUE && 2 * ahead >= all || is_far_back
}

/// The time to reach the door's queue, and to move through it from the member whom one sees.
fn time_to_pass(decision: &Decision<'_>, candidate: &Candidate, is_own: bool) -> f64 {
    let building = decision.scene().building();
    let position = decision.position;
    let ahead = decision.queues.ahead(building, candidate.passage, position);
    let mut queue: Vec<&Member> = ahead.iter().filter(|member| member.speed < QUEUE_SPEED).collect();
    let walk = candidate.distance / decision.desired_speed();
    if queue.is_empty() {
        let line = building[candidate.door].line_from(decision.person.subroom);
        return if is_own || is_in_sight(decision, line.middle() + line.left() * BEFORE_DOOR) {
            walk
        } else {
            f64::INFINITY
        };
    }
    let nearness = |a: &&Member, b: &&Member| {
        (a.position - position).norm_squared().total_cmp(&(b.position - position).norm_squared())
    };
    // People speed up as they near a door, so it is the mean speed of all ahead that gives the time to get there.
    let mean_speed = ahead.iter().map(|member| f64::from(member.mean_speed)).sum::<f64>() / ahead.len() as f64;
    if queue.len() > MEMBERS_TRIED {
        queue.select_nth_unstable_by(MEMBERS_TRIED, nearness);
        queue.truncate(MEMBERS_TRIED);
    }
    queue.sort_by(nearness);
    let seen = queue.into_iter().find(|member| is_own || is_in_sight(decision, member.position));
    seen.map_or(f64::INFINITY, |member| {
        let to_queue = (member.position - position).norm() / decision.desired_speed();
        walk.max(to_queue + f64::from(member.distance) / mean_speed.max(MIN_QUEUE_SPEED))
    })
}

fn is_in_sight(decision: &Decision<'_>, point: Point) -> bool {
    /// The line is searched in pieces of at most this length, in metres.
    const PIECE: f64 = 3.0;
    let line = Segment::new(decision.position, point);
    if !decision.scene().building()[decision.person.subroom].is_clear(&line) {
        return false;
    }
    let pieces = (line.length() / PIECE).ceil().max(1.0);
    let mut in_the_way = 0;
    for piece in (0..pieces as u32).map(f64::from) {
        decision.world.visit_near(line.at((piece + 0.5) / pieces), PIECE / 2.0 + BODY_RADIUS, |other, _| {
            let Location { subroom, point: position } = decision.world.crowd.location(other);
            let is_between = (piece..piece + 1.0).contains(&(line.project(position) * pieces))
                && position != line.start
                && position != line.end;
            if is_between && line.distance(position) < BODY_RADIUS && subroom == decision.person.subroom {
                in_the_way += 1;
            }
        });
        if in_the_way > MAX_IN_THE_WAY {
            return false;
        }
    }
    true
}
