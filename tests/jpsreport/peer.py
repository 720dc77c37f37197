"""Compare jpsreport with PedPy: peer.py JPSREPORT CASE, where CASE holds traj.txt and geo.xml."""

import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

np, pd, pedpy = (import_module(name) for name in ("numpy", "pandas", "pedpy"))

FRAMES = 120
AREA = [(0.2, 0.3), (1.5, 0.3), (1.5, 3.0), (0.2, 3.0)]
LINE = [(1.00005, 0.5), (1.00005, 3.5)]
INI = """<JPSreport><geometry file="{geometry}"/>
<trajectories unit="m" framerate="25"><file name="t.txt"/></trajectories>
<measurement_areas><area_B id="1">{vertices}</area_B>
  <area_L id="2"><start x="{a[0]}" y="{a[1]}"/><end x="{b[0]}" y="{b[1]}"/></area_L></measurement_areas>
<line_voronoi enabled="true"><measurement_area id="2"/></line_voronoi>
<acceleration enabled="true"><measurement_area id="1"/></acceleration>
<neighbours enabled="true"/>
<time_distance enabled="true"><measurement_area id="2"/></time_distance>
<pair_distribution enabled="true" bin_size="0.2" max_distance="3"/>
<mean_profiles enabled="true" type="Classic" grid_size="0.5"/>
<mean_profiles enabled="true" type="Gaussian" grid_size="0.5" gaussian_width="0.8"/>
<rset_map enabled="true" grid_size="0.5"/>
<check_tracks enabled="true"/></JPSreport>"""

Check = tuple[str, float, float]


def gap(ours: Any, theirs: Any, keys: list[str], our_column: str, their_column: str) -> float:
    """The largest difference between the rows with the same keys, of which nine in ten must be on both sides."""
    both = ours[keys].assign(a=ours[our_column]).merge(theirs[keys].assign(b=theirs[their_column].fillna(0)), on=keys)
    return float((both.a - both.b).abs().max()) if len(both) >= 0.9 * max(len(ours), len(theirs)) else float("inf")


def checks(data: Any, floor: Any, output: Path) -> Iterator[Check]:
    """For each quantity its name, the difference, and the difference allowed."""

    def ours(name: str) -> Any:
        return pd.read_csv(next(output.rglob(name + ".csv")))

    area, line = pedpy.MeasurementArea(AREA), pedpy.MeasurementLine(LINE)
    cells = pedpy.compute_individual_voronoi_polygons(traj_data=data, walkable_area=floor)
    one_sided = pedpy.SpeedCalculation.BORDER_SINGLE_SIDED
    speed = pedpy.compute_individual_speed(
        traj_data=data, frame_step=5, compute_velocity=True, speed_calculation=one_sided
    )

    on_line = {"individual_voronoi_polygons": cells, "measurement_line": line}
    species = pedpy.compute_species(trajectory_data=data, frame_step=5, **on_line)
    yield "species", gap(ours("species_*"), species, ["id"], "species", "species"), 0
    density = pedpy.compute_line_density(species=species, **on_line)
    yield "line density", gap(ours("line_*"), density, ["frame"], "density_plus", "p_sp+1"), 1e-5
    across = pedpy.compute_line_speed(species=species, individual_speed=speed, **on_line)
    yield "line speed", gap(ours("line_*"), across, ["frame"], "speed_m_s", "speed"), 1e-5
    flow = pedpy.compute_line_flow(species=species, individual_speed=speed, **on_line)
    yield "line flow", gap(ours("line_*"), flow, ["frame"], "flow_minus", "j_sp-1"), 1e-5

    # Unlike its guide, PedPy looks one and two steps back, so its value belongs to the frame one step earlier.
    each = pedpy.compute_individual_acceleration(traj_data=data, frame_step=10)
    each = each.assign(frame=each.frame - 10)
    yield "acceleration", gap(ours("individual_*"), each, ["id", "frame"], "acceleration_m_s2", "acceleration"), 1e-5
    inner = pedpy.TrajectoryData(data.data.merge(each[["id", "frame"]])[["id", "frame", "x", "y"]], data.frame_rate)
    in_area = {"traj_data": inner, "individual_acceleration": each, "measurement_area": area}
    means = ours("acceleration_*").query("frame in @each.frame", local_dict={"each": each})
    mean = pedpy.compute_mean_acceleration_per_frame(**in_area)
    yield "mean acceleration", gap(means, mean, ["frame"], "mean_m_s2", "acceleration"), 1e-5
    overlaps = pedpy.compute_intersecting_polygons(individual_voronoi_data=cells, measurement_area=area)
    overlaps = overlaps.merge(each[["id", "frame"]])
    weighted = pedpy.compute_voronoi_acceleration(individual_voronoi_intersection=overlaps, **in_area)
    yield "Voronoi acceleration", gap(means, weighted, ["frame"], "voronoi_m_s2", "acceleration"), 1e-5

    pairs = pedpy.compute_neighbors(cells, as_list=False)
    apart = pedpy.compute_neighbor_distance(traj_data=data, neighborhood=pairs)
    near = ours("neighbours_*").rename(columns={"neighbour_id": "neighbor_id"})
    yield "neighbour distance", gap(near, apart, ["id", "frame", "neighbor_id"], "distance_m", "distance"), 1e-5
    # PedPy also counts cells that come within a millimetre of each other.
    yield "number of neighbours", abs(len(near) / len(apart) - 1), 0.005

    way = pedpy.compute_time_distance_line(traj_data=data, measurement_line=line)
    # Of someone who crosses several times, PedPy lists the way to each crossing.
    arrival = (way.frame + way.time * data.frame_rate).round()
    way = way[arrival == arrival.groupby(way.id).transform("min")]
    yield "distance to the line", gap(ours("time_distance_*"), way, ["id", "frame"], "distance_m", "distance"), 1e-5
    yield "time to the line", gap(ours("time_distance_*"), way, ["id", "frame"], "time_s", "time"), 1e-5

    np.random.seed(1)
    ends, g = pedpy.compute_pair_distribution_function(traj_data=data, radius_bin_size=0.2, randomisation_stacking=1)
    theirs = pd.DataFrame({"distance_m": ends.round(6), "g": g}).query("distance_m <= 3")
    # Both sides shuffle at random.
    yield "pair distribution", gap(ours("pair_*"), theirs, ["distance_m"], "g", "g"), 0.06

    on_grid = {"data": data.data.merge(speed), "walkable_area": floor, "grid_size": 0.5, "gaussian_width": 0.8}
    for kind, speed_method in (("Classic", "MEAN"), ("Gaussian", "GAUSSIAN")):
        profile = ours(f"mean_profile_{kind}_*")
        frames = pedpy.compute_density_profile(density_method=pedpy.DensityMethod[kind.upper()], **on_grid)
        yield f"{kind} density", np.abs(np.mean(frames, axis=0).ravel() - profile.density_per_m2).max(), 1e-4
        frames = pedpy.compute_speed_profile(speed_method=pedpy.SpeedMethod[speed_method], **on_grid)
        differences = np.abs(np.ma.masked_invalid(frames).mean(axis=0).filled(0).ravel() - profile.speed_m_s)
        yield f"{kind} speed", differences[profile.density_per_m2 > 1].max(), 1e-4

    last = pedpy.compute_rset_map(traj_data=data, walkable_area=floor, grid_size=0.5).ravel()
    yield "RSET map", np.abs(last[~np.isnan(last)] - ours("rset_*").last_occupied_s).max(), 1e-5
    outside = pedpy.get_invalid_trajectory(traj_data=data, walkable_area=floor)
    yield "rows outside", abs(len(outside) - len(ours("outside_*"))), 0


def main(program: str, case: Path) -> int:
    rows = pd.read_csv(case / "traj.txt", sep=r"\s+", comment="#", names=["id", "frame", "x", "y", "z"])
    rows = rows[rows.frame.between(rows.frame.median(), rows.frame.median() + FRAMES)]
    rows = rows[rows.groupby("id").frame.transform("size") > 10]
    polygons = ET.parse(case / "geo.xml").iter("polygon")
    outline, *obstacles = ([(float(v.attrib["px"]), float(v.attrib["py"])) for v in ring] for ring in polygons)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows.to_csv(folder / "t.txt", sep="\t", header=False, index=False)
        vertices = "".join(f'<vertex x="{x}" y="{y}"/>' for x, y in AREA)
        ini = INI.format(geometry=(case / "geo.xml").resolve(), vertices=vertices, a=LINE[0], b=LINE[1])
        (folder / "ini.xml").write_text(ini)
        subprocess.run([program, folder / "ini.xml", "--no-plots", "--quiet"], check=True)
        data = pedpy.TrajectoryData(rows[["id", "frame", "x", "y"]].reset_index(drop=True), 25)
        results = list(checks(data, pedpy.WalkableArea(outline, obstacles), folder))
    for quantity, difference, allowed in results:
        print(f"{quantity:24} {difference:9.2g} {'agrees' if difference <= allowed else 'DIFFERS'}")
    return 0 if all(difference <= allowed for _, difference, allowed in results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
