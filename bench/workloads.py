"""The simulator's workloads, as project files."""

import math
from dataclasses import dataclass, field
from pathlib import Path

Point = tuple[float, float]
Box = tuple[float, float, float, float]

GCFM, GOMPERTZ, SPEED_MODEL, RECOMMENDED = 1, 2, 3, 11
STEP, RECOMMENDED_STEP = 0.01, 0.05
FREE_SPEED = 1.34
STOREYS, OFFICES_PER_SIDE, OFFICE_WIDTH, CORRIDOR = 5, 20, 8.0, 4.0

ELLIPSE = '<amin mu="0.18"/><atau mu="0.23"/><bmin mu="0.20"/><bmax mu="0.25"/>'
DISC = '<amin mu="0.15"/><atau mu="0"/><bmin mu="0.15"/><bmax mu="0.15"/><T mu="1"/>'
MODELS = {
    GCFM: ('<force_ped nu="0.3" dist_max="9" disteff_max="2"/><force_wall nu="0.2" disteff_max="2"/>', ELLIPSE),
    GOMPERTZ: ('<force_ped nu="3" b="0.25" c="3"/><force_wall nu="10" b="0.7" c="3"/>', ELLIPSE),
    SPEED_MODEL: ('<force_ped a="8" D="0.1"/><force_wall a="5" D="0.02"/>', DISC),
}


def vertices(points: list[Point]) -> str:
    return "".join(f'<vertex px="{x}" py="{y}"/>' for x, y in points)


def corners(box: Box) -> list[Point]:
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


@dataclass
class Workload:
    rooms: list[str] = field(default_factory=list)
    doors: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    settings: str = ""

    def room(
        self, box: Box, z: float = 0, slope: float = 0, obstacles: list[list[Point]] | None = None, more: str = ""
    ) -> int:
        """Adds a room whose height is z + slope·x, and returns its id."""
        inside = "".join(f"<obstacle><polygon>{vertices(ring)}</polygon></obstacle>" for ring in obstacles or [])
        subroom = f'<subroom id="0" A_x="{slope}" C_z="{z}" {more}><polygon>{vertices(corners(box))}</polygon>{inside}'
        self.rooms.append(f'<room id="{len(self.rooms)}">{subroom}</subroom></room>')
        return len(self.rooms) - 1

    def door(self, start: Point, end: Point, room: int, beyond: int = -1) -> None:
        sides = f'room1_id="{room}" subroom1_id="0" room2_id="{beyond}" subroom2_id="{min(beyond, 0)}"'
        self.doors.append(f'<transition id="{len(self.doors)}" {sides}>{vertices([start, end])}</transition>')

    def group(self, room: int, people: int, more: str = "") -> None:
        self.groups.append(f'<group room_id="{room}" number="{people}" agent_parameter_id="0" router_id="1" {more}/>')

    def write_geometry(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        rooms, doors = ("\n".join(part) for part in (self.rooms, self.doors))
        geometry = f'<geometry version="0.8"><rooms>{rooms}</rooms><transitions>{doors}</transitions></geometry>'
        (folder / "geometry.xml").write_text(geometry)

    def write(self, folder: Path, model: int, router: str = "global_shortest") -> Path:
        self.write_geometry(folder)
        groups = "\n".join(self.groups)
        forces, body = MODELS[model]
        (folder / "ini.xml").write_text(
            f"""<JuPedSim version="0.8"><seed>1</seed><max_sim_time>5000</max_sim_time><geometry>geometry.xml</geometry>
<agents operational_model_id="{model}"><agents_distribution>{groups}</agents_distribution></agents>
<operational_models><model operational_model_id="{model}"><model_parameters><stepsize>{STEP}</stepsize>
<exit_crossing_strategy>4</exit_crossing_strategy>{forces}{self.settings}</model_parameters>
<agent_parameters agent_parameter_id="0"><v0 mu="{FREE_SPEED}"/><v0_downstairs mu="0.7"/>{body}</agent_parameters>
</model></operational_models>
<route_choice_models><router router_id="1" description="{router}"/></route_choice_models></JuPedSim>"""
        )
        return folder / "ini.xml"


@dataclass(frozen=True)
class Room:
    """A rectangle from the origin with one exit in its right wall, which the peer can simulate too."""

    length: float
    width: float
    exit_width: float
    people: int
    starts: list[Point] | None = None

    def workload(self) -> Workload:
        result = Workload()
        result.room((0, 0, self.length, self.width))
        low = (self.width - self.exit_width) / 2
        result.door((self.length, low), (self.length, self.width - low), 0)
        for x, y in self.starts or []:
            result.group(0, 1, f'startX="{x:.3f}" startY="{y:.3f}"')
        if not self.starts:
            result.group(0, self.people)
        return result


def hall(people: int, density: float = 1.0) -> Room:
    width = round(math.sqrt(people / density / 2), 2)
    return Room(2 * width, width, width, people)


def jam() -> Room:
    """2,000 people on a hexagonal lattice, as near to a door of 2 m as bodies allow."""
    spacing, length, width = 0.52, 20.0, 40.0
    rows = [(length - 0.4 - i * spacing * math.sqrt(0.75), i % 2 / 2) for i in range(43)]
    lattice = [(x, 0.5 + (k + shift) * spacing) for x, shift in rows for k in range(75)]
    return Room(length, width, 2.0, 2000, sorted(lattice, key=lambda at: math.dist(at, (length, width / 2)))[:2000])


def small() -> Workload:
    result = Workload()
    room, passage = result.room((0, 0, 10, 6)), result.room((10, 2.4, 12, 3.6))
    result.door((10, 2.4), (10, 3.6), room, passage)
    result.door((12, 2.4), (12, 3.6), passage)
    result.group(room, 100)
    return result


def building() -> Workload:
    """10,000 people in 200 offices with three desks each, on five storeys with a stair at either end."""
    result, length = Workload(), OFFICES_PER_SIDE * OFFICE_WIDTH
    landings: dict[int, int] = {}
    for storey in range(STOREYS):
        z = 3.0 * storey
        corridor = result.room((0, 0, length, CORRIDOR), z)
        for x in (OFFICE_WIDTH * k for k in range(OFFICES_PER_SIDE)):
            for bottom, wall in ((-8.0, 0.0), (CORRIDOR, CORRIDOR)):
                desks = [corners((x + at, bottom + 3, x + at + 0.8, bottom + 5)) for at in (1.2, 3.6, 6.0)]
                office = result.room((x, bottom, x + OFFICE_WIDTH, bottom + 8), z, obstacles=desks)
                result.door((x + 3.4, wall), (x + 4.6, wall), office, corridor)
                result.group(office, 50)
        for end, way in ((0.0, -1), (length, 1)):
            near, far, back = (end + way * metres for metres in (4, 8, 12))
            landing = result.room((min(end, near), -4.2, max(end, near), CORRIDOR), z)
            result.door((end, 0), (end, CORRIDOR), corridor, landing)
            if storey == 0:
                result.door((near, -4.2), (near, -0.2), landing)
                result.door((end, -4.2), (near, -4.2), landing)
            else:
                slope, (left, right) = -way * 1.5 / 4, sorted((near, far))
                upper = result.room((left, -4.2, right, -0.2), z - slope * near, slope)
                half = result.room((min(far, back), -4.2, max(far, back), CORRIDOR), z - 1.5)
                lower = result.room((left, 0, right, CORRIDOR), z - 3 + slope * near, -slope)
                result.door((near, -4.2), (near, -0.2), landing, upper)
                result.door((far, -4.2), (far, -0.2), upper, half)
                result.door((far, 0), (far, CORRIDOR), half, lower)
                result.door((near, 0), (near, CORRIDOR), lower, landings[way])
            landings[way] = landing
    return result


def many_rooms() -> Workload:
    """2,000 rooms in a grid, with 50,000 walls and 10,000 people."""
    result, columns = Workload(), 50
    for index in range(2000):
        x, y = 6.0 * (index % columns), 6.0 * (index // columns)
        pillar = [(x + 3 + math.cos(k * math.tau / 18), y + 3 + math.sin(k * math.tau / 18)) for k in range(19)]
        room = result.room((x, y, x + 6, y + 6), obstacles=[pillar])
        result.door((x, y + 2), (x, y + 3), room, room - 1 if x else -1)
        if y:
            result.door((x + 2, y), (x + 3, y), room, room - columns)
        result.group(room, 5)
    return result
