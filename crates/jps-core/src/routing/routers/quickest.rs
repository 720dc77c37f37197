//! The router `quickest`: people who lose patience in a jam look at the queues of other doors
//! (Kemloh Wagoum, Seyfried and Holl 2012).

use jps_geometry::{DoorIndex, Point, Segment};

use super::costs::Metric;
use super::queues::{Member, QUEUE_SPEED};
use super::{Candidate, Cause, Decision, least};

/// Two doors count as alike unless they differ by this share: of the cheaper at first, and later of their sum.
const MARGIN: f64 = 0.15;
/// Something is in sight if no more people than this stand on the line to it.
const MAX_IN_THE_WAY: usize = 4;
const BODY_RADIUS: f64 = 0.3;
/// How many of the nearest members of a queue are tried, to find one in sight.
const GLANCES: usize = 6;
/// Standing still does not mean waiting for ever, in m/s.
const MIN_PACE: f64 = 0.02;

pub(super) fn choose(decision: &mut Decision<'_>) -> Option<DoorIndex> {
    let candidates = decision.candidates(Metric::Classic(100));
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
        time_to_pass(decision, candidate, is_own) + rest.of(candidate.passage) / decision.desired_speed()
    };
    let times: Vec<(DoorIndex, f64)> = candidates.iter().map(|candidate| (candidate.door, time(candidate))).collect();
    let (now, best) =
        (times.iter().find(|time| time.0 == current.door)?.1, times.iter().min_by(|a, b| a.1.total_cmp(&b.1))?);
    Some(if (now - best.1) / (now + best.1) > MARGIN { best.0 } else { current.door })
}

/// The cheapest door, or a nearer one that is about as cheap.
fn first_choice(candidates: &[Candidate]) -> Option<Candidate> {
    let cheapest = candidates.iter().map(Candidate::total).fold(f64::INFINITY, f64::min);
    let is_alike = |candidate: &Candidate| candidate.total() <= (1.0 + MARGIN) * cheapest;
    let door = least(candidates, |candidate| if is_alike(candidate) { candidate.distance } else { f64::INFINITY })?;
    candidates.iter().find(|candidate| candidate.door == door).copied()
}

/// Whether more than half of those who head for the door are nearer to it.
fn is_at_the_back(decision: &Decision<'_>, own: &Candidate) -> bool {
    let all = decision.queues.members(own.passage).len();
    all > 4 && 2 * decision.queues.ahead(decision.scene.building(), own.passage, decision.position).len() >= all
}

/// The time to reach the door's queue, and to move through it from the member whom one sees.
fn time_to_pass(decision: &Decision<'_>, candidate: &Candidate, is_own: bool) -> f64 {
    let (building, position) = (decision.scene.building(), decision.position);
    let ahead = decision.queues.ahead(building, candidate.passage, position);
    let mut queue: Vec<&Member> = ahead.iter().filter(|member| member.speed < QUEUE_SPEED).collect();
    let walk = candidate.distance / decision.desired_speed();
    if queue.is_empty() {
        let line = building[candidate.door].line_from(decision.person.subroom);
        return if is_own || is_in_sight(decision, line.middle() + line.left() * 0.01) { walk } else { f64::INFINITY };
    }
    let nearness = |a: &&Member, b: &&Member| {
        (a.position - position).norm_squared().total_cmp(&(b.position - position).norm_squared())
    };
    // People speed up as they near a door, so it is the mean pace of all ahead that gives the time to get there.
    let pace = ahead.iter().map(|member| f64::from(member.pace)).sum::<f64>() / ahead.len() as f64;
    if queue.len() > GLANCES {
        queue.select_nth_unstable_by(GLANCES, nearness);
        queue.truncate(GLANCES);
    }
    queue.sort_by(nearness);
    let seen = queue.into_iter().find(|member| is_own || is_in_sight(decision, member.position));
    seen.map_or(f64::INFINITY, |member| {
        let to_queue = (member.position - position).norm() / decision.desired_speed();
        walk.max(to_queue + f64::from(member.distance) / pace.max(MIN_PACE))
    })
}

fn is_in_sight(decision: &Decision<'_>, point: Point) -> bool {
    const STRIDE: f64 = 3.0;
    let (line, subroom) = (Segment::new(decision.position, point), decision.person.subroom);
    let (pieces, mut in_the_way) = ((line.length() / STRIDE).ceil().max(1.0), 0);
    decision.scene.building()[subroom].is_clear(&line)
        && (0..pieces as usize).map(|piece| piece as f64).all(|piece| {
            decision.grid.within(
                decision.crowd,
                line.at((piece + 0.5) / pieces),
                STRIDE / 2.0 + BODY_RADIUS,
                |other, _| {
                    let position = decision.crowd.position(other);
                    let is_between = (piece..piece + 1.0).contains(&(line.project(position) * pieces))
                        && position != line.start
                        && position != point;
                    in_the_way += usize::from(
                        is_between
                            && line.distance(position) < BODY_RADIUS
                            && decision.crowd.person(other).subroom == subroom,
                    );
                },
            );
            in_the_way <= MAX_IN_THE_WAY
        })
}
