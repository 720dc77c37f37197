"""Plans that grow in one way each: in obstacles, exits, vertices, rooms or events."""

import math
import random
from dataclasses import dataclass, field
from pathlib import Path

from workloads import STEP, Box, Point, Workload, corners, vertices

ROOM = 6.0


@dataclass
class Plan(Workload):
    """A workload with a preset."""

    goals: list[str] = field(default_factory=list)
    events: list[str] = field(default_factory=list)
    router: str = ""
    preset: str = "default"
    # Another model than the recommended one, or that one, at a step of 0.01 s.
    model: int | None = None
    # From version 0.9 on, whose settings are in a <header>, everybody knows of an event at once.
    is_announced: bool = True

    def crowd(self, room: int, people: int, more: str = "") -> None:
        router = 'router_id="1"' if self.router else ""
        self.groups.append(f'<group room_id="{room}" number="{people}" {router} {more}/>')

    def event(self, time: float, door: int, state: str) -> None:
        self.events.append(f'<event time="{time:.3f}" type="door" id="{door}" state="{state}"/>')

    def save(self, folder: Path) -> Path:
        self.write_geometry(folder)
        (folder / "events.xml").write_text(f"<JPScore><events>{''.join(self.events)}</events></JPScore>")
        events = "<events_file>events.xml</events_file>" if self.events else ""
        header = f"<seed>1</seed><geometry>geometry.xml</geometry>{events}"
        router = f'<router router_id="1" description="{self.router}"/>' if self.router else ""
        chosen = f'operational_model_id="{self.model}"' if self.model else ""
        step = f"<model_parameters><stepsize>{STEP}</stepsize></model_parameters>"
        models = f"<operational_models><model {chosen}>{step}</model></operational_models>" if self.model else ""
        (folder / "ini.xml").write_text(
            f"""<JuPedSim version="0.8">{f"<header>{header}</header>" if self.is_announced else header}
<routing><goals>{"".join(self.goals)}</goals></routing><route_choice_models>{router}</route_choice_models>{models}
<agents preset="{self.preset}" {chosen}><agents_distribution>{"".join(self.groups)}</agents_distribution></agents>
</JuPedSim>"""
        )
        return folder / "ini.xml"


def hall_with(obstacles: list[Box], length: float, width: float) -> Plan:
    """200 people, and an exit in the middle of each end."""
    plan = Plan()
    plan.room((0, 0, length, width), obstacles=[corners(box) for box in obstacles])
    for x in (0, length):
        plan.door((x, width / 2 - 1), (x, width / 2 + 1), 0)
    plan.crowd(0, 200)
    return plan


def blocks(count: int, size: float, pitch: float) -> Plan:
    side = math.ceil(math.sqrt(count))
    places = [(pitch * (k % side + 1) - size / 2, pitch * (k // side + 1) - size / 2) for k in range(count)]
    return hall_with([(x, y, x + size, y + size) for x, y in places], pitch * (side + 1), pitch * (side + 1))


def pillars(count: int) -> Plan:
    return blocks(count, 0.4, 4.0)


def exhibition() -> Plan:
    """2,000 people with the design preset, among 64 booths. Each compares the ways between those near them."""
    plan = blocks(64, 3.0, 6.0)
    plan.crowd(0, 1800)
    plan.preset = "design"
    return plan


def street_blocks(count: int) -> Plan:
    return blocks(count, 8.0, 12.0)


def seats(count: int) -> Plan:
    """Each seat is an obstacle, in rows of 20 between aisles."""
    per_row = 20 * math.ceil(math.sqrt(count) / 20)
    places = [(2 + 0.5 * (k % per_row) + 1.5 * (k % per_row // 20), 2 + 0.95 * (k // per_row)) for k in range(count)]
    length, width = (max(axis) + 2.5 for axis in zip(*places, strict=True))
    return hall_with([(x, y, x + 0.45, y + 0.45) for x, y in places], length, width)


def exits(count: int) -> Plan:
    side = 2.0 * count / 4
    plan = Plan()
    plan.room((0, 0, side, side))
    for near in (2.0 * k + 0.5 for k in range(count // 4)):
        for wall in (0, side):
            plan.door((near, wall), (near + 1, wall), 0)
            plan.door((wall, near), (wall, near + 1), 0)
    plan.crowd(0, 200)
    return plan


def ring(count: int) -> Plan:
    """A corridor of 4 m round a circle of 50 m, with so many vertices in each wall, and an exit where it is cut."""

    def arc(radius: float) -> list[Point]:
        angles = (0.98 * math.tau * k / (count - 1) for k in range(count))
        return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]

    inner, outer = arc(50), arc(54)
    plan = Plan()
    wall = vertices([*inner, *reversed(outer)])
    plan.rooms.append(f'<room id="0"><subroom id="0"><polygon>{wall}</polygon></subroom></room>')
    plan.door(inner[0], outer[0], 0)
    plan.crowd(0, 200)
    return plan


def grid(count: int, router: str = "", with_goals: bool = False) -> Plan:
    """Rooms with 5 people each and a door to each neighbour, and an exit at two corners."""
    side = round(math.sqrt(count))
    plan = Plan(router=router)
    chance = random.Random(1)
    for room in range(side * side):
        x, y = ROOM * (room % side), ROOM * (room // side)
        plan.room((x, y, x + ROOM, y + ROOM))
        if x:
            plan.door((x, y + 2.4), (x, y + 3.6), room, room - 1)
        if y:
            plan.door((x + 2.4, y), (x + 3.6, y), room, room - side)
        if with_goals:
            outline = vertices(corners((x + 2, y + 2, x + 4, y + 4)))
            plan.goals.append(f'<goal id="{room}" room_id="{room}" subroom_id="0"><polygon>{outline}</polygon></goal>')
        plan.crowd(room, 5, f'goal_id="{chance.randrange(side * side)}"' if with_goals else "")
    far = ROOM * side
    plan.door((0, 2.4), (0, 3.6), 0)
    plan.door((far, far - 3.6), (far, far - 2.4), side * side - 1)
    return plan


def goal_per_room(count: int) -> Plan:
    return grid(count, with_goals=True)


def cognitive_map(count: int) -> Plan:
    return grid(count, "cognitive_map")


def closing_doors(count: int) -> Plan:
    plan = grid(count)
    chance = random.Random(2)
    for door in chance.sample(range(len(plan.doors) - 2), count // 5):
        plan.event(chance.uniform(0, 10), door, "close")
    return plan


def corridor(count: int) -> Plan:
    """So many rooms with 5 people each along one corridor."""
    plan = Plan()
    length = ROOM * count / 2
    plan.room((0, 0, length, 3))
    for number in range(count):
        x, (bottom, wall) = ROOM * (number // 2), ((-ROOM, 0.0), (3.0, 3.0))[number % 2]
        room = plan.room((x, bottom, x + ROOM, bottom + ROOM))
        plan.door((x + 2.4, wall), (x + 3.6, wall), room, 0)
        plan.crowd(room, 5)
    for x in (0, length):
        plan.door((x, 0), (x, 3), 0)
    return plan


def events(count: int) -> Plan:
    """2,000 people, who see and hear that their 20 exits open and close."""
    plan = Plan(is_announced=False)
    plan.room((0, 0, 60, 30))
    for number in range(20):
        plan.door((6 * (number // 2) + 2.5, 30 * (number % 2)), (6 * (number // 2) + 3.5, 30 * (number % 2)), 0)
    plan.crowd(0, 2000)
    for number in range(count):
        plan.event(20 * number / count, number * 7 % 20, "open" if number // 20 % 2 else "close")
    return plan


def open_hall(people: int, density: float) -> Plan:
    width = math.sqrt(people / density / 2)
    plan = Plan()
    plan.room((0, 0, 2 * width, width))
    plan.door((2 * width, 0), (2 * width, width), 0)
    plan.crowd(0, people)
    return plan


def tower(storeys: int) -> Plan:
    """The demo `office`, made higher: 80 people on each floor, and a dog-leg stair of 1.2 m at either end."""
    plan = Plan()
    height, slope = 3.5, 0.625
    below: dict[int, int] = {}
    for z in (height * storey for storey in range(storeys)):
        floor = plan.room((0, 0, 30, 14), z)
        plan.crowd(floor, 80)
        for end, way in ((0.0, -1), (30.0, 1)):
            near, far, back = (end + way * metres for metres in (1.5, 4.3, 5.5))
            landing = plan.room((min(end, near), 5.7, max(end, near), 8.3), z)
            plan.door((end, 6.55), (end, 7.45), floor, landing)
            if z == 0:
                plan.door((end + way * 0.15, 5.7), (end + way * 1.35, 5.7), landing)
            else:
                left, right = sorted((near, far))
                rise = way * slope
                upper = plan.room((left, 5.7, right, 6.9), z + rise * near, -rise, more='class="stair"')
                half = plan.room((min(far, back), 5.7, max(far, back), 8.3), z - height / 2)
                lower = plan.room((left, 7.1, right, 8.3), z - height - rise * near, rise, more='class="stair"')
                plan.door((near, 5.7), (near, 6.9), landing, upper)
                plan.door((far, 5.7), (far, 6.9), upper, half)
                plan.door((far, 7.1), (far, 8.3), half, lower)
                plan.door((near, 7.1), (near, 8.3), lower, below[way])
            below[way] = landing
    return plan
