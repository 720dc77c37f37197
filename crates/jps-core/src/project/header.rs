//! What a trajectory says of its project.

use jps_trajectory::Header;

use super::data::Project;

impl Project {
    /// The header of this project's trajectory.
    pub fn trajectory_header(&self) -> Header {
        let mut header = Header::new(self.output.fps);
        let building = self.building();
        let counts = self.groups.iter().map(|group| group.number).chain(self.sources.iter().map(|source| source.total));
        header.description = format!("jpscore ({})", env!("CARGO_PKG_VERSION"));
        header.seed = Some(self.seed);
        header.agents = Some(counts.fold(0, usize::saturating_add) as u64);
        header.geometry_file = self.geometry_file.clone();
        header.geometry_xml = Some(building.to_xml());
        header.precision = self.output.precision;
        header.columns = self.output.columns;
        for hline in &self.hlines {
            let subroom = &building[hline.subroom];
            let ends = [hline.line.start, hline.line.end].map(|end| [end.x, end.y, subroom.plane.height(end)]);

            header.hlines.push(jps_trajectory::Hline {
                id: hline.id,
                room_id: subroom.room.0,
                subroom_id: subroom.id.0,
                caption: String::new(),
                ends,
            });
        }
        for goal in self.destinations() {
            let height = |point| goal.inside.map_or(0.0, |subroom| building[subroom].plane.height(point));
            let ring = goal.polygon.outline.iter().chain(goal.polygon.outline.first());
            header.goals.push(ring.map(|&point| [point.x, point.y, height(point)]).collect());
        }
        header
    }
}
