"""The same Python scripts on jps and on JuPedSim 1.4.2, and Voronoi density from a DataFrame beside PedPy.

All run on one thread, and are timed in CPU seconds. The two sides run alternately, and median ratios are printed.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import workloads
from peer import scattered

ROOT = Path(__file__).resolve().parent.parent
MODELS = [
    "CollisionFreeSpeedModel",
    "CollisionFreeSpeedModelV2",
    "AnticipationVelocityModel",
    "GeneralizedCentrifugalForceModel",
    "SocialForceModel",
]


def loop_time(name: str, model: str, people: int, steps: int, output: Path | None) -> float:
    """Of a hall at 1 person per m², which is open along a short side."""
    jps = import_module(name)
    room = workloads.hall(people, 1.0)
    far = room.length + 2
    writer = jps.SqliteTrajectoryWriter(output_file=output, every_nth_frame=4) if output else None
    outline = [(-1, -1), (far, -1), (far, room.width + 1), (-1, room.width + 1)]
    simulation = jps.Simulation(model=getattr(jps, model)(), geometry=outline, trajectory_writer=writer)
    stage = simulation.add_exit_stage([(far - 1, -1), (far, -1), (far, room.width + 1), (far - 1, room.width + 1)])
    route = {"stage_id": stage, "journey_id": simulation.add_journey(jps.JourneyDescription([stage]))}
    for position in scattered(room):
        simulation.add_agent(getattr(jps, f"{model}AgentParameters")(position=position, **route))
    start = time.process_time()
    while simulation.agent_count() > 0 and simulation.iteration_count() < steps:
        simulation.iterate()
    if writer:
        writer.close()
    return time.process_time() - start


def density_time(name: str, data: Any, fps: float, floor: Any, area: Any, results: dict[str, Any]) -> float:
    package = import_module(name)
    start = time.process_time()
    if name == "pedpy":
        trajectory, walkable = package.TrajectoryData(data, fps), package.WalkableArea(floor)
        cells = package.compute_individual_voronoi_polygons(traj_data=trajectory, walkable_area=walkable)
        series, _ = package.compute_voronoi_density(
            individual_voronoi_data=cells, measurement_area=package.MeasurementArea(area)
        )
    else:
        series = package.voronoi(package.Trajectory(data, fps, floor), area)
    results[name] = series["density"].mean()
    return time.process_time() - start


def ratio(pairs: int, time_of: Callable[[str], float], ours: str = "jps", theirs: str = "jupedsim") -> str:
    return f"{statistics.median(time_of(theirs) / time_of(ours) for _ in range(pairs)):.1f}"


def simulations(pairs: int, work: Path) -> None:
    print("Times as fast as JuPedSim: 5,000 people; the same with SQLite; 50 people; the same with SQLite")
    for model in MODELS:
        cases = [
            (people, steps, file) for people, steps in [(5000, 300), (50, 500)] for file in (None, work / "run.sqlite")
        ]
        loops = [
            partial(loop_time, model=model, people=people, steps=steps, output=file) for people, steps, file in cases
        ]
        print(model, *(ratio(pairs, loop) for loop in loops), flush=True)


def densities(pairs: int) -> None:
    report = import_module("report")
    for name in ("corridor", "bottleneck"):
        case = report.experiment(ROOT.parent / "shared" / "report" / name)
        trajectory = import_module("jps.report").load(case.trajectory, geometry=report.floor_of(case))
        results: dict[str, Any] = {}
        data = trajectory.data[["id", "frame", "x", "y"]]
        measure = partial(
            density_time,
            data=data,
            fps=trajectory.frame_rate,
            floor=report.floor_of(case),
            area=case.area,
            results=results,
        )
        print(
            f"Voronoi density, {name}: {ratio(pairs, measure, 'jps.report', 'pedpy')} times as fast as PedPy", results
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=3)
    pairs = parser.parse_args().pairs
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", ROOT], check=True)
    import_module("jps").set_threads(1)
    with tempfile.TemporaryDirectory() as work:
        simulations(pairs, Path(work))
    densities(pairs)


if __name__ == "__main__":
    main()
