//! The settings at the top of a project file.

use std::path::PathBuf;

use jps_input::Tag;
use jps_trajectory::{Columns, Format};

use super::{Context, Dialect, MAX_SIM_TIME, not_negative, positive};
use crate::project::{ColourMode, Output};

/// The settings stand in `<header>` or directly under the root.
pub(super) struct Header<'r, 'a> {
    root: &'r Tag<'a>,
    wrapper: Option<Tag<'a>>,
}

impl<'r, 'a> Header<'r, 'a> {
    pub(super) fn new(root: &'r Tag<'a>) -> Self {
        Self { root, wrapper: root.child("header") }
    }

    pub(super) fn is_wrapped(&self) -> bool {
        self.wrapper.is_some()
    }

    pub(super) fn skip(&self) {
        self.wrapper.iter().chain([self.root]).for_each(Tag::skip);
    }

    pub(super) fn child(&self, name: &'static str) -> Option<Tag<'a>> {
        self.root.ignore(&[name]);
        self.wrapper.as_ref().and_then(|wrapper| wrapper.child(name)).or_else(|| self.root.child(name))
    }

    pub(super) fn need(&self, name: &'static str) -> Option<Tag<'a>> {
        self.child(name).or_else(|| self.wrapper.as_ref().unwrap_or(self.root).need_child(name))
    }

    /// The classic programs take the clock for an empty seed. Here the same file always gives the same run.
    pub(super) fn seed(&self) -> u64 {
        self.child("seed").and_then(|seed| seed.value()).unwrap_or(0)
    }

    pub(super) fn max_sim_time(&self, dialect: Dialect) -> f64 {
        let given = self.child("max_sim_time").and_then(|tag| {
            tag.ignore(&["unit"]);
            not_negative(&tag, "", MAX_SIM_TIME)
        });
        given.unwrap_or(if dialect == Dialect::V07 { 900.0 } else { 500.0 })
    }

    pub(super) fn threads(&self) -> Option<usize> {
        self.child("num_threads")?.value().filter(|&threads| threads > 0)
    }

    pub(super) fn output(&self, context: &Context<'_>) -> Output {
        let dialect = context.dialect;
        self.child("progressbar").iter().for_each(Tag::skip);
        let log_suffix = if dialect == Dialect::V07 { ".P0.dat" } else { ".txt" };
        let log = self.child("logfile").and_then(|tag| tag.value::<String>()).filter(|_| dialect != Dialect::V09);
        let folder = self.child("output").and_then(|tag| tag.get::<String>("path"));
        let mut columns = Columns::default();
        (columns.ellipse, columns.colour) = (dialect > Dialect::V07, dialect > Dialect::V07);
        let mut output = Output {
            trajectory: None,
            format: if dialect == Dialect::V09 { Format::Plain } else { Format::XmlPlain },
            fps: if dialect == Dialect::V07 { 1.0 } else { 8.0 },
            colour_mode: ColourMode::Velocity,
            precision: 2,
            columns,
            socket: None,
            log: log.map(|name| context.path(&(name + log_suffix))),
            statistics: self.child("show_statistics").and_then(|tag| tag.value()).unwrap_or(false),
            folder: folder
                .or((dialect == Dialect::V09).then(|| "results".into()))
                .map(|name| PathBuf::from(name.replace('\\', "/"))),
            flow_files_name_people: dialect == Dialect::V09,
        };
        self.child("trajectories").iter().for_each(|tag| trajectories(context, tag, &mut output));
        output
    }
}

fn trajectories(context: &Context<'_>, tag: &Tag<'_>, output: &mut Output) {
    const FORMATS: [(&str, Format); 4] =
        [("xml-plain", Format::XmlPlain), ("plain", Format::Plain), ("sqlite", Format::Sqlite), ("csv", Format::Csv)];
    const COLOURS: [(&str, ColourMode); 7] = [
        ("velocity", ColourMode::Velocity),
        ("group", ColourMode::Group),
        ("spotlight", ColourMode::Spotlight),
        ("knowledge", ColourMode::Knowledge),
        ("router", ColourMode::Router),
        ("final_goal", ColourMode::FinalGoal),
        ("intermediate_goal", ColourMode::IntermediateGoal),
    ];
    tag.ignore(&["embed_mesh"]);
    output.format = tag.choice("format", &FORMATS).unwrap_or(output.format);
    output.fps = positive(tag, "fps", super::MAX_FPS).unwrap_or(output.fps);
    output.colour_mode = tag.choice("color_mode", &COLOURS).unwrap_or(output.colour_mode);
    output.precision =
        tag.number("precision", "from 1 to 6", |digits| (1.0..=6.0).contains(&digits)).map_or(2, |digits| digits as u8);
    output.trajectory =
        tag.child("file").and_then(|file| file.need::<String>("location")).map(|name| context.path(&name));
    if context.dialect == Dialect::V09 && matches!(output.format, Format::Plain | Format::XmlPlain) {
        output.format = Format::Plain;
        output.trajectory = output.trajectory.take().map(|path| path.with_extension("txt"));
    }
    output.socket = tag.child("socket").and_then(|socket| {
        let port = socket.number("port", "from 1 to 65535", |port| (1.0..=65535.0).contains(&port));
        Some((socket.need("hostname")?, port.map_or(8989, |port| port as u16)))
    });
    if let Some(optional) = tag.child("optional_output") {
        optional.ignore(&["router", "spotlight"]);
        let columns = &mut output.columns;
        for (name, column) in [
            ("speed", &mut columns.speed),
            ("velocity", &mut columns.velocity),
            ("final_goal", &mut columns.final_goal),
            ("intermediate_goal", &mut columns.intermediate_goal),
            ("desired_direction", &mut columns.desired_direction),
            ("group", &mut columns.group),
        ] {
            *column = optional.get(name).unwrap_or(false);
        }
    }
}
