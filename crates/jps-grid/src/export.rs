//! Trajectories and geometry, in metres and with y upwards, for the other programs.

use std::collections::BTreeMap;

use jps_input::Element;
use jps_trajectory::{Frame, Header, Row};

use crate::{Scenario, Simulation, Terrain};

impl Scenario {
    /// The cells of one kind, merged into few rectangles. Each is its four corners in metres.
    pub fn rectangles(&self, kind: Terrain) -> Vec<[[f64; 2]; 4]> {
        // Each run of cells in a row continues the rectangle above it, if that is just as wide.
        let (mut open, mut done) = (BTreeMap::new(), Vec::new());
        for (y, row) in self.terrain().chunks(self.width() as usize).chain([&[][..]]).enumerate() {
            let (mut continued, mut left) = (BTreeMap::new(), 0);
            for run in row.chunk_by(|a, b| a == b) {
                let span = (left, left + run.len());
                continued.extend((run[0] == kind).then(|| (span, open.remove(&span).unwrap_or(y))));
                left = span.1;
            }
            done.extend(
                std::mem::replace(&mut open, continued).into_iter().map(|(span, top)| self.corners(span, (top, y))),
            );
        }
        done
    }

    fn corners(&self, (left, right): (usize, usize), (top, bottom): (usize, usize)) -> [[f64; 2]; 4] {
        [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| self.in_metres(x as f64, y as f64))
    }

    /// A geometry file: one room as large as the grid, with the obstacles in it.
    pub fn geometry_xml(&self) -> String {
        let polygon = |corners: [[f64; 2]; 4]| {
            let vertices =
                [0, 1, 2, 3, 0].map(|k| Element::new("vertex").with("px", corners[k][0]).with("py", corners[k][1]));
            Element::new("polygon").with_children(vertices)
        };
        let outline = polygon(self.corners((0, self.width() as usize), (0, self.height() as usize)));
        let obstacles = self.rectangles(Terrain::Obstacle).into_iter().enumerate();
        let obstacles =
            obstacles.map(|(id, corners)| Element::new("obstacle").with("id", id).with_children([polygon(corners)]));
        let subroom = Element::new("subroom").with("id", 0).with("class", "subroom").with_children([outline]);
        let room = Element::new("room")
            .with("id", 0)
            .with("caption", "grid")
            .with_children([subroom.with_children(obstacles)]);
        let root = Element::new("geometry").with("version", "0.8").with("caption", "jpsgrid").with("unit", "m");
        jps_input::Document::new(root.with_children([Element::new("rooms").with_children([room])]), "").to_xml()
    }

    /// The header of a trajectory with a frame every `steps_per_frame` steps. Targets are its goals.
    pub fn trajectory_header(&self, steps_per_frame: u32) -> Header {
        let mut header = Header::new(1.0 / self.rules.seconds(steps_per_frame.max(1)));
        header.description = "jpsgrid".into();
        (header.seed, header.agents, header.precision) = (Some(self.rules.seed), Some(self.people().len() as u64), 4);
        header.geometry_xml = Some(self.geometry_xml());
        let outline = |corners: [[f64; 2]; 4]| [0, 1, 2, 3, 0].map(|k| [corners[k][0], corners[k][1], 0.0]).to_vec();
        header.goals = self.rectangles(Terrain::Target).into_iter().map(outline).collect();
        header
    }
}

impl Simulation {
    /// Everybody on the grid, at the centres of their cells, as the frame `index`.
    pub fn frame(&self, index: i64) -> Frame {
        let rows = self.present().map(|(walker, state)| {
            let [x, y] = self.scenario().centre(state.cell);
            Row::new(self.scenario().people()[walker].id, x, y, 0.0)
        });
        Frame { index, rows: rows.collect() }
    }
}
