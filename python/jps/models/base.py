"""What the classes of all models share."""

import functools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from jps import _native
from jps.geometry_utils import Place, Point, PointLike, to_place

T = TypeVar("T")
#: A velocity, a heading and a desired direction, as far as they are given.
Vectors = tuple[Point | None, Point | None, Point | None]


@dataclass(frozen=True)
class Choice:
    """A model for the engine: its name in project files or that of a preset, and its values by the engine's names."""

    name: str
    values: list[tuple[str, float]]


@dataclass(frozen=True)
class Clearance:
    """How far a new agent's centre must be from walls, and from other centres along and across their heading."""

    to_walls: float
    to_agents: Point
    heading: Point = (1.0, 0.0)
    minds_their_size: bool = False


@dataclass(frozen=True)
class Newcomer:
    """An agent for the engine."""

    place: Place
    route: tuple[int, int] | None
    values: list[tuple[str, float]]
    vectors: Vectors | None = None
    clearance: Clearance | None = None
    group: int = 0


class Value:
    """A number of a live agent, which can be read and set."""

    def __init__(self, name_in_engine: str) -> None:
        self.name_in_engine = name_in_engine

    def __get__(self, state: "State | None", owner: type) -> Any:
        return self if state is None else state._engine.value(state._id, self.name_in_engine)

    def __set__(self, state: "State", value: float) -> None:
        state._engine.set_value(state._id, self.name_in_engine, value)


class State:
    """A live agent's parameters. A new value holds from the next step on."""

    __slots__ = ("_engine", "_id")
    desired_speed = Value("speed")

    def __init__(self, engine: _native.Engine, agent_id: int) -> None:
        self._engine = engine
        self._id = agent_id


@functools.cache
def _values_of(state: type) -> list[tuple[str, str]]:
    members = [(name, getattr(state, name)) for name in dir(state)]
    return [(name, member.name_in_engine) for name, member in members if isinstance(member, Value)]


class AgentParameters:
    """A new agent. Their fields have the names of those of their `State`."""

    _state: ClassVar[type[State]]
    position: PointLike
    journey_id: int
    stage_id: int

    def _newcomer(self) -> Newcomer:
        raise NotImplementedError

    def _with(self, vectors: Vectors | None, clearance: Clearance | None, group: int = 0) -> Newcomer:
        state: type = self._state
        values = [(known, getattr(self, name)) for name, known in _values_of(state)]
        given = [(name, value) for name, value in values if value is not None]
        route = (self.journey_id, self.stage_id) if self.journey_id > 0 or self.stage_id > 0 else None
        return Newcomer(to_place(self.position), route, given, vectors, clearance, group)

    def _as_disc(self, radius: float) -> Newcomer:
        return self._with((None, (0.0, 0.0), None), Clearance(radius, (radius, radius), minds_their_size=True))


class Model:
    """An operational model, with the parameters that are the same for all agents."""

    _agents: ClassVar[type[AgentParameters]]

    def _choice(self) -> Choice:
        raise NotImplementedError


def unit(vector: Point) -> Point:
    """The direction of a vector, or zero."""
    length = math.hypot(*vector)
    return (vector[0] / length, vector[1] / length) if length else (0.0, 0.0)


def _outdated(old: str, new: str) -> None:
    warnings.warn(f"{old} is an old name; write {new}", DeprecationWarning, stacklevel=3)


def _alias(old: str, new: str) -> property:
    def get(self: object) -> Any:
        _outdated(old, new)
        return getattr(self, new)

    def put(self: object, value: Any) -> None:
        _outdated(old, new)
        setattr(self, new, value)

    return property(get, put, doc=f"The old name of `{new}`.")


def old_names(**names: str) -> Callable[[type[T]], type[T]]:
    """Makes a class take each old name in place of the new one, as an argument and as an attribute."""

    def decorate(cls: type[T]) -> type[T]:
        initialise: Callable[..., None] = cls.__init__

        @functools.wraps(initialise)
        def with_old_names(self: T, *args: Any, **given: Any) -> None:
            for old in names.keys() & given.keys():
                if (value := given.pop(old)) is not None:
                    _outdated(old, names[old])
                    given[names[old]] = value
            initialise(self, *args, **given)

        members = {"__init__": with_old_names} | {old: _alias(old, new) for old, new in names.items()}
        for name, member in members.items():
            setattr(cls, name, member)
        return cls

    return decorate
