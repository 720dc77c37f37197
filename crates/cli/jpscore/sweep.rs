//! `jpscore sweep`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::builder::RangedU64ValueParser;
use jps::{Common, Failure, Progress, Threads};
use jps_input::{Fault, list};
use jps_study::sweep::{Cluster, Options, Queue, State, Study, Submission};

const EXAMPLES: &str = "\
Examples:
  jpscore sweep ini.xml --seeds 50 --output-dir study        then open study/report.html
  jpscore sweep master.xml --output-dir study --generate-only
  jpscore sweep master.xml --output-dir study --slurm --partition short --time 30

A master file is a project with lists: [1, 2], range(a, b), arange(a, b, step), linspace(a, b, n), or a folder of
geometries. After an interruption, the same command does the runs that are missing.";

const ROWS_PRINTED: usize = 30;
/// Slurm's manual asks that squeue is not called in a tight loop.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
/// A busy controller may fail to answer so many times in a row.
const MOST_SILENCES: usize = 10;

fn count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=u32::MAX.into())
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A project file, with or without lists of values and <variants>
    master: PathBuf,
    /// The folder for results.csv, summary.csv and report.html
    #[arg(long, value_name = "DIR")]
    output_dir: PathBuf,
    /// So many seeds for each combination, counting up from the file's
    #[arg(long, value_name = "N", value_parser = count())]
    seeds: Option<usize>,
    /// Keep each run's trajectory
    #[arg(long)]
    trajectories: bool,
    /// Apply this ini file of jpsreport to each run
    #[arg(long, value_name = "INI")]
    report: Option<PathBuf>,
    /// Do not look for jams
    #[arg(long)]
    no_jam_map: bool,
    /// Run nothing, and write a project file per run into DIR/inifiles
    #[arg(long, conflicts_with_all = ["slurm", "collect", "restart"])]
    generate_only: bool,
    /// Discard the runs that DIR holds
    #[arg(long, conflicts_with = "collect")]
    restart: bool,
    /// Run nothing: write the results, or say what is missing
    #[arg(long)]
    collect: bool,
    #[command(flatten, next_help_heading = "On a cluster")]
    cluster: ClusterArgs,
    /// What a job's script calls
    #[arg(long, hide = true, num_args = 2, value_names = ["PLAN", "INDEX"])]
    task: Vec<String>,
}

#[derive(clap::Args)]
struct ClusterArgs {
    /// Submit the runs as job arrays, and wait for them
    #[arg(long)]
    slurm: bool,
    /// Return once the jobs are submitted
    #[arg(long, requires = "slurm")]
    no_wait: bool,
    /// Runs in each task [default: 10, or more to keep to 1000 tasks]
    #[arg(long, requires = "slurm", value_name = "N", value_parser = count())]
    runs_per_task: Option<usize>,
    /// The partition
    #[arg(long, requires = "slurm", value_name = "NAME")]
    partition: Option<String>,
    /// The time limit of each task, as sbatch takes it
    #[arg(long, requires = "slurm")]
    time: Option<String>,
    /// The account to charge
    #[arg(long, requires = "slurm", value_name = "NAME")]
    account: Option<String>,
    /// Any other option of sbatch, as in --sbatch=--mem=2G
    #[arg(long, requires = "slurm", value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
}

fn go_on() -> ControlFlow<()> {
    if jps::interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn say(common: Common, text: impl std::fmt::Display) -> Result<(), Fault> {
    if common.quiet { Ok(()) } else { jps::print(text) }
}

pub fn run(args: &Args, common: Common, threads: Threads) -> Result<(), Failure> {
    threads.apply()?;
    let options = Options {
        seeds: args.seeds.or_else(|| Study::recorded_seeds(&args.output_dir).filter(|_| args.collect)),
        trajectories: args.trajectories,
        report: args.report.clone(),
        jam_map: !args.no_jam_map,
    };
    let study = Study::load(&args.master, &args.output_dir, options)?;
    let cores =
        threads.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    if let [plan, index] = &args.task[..] {
        return Ok(study.run_task(Path::new(plan), index.parse().unwrap_or(usize::MAX), cores, |_| go_on())?);
    }
    common.warn(study.warnings());
    if args.generate_only {
        return generate(&study, common);
    }
    let cluster = if args.cluster.slurm { Some(Cluster::find(&study)?) } else { Cluster::used_by(&study) };
    common.warn(study.check()?.iter());

    let ask =
        |cluster: &Cluster| if args.cluster.slurm { cluster.queue() } else { Ok(cluster.queue().unwrap_or_default()) };
    let mut queue = cluster.as_ref().map(ask).transpose()?.unwrap_or_default();
    if queue.active > 0 && !args.collect && (args.restart || !args.cluster.slurm) {
        let message = format!("Slurm still has {} tasks of this study", queue.active);
        return Err(Fault::failure(message).help("wait for them with --slurm, or end them with scancel").into());
    }
    let state = State::open(&study, args.restart)?;
    jps::watch_for_interrupt();
    match &cluster {
        _ if args.collect => {}
        Some(cluster) if args.cluster.slurm => {
            if queue.active == 0 {
                queue.active = submit(cluster, &state, args, threads, common)?;
            }
            if args.cluster.no_wait && queue.active > 0 {
                let advice = "Repeat the command later, or add --collect, to write the results.";
                return Ok(say(common, format!("{} tasks are in the queue. {advice}", queue.active))?);
            }
            queue = wait(cluster, queue, common)?;
        }
        _ => run_here(&study, &state, cores, common)?,
    }

    match state.missing()?.count() {
        0 if !jps::interrupted() => finish(&state, &args.output_dir, common),
        missing if jps::interrupted() => {
            let done = study.runs() - missing;
            let runs = study.runs();
            let jobs = if args.cluster.slurm { " Slurm's tasks go on." } else { "" };
            say(common, format!("Interrupted after {done} of {runs} runs.{jobs} The same command resumes the study."))?;
            Err(Failure::Interrupted)
        }
        missing => Err(incomplete(missing, &study, &queue, cluster.as_ref()).into()),
    }
}

fn generate(study: &Study, common: Common) -> Result<(), Failure> {
    // The files may be meant for another program, which can run what this one cannot.
    let faults = study.check().unwrap_or_else(|faults| faults.into_iter().map(Fault::into_warning).collect());
    common.warn(faults.iter());
    jps::watch_for_interrupt();
    let bar = Progress::new(common);
    let folder = study.generate(|done| {
        bar.show(done as u64, study.runs() as u64, String::new);
        go_on()
    })?;
    drop(bar);
    if jps::interrupted() {
        return Err(Failure::Interrupted);
    }
    Ok(say(common, format!("Wrote {} project files into {}.", study.runs(), folder.display()))?)
}

fn run_here(study: &Study, state: &State, cores: usize, common: Common) -> Result<(), Fault> {
    let runs = state.to_do()?;
    let total = study.runs();
    let before = total - runs.count();
    if before > 0 {
        say(common, format!("{before} of {total} runs are done already."))?;
    }
    let bar = Progress::new(common);
    study.run((runs.iter(), runs.count()), cores, "local", |done| {
        bar.show((before + done) as u64, total as u64, || format!("{} of {total} runs", before + done));
        go_on()
    })
}

/// Gives the number of tasks.
fn submit(cluster: &Cluster, state: &State, args: &Args, threads: Threads, common: Common) -> Result<usize, Fault> {
    let runs = state.to_do()?;
    if runs.count() == 0 {
        return Ok(0);
    }
    let program = std::env::current_exe().map_err(|cause| Fault::failure(format!("cannot find jpscore: {cause}")))?;
    let flag = |name: &str, value: Option<String>| value.map(|value| format!("--{name}={value}"));
    let text = |path: &Path| path.to_string_lossy().into_owned();
    let command = [
        Some(text(&program)),
        Some("sweep".into()),
        Some(text(&if text(&args.master).starts_with('-') {
            Path::new(".").join(&args.master)
        } else {
            args.master.clone()
        })),
        flag("output-dir", Some(text(&args.output_dir))),
        flag("seeds", args.seeds.map(|seeds| seeds.to_string())),
        flag("report", args.report.as_deref().map(text)),
        args.trajectories.then(|| "--trajectories".into()),
        args.no_jam_map.then(|| "--no-jam-map".into()),
    ];
    let ClusterArgs { partition, time, account, sbatch, runs_per_task, .. } = &args.cluster;
    let named = [flag("partition", partition.clone()), flag("time", time.clone()), flag("account", account.clone())];
    let submission = Submission {
        command: command.into_iter().flatten().collect(),
        runs_per_task: *runs_per_task,
        threads: threads.threads.map_or(1, usize::from),
        options: named.into_iter().flatten().chain(sbatch.iter().cloned()).collect(),
    };
    let (tasks, jobs) = cluster.submit(&runs, &submission)?;
    say(common, format!("Submitted {} runs as {tasks} tasks, in the job arrays {}.", runs.count(), list(jobs)))?;
    Ok(tasks)
}

fn wait(cluster: &Cluster, mut queue: Queue, common: Common) -> Result<Queue, Fault> {
    let bar = Progress::new(common);
    let tasks = queue.active;
    let started = Instant::now();
    let mut silences = 0;
    while queue.active > 0 {
        bar.show(tasks.saturating_sub(queue.active) as u64, tasks as u64, || format!("{} tasks to go", queue.active));
        let next = Instant::now() + (started.elapsed() / 10).clamp(Duration::from_secs(1), LONGEST_PAUSE);
        while Instant::now() < next && !jps::interrupted() {
            std::thread::sleep(Duration::from_millis(50));
        }
        if jps::interrupted() {
            break;
        }
        match cluster.queue() {
            Ok(answer) => (queue, silences) = (answer, 0),
            Err(fault) if silences == MOST_SILENCES => return Err(fault),
            Err(_) => silences += 1,
        }
    }
    Ok(queue)
}

fn incomplete(missing: usize, study: &Study, queue: &Queue, cluster: Option<&Cluster>) -> Fault {
    let mut message = format!("{missing} of {} runs are missing", study.runs());
    if queue.active > 0 {
        message += &format!("; {} tasks are still in the queue", queue.active);
    }
    if !queue.lost.is_empty() {
        message += &format!("; these tasks did not finish: {}", list(&queue.lost));
    }
    let logs =
        cluster.map_or(String::new(), |cluster| format!("; the tasks' logs are in {}", cluster.folder().display()));
    Fault::failure(message).help(format!("the same command, without --collect, does what is missing{logs}"))
}

fn finish(state: &State, folder: &Path, common: Common) -> Result<(), Failure> {
    let results = state.collect()?;
    let rows = &results.table[..results.table.len().min(ROWS_PRINTED + 1)];
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    say(common, "Evacuation time (s):")?;
    for row in rows {
        let fields = row.iter().enumerate().map(|(column, field)| format!("{field:>0$}", width(column)));
        say(common, fields.collect::<Vec<_>>().join("  "))?;
    }
    let more = if rows.len() < results.table.len() { "summary.csv has all combinations.\n" } else { "" };
    say(common, format!("{more}Runs: {}\nReport: {}", folder.join("results.csv").display(), results.report.display()))?;
    common.warn(&results.warnings);
    match results.failed {
        0 => Ok(()),
        failed => {
            Err(Fault::failure(format!("{failed} runs failed")).help("see the column cause in results.csv").into())
        }
    }
}
