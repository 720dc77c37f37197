"""Live views of a simulation's stages. `Simulation.get_stage` gives them."""

from enum import Enum

from jps import _native


class Stage:
    """What all stages have."""

    def __init__(self, engine: _native.Engine, stage_id: int) -> None:
        self._engine = engine
        self._id = stage_id

    def count_targeting(self) -> int:
        """How many agents are bound for this stage, or are at it."""
        return self._engine.stage(self._id)[0]


class WaypointStage(Stage):
    """A point that agents pass."""


class ExitStage(Stage):
    """An area in which agents leave."""


class DirectSteeringStage(Stage):
    """Its agents go where the script sends them."""


class NotifiableQueueStage(Stage):
    """Places in a row, whose head the script lets go."""

    def enqueued(self) -> list[int]:
        """The agents who have a place, from the head on."""
        return self._engine.stage(self._id)[1]

    def count_enqueued(self) -> int:
        """How many have a place."""
        return len(self.enqueued())

    def pop(self, count: int) -> None:
        """Lets the first `count` agents go on. The others move up."""
        if count < 0:
            raise TypeError(f"{count} agents cannot leave a queue\nhelp: give 0 or more")
        self._engine.pop(self._id, count)


class WaitingSetState(Enum):
    """Whether a waiting set holds its agents."""

    ACTIVE = 0
    INACTIVE = 1


class WaitingSetStage(Stage):
    """Places at which agents wait until the script lets all of them go."""

    def waiting(self) -> list[int]:
        """The agents who have a place. While the set is inactive, it is those who had one."""
        return self._engine.stage(self._id)[1]

    def count_waiting(self) -> int:
        """How many those are."""
        return len(self.waiting())

    @property
    def state(self) -> WaitingSetState:
        """While it is inactive, its first place is a waypoint."""
        return WaitingSetState.ACTIVE if self._engine.stage(self._id)[2] else WaitingSetState.INACTIVE

    @state.setter
    def state(self, new_state: WaitingSetState) -> None:
        if not isinstance(new_state, WaitingSetState):
            raise TypeError(f"{new_state!r} is not a state\nhelp: use WaitingSetState.ACTIVE or INACTIVE")
        self._engine.set_waiting(self._id, new_state is WaitingSetState.ACTIVE)
