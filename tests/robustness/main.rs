//! What every program promises: files as people save them, quick refusals, and earlier results that stay whole.

#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod outputs;
mod sloppy;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use common::{Desk, JPSCORE, JPSEDITOR, JPSGRID, JPSREPORT, JPSVIS, files_in, finish};

const INI: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<JuPedSim project="Tür" version="0.8">
  <geometry>Pläne/mein Plan.xml</geometry>
  <events_file>events.xml</events_file>
  <show_statistics>true</show_statistics>
  <trajectories format="plain" fps="8"><file location="run.txt"/></trajectories>
  <agents preset="default">
    <agents_distribution><group group_id="1" room_id="7" number="12" x_max="4.5"/></agents_distribution>
  </agents>
</JuPedSim>
"#;
const GEOMETRY: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<geometry version="0.8" unit="m">
  <rooms><room id="7" caption="Büro"><subroom id="0"><polygon>
    <vertex px="0" py="0"/><vertex px="6.5" py="0"/><vertex px="6.5" py="4"/><vertex px="0" py="4"/><vertex px="0" py="0"/>
  </polygon></subroom></room></rooms>
  <transitions>
    <transition id="0" caption="=Tür" room1_id="7" subroom1_id="0"><vertex px="6.5" py="1.5"/><vertex px="6.5" py="2.5"/></transition>
  </transitions>
</geometry>
"#;
const EVENTS: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<JPScore project="Tür" version="0.8">
  <events><event time="2.5" id="0" state="temp_close"/><event time="5.5" id="0" state="open"/></events>
</JPScore>
"#;
const REPORT: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<JPSreport project="Tür" version="0.8">
  <geometry file="Pläne/mein Plan.xml"/>
  <trajectories label="=Tür"><file name="run.txt"/></trajectories>
  <steadyState start="5" end="40"/>
  <measurement_areas>
    <area_B id="1"><vertex x="4.5" y="1"/><vertex x="6.5" y="1"/><vertex x="6.5" y="3"/><vertex x="4.5" y="3"/></area_B>
  </measurement_areas>
  <method_D enabled="true"><measurement_area id="1"/></method_D>
</JPSreport>
"#;
const SCENARIO: &str = r#"{
  "grid_size": {"width": 20, "height": 9}, "output_filename": "Tür",
  "targets": [{"x": 18, "y": 4}], "pedestrians": [{"ID": 1, "x": 1, "y": 2, "speed": 0.75}]
}
"#;
const DXF: &str = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n\
    0\nLWPOLYLINE\n8\nWände\n70\n1\n10\n0\n20\n0\n10\n6.5\n20\n0\n10\n6.5\n20\n4\n10\n0\n20\n4\n\
    0\nLINE\n8\nTüren\n10\n0\n20\n1\n11\n0\n21\n2.5\n0\nENDSEC\n0\nEOF\n";
const PLAN: &str = "Pläne/mein Plan.xml";
const INPUTS: [(&str, &str); 6] = [
    ("ini.xml", INI),
    (PLAN, GEOMETRY),
    ("events.xml", EVENTS),
    ("report.xml", REPORT),
    ("grid.json", SCENARIO),
    ("cad.dxf", DXF),
];

/// A program and its arguments.
type Job = (&'static str, &'static [&'static str]);

/// In the order in which they need each other's results.
const JOBS: &[Job] = &[
    (JPSCORE, &["ini.xml"]),
    (JPSREPORT, &["report.xml", "--no-plots"]),
    (JPSREPORT, &["convert", "run.txt", "run.csv"]),
    (JPSGRID, &["grid.json", "--trajectory", "grid.txt"]),
    (JPSVIS, &["render", "ini.xml", "--frame", "9", "--size", "320x180", "-o", "run.png"]),
    (JPSEDITOR, &["import", "cad.dxf", "-o", "cad.xml"]),
    (JPSEDITOR, &["export", "ini.xml", "-o", "plan.dxf"]),
];

impl Desk {
    fn with_inputs() -> Self {
        let desk = Self::new();
        INPUTS.iter().for_each(|(name, text)| _ = desk.write(name, text));
        desk
    }

    #[track_caller]
    fn run_all(&self, jobs: &[Job]) {
        for &(program, arguments) in jobs {
            finish(&mut self.command(program, arguments)).succeeded();
        }
    }

    /// Every finished file that is no input.
    fn results(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let is_result = |name: &&Path| {
            INPUTS.iter().all(|(input, _)| *name != Path::new(input))
                && !name.starts_with("study/state")
                && name.extension().is_none_or(|own| own != "partial" && own != "lock")
        };
        let files = files_in(&self.folder);
        let names = files.iter().map(|path| path.strip_prefix(&self.folder).unwrap()).filter(is_result);
        names.map(|name| (name.to_owned(), fs::read(self.folder.join(name)).unwrap())).collect()
    }
}
