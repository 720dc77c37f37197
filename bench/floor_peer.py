"""A demo's floor in JuPedSim 1.4.2, with its anticipation velocity model, where people walk to the nearest exit."""

import contextlib
import time
from importlib import import_module
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from workloads import FREE_SPEED, RECOMMENDED_STEP, Point

# JuPedSim has no walls without a thickness, so each room shrinks by this, in metres.
HALF_WALL = 0.02
EXIT_DEPTH = 0.5
# Its default of 0.2 m does not fit where our people stand.
RADIUS = 0.15
WORK = 20_000


def points(element: ElementTree.Element) -> list[Point]:
    return [(float(vertex.attrib["px"]), float(vertex.attrib["py"])) for vertex in element.iter("vertex")]


def floor_and_exits(geometry: Path) -> tuple[Any, list[Any]]:
    shapely = import_module("shapely")
    root = ElementTree.parse(geometry).getroot()
    pieces, exits = [], []
    for subroom in root.iter("subroom"):
        (outline,) = subroom.findall("polygon")
        holes = [points(obstacle) for obstacle in subroom.iter("obstacle")]
        room = shapely.Polygon(points(outline)).buffer(-HALF_WALL, join_style="mitre")
        pieces.append(room.difference(shapely.union_all([shapely.Polygon(hole) for hole in holes])))
    for door in root.iter("transition"):
        is_exit = door.get("room2_id", "-1") == "-1"
        pieces.append(
            shapely.LineString(points(door)).buffer(EXIT_DEPTH if is_exit else 2 * HALF_WALL, cap_style="flat")
        )
        if is_exit:
            exits.append(pieces[-1])
    return shapely.union_all(pieces), exits


def peer_rate(geometry: Path, starts: list[Point]) -> float:
    """Agent-steps per CPU second in the first steps. Those whom JuPedSim finds too near to something are left out."""
    jps, shapely = import_module("jupedsim"), import_module("shapely")
    floor, exits = floor_and_exits(geometry)
    simulation = jps.Simulation(model=jps.AnticipationVelocityModel(), geometry=floor, dt=RECOMMENDED_STEP)
    stages = [simulation.add_exit_stage(area) for area in exits]
    journeys = [simulation.add_journey(jps.JourneyDescription([stage])) for stage in stages]
    for start in starts:
        nearest = int(shapely.distance(shapely.Point(start), exits).argmin())
        route = {"stage_id": stages[nearest], "journey_id": journeys[nearest]}
        person = jps.AnticipationVelocityModelAgentParameters(
            position=start, desired_speed=FREE_SPEED, radius=RADIUS, **route
        )
        with contextlib.suppress(RuntimeError):
            simulation.add_agent(person)
    simulation.iterate()
    work, start_time = 0, time.process_time()
    while work < WORK and simulation.agent_count():
        work += simulation.agent_count()
        simulation.iterate()
    return work / (time.process_time() - start_time)
