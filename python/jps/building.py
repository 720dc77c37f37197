"""Buildings of several rooms and storeys."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal

import shapely

from jps import _native
from jps.geometry import Geometry
from jps.geometry_utils import AreaLike, Point, PointLike, Rings, to_place, to_point, to_polygon, to_rings

Corner = tuple[float, float, float]


@dataclass(frozen=True)
class Room:
    rings: Rings
    name: str
    kind: str
    foot: Corner
    head: Corner
    belt_speed: float = 0.0


@dataclass(frozen=True)
class Door:
    start: Point
    end: Point
    name: str
    height: float | None
    is_exit: bool


def _corner(point: PointLike) -> Corner:
    x, y, height = to_place(point)
    if height is None:
        raise RuntimeError(f"the end {point!r} of a slope has no height\nhelp: give (x, y, height)")
    return (x, y, height)


class Building:
    """Floors and stairs that are joined by doors. It takes the place of a geometry in `Simulation`.

    Each floor has walls all round. A door lies on a side that two of them share, and an exit on an outer side.
    Everything is checked when the building is first used.
    """

    def __init__(self) -> None:
        self._rooms: list[Room] = []
        self._doors: list[Door] = []
        self._plan: _native.Plan | None = None

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Building":
        """Reads a geometry file of jpscore or jpseditor. Nothing can be added to it."""
        return cls._of(_native.Plan.load(path))

    @classmethod
    def _of(cls, plan: _native.Plan) -> "Building":
        building = cls()
        building._plan = plan
        return building

    def add_floor(self, geometry: AreaLike, height: float = 0.0, name: str = "") -> int:
        """Adds a level room, and returns its id. The well of a stair is a hole in it."""
        level = (0.0, 0.0, height)
        return self._add_room(Room(to_rings(to_polygon(geometry)), name, "floor", level, level))

    def add_stair(self, geometry: AreaLike, foot: PointLike, head: PointLike, name: str = "") -> int:
        """Adds a flight. `foot` and `head` are (x, y, height) of the middles of its lower and upper end."""
        return self._add_room(Room(to_rings(to_polygon(geometry)), name, "stair", _corner(foot), _corner(head)))

    def add_ramp(self, geometry: AreaLike, foot: PointLike, head: PointLike, name: str = "") -> int:
        """Adds a slope without steps. It is given as a stair is."""
        return self._add_room(Room(to_rings(to_polygon(geometry)), name, "ramp", _corner(foot), _corner(head)))

    def add_escalator(
        self,
        geometry: AreaLike,
        foot: PointLike,
        head: PointLike,
        direction: Literal["up", "down"],
        speed: float = 0.5,
        name: str = "",
    ) -> int:
        """Adds an escalator, whose belt moves at `speed` m/s in plan. It is given as a stair is."""
        if direction not in ("up", "down"):
            raise RuntimeError(f'an escalator cannot run {direction!r}\nhelp: write "up" or "down"')
        rings = to_rings(to_polygon(geometry))
        return self._add_room(Room(rings, name, direction, _corner(foot), _corner(head), speed))

    def add_door(self, start: PointLike, end: PointLike, height: float | None = None, name: str = "") -> int:
        """Adds a door between two rooms, and returns its id. Where floors lie over each other, it needs a height."""
        return self._add_door(start, end, height, name, is_exit=False)

    def add_exit(self, start: PointLike, end: PointLike, height: float | None = None, name: str = "") -> int:
        """Adds a door that leads out of the building. Agents without a journey go to one."""
        return self._add_door(start, end, height, name, is_exit=True)

    def storeys(self) -> list[tuple[float, Geometry]]:
        """The height and the floor of each storey, from the lowest up. A storey has its flights and landings."""
        return [(height, Geometry(shapely.from_wkt(floor))) for height, floor in self._checked().storeys()]

    def save(self, path: str | PathLike[str]) -> None:
        """Writes a geometry file, which the five programs open."""
        Path(path).write_text(self._checked().to_xml(), encoding="utf-8")

    def _checked(self) -> _native.Plan:
        self._plan = self._plan or _native.Plan(self._rooms, self._doors)
        return self._plan

    def _add_room(self, room: Room) -> int:
        self._reopen()
        self._rooms.append(room)
        return len(self._rooms) - 1

    def _add_door(self, start: PointLike, end: PointLike, height: float | None, name: str, is_exit: bool) -> int:
        self._reopen()
        height = to_place(start)[2] if height is None else height
        self._doors.append(Door(to_point(start), to_point(end), name, height, is_exit))
        return len(self._doors) - 1

    def _reopen(self) -> None:
        if self._plan and not self._rooms:
            raise RuntimeError(
                "this building was read from a file, and cannot be added to\nhelp: change it in jpseditor"
            )
        self._plan = None


def to_building(geometry: AreaLike, excluded_areas: list[AreaLike] | None = None) -> Building:
    """A building as it is, and an area as a building of one floor."""
    if isinstance(geometry, Building):
        if excluded_areas:
            raise RuntimeError("a building has no excluded areas\nhelp: make them holes of its floors")
        return geometry
    building = Building()
    building.add_floor(to_polygon(geometry, excluded_areas))
    return building
