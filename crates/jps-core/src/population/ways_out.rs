//! The check that everybody could leave if every door were open.

use std::collections::{HashMap, HashSet};

use jps_geometry::{Point, Segment, SubroomIndex};
use jps_input::Fault;

use crate::project::{GoalIndex, Group};
use crate::scene::Scene;

/// A connected piece of a subroom's floor.
type Piece = (SubroomIndex, usize);

/// Per goal, the pieces of floor from which it can be reached.
pub(crate) struct WaysOut<'a> {
    scene: &'a Scene,
    reaching: HashMap<Option<GoalIndex>, HashSet<Piece>>,
}

impl<'a> WaysOut<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene, reaching: HashMap::new() }
    }

    /// Checks somebody of `group` at `point`, or, without a point, somebody anywhere in the subroom.
    pub fn check(&mut self, group: &Group, subroom: SubroomIndex, point: Option<Point>) -> Result<(), Fault> {
        let (scene, shape) = (self.scene, &self.scene.building()[subroom]);
        let reaching = self.reaching.entry(group.goal).or_insert_with(|| reaching(scene, group.goal));
        let holds =
            |piece: usize| shape.floor().len() == 1 || point.is_none_or(|point| shape.floor()[piece].contains(point));
        if (0..shape.floor().len()).any(|piece| holds(piece) && reaching.contains(&(subroom, piece))) {
            return Ok(());
        }
        let goal =
            group.goal.map(|goal| &scene.project.goals[usize::from(goal.0)]).filter(|goal| goal.inside.is_some());
        let way = goal.map_or("way out".into(), |goal| format!("way to goal {}", goal.id));
        let at = point.unwrap_or(shape.outline().centroid());
        let place = format!("({:.2}, {:.2}) in subroom {} of room {}", at.x, at.y, shape.id, shape.room);
        Err(Fault::error(format!("group {} has no {way} from {place}, even with every door open", group.id))
            .help("add the missing door or exit (a transition with room2_id=\"-1\"), or move what covers it")
            .at(group.place.clone())
            .in_plan(at.x, at.y))
    }
}

fn reaching(scene: &Scene, goal: Option<GoalIndex>) -> HashSet<Piece> {
    let building = scene.building();
    let at = |subroom: SubroomIndex, points: Vec<Point>| {
        let floor = building[subroom].floor();
        (0..floor.len())
            .filter(move |&piece| points.iter().any(|&point| floor[piece].contains(point)))
            .map(move |piece| (subroom, piece))
    };
    let beside = |subroom: SubroomIndex, door: Segment| {
        at(subroom, (0..9).map(|i| door.at((f64::from(i) + 0.5) / 9.0) + door.left() * 1e-3).collect())
    };
    let mut open: Vec<Piece> = match goal.map(|goal| &scene.project.goals[usize::from(goal.0)]) {
        Some(goal) if let Some(inside) = goal.inside => at(inside, vec![goal.centre]).collect(),
        _ => building
            .doors()
            .iter()
            .filter(|door| door.is_exit())
            .flat_map(|exit| beside(exit.inside, exit.line))
            .collect(),
    };
    let outside = building.subroom_indices().filter(|&subroom| goal.is_none() && scene.map.is_outside(subroom));
    open.extend(outside.flat_map(|subroom| (0..building[subroom].floor().len()).map(move |piece| (subroom, piece))));
    let mut found: HashSet<Piece> = open.iter().copied().collect();
    while let Some(piece) = open.pop() {
        for (door, line) in
            building[piece.0].doors().filter(|&(_, line)| beside(piece.0, line).any(|other| other == piece))
        {
            let beyond =
                building[door].other_side(piece.0).into_iter().flat_map(|beyond| beside(beyond, line.reversed()));
            open.extend(beyond.filter(|&piece| found.insert(piece)));
        }
    }
    found
}
