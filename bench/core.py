"""The simulator beside JuPedSim 1.4.2, and how it scales.

jpscore is timed as a whole process, with plain output at 1 frame per second. The two sides of each ratio run
alternately, and the median over the pairs is printed. Work on one thread is timed in CPU seconds, threads by the clock.
"""

import argparse
import json
import math
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path

import plans
import workloads as w
from floor_peer import peer_rate
from peer import Peer

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "target/release/jpscore"
NAMES = {w.GCFM: "GCFM", w.GOMPERTZ: "Gompertz", w.SPEED_MODEL: "Model 3"}
MODELS = [1, 2, 3, 10, 11, 12, 13, 14, 15]
ROUTERS = ["global_shortest", "local_shortest", "quickest", "cognitive_map"]
ROUTERS += ["ff_global_shortest", "ff_local_shortest", "ff_quickest"]


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    memory: int
    agent_steps: int
    remaining: int

    @property
    def rate(self) -> float:
        return self.agent_steps / self.cpu


def simulate(ini: Path, seconds: float = 10, threads: int = 1, fps: float | None = 1) -> Cost:
    summary = ini.with_name("summary.json")
    command = [PROGRAM, ini, "--quiet", "--summary", summary, f"--threads={threads}", f"--max-sim-time={seconds}"]
    command += ["--output-dir", ini.parent]
    began = time.perf_counter()
    process = subprocess.Popen([*map(str, command), *([f"--fps={fps}", "--format=plain"] if fps else [])])
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - began
    if status:
        raise SystemExit(f"jpscore failed on {ini}")
    figures = json.loads(summary.read_text())
    cpu = usage.ru_utime + usage.ru_stime
    return Cost(wall, cpu, usage.ru_maxrss * 1024, figures["agent_steps"], figures["remaining"])


@dataclass(frozen=True)
class Bench:
    work: Path
    pairs: int

    def ratio(self, first: Callable[[], float], second: Callable[[], float]) -> tuple[float, float, float]:
        """The medians of first over second, of first and of second."""
        runs = [(first(), second()) for _ in range(self.pairs)]
        columns = zip(*((a / b, a, b) for a, b in runs), strict=True)
        ratio, top, bottom = map(statistics.median, columns)
        return ratio, top, bottom

    def hall(self, people: int, model: int, density: float = 1.0) -> Path:
        return w.hall(people, density).workload().write(self.work / f"hall_{people}_{model}", model)

    def recommended_hall(self, people: int) -> Path:
        return plans.open_hall(people, 1.0).save(self.work / f"recommended_{people}")

    def demo(self, name: str) -> Path:
        return shutil.copytree(ROOT / "demos" / name, self.work / name, dirs_exist_ok=True) / "ini.xml"


def rate(ini: Path) -> float:
    return simulate(ini).rate


def cpu_time(ini: Path) -> float:
    return simulate(ini).cpu


def wall_time(ini: Path, seconds: float, threads: int) -> float:
    return simulate(ini, seconds, threads).wall


def beside_peer(bench: Bench, rooms: dict[str, w.Room]) -> Iterator[str]:
    for model in (w.GCFM, w.SPEED_MODEL):
        for name, room in rooms.items():
            ini = room.workload().write(bench.work / "room", model)
            ratio, ours, theirs = bench.ratio(partial(rate, ini), Peer(room, model).rate)
            rates = f"{ours / 1e6:.1f} against {theirs / 1e6:.3f} million agent-steps/s"
            yield f"{NAMES[model]} in {name}: {ratio:.0f} times JuPedSim ({rates})"


def hall(bench: Bench) -> Iterator[str]:
    yield from beside_peer(bench, {"Hall of 5,000": w.hall(5000), "Jam": w.jam()})
    ratio, _, _ = bench.ratio(*(partial(rate, bench.hall(5000, model)) for model in (w.GOMPERTZ, w.GCFM)))
    yield f"Gompertz in Hall of 5,000: {ratio:.2f} of GCFM's rate"


def large(bench: Bench) -> Iterator[str]:
    yield from beside_peer(bench, {"Hall of 100,000": w.hall(100_000)})


def recommended(bench: Bench) -> Iterator[str]:
    """The default preset as it is, beside JuPedSim's anticipation velocity model at the same step."""
    for people in (5000, 100_000):
        ini = bench.recommended_hall(people)
        ratio, ours, theirs = bench.ratio(partial(rate, ini), Peer(w.hall(people), w.RECOMMENDED).rate)
        rates = f"{ours / 1e6:.1f} against {theirs / 1e6:.3f} million agent-steps/s"
        yield f"The recommended model in Hall of {people:,}: {ratio:.0f} times JuPedSim ({rates})"


def threads(bench: Bench) -> Iterator[str]:
    for model in (w.GCFM, w.SPEED_MODEL):
        cases = [(f"Hall of {people:,}", bench.hall(people, model), 10) for people in (5000, 100_000)]
        for name, ini, seconds in [*cases, ("Small", w.small().write(bench.work / "small", model), 500)]:
            ratio, one, _ = bench.ratio(partial(wall_time, ini, seconds, 1), partial(wall_time, ini, seconds, 2))
            yield f"{NAMES[model]} in {name}: two threads are {ratio:.2f} times as fast as one ({one:.2f} s)"
    for people in (5000, 100_000):
        ini = bench.recommended_hall(people)
        ratio, one, _ = bench.ratio(partial(wall_time, ini, 10, 1), partial(wall_time, ini, 10, 2))
        yield f"The recommended model in Hall of {people:,}: two threads are {ratio:.2f} times as fast ({one:.2f} s)"


def ceiling(bench: Bench) -> Iterator[str]:
    """What two cores give when nothing is shared, which no program can beat."""
    inis = [w.hall(5000).workload().write(bench.work / name, w.SPEED_MODEL) for name in ("one", "other")]

    def both() -> float:
        with ThreadPoolExecutor() as pool:
            return max(pool.map(lambda ini: wall_time(ini, 10, 1), inis)) / 2

    ratio, _, _ = bench.ratio(partial(wall_time, inis[0], 10, 1), both)
    yield f"Two separate runs of Hall at once do {ratio:.2f} times the work of one"


def start(bench: Bench) -> Iterator[str]:
    """`jpscore check` does all that comes before the first step, and writes nothing."""
    inis = {"GCFM": bench.hall(1_000_000, w.GCFM), "The recommended model": bench.recommended_hall(1_000_000)}
    for name, ini in inis.items():
        runs = []
        for _ in range(bench.pairs):
            command = [str(PROGRAM), "check", str(ini), "--threads=1"]
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
            if status:
                raise SystemExit(f"jpscore failed on {ini}")
            runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6))
        seconds, memory = map(statistics.median, zip(*runs, strict=True))
        yield f"{name} with 1,000,000 people, up to the first step: {seconds:.1f} s, {memory:.0f} bytes each"


def scale(bench: Bench) -> Iterator[str]:
    million, few = (bench.hall(people, w.GCFM) for people in (1_000_000, 10_000))
    first, run = simulate(million, w.STEP), simulate(million)
    usual = statistics.median(rate(few) for _ in range(bench.pairs))
    yield f"Cost per agent-step at 1,000,000 people: {usual / run.rate:.2f} times that at 10,000"
    yield f"Memory at 1,000,000 people: {run.memory / 1e6:.1f} bytes each"
    ring = w.hall(2000).workload()
    ring.settings = f'<periodic x_min="0" x_max="{w.hall(2000).length}"/>'
    short, long = (simulate(ring.write(bench.work / "ring", w.SPEED_MODEL), seconds).memory for seconds in (30, 600))
    yield f"Memory after 600 s in a periodic hall: {long / short:.2f} times that after 30 s"
    yield f"To the end of the first step with 1,000,000 people: {first.cpu:.1f} s"
    million = bench.recommended_hall(1_000_000)
    first, run = simulate(million, w.RECOMMENDED_STEP), simulate(million, 3)
    yield f"The same with the recommended model: {first.cpu:.1f} s, and {run.memory / 1e6:.1f} bytes each after 3 s"
    rooms = simulate(w.many_rooms().write(bench.work / "rooms", w.GCFM, "ff_global_shortest"), w.STEP)
    yield f"To the end of the first step with 2,000 rooms and 50,000 walls: {rooms.cpu:.1f} s"


def output(bench: Bench) -> Iterator[str]:
    """Each model with its preset, at a step of 0.01 s."""
    for model in MODELS:
        plan = plans.open_hall(20_000, 1.0)
        plan.model = model
        ini = plan.save(bench.work / "output")
        sides = (partial(lambda ini, fps: simulate(ini, 5, fps=fps).cpu, ini, fps) for fps in (8, None))
        ratio, _, bottom = bench.ratio(*sides)
        yield f"Model {model}: plain trajectories at 8 frames/s add {100 * (ratio - 1):.0f}% to {bottom:.2f} s"


def last_places(ini: Path, seconds: float) -> list[w.Point]:
    """Where people are after so many seconds."""
    trajectory = ini.with_name("places.txt")
    flags = ["--quiet", "--trajectory", str(trajectory), "--format=plain", "--fps=1", f"--max-sim-time={seconds}"]
    subprocess.run([PROGRAM, ini, "--output-dir", ini.parent, *flags], check=True, capture_output=True)
    rows = [line.split() for line in trajectory.read_text().splitlines() if line[:1].isdigit()]
    return [(float(row[2]), float(row[3])) for row in rows if row[1] == rows[-1][1]]


def real(bench: Bench) -> Iterator[str]:
    """Buildings beside Hall, each run to its end. JuPedSim starts from a moment of that run."""
    hall = partial(rate, bench.recommended_hall(5000))
    buildings = {
        "The tower of 40 storeys": (plans.tower(40).save(bench.work / "tower"), None),
        "The stand of 20,000 seats": (bench.demo("stand"), 1),
        "The station": (bench.demo("station"), 240),
        "The exhibition": (plans.exhibition().save(bench.work / "exhibition"), None),
    }
    for name, (ini, moment) in buildings.items():
        runs = [simulate(ini, 5000)]
        # A short run is repeated.
        while len(runs) < bench.pairs and runs[0].cpu < 5:
            runs.append(simulate(ini, 5000))
        ours = statistics.median(run.rate for run in runs)
        ratio = statistics.median(hall() for _ in range(bench.pairs)) / ours
        facts = f"{ours / 1e6:.2f} million agent-steps/s, {runs[0].cpu:.1f} s, {runs[0].remaining} left inside"
        yield f"{name}: {ratio:.1f} times the cost in Hall ({facts})"
        if moment:
            theirs = peer_rate(ini.with_name("geometry.xml"), last_places(ini, moment))
            yield f"{name}: {ours / theirs:.0f} times JuPedSim ({theirs / 1e6:.4f} million agent-steps/s)"


def density_of_company(trajectory: Path) -> float:
    """The density of a hall in which people have as many others within model 3's reach as they see in Building."""
    numpy, spatial = import_module("numpy"), import_module("scipy.spatial")
    reach = 0.3 + w.FREE_SPEED
    _, frame, x, y, z = numpy.loadtxt(trajectory, usecols=range(5), unpack=True)
    in_office = (x > 0) & (x < w.OFFICES_PER_SIDE * w.OFFICE_WIDTH) & ((y < 0) | (y > w.CORRIDOR))
    # Frames and offices are set far apart, so that nobody counts through a wall or across time.
    apart = 100 * frame + 10_000 * in_office * (1 + x // w.OFFICE_WIDTH)
    tree = spatial.cKDTree(numpy.column_stack([x, y, z, apart]))
    return float(tree.count_neighbors(tree, reach) / len(x) - 1) / (math.pi * reach**2)


def building(bench: Bench) -> Iterator[str]:
    for router in ROUTERS:
        ini = w.building().write(bench.work / "building", w.SPEED_MODEL, router)
        run = simulate(ini, 5000, fps=0.1)
        density = density_of_company(ini.with_name("trajectory.txt"))
        alike = bench.hall(10_000, w.SPEED_MODEL, density)
        ratio = statistics.median(rate(alike) for _ in range(bench.pairs)) / run.rate
        facts = f"{run.cpu:.0f} s, {run.remaining} left inside"
        yield f"Building with {router}: {ratio:.2f} times the cost in a hall at {density:.1f} /m² ({facts})"


def growth(bench: Bench) -> Iterator[str]:
    """What a plan costs at ten times the size."""
    # First, since a program's peak memory counts what this script holds when it starts it.
    inis = {count: plans.events(count).save(bench.work / f"events_{count}") for count in (40, 400, 4000)}
    yield "Memory: " + ", ".join(f"{simulate(ini, 20).memory / 1e6:.0f} MB with {n} events" for n, ini in inis.items())
    rows = [(plan, size) for plan in (plans.pillars, plans.seats, plans.street_blocks) for size in (200, 2000)]
    rows += [(plans.exits, 200), (plans.ring, 2000)]
    rows += [(plan, 200) for plan in (plans.goal_per_room, plans.cognitive_map, plans.closing_doors, plans.grid)]
    rows += [(plans.corridor, 100)]
    for plan, size in rows:
        large, small = (plan(count).save(bench.work / f"{plan.__name__}_{count}") for count in (10 * size, size))
        ratio, top, _ = bench.ratio(*(partial(cpu_time, ini) for ini in (large, small)))
        first = simulate(large, w.STEP).cpu
        name = f"{plan.__name__.replace('_', ' ')}, {10 * size:,} over {size:,}"
        yield f"{name}: {ratio:.1f} times the cost ({top:.2f} s, {first:.2f} s to the end of the first step)"


def stand(bench: Bench) -> Iterator[str]:
    """The demo, beside a hall with as many people on as much floor."""
    ini = bench.demo("stand")
    facts = subprocess.run([PROGRAM, "check", ini], capture_output=True, text=True, check=True).stdout
    area = float(facts.partition(" m²")[0].split()[-1])
    alike = plans.open_hall(20_000, 20_000 / area).save(bench.work / "alike")
    run = simulate(ini, 5000, fps=0.01)
    ratio = statistics.median(simulate(alike, 30, fps=0.01).rate for _ in range(bench.pairs)) / run.rate
    facts = f"{run.cpu:.0f} s, {run.remaining} left inside"
    yield f"Stand: {ratio:.2f} times the cost in a hall at {20_000 / area:.1f} /m² ({facts})"


def main() -> None:
    every = (hall, large, recommended, real, threads, ceiling, output, start, scale, building, growth, stand)
    parts = {part.__name__: part for part in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--pairs", type=int, default=5, help="pairs of runs per ratio (default: 5)")
    parser.add_argument("--keep", type=Path, help="write the projects into this folder, and leave them there")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    with tempfile.TemporaryDirectory() as work:
        for name in arguments.parts or parts:
            for line in parts[name](Bench(arguments.keep or Path(work), arguments.pairs)):
                print(line, flush=True)


if __name__ == "__main__":
    main()
