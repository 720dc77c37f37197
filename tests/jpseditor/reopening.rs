//! Random edits give the same design and the same simulation, whether or not it is saved and reopened on the way.

use std::collections::BTreeMap;

use jps_core::{Project, Simulation};
use jps_editor::{Change, Item, Key, Kind, Workspace};
use jps_trajectory::Frame;

use crate::changes::{Design, group};
use crate::parts::part;
use crate::{Desk, corners, item, line, walls};

const KINDS: [Kind; 13] = [
    Kind::Wall,
    Kind::Door,
    Kind::Group,
    Kind::Stair,
    Kind::Obstacle,
    Kind::Crossing,
    Kind::Room,
    Kind::Outside,
    Kind::Goal,
    Kind::Stop,
    Kind::Hline,
    Kind::Line,
    Kind::Settings,
];

#[derive(Clone)]
struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    /// In steps of 10 cm.
    fn metres(&mut self, from: f64, to: f64) -> f64 {
        ((from * 10.0).round() + self.below(((to - from) * 10.0) as usize + 1) as f64) / 10.0
    }

    fn pick<'a>(&mut self, workspace: &'a Workspace, kind: Kind) -> Option<(Key, &'a Item)> {
        let all: Vec<_> = workspace.drawing().of(kind).collect();
        all.get(self.below(all.len().max(1))).copied()
    }

    fn addition(&mut self, workspace: &Workspace) -> Option<Vec<Item>> {
        let [from, to] = self.pick(workspace, Kind::Wall)?.1.points[..] else { return None };
        let (x, y, z) = (self.metres(1.0, 14.0), self.metres(1.0, 7.0), from[2]);
        let area = [x, y, x + self.metres(1.5, 5.0), y + self.metres(1.5, 4.0)];
        let across = [[x, 0.0], [x, 12.0]];
        let lifted = |part: Item| Item { points: vec![[x, y, z]; part.points.len()], ..part };
        Some(match self.below(16) {
            0 => walls(area, z).into(),
            1 => vec![item(Kind::Wall, &across, z, &[]), item(Kind::Door, &[[x, y], [x, y + 1.0]], z, &[])],
            2..=4 => {
                let length = (to[0] - from[0]).hypot(to[1] - from[1]);
                let at = |metres: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * metres / length);
                (length > 2.0).then(|| vec![item(Kind::Door, &[at(0.5), at(1.5)], z, &[])])?
            }
            5 | 6 => vec![group(area, z, &[("number", &(1 + self.below(6)).to_string())])],
            7 => vec![group(area, z, &[("number", "0"), ("source.agents_max", "4"), ("source.N_create", "4")])],
            8 => vec![item(Kind::Obstacle, &corners([x, y, x + 1.0, y + 0.6]), z, &[])],
            9 => vec![item(Kind::Crossing, &across, z, &[])],
            10 => vec![lifted(part(
                Kind::Obstacle,
                "seats",
                [x, y],
                &[("occupied", "yes"), ("rows", "2"), ("seats", "2")],
            ))],
            11 => vec![lifted(part(Kind::Door, "gates", [x, y], &[("gates", "2"), ("angle", "90")]))],
            12 => vec![item(Kind::Room, &[[x, y]], z, &[("caption", "a -- <b> & ü")])],
            13 => vec![item([Kind::Goal, Kind::Stop][self.below(2)], &corners([x, y, x + 1.0, y + 1.0]), z, &[])],
            14 => vec![item(Kind::Line, &across, z, &[])],
            _ => vec![item(Kind::Hline, &[[x, y], [x, y + 1.0]], z, &[])],
        })
    }

    fn change(&mut self, workspace: &Workspace) -> Option<Change> {
        let kind = KINDS[[0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 10][self.below(12)]];
        let picked = self.pick(workspace, kind);
        let by = [self.metres(-1.5, 1.5), self.metres(-1.5, 1.5)];
        Some(match self.below(12) {
            0..=3 => Change::Add(self.addition(workspace)?),
            4..=6 => Change::Move(vec![picked?.0], by),
            7 => Change::Resize(picked?.0, self.metres(0.7, if kind == Kind::Door { 2.0 } else { 14.0 })),
            8 => Change::MoveCorner(
                picked?.0,
                0,
                [0, 1].map(|axis| picked.map_or(0.0, |own| own.1.points[0][axis]) + by[axis]),
            ),
            9 => Change::Remove(vec![picked.filter(|_| kind != Kind::Wall || self.below(3) == 0)?.0]),
            _ => {
                let (name, value) = match kind {
                    Kind::Group => ("number", self.below(8).to_string()),
                    Kind::Door => [("state", "close"), ("state", ""), ("outflow", "0.5"), ("caption", "x")]
                        .map(|own| (own.0, own.1.into()))[self.below(4)]
                    .clone(),
                    Kind::Stair => ("width", self.metres(1.0, 1.6).to_string()),
                    _ => return None,
                };
                Change::Set(vec![picked?.0], name.into(), value)
            }
        })
    }
}

/// Two storeys with a core, as drawn and as a classic geometry, and a plan with double walls.
fn start(which: u64) -> Design {
    let people = group([1.0, 1.0, 19.0, 11.0], 0.0, &[("number", "12")]);
    if which == 2 {
        let mut office = Design::office();
        office.change(Change::Add(vec![people]));
        return office;
    }
    let more = [line(Kind::Door, [0.0, 1.0, 0.0, 2.2]), part(Kind::Stair, "core", [16.0, 6.0], &[]), people];
    let mut design = Design::drawn(walls([0.0, 0.0, 20.0, 12.0], 0.0).into_iter().chain(more));
    design.change(Change::Repeat(0.0, 1, 3.0));
    if which == 1 { design.stripped() } else { design }
}

fn items(workspace: &Workspace) -> Vec<&Item> {
    KINDS.iter().flat_map(|&kind| workspace.drawing().of(kind).map(|own| own.1)).collect()
}

/// The first second of the saved project, if it runs.
fn simulation(desk: &Desk) -> Option<(Project, Vec<Frame>, Vec<[f64; 3]>)> {
    let mut project = Project::load(desk.path("geo_ini.xml")).ok()?;
    project.max_sim_time = 1.0;
    let mut frames = Vec::new();
    let outcome = Simulation::new(&project).ok()?.run(&mut frames).unwrap();
    let starts = outcome.people().map(|person| person.start).collect();
    Some((project, frames, starts))
}

/// By the height in centimetres.
fn people_shown(workspace: &Workspace) -> BTreeMap<i64, usize> {
    let mut people = BTreeMap::new();
    for item in items(workspace) {
        let number = |name: &str| item.attributes.get(name).map_or(0, |value| value.parse::<usize>().unwrap());
        let count = number("number") + number("source.agents_max") + number("rows") * number("seats");
        if count > 0 {
            *people.entry((item.points[0][2] * 100.0).round() as i64).or_default() += count;
        }
    }
    people
}

#[test]
fn saving_and_reopening_change_nothing_and_what_is_shown_is_simulated() {
    let seeds: u64 = std::env::var("JPS_SEEDS").map_or(60, |text| text.parse().unwrap());
    let mut simulated = 0;
    for seed in 0..seeds {
        let (mut steady, mut restarted) = (start(seed % 3), start(seed % 3));
        let mut random = Random(seed);
        let mut history = Vec::new();
        for _ in 0..14 {
            let changes = [random.clone().change(&steady.workspace), random.change(&restarted.workspace)];
            let [Some(first), Some(second)] = changes else { continue };
            history.push(format!("{first:?}"));
            let results = [steady.workspace.change(first), restarted.workspace.change(second)];
            assert_eq!(results[0].is_ok(), results[1].is_ok(), "{seed}: {history:#?}");
            if random.below(2) == 0 {
                history.push("reopen".into());
                restarted.workspace.save(false).unwrap();
                restarted.workspace = restarted.desk.open(["geo.xml", "geo_ini.xml"][random.below(2)]);
            }
            assert!(items(&steady.workspace) == items(&restarted.workspace), "{seed}: {history:#?}");
        }
        let [a, b] = [&mut steady, &mut restarted].map(|design| {
            design.workspace.save(false).unwrap();
            simulation(&design.desk)
        });
        let texts = [&steady, &restarted].map(|design| design.desk.text("geo.xml"));
        let mut lines = texts[0].lines().zip(texts[1].lines()).take_while(|(own, _)| !own.contains("<!--"));
        assert_eq!(lines.find(|(a, b)| a != b), None, "{seed}: {history:#?}");
        assert!(a.as_ref().map(|own| &own.1) == b.as_ref().map(|own| &own.1), "{seed}: {history:#?}");
        let Some((project, _, starts)) = b else {
            assert!(restarted.workspace.check().has_errors(), "{seed}: {history:#?}");
            continue;
        };
        simulated += 1;
        let mut people = BTreeMap::new();
        for start in starts {
            *people.entry((start[2] * 100.0).round() as i64).or_default() += 1;
        }
        assert_eq!(people, people_shown(&restarted.workspace), "{seed}: {history:#?}");
        let building = project.building();
        assert_eq!(building.doors().len(), restarted.workspace.doors().count(), "{seed}");
        for shown in restarted.workspace.doors() {
            let door = building.doors().iter().find(|door| door.id.0 == shown.id).unwrap();
            // The longest stretch, in millimetres, that has floor on each of its sides.
            let is_clear = |step: usize| {
                let at = door.line.at((step as f64 + 0.5) / 1000.0 / door.line.length());
                let sides = [door.inside].into_iter().chain(door.beyond);
                sides.into_iter().all(|side| building[side].contains(at + door.line_from(side).left() * 0.001))
            };
            let clear: Vec<bool> = (0..(door.line.length() * 1000.0).round() as usize).map(is_clear).collect();
            let width = clear.split(|is_clear| !is_clear).map(<[bool]>::len).max().unwrap() as f64 / 1000.0;
            assert!(
                (width - shown.width).abs() < 0.012 && door.is_exit() == shown.is_exit,
                "{seed}: {width} {shown:?} {history:#?}"
            );
        }
    }
    assert!(2 * simulated > seeds, "only {simulated} of the designs ran");
}
