//! Where the results of a run go.

use std::path::{Path, PathBuf};

use jps_core::{End, Fault, Outcome, Project};
use jps_input::{OutputFile, PartialFile};
use jps_trajectory::Format;

use crate::flags::Args;

pub struct Outputs {
    pub trajectory: Option<PathBuf>,
    pub format: Format,
    pub people: PathBuf,
    summary: Option<PathBuf>,
    log: Option<PathBuf>,
}

impl Outputs {
    /// Lets the flags override the file, and refuses to write over an input.
    pub fn plan(args: &Args, ini: &Path, project: &Project) -> Result<Self, Fault> {
        let given = &project.output;
        let folder = args.output_dir.as_ref().or(project.output.folder.as_ref());
        let in_folder =
            |path: &PathBuf| folder.zip(path.file_name()).map_or(path.clone(), |(folder, name)| folder.join(name));
        let beside_ini = |name: &str| in_folder(&ini.with_file_name(name));
        let format = args.format.or(args.trajectory.as_deref().and_then(Format::from_path)).unwrap_or(given.format);
        let named = given.trajectory.as_ref().map(in_folder).map(|path| match Format::from_path(&path) {
            // Text in a file that is called .xml would mislead.
            Some(named) if named != format && format != given.format => path.with_extension(format.extension()),
            _ => path,
        });
        let unnamed = args.format.map(|format| beside_ini("trajectory").with_extension(format.extension()));
        let trajectory = args.trajectory.clone().or(named).or(unnamed);
        let people = trajectory.as_ref().filter(|path| folder.is_none() && !OutputFile::is_device(path));
        let people = people.map_or_else(|| beside_ini("agents.csv"), |path| path.with_file_name("agents.csv"));
        let outputs =
            Self { trajectory, format, people, summary: args.summary.clone(), log: given.log.as_ref().map(in_folder) };
        jps::check_apart(project.inputs(), outputs.paths())?;
        Ok(outputs)
    }

    fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.trajectory.iter().chain([&self.people]).chain(&self.summary).chain(&self.log)
    }

    /// Finds out before the run, not after it, that a result has nowhere to go.
    pub fn check_writable(&self) -> Result<(), Fault> {
        for path in self.paths().filter(|&path| Some(path) != self.trajectory.as_ref() && !OutputFile::is_device(path))
        {
            PartialFile::create(path)?.discard();
        }
        Ok(())
    }

    /// An interrupted run writes only its summary, so that it replaces no whole result.
    pub fn write_results(&self, project: &Project, outcome: &Outcome) -> Result<(), Fault> {
        if let Some(path) = &self.summary {
            let json =
                serde_json::to_string_pretty(&outcome.summary).map_err(|cause| Fault::cannot_write(path, cause))?;
            OutputFile::save(path, json + "\n")?;
        }
        if outcome.summary.end == End::Interrupted {
            return Ok(());
        }
        let mut people = OutputFile::create(&self.people)?;
        outcome.write_people_csv(&mut people).map_err(|cause| people.fault(cause))?;
        people.finish()?;
        let name = self
            .trajectory
            .as_ref()
            .and_then(|path| path.file_name())
            .map_or("trajectory".into(), |name| name.to_string_lossy());
        let mut flow_files = project.output.statistics.then(|| outcome.flow_files(&name)).into_iter().flatten();
        flow_files.try_for_each(|(name, text)| OutputFile::save(&self.people.with_file_name(name), text))
    }

    pub fn write_log(&self, warnings: &[Fault], report: &str, is_interrupted: bool) -> Result<(), Fault> {
        let Some(path) = self.log.as_ref().filter(|_| !is_interrupted) else { return Ok(()) };
        OutputFile::save(
            path,
            warnings.iter().map(|warning| format!("{warning}\n")).collect::<String>() + report + "\n",
        )
    }
}
