"""Journeys: stages, and which comes after which."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Transition:
    """The rule that chooses an agent's next stage. Make one with a `create_…` method."""

    _is_least_targeted: bool
    _stages: list[tuple[int, int]]

    @staticmethod
    def create_fixed_transition(stage_id: int) -> "Transition":
        """Everybody goes on to this stage."""
        if stage_id < 1:
            raise RuntimeError(f"there is no stage {stage_id}\nhelp: use the id that the simulation gave")
        return Transition(False, [(stage_id, 1)])

    @staticmethod
    def create_round_robin_transition(stage_weights: Iterable[tuple[int, int]]) -> "Transition":
        """The stages take turns. Each pair is a stage, and how many agents in a row go there."""
        turns = [(stage, operator.index(weight)) for stage, weight in stage_weights]
        if any(weight < 0 for _, weight in turns):
            raise TypeError("a weight is negative\nhelp: give each stage a whole number of agents")
        return Transition(False, turns)

    @staticmethod
    def create_least_targeted_transition(stage_ids: Iterable[int]) -> "Transition":
        """Each agent goes on to the stage that fewest are bound for, and among equals to the first."""
        return Transition(True, [(stage, 1) for stage in stage_ids])


class JourneyDescription:
    """Some stages, with a transition from each. Circles are allowed. At a stage without a transition, agents stay."""

    def __init__(self, stage_ids: Iterable[int] | None = None) -> None:
        self._transitions: dict[int, Transition | None] = {}
        self.add(() if stage_ids is None else stage_ids)

    def add(self, stages: int | Iterable[int]) -> None:
        """Adds one stage, or several."""
        for stage in stages if isinstance(stages, Iterable) else [stages]:
            self._transitions.setdefault(stage)

    def set_transition_for_stage(self, stage_id: int, transition: Transition) -> None:
        """Sets where agents go after a stage."""
        if not isinstance(transition, Transition):
            raise TypeError(f"{transition!r} is not a transition\nhelp: use Transition.create_fixed_transition")
        self._transitions[stage_id] = transition
