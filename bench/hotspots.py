"""Where jpscore's time goes, by `perf record` (Linux), and how much of a run is on one thread.

A scene is one of the benchmark's, or any project file.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import plans
import workloads as w
from core import PROGRAM, ROOT

SAMPLES_PER_SECOND = 5000
# The first pattern that a function's name matches tells its part. What is compiled for vectors has one name.
PARTS = {
    "waiting for work": r"rayon_core::(sleep|registry::WorkerThread)|crossbeam|sched_yield",
    "the kernel and its lists": r"vectorize|jps_core::(neighbours|model)",
    "steering and the guard": r"jps_core::(steering|movement)",
    "routes and lanes": r"jps_core::(routing|scene)",
    "searches in the plan": r"jps_geometry|spade|rstar|robust",
    "the census": r"jps_core::(progress|crowd::track)",
    "sorting": r"jps_core::crowd|slice::sort",
    "output": r"jps_core::record|jps_trajectory|atan",
    "placing": r"jps_core::(population|random)|rand_",
    "behaviours and fire": r"jps_core::behaviour|jps_fire",
}
# What the operating system does while a thread offers its core to others.
YIELDING = r"yield|sched|task_switch|_rq|pick_|update_curr|syscall|SYSCALL|futex|rseq|cgroup|cpuacct"


def demo(name: str) -> Callable[[Path], Path]:
    return lambda folder: shutil.copytree(ROOT / "demos" / name, folder) / "ini.xml"


# Each with its simulated seconds.
SCENES: dict[str, tuple[Callable[[Path], Path], float]] = {
    "hall": (lambda folder: plans.open_hall(100_000, 1.0).save(folder), 10),
    "gcfm": (lambda folder: w.hall(100_000).workload().write(folder, w.GCFM), 10),
    "model3": (lambda folder: w.hall(100_000).workload().write(folder, w.SPEED_MODEL), 10),
    "tower": (lambda folder: plans.tower(40).save(folder), 300),
    "stand": (demo("stand"), 30),
    "station": (demo("station"), 1200),
    "exhibition": (lambda folder: plans.exhibition().save(folder), 120),
}


def record(ini: Path, work: Path, flags: list[str]) -> list[tuple[float, str]]:
    """The time and the function of each sample."""
    data = work / "perf.data"
    perf = ["perf", "record", "--quiet", "-e", "cpu-clock", "-F", str(SAMPLES_PER_SECOND), "-o", str(data)]
    outputs = ["--output-dir", str(work), "--trajectory", str(work / "trajectory.txt")]
    subprocess.run([*perf, PROGRAM, ini, "--quiet", *outputs, *flags], check=True)
    text = subprocess.run(
        ["perf", "script", "-i", data, "-F", "time,ip,sym"], capture_output=True, text=True, check=True
    )
    lines = (line.split(maxsplit=2) for line in text.stdout.splitlines())
    return [(float(time.rstrip(":")), name) for time, _, name in lines]


def part_of(name: str) -> str:
    return next((part for part, pattern in PARTS.items() if re.search(pattern, name)), "the rest")


def print_shares(samples: list[tuple[float, str]], functions: int) -> None:
    names = Counter(name for _, name in samples)
    parts: Counter[str] = Counter()
    for name, count in names.items():
        parts[part_of(name)] += count
    for name, count in [*parts.most_common(), *names.most_common(functions)]:
        print(f"{100 * count / len(samples):6.1f}%  {name[:110]}")


def share_on_one_thread(samples: list[tuple[float, str]]) -> float:
    """On two cores, one is idle for just as long as the other works alone. So this includes waiting at a step's end."""
    names = Counter(name for _, name in samples)
    is_idle = re.compile(f"{PARTS['waiting for work']}|{YIELDING}").search
    work = sum(count for name, count in names.items() if not is_idle(name)) / SAMPLES_PER_SECOND
    return (2 * (samples[-1][0] - samples[0][0]) - work) / work


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", metavar="SCENE", help=f"any of {', '.join(SCENES)} (default: all)")
    parser.add_argument("--functions", type=int, default=0, help="also list so many functions")
    parser.add_argument("--serial", action="store_true", help="the share on one thread, at 8 frames/s, on idle cores")
    arguments = parser.parse_args()
    if not shutil.which("perf"):
        parser.error("perf is not installed; Debian has it in linux-perf")
    for scene in arguments.scenes or SCENES:
        with tempfile.TemporaryDirectory() as folder:
            work = Path(folder)
            ini, flags = Path(scene), []
            if scene in SCENES:
                write, seconds = SCENES[scene]
                ini, flags = write(work / "project"), [f"--max-sim-time={seconds}"]
            if arguments.serial:
                share = share_on_one_thread(record(ini, work, [*flags, "--threads=2", "--fps=8"]))
                print(f"{scene}: {100 * share:.1f}% on one thread", flush=True)
            else:
                print(scene)
                print_shares(record(ini, work, [*flags, "--threads=1", "--fps=1"]), arguments.functions)


if __name__ == "__main__":
    main()
