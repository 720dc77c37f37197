"""Method D from file to file, beside PedPy, and how it scales from one to ten million rows.

Both sides read a trajectory, compute speeds and Voronoi cells, and write an area's density and speed per frame.
jpsreport is timed as a whole process, and PedPy without its imports. Their results must agree.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
import xml.etree.ElementTree as ET
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Ring = list[tuple[float, float]]


@dataclass(frozen=True)
class Case:
    name: str
    trajectory: Path
    geometry: Path
    area: Ring


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float = 0.0


def ring(element: ET.Element, prefix: str) -> Ring:
    return [(float(v.attrib[prefix + "x"]), float(v.attrib[prefix + "y"])) for v in element.iter("vertex")]


def floor_of(case: Case) -> Ring:
    return ring(next(ET.parse(case.geometry).iter("polygon")), "p")


def experiment(folder: Path) -> Case:
    area = ring(next(ET.parse(folder / "ini.xml").iter("area_B")), "")
    return Case(folder.name, folder / "traj.txt", folder / "geo.xml", area)


def repeated(case: Case, rows: int, work: Path) -> Case:
    """The experiment again and again, with new ids and later frames, up to this many rows."""
    lines = case.trajectory.read_text().splitlines()
    fields = [line.split("\t", 2) for line in lines if line[:1].isdigit()]
    table = [(int(person), int(frame), rest) for person, frame, rest in fields]
    people, frames = max(row[0] for row in table), max(row[1] for row in table) + 1
    path = work / f"{rows}.txt"
    with path.open("w") as file:
        file.writelines(line + "\n" for line in lines if line.startswith("#"))
        for turn, done in enumerate(range(0, rows, len(table))):
            part = table[: rows - done]
            file.writelines(f"{i + turn * people}\t{frame + turn * frames}\t{rest}\n" for i, frame, rest in part)
    return replace(case, name=f"{rows:,} rows", trajectory=path)


def run_ours(program: Path, case: Case, threads: int, work: Path) -> Cost:
    vertices = "".join(f'<vertex x="{x}" y="{y}"/>' for x, y in case.area)
    (work / "ini.xml").write_text(
        f"""<JPSreport><geometry file="{case.geometry}"/>
        <trajectories unit="m"><file name="{case.trajectory}"/></trajectories>
        <measurement_areas><area_B id="1">{vertices}</area_B></measurement_areas>
        <method_D enabled="true"><measurement_area id="1"/></method_D></JPSreport>"""
    )
    start = time.perf_counter()
    process = subprocess.Popen([program, work / "ini.xml", "--no-plots", "--quiet", "--threads", str(threads)])
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    if status != 0:
        sys.exit(f"jpsreport failed on {case.name}")
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def run_pedpy(case: Case, work: Path) -> Cost:
    pedpy = import_module("pedpy")
    start, start_cpu = time.perf_counter(), time.process_time()
    data = pedpy.load_trajectory(trajectory_file=case.trajectory, default_unit=pedpy.TrajectoryUnit.METER)
    area = pedpy.MeasurementArea(case.area)
    speed = pedpy.compute_individual_speed(
        traj_data=data, frame_step=5, speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED
    )
    cells = pedpy.compute_individual_voronoi_polygons(traj_data=data, walkable_area=pedpy.WalkableArea(floor_of(case)))
    density, overlaps = pedpy.compute_voronoi_density(individual_voronoi_data=cells, measurement_area=area)
    mean_speed = pedpy.compute_voronoi_speed(
        traj_data=data, individual_speed=speed, individual_voronoi_intersection=overlaps, measurement_area=area
    )
    density.merge(mean_speed, on="frame").to_csv(work / "pedpy.csv")
    return Cost(time.perf_counter() - start, time.process_time() - start_cpu)


def check_agreement(case: Case, work: Path) -> None:
    """PedPy treats people outside the floor and very short tracks differently, so a few frames may differ."""
    pandas = import_module("pandas")
    ours = pandas.read_csv(next(work.rglob(f"rho_v_Voronoi_{case.trajectory.name}_id_1.csv")))
    both = ours.merge(pandas.read_csv(work / "pedpy.csv"), on="frame")
    same = ((both.density_per_m2 - both.density).abs() < 1e-3) & ((both.speed_m_s - both.speed).abs() < 1e-3)
    if same.sum() < 0.98 * len(ours):
        sys.exit(f"{case.name}: only {same.sum()} of {len(ours)} frames agree with PedPy")


def compare(program: Path, case: Case, threads: int, pairs: int, work: Path) -> None:
    costs = [(run_ours(program, case, threads, work), run_pedpy(case, work)) for _ in range(pairs)]
    check_agreement(case, work)
    ours, theirs = (statistics.median(pair[side].wall for pair in costs) for side in (0, 1))
    by_wall = statistics.median(b.wall / a.wall for a, b in costs)
    by_cpu = statistics.median(b.cpu / a.cpu for a, b in costs)
    print(f"| {case.name} | {threads} | {ours:.3f} | {theirs:.2f} | {by_wall:.0f} | {by_cpu:.0f} |", flush=True)


def scaling(program: Path, small: Case, large: Case, pairs: int, work: Path) -> None:
    print(f"| Threads | {small.name} (s) | {large.name} (s) | Ratio | By CPU time | Peak memory (MB) |")
    print("|---|---|---|---|---|---|")
    for threads in (1, 2):
        costs = [[run_ours(program, case, threads, work) for case in (small, large)] for _ in range(pairs)]
        short, long = (statistics.median(pair[side].wall for pair in costs) for side in (0, 1))
        by_wall = statistics.median(b.wall / a.wall for a, b in costs)
        by_cpu = statistics.median(b.cpu / a.cpu for a, b in costs)
        memory = max(b.megabytes for _, b in costs)
        print(f"| {threads} | {short:.3f} | {long:.2f} | {by_wall:.1f} | {by_cpu:.1f} | {memory:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "target/release/jpsreport")
    parser.add_argument("--cases", type=Path, default=ROOT.parent / "shared/report", help="holds the two experiments")
    parser.add_argument("--pairs", type=int, default=3, help="how often each side runs")
    arguments = parser.parse_args()
    program, pairs = arguments.program.resolve(), arguments.pairs
    corridor, bottleneck = (experiment(arguments.cases.resolve() / name) for name in ("corridor", "bottleneck"))
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        million = repeated(bottleneck, 1_000_000, work)
        # jpsreport builds only the cells that reach into the area, so this is its worst case.
        xs, ys = zip(*floor_of(bottleneck), strict=True)
        box = [(min(xs), min(ys)), (max(xs), min(ys)), (max(xs), max(ys)), (min(xs), max(ys))]
        everyone = replace(bottleneck, name="bottleneck, whole floor as the area", area=box)

        # A child's peak memory starts at its parent's, so this comes before PedPy is loaded.
        scaling(program, million, repeated(bottleneck, 10_000_000, work), pairs, work)
        print("\n| Method D | Threads | jpsreport (s) | PedPy (s) | Times as fast | By CPU time |")
        print("|---|---|---|---|---|---|")
        for case, threads in ((corridor, 1), (bottleneck, 1), (everyone, 1), (million, 2)):
            compare(program, case, threads, pairs, work)


if __name__ == "__main__":
    main()
