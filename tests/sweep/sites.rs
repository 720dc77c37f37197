//! Several clusters and limits on jobs. A real Slurm needs a database for those, so scripts answer in its place.

use std::os::unix::fs::PermissionsExt;

use crate::common::{Desk, Ran, finish};
use crate::scene::GROUP;

/// It takes up to five tasks, and keeps them in a file for each cluster.
const SBATCH: &str = r#"
for word; do case $word in --array=*) last=${word#*-*-*-};; esac; done
if [ "$last" -ge 5 ]; then
    echo "sbatch: error: AssocMaxSubmitJobLimit" >&2
    echo "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy" >&2
    exit 1
fi
seq -f "7_%g PENDING" 0 "$last" >>"$QUEUES/${SBATCH_CLUSTERS:-home}"
echo "7;${SBATCH_CLUSTERS:-home}"
"#;
const SQUEUE: &str = r#"
cluster=home
for word; do case $word in --clusters=*) cluster=${word#*=}; echo "CLUSTER: $cluster";; esac; done
cat "$QUEUES/$cluster" 2>/dev/null || true
"#;

fn site() -> Desk {
    let scene = Desk::with_study("", GROUP);
    for (name, script) in [("sbatch", SBATCH), ("squeue", SQUEUE), ("scontrol", "echo MaxArraySize = 1001")] {
        let path = scene.write(&format!("bin/{name}"), format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(path, std::fs::Permissions::from_mode(0o755)).unwrap();
    }
    scene
}

fn submit(scene: &Desk, flags: &[&str], cluster: Option<&str>) -> Ran {
    let mut command = scene.study("out", &["--slurm", "--no-wait"]);
    let path = format!("{}:{}", scene.path("bin").display(), std::env::var("PATH").unwrap());
    command.args(flags).env("PATH", path).env("QUEUES", &scene.folder).env_remove("SBATCH_CLUSTERS");
    finish(command.env_remove("SLURM_CLUSTERS").envs(cluster.map(|name| ("SBATCH_CLUSTERS", name))))
}

#[test]
fn tasks_on_another_cluster_are_found_and_not_submitted_again() {
    let scene = site();
    for cluster in [Some("far"), Some("far"), None] {
        let ran = submit(&scene, &["--seeds", "30"], cluster).succeeded();
        assert!(ran.stdout.contains("3 tasks are in the queue"), "{}", ran.stdout);
    }
    assert!(scene.text("far").lines().count() == 3 && !scene.path("home").exists());
}

#[test]
fn the_advice_at_a_limit_on_jobs_works() {
    let scene = site();
    let refused = submit(&scene, &["--seeds", "400"], None);
    assert!(refused.code == 1 && refused.stderr.contains("--runs-per-task 100 makes at most 4"), "{refused:?}");
    submit(&scene, &["--seeds", "400", "--runs-per-task", "100"], None).succeeded();
    assert_eq!(scene.text("home").lines().count(), 4);
}
