"""Random places for agents.

All keep `distance_to_agents` between two places and `distance_to_polygon` to the border, in metres. They draw from
NumPy's global generator, which `seed` sets, so a script's own draws after them repeat too. They give up after
`max_iterations` misses in a row.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from jps.geometry_utils import Point


class _PlacementError(Exception):
    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


class AgentNumberError(_PlacementError):
    """So many agents do not fit."""


class IncorrectParameterError(_PlacementError):
    """An argument is of the wrong kind."""


class NegativeValueError(_PlacementError):
    """A radius is negative."""


class OverlappingCirclesError(_PlacementError):
    """Two rings overlap, or one has no width."""


class _Places:
    """The places so far, in a grid that finds those near a new one."""

    def __init__(self, polygon: Any, to_agents: float, to_polygon: float, seed: int | None, tries: int) -> None:
        if not isinstance(polygon, shapely.Polygon) or polygon.is_empty:
            raise IncorrectParameterError("the polygon is not a Shapely polygon\nhelp: write shapely.Polygon(points)")
        if not (to_agents >= 0 and to_polygon >= 0):
            raise IncorrectParameterError(f"the distances are {to_agents} and {to_polygon}\nhelp: give 0 or more")
        if seed is not None:
            np.random.seed(seed)
        self.polygon = polygon
        self.border = polygon.boundary
        self.box = polygon.bounds
        self.to_agents = to_agents
        self.to_polygon = to_polygon
        self.tries = tries
        self.points: list[Point] = []
        self.cells: defaultdict[tuple[int, int], list[Point]] = defaultdict(list)

    def take(self, point: Point) -> bool:
        """Takes a point if it is free."""
        size = self.to_agents or 1.0
        column, row = math.floor(point[0] / size), math.floor(point[1] / size)
        near = (self.cells.get((column + i, row + k), ()) for i in (-1, 0, 1) for k in (-1, 0, 1))
        if any(math.dist(point, other) < self.to_agents for cell in near for other in cell):
            return False
        if (
            not shapely.contains_xy(self.polygon, *point)
            or self.border.distance(shapely.Point(point)) < self.to_polygon
        ):
            return False
        self.points.append(point)
        self.cells[column, row].append(point)
        return True

    def anywhere(self) -> Point:
        left, bottom, right, top = self.box
        return (np.random.uniform(left, right), np.random.uniform(bottom, top))

    def add(self, count: int, draw: Callable[[], Point]) -> None:
        for placed in range(count):
            if not any(self.take(draw()) for _ in range(self.tries)):
                raise AgentNumberError(
                    f"only {placed} of {count} agents found a place\n"
                    "help: ask for fewer or for smaller distances, or use distribute_until_filled"
                )

    def fill(self, k: int) -> None:
        """Poisson disc sampling (Bridson 2007)."""
        if self.to_agents == 0:
            raise IncorrectParameterError("with no distance between agents, there is no end to filling\nhelp: give one")
        if not any(self.take(self.anywhere()) for _ in range(self.tries)):
            raise IncorrectParameterError(
                "no point is that far from the border\nhelp: give a smaller distance_to_polygon"
            )
        active = list(self.points)
        while active:
            index = np.random.randint(len(active))
            if any(self.take(_in_ring(active[index], self.to_agents, 2 * self.to_agents)) for _ in range(k)):
                active.append(self.points[-1])
            else:
                del active[index]


def _in_ring(centre: Point, inner: float, outer: float) -> Point:
    radius = math.sqrt(np.random.uniform(inner**2, outer**2))
    angle = np.random.uniform(0, math.tau)
    return (centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle))


def _check_rings(radii: list[tuple[float, float]], amounts: int) -> None:
    if len(radii) != amounts:
        raise IncorrectParameterError(
            f"there are {len(radii)} rings and {amounts} amounts\nhelp: give one for each ring"
        )
    if any(min(ring) < 0 for ring in radii):
        raise NegativeValueError("a ring has a negative radius\nhelp: give 0 or more")
    reached = 0.0
    for inner, outer in sorted(radii):
        if inner >= outer or inner < reached:
            message = f"the ring from {inner} to {outer} has no width, or overlaps another"
            raise OverlappingCirclesError(f"{message}\nhelp: give each its inner radius first, and keep them apart")
        reached = outer


def distribute_by_number(
    *,
    polygon: Any,
    number_of_agents: int,
    distance_to_agents: float,
    distance_to_polygon: float,
    seed: int | None = None,
    max_iterations: int = 10000,
) -> list[Point]:
    """So many places in a Shapely polygon, or an `AgentNumberError`."""
    places = _Places(polygon, distance_to_agents, distance_to_polygon, seed, max_iterations)
    places.add(math.ceil(number_of_agents), places.anywhere)
    return places.points


def distribute_by_density(
    *,
    polygon: Any,
    density: float,
    distance_to_agents: float,
    distance_to_polygon: float,
    seed: int | None = None,
    max_iterations: int = 10000,
) -> list[Point]:
    """`density` places for each m² of a Shapely polygon, or an `AgentNumberError`."""
    places = _Places(polygon, distance_to_agents, distance_to_polygon, seed, max_iterations)
    places.add(round(density * polygon.area), places.anywhere)
    return places.points


def distribute_until_filled(
    *,
    polygon: Any,
    distance_to_agents: float,
    distance_to_polygon: float,
    seed: int | None = None,
    max_iterations: int = 10000,
    k: int = 30,
) -> list[Point]:
    """Places until no more are found: `k` are tried round each."""
    places = _Places(polygon, distance_to_agents, distance_to_polygon, seed, max_iterations)
    places.fill(k)
    return places.points


def distribute_by_percentage(
    *,
    polygon: Any,
    percent: float,
    distance_to_agents: float,
    distance_to_polygon: float,
    seed: int | None = None,
    max_iterations: int = 10000,
    k: int = 30,
) -> list[Point]:
    """So many per cent of the places of `distribute_until_filled`, chosen at random."""
    if not 0 <= percent <= 100:
        raise IncorrectParameterError(f"percent is {percent}\nhelp: give 0 to 100")
    places = _Places(polygon, distance_to_agents, distance_to_polygon, seed, max_iterations)
    places.fill(k)
    if seed is not None:
        np.random.seed(seed)
    order = np.random.permutation(len(places.points))
    return [places.points[index] for index in order[: round(len(order) * percent / 100)]]


def distribute_in_circles_by_number(
    *,
    polygon: Any,
    distance_to_agents: float,
    distance_to_polygon: float,
    center_point: Point,
    circle_segment_radii: list[tuple[float, float]],
    numbers_of_agents: list[int],
    seed: int | None = None,
    max_iterations: int = 10000,
) -> list[Point]:
    """So many places in each ring round `center_point`. A ring is its inner and its outer radius."""
    _check_rings(circle_segment_radii, len(numbers_of_agents))
    places = _Places(polygon, distance_to_agents, distance_to_polygon, seed, max_iterations)
    for (inner, outer), count in zip(circle_segment_radii, numbers_of_agents, strict=True):
        places.add(count, functools.partial(_in_ring, center_point, inner, outer))
    return places.points


def distribute_in_circles_by_density(
    *,
    polygon: Any,
    distance_to_agents: float,
    distance_to_polygon: float,
    center_point: Point,
    circle_segment_radii: list[tuple[float, float]],
    densities: list[float],
    seed: int | None = None,
    max_iterations: int = 10000,
) -> list[Point]:
    """The same, with a density for the part of each ring that lies in the polygon."""
    _check_rings(circle_segment_radii, len(densities))
    places = _Places(polygon, distance_to_agents, distance_to_polygon, seed, max_iterations)
    centre = shapely.Point(center_point)
    for (inner, outer), density in zip(circle_segment_radii, densities, strict=True):
        area = polygon.intersection(centre.buffer(outer)).area - polygon.intersection(centre.buffer(inner)).area
        places.add(int(density * area), functools.partial(_in_ring, center_point, inner, outer))
    return places.points
