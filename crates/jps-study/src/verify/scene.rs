//! A scene: a project file and its geometry, written in a few lines.

use jps_geometry::Sketch;

use super::Settings;

pub(super) fn plan() -> Sketch {
    Sketch::default()
}

/// A corridor along x from the origin, whose far end is the exit.
pub(super) fn corridor(length: f64, width: f64) -> Sketch {
    plan().rectangle([0., 0., length, width]).door([length, 0., length, width])
}

/// Room 0 is `depth` by `breadth` and ends at x = 0. A passage along y = 0 leads on to a room of 3 m that is open.
pub(super) fn bottleneck([depth, breadth]: [f64; 2], width: f64, length: f64) -> Sketch {
    let (side, half, end) = (breadth / 2.0, width / 2.0, length + 3.0);
    let passage = plan().rectangle([-depth, -side, 0., side]).door([0., -half, 0., half]);
    let passage = passage.rectangle([0., -half, length, half]).door([length, -half, length, half]);
    passage.rectangle([length, -side, end, side]).door([end, -side, end, side])
}

#[derive(Clone, Debug)]
pub(super) struct Scene {
    /// Fit for a folder, and different for each scene of a test.
    pub name: String,
    pub geometry: String,
    /// How many are meant to be inside at the end, unless the run is simply cut off.
    pub stayers: Option<usize>,
    /// Whether the report shows it. The first scene of a test is always shown.
    pub is_shown: bool,
    pub limit: f64,
    fps: f64,
    groups: Vec<String>,
    sources: String,
    goals: String,
    routers: String,
    header: String,
    model_parameters: String,
    agent_parameters: String,
    /// A model's id and whole `<model>` content, in place of the preset.
    classic: Option<(i64, &'static str)>,
}

impl Scene {
    pub fn new(name: impl Into<String>, plan: &Sketch) -> Self {
        Self {
            name: name.into(),
            geometry: plan.to_xml(),
            stayers: Some(0),
            is_shown: false,
            limit: 3000.0,
            fps: 8.0,
            groups: Vec::new(),
            sources: String::new(),
            goals: String::new(),
            routers: String::new(),
            header: String::new(),
            model_parameters: String::new(),
            agent_parameters: String::new(),
            classic: None,
        }
    }

    /// The same scene under a longer name.
    pub fn variant(&self, suffix: impl std::fmt::Display) -> Self {
        Self { name: format!("{}_{suffix}", self.name), ..self.clone() }
    }

    pub fn shown(self) -> Self {
        Self { is_shown: true, ..self }
    }

    pub fn fps(self, fps: f64) -> Self {
        Self { fps, ..self }
    }

    /// Everybody must be out by then.
    pub fn limit(self, limit: f64) -> Self {
        Self { limit, ..self }
    }

    /// The run is cut off, whoever is inside.
    pub fn lasting(self, limit: f64) -> Self {
        Self { limit, stayers: None, ..self }
    }

    pub fn leaving_behind(self, people: usize) -> Self {
        Self { stayers: Some(people), ..self }
    }

    /// Groups are numbered from 0. People's ids count from 1 in the same order.
    pub fn group(mut self, attributes: &str) -> Self {
        self.groups.push(format!("\n      <group group_id=\"{}\" {attributes}/>", self.groups.len()));
        self
    }

    pub fn person(self, x: f64, y: f64) -> Self {
        self.group(&format!(r#"number="1" startX="{x}" startY="{y}""#))
    }

    pub fn standing(self, x: f64, y: f64) -> Self {
        self.group(&format!(r#"number="1" startX="{x}" startY="{y}" agent_parameter_id="0""#))
    }

    pub fn source(self, attributes: &str) -> Self {
        Self { sources: format!("{}\n      <source {attributes}/>", self.sources), ..self }
    }

    /// A goal around a point beyond an exit.
    pub fn goal(self, id: u8, x: f64, y: f64) -> Self {
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)];
        let vertices = corners.map(|(dx, dy)| format!(r#"<vertex px="{}" py="{}"/>"#, x + dx, y + dy)).concat();
        Self { goals: format!("{}\n    <goal id=\"{id}\"><polygon>{vertices}</polygon></goal>", self.goals), ..self }
    }

    pub fn router(self, id: u8, name: &str) -> Self {
        Self { routers: format!("{}\n    <router router_id=\"{id}\" description=\"{name}\"/>", self.routers), ..self }
    }

    pub fn closed(self, doors: &[usize]) -> Self {
        let doors: String = doors.iter().map(|id| format!(r#"<door trans_id="{id}" state="close"/>"#)).collect();
        Self { header: format!("\n  <traffic_constraints><doors>{doors}</doors></traffic_constraints>"), ..self }
    }

    /// Adds to `<model_parameters>`.
    pub fn model_has(self, xml: &str) -> Self {
        Self { model_parameters: self.model_parameters + xml, ..self }
    }

    /// Adds to `<agent_parameters>`.
    pub fn people_have(self, xml: &str) -> Self {
        Self { agent_parameters: self.agent_parameters + xml, ..self }
    }

    /// The mean free speed, with the preset's spread.
    pub fn free_speed(self, speed: f64) -> Self {
        self.people_have(&format!(r#"<v0 mu="{speed}"/>"#))
    }

    /// Everybody's free speed.
    pub fn exact_speed(self, speed: f64) -> Self {
        self.people_have(&format!(r#"<v0 mu="{speed}" sigma="0"/>"#))
    }

    pub fn periodic(self, length: f64) -> Self {
        self.model_has(&format!(r#"<periodic x_min="0" x_max="{length}"/>"#))
    }

    /// One variant for each of the classic exit-crossing strategies.
    pub fn with_each_strategy(&self) -> impl Iterator<Item = Self> {
        let strategy = |number| format!("<exit_crossing_strategy>{number}</exit_crossing_strategy>");
        (1..=5).map(move |number| self.variant(format!("strategy_{number}")).model_has(&strategy(number)))
    }

    /// Makes it a file of version 0.7, with this content of `<model>` and no preset.
    pub fn classic(self, model: i64, content: &'static str) -> Self {
        Self { classic: Some((model, content)), ..self }
    }

    /// The project file.
    pub fn ini(&self, settings: &Settings) -> String {
        let Self { name, limit, fps, sources, goals, routers, header, model_parameters, agent_parameters, .. } = self;
        let [model_overrides, agent_overrides] = &settings.overrides;
        let sets = [agent_overrides, agent_parameters].into_iter().filter(|set| !set.is_empty());
        let sets: String = sets.map(|set| format!("\n      <agent_parameters>{set}</agent_parameters>")).collect();
        let with_preset = format!(
            r#"<model_parameters>{model_parameters}{model_overrides}</model_parameters>{sets}
      <agent_parameters agent_parameter_id="0"><v0 mu="0"/></agent_parameters>"#
        );
        let (version, preset, (model, content)) = match self.classic {
            Some(classic) => ("0.6", "", classic),
            None => ("0.8", r#" preset="default""#, (settings.model, with_preset.as_str())),
        };
        let groups = self.groups.concat();
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<JuPedSim project="{name}" version="{version}">
  <seed>1</seed>
  <max_sim_time>{limit}</max_sim_time>
  <geometry>geometry.xml</geometry>
  <trajectories format="plain" fps="{fps}"><file location="trajectory.txt"/></trajectories>{header}
  <routing><goals>{goals}
  </goals></routing>
  <route_choice_models>{routers}
  </route_choice_models>
  <agents{preset} operational_model_id="{model}">
    <agents_distribution>{groups}
    </agents_distribution>
    <agents_sources>{sources}
    </agents_sources>
  </agents>
  <operational_models>
    <model operational_model_id="{model}">
      {content}
    </model>
  </operational_models>
</JuPedSim>
"#
        )
    }
}
