//! A study as job arrays of Slurm.
//!
//! A submission writes a *plan*, with the study's fingerprint and then a line of runs for each task. The jobs carry a
//! name that stands for the study's folder, so they are found even if the submitting process was killed.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use jps_input::{Fault, OutputFile, read_text};

use super::master::inputs::digest;
use super::state::RunSet;
use super::study::Study;

/// The states from which a job does not come back, according to squeue(1).
const ENDED: [&str; 10] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];
/// Options of sbatch that would hide the jobs from the study, or keep them from running as planned.
const RESERVED: [&str; 12] = [
    "--array",
    "-a",
    "--job-name",
    "-J",
    "--clusters",
    "--cluster",
    "-M",
    "--wrap",
    "--wait",
    "-W",
    "--test-only",
    "--quiet",
];
const USUAL_RUNS_PER_TASK: usize = 10;
const USUAL_MOST_TASKS: usize = 1000;

/// How runs are to be submitted.
#[derive(Clone, Debug)]
pub struct Submission {
    /// The program and the arguments that load this study. A task adds `--task PLAN INDEX`.
    pub command: Vec<String>,
    /// By default 10, or more to keep to 1,000 tasks.
    pub runs_per_task: Option<usize>,
    /// The cores of each task.
    pub threads: usize,
    /// Passed to `sbatch`.
    pub options: Vec<String>,
}

/// What Slurm knows of a study's tasks.
#[derive(Clone, Debug, Default)]
pub struct Queue {
    /// How many wait or run.
    pub active: usize,
    /// Those of the last submission that ended badly, as in `17_3 (TIMEOUT)`.
    pub lost: Vec<String>,
}

/// The cluster that Slurm's commands lead to, as a study sees it.
#[derive(Debug)]
pub struct Cluster<'a> {
    study: &'a Study,
}

impl<'a> Cluster<'a> {
    /// It fails if `sbatch` is not installed.
    pub fn find(study: &'a Study) -> Result<Self, Fault> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        if std::env::split_paths(&path).any(|folder| folder.join("sbatch").is_file()) {
            return Ok(Self { study });
        }
        Err(Fault::error("--slurm needs Slurm's sbatch, which is not in PATH")
            .help("run this on a login node of the cluster, or leave --slurm out to run the study here"))
    }

    /// The cluster, if the study has ever been submitted and Slurm is installed.
    pub fn used_by(study: &'a Study) -> Option<Self> {
        study.folder.join("slurm").is_dir().then(|| Self::find(study).ok())?
    }

    /// Where the scripts and the tasks' logs are.
    pub fn folder(&self) -> PathBuf {
        self.study.folder.join("slurm")
    }

    fn absolute_folder(&self) -> String {
        let study = self.study.folder.canonicalize().unwrap_or(self.study.folder.clone());
        study.join("slurm").to_string_lossy().into_owned()
    }

    fn job_name(&self) -> String {
        format!("jps-{}", digest(&self.absolute_folder()))
    }

    /// The clusters that the study has been submitted to, as `--clusters` names them. `""` is the local one.
    fn clusters(&self) -> BTreeSet<String> {
        let recorded = fs::read_to_string(self.folder().join("clusters"));
        // The first release kept no record.
        recorded.map_or_else(|_| [chosen_clusters()].into(), |text| text.lines().map(Into::into).collect())
    }

    /// A line with the id and the state of each task that these clusters know.
    fn tasks_on(&self, clusters: &str) -> Result<String, Fault> {
        let mut squeue = slurm_command("squeue", clusters);
        squeue.args(["--noheader", "--all", "--array", "--states=all", "--format=%i %T", "--name", &self.job_name()]);
        // Users set these to narrow what squeue shows.
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("SQUEUE_")) {
            squeue.env_remove(name);
        }
        output(&mut squeue)
    }

    /// Asks Slurm.
    pub fn queue(&self) -> Result<Queue, Fault> {
        let mut lines = BTreeSet::new();
        for clusters in self.clusters() {
            let tasks = self.tasks_on(&clusters)?;
            lines.extend(tasks.lines().filter(|line| !line.starts_with("CLUSTER:")).map(String::from));
        }
        let jobs = fs::read_to_string(self.folder().join("jobs")).unwrap_or_default();
        let mut queue = Queue::default();
        for (task, state) in lines.iter().filter_map(|line| line.trim().split_once(' ')) {
            if !ENDED.contains(&state) {
                queue.active += 1;
            } else if state != "COMPLETED" && jobs.lines().any(|job| task.split('_').next() == Some(job)) {
                queue.lost.push(format!("{task} ({state})"));
            }
        }
        queue.lost.sort();
        Ok(queue)
    }

    /// Submits the runs, and gives the number of tasks and the ids of their arrays.
    pub fn submit(&self, runs: &RunSet, submission: &Submission) -> Result<(usize, Vec<String>), Fault> {
        let is_reserved = |option: &&String| {
            let name = if option.starts_with("--") { option.split('=').next() } else { option.get(..2) };
            name.is_some_and(|name| RESERVED.contains(&name)) || !option.starts_with('-')
        };
        if let Some(option) = submission.options.iter().find(is_reserved) {
            return Err(Fault::error(format!("{option} cannot be passed to sbatch"))
                .help("write options like --sbatch=--mem=2G; the study names its jobs and makes its arrays itself"));
        }
        let chosen = chosen_clusters();
        // scontrol asks one cluster at a time.
        let mut longest = usize::MAX;
        for cluster in chosen.split(',').map(|cluster| if cluster == "all" { "" } else { cluster }) {
            longest = longest.min(longest_array(&output(slurm_command("scontrol", cluster).args(["show", "config"]))?));
        }
        if longest == 0 {
            return Err(Fault::failure("this cluster has no job arrays: its MaxArraySize is 0")
                .help("submit `jpscore sweep` without --slurm as one job"));
        }
        let usual = runs.count().div_ceil(USUAL_MOST_TASKS).max(USUAL_RUNS_PER_TASK).max(submission.threads);
        let per_task = submission.runs_per_task.unwrap_or(usual);
        let tasks = runs.count().div_ceil(per_task);
        let script = self.write_script(runs, per_task, submission)?;

        let mut clusters = self.clusters();
        clusters.insert(chosen);
        let clusters: String = clusters.iter().map(|name| format!("{name}\n")).collect();
        OutputFile::save(&self.folder().join("clusters"), clusters)?;

        // Slurm expands % even in the working directory, and has no way to write a backslash.
        let folder = self.absolute_folder();
        let logs = if folder.contains('\\') { "/dev/null".into() } else { folder.replace('%', "%%") + "/%A_%a.log" };
        let mut jobs = Vec::new();
        for first in (0..tasks).step_by(longest) {
            let mut sbatch = Command::new("sbatch");
            sbatch.env_remove("SBATCH_WAIT");
            sbatch.current_dir(self.folder()).arg(format!("--output={logs}")).arg("--ntasks=1");
            sbatch.arg(format!("--cpus-per-task={}", submission.threads)).args(&submission.options);
            sbatch.args(["--parsable", "--job-name", &self.job_name()]);
            sbatch.arg(format!("--array=0-{}", longest.min(tasks - first) - 1)).arg(&script).arg(first.to_string());
            let answer = output(&mut sbatch).map_err(|fault| match first {
                _ if is_submit_limit(&fault) => fault.help(fewer_tasks(first, tasks, runs.count())),
                0 => fault,
                _ => fault.help(format!("{first} of {tasks} tasks are submitted; once they end, repeat the command")),
            })?;
            jobs.push(
                answer.trim().lines().last().and_then(|line| line.split(';').next()).unwrap_or_default().to_owned(),
            );
            OutputFile::save(&self.folder().join("jobs"), jobs.join("\n"))?;
        }
        Ok((tasks, jobs))
    }

    /// Writes the plan and the script, and gives the script's bare name.
    fn write_script(&self, runs: &RunSet, per_task: usize, submission: &Submission) -> Result<String, Fault> {
        let mut tasks: Vec<Vec<Range<usize>>> = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            tasks.resize_with(index / per_task + 1, Vec::new);
            match tasks[index / per_task].last_mut() {
                Some(range) if range.end == run => range.end += 1,
                _ => tasks[index / per_task].push(run..run + 1),
            }
        }
        let line = |task: Vec<Range<usize>>| task.iter().map(|range| format!("{range:?} ")).collect::<String>() + "\n";
        let plan =
            self.study.fingerprint(&self.study.program) + "\n" + &tasks.into_iter().map(line).collect::<String>();
        let name = digest(&plan);
        let plan_path = self.folder().join(format!("{name}.plan"));
        OutputFile::save(&plan_path, plan)?;

        let here =
            std::env::current_dir().map_err(|cause| Fault::failure(format!("cannot find this folder: {cause}")))?;
        let command: Vec<String> = submission.command.iter().map(|word| quoted(word)).collect();
        let folder = self.absolute_folder();
        let log = format!("exec >{}/\"${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID.log\" 2>&1\n", quoted(&folder));
        let log = if folder.contains('\\') { &log } else { "" };
        let script = format!(
            "#!/bin/sh\n{log}cd {} || exit 1\nexec {} --threads {} --task {} \"$(($1 + SLURM_ARRAY_TASK_ID))\"\n",
            quoted(&here.to_string_lossy()),
            command.join(" "),
            submission.threads,
            quoted(&Path::new(".").join(plan_path).to_string_lossy()),
        );
        OutputFile::save(&self.folder().join(format!("{name}.sh")), script)?;
        Ok(format!("{name}.sh"))
    }
}

impl Study {
    /// Does the runs of one task of a plan. `listener` is that of [`Study::run`].
    pub fn run_task(
        &self,
        plan: &Path,
        task: usize,
        threads: usize,
        listener: impl Fn(usize) -> ControlFlow<()> + Sync,
    ) -> Result<(), Fault> {
        let text = read_text(plan)?;
        let mut lines = text.lines();
        if lines.next() != Some(&self.fingerprint(&self.program)) {
            return Err(Fault::error("the inputs have changed since this task was submitted, or jpscore has")
                .help("undo the change and repeat the command, or add --restart"));
        }
        let range = |text: &str| {
            let (start, end) = text.split_once("..")?;
            Some(start.parse().ok()?..end.parse().ok().filter(|&end| end <= self.runs())?)
        };
        let ranges: Option<Vec<Range<usize>>> =
            lines.nth(task).and_then(|line| line.split_whitespace().map(range).collect());
        let ranges = ranges.ok_or_else(|| Fault::error(format!("{} has no task {task}", plan.display())))?;
        let count = ranges.iter().map(ExactSizeIterator::len).sum();
        self.run((ranges.into_iter().flatten(), count), threads, &format!("task{task}"), listener)
    }
}

/// The clusters that the environment sends jobs to, or `""`. `squeue` does not heed the first of these variables.
fn chosen_clusters() -> String {
    ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].iter().find_map(|name| std::env::var(name).ok()).unwrap_or_default()
}

/// A command that goes to these clusters, whatever the environment says.
fn slurm_command(name: &str, clusters: &str) -> Command {
    let mut command = Command::new(name);
    command.env_remove("SLURM_CLUSTERS");
    if !clusters.is_empty() {
        command.arg(format!("--clusters={clusters}"));
    }
    command
}

/// Whether sbatch has refused more jobs than `MaxSubmitJobs` or `GrpSubmitJobs` allow.
fn is_submit_limit(fault: &Fault) -> bool {
    ["MaxSubmitJob", "GrpSubmitJob", "job submit limit"].iter().any(|words| fault.message().contains(words))
}

fn fewer_tasks(submitted: usize, tasks: usize, runs: usize) -> String {
    let example = (tasks / 10).max(1);
    let advice = format!(
        "each of the {tasks} tasks counts as a job, so make fewer: --runs-per-task {} makes at most {example}, each of which \
         needs more --time. `sacctmgr show assoc` and `sacctmgr show qos` give the limit as MaxSubmit",
        runs.div_ceil(example)
    );
    if submitted == 0 { advice } else { format!("{submitted} tasks are submitted; let them end first. Then {advice}") }
}

/// One word of a POSIX shell.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

fn output(command: &mut Command) -> Result<String, Fault> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output().map_err(|cause| match cause.kind() {
        ErrorKind::NotFound => Fault::failure(format!("Slurm's {name} is not in PATH")),
        _ => Fault::failure(format!("cannot start {name}: {cause}")),
    })?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(if output.stderr.is_empty() { &output.stdout } else { &output.stderr });
        return Err(Fault::failure(format!("{name} failed: {}", said.trim()))
            .help("check the options for Slurm and that the cluster is up, and repeat the command"));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The most tasks in an array that starts at 0, from the text of `scontrol show config`.
fn longest_array(config: &str) -> usize {
    let number = |name: &str| {
        let value = config.split_once(name)?.1.trim_start_matches([' ', '=']);
        value.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    // The default, according to slurm.conf(5).
    number("MaxArraySize").unwrap_or(1001).min(number("max_array_tasks").unwrap_or(usize::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_of_the_two_limits_bounds_an_array() {
        let config =
            "MaxArraySize            = 100001\nSchedulerParameters     = bf_continue,max_array_tasks=500,defer\n";
        assert_eq!([config, "MaxArraySize = 4\n", ""].map(longest_array), [500, 4, 1001]);
    }
}
