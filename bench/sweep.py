"""A study of 1,000 small runs on two cores, beside the same runs one after another, and its memory.

The runs are the demo `corridor` with 1,000 seeds. Every side is timed as whole processes, with all their output.
"""

import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RUNS = 1000


@dataclass(frozen=True)
class Cost:
    wall: float
    megabytes: float


def measure(*command: Path | str | int) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen([*map(str, command), "--quiet"])
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(time.perf_counter() - start, megabytes)


def sweep(program: Path, ini: Path, runs: int, threads: int, *flags: str) -> Cost:
    folder = ini.with_name("study")
    shutil.rmtree(folder, ignore_errors=True)
    return measure(program, "sweep", ini, "--output-dir", folder, "--seeds", runs, "--threads", threads, *flags)


def one_by_one(program: Path, ini: Path) -> float:
    """A shell loop over the seeds. It writes no trajectory, and makes no jam map and no report."""
    flags = ["--summary", str(ini.with_name("summary.json")), "--threads", "1"]
    return sum(measure(program, ini, "--seed", seed, *flags).wall for seed in range(1, RUNS + 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/jpscore")
    parser.add_argument("--pairs", type=int, default=3, help="how often each side runs")
    parser.add_argument("--office", action="store_true", help="run only the 100 seeds of the office")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    with tempfile.TemporaryDirectory() as name:
        measure(program, "demo", "office", name)
        seconds = sweep(program, Path(name) / "ini.xml", 100, 2).wall
        print(f"100 seeds of the demo `office`, with the report, on two threads: {seconds:.0f} s\n", flush=True)
    if arguments.office:
        return
    with tempfile.TemporaryDirectory() as name:
        ini = Path(name) / "ini.xml"
        measure(program, "demo", "corridor", name)
        ini.write_text(re.sub(r"<trajectories.*</trajectories>", "", ini.read_text(), flags=re.DOTALL))

        sides: dict[str, Callable[[], float]] = {
            "The study on two threads": lambda: sweep(program, ini, RUNS, 2).wall,
            "The same with `--no-jam-map`": lambda: sweep(program, ini, RUNS, 2, "--no-jam-map").wall,
            "The study on one thread": lambda: sweep(program, ini, RUNS, 1).wall,
            "A `jpscore` process per run": lambda: one_by_one(program, ini),
        }
        rounds = [[side() for side in sides.values()] for _ in range(arguments.pairs)]
        print(f"| {RUNS:,} runs | Time (s) | The first row takes |\n|---|---|---|")
        for index, label in enumerate(sides):
            seconds = statistics.median(times[index] for times in rounds)
            ratio = statistics.median(times[0] / times[index] for times in rounds)
            print(f"| {label} | {seconds:.2f} | {ratio:.2f} of it |", flush=True)

        # One person a group, so that many runs take little time.
        ini.write_text(re.sub(r'number="\d+"', 'number="1"', ini.read_text()))
        print("\n| Runs of two people | Time (s) | Peak memory (MB) | Records on disk (MB) |\n|---|---|---|---|")
        for runs in (1000, 10_000, 100_000):
            cost = sweep(program, ini, runs, 2)
            records = sum(path.stat().st_size for path in ini.with_name("study").rglob("*.jsonl")) / 1e6
            print(f"| {runs:,} | {cost.wall:.1f} | {cost.megabytes:.1f} | {records:.1f} |", flush=True)


if __name__ == "__main__":
    main()
