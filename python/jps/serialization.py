"""What a writer of trajectories must provide."""

import abc
import builtins
from typing import Any


class TrajectoryWriter(abc.ABC):
    """Derive from it to record a simulation in your own way."""

    class Exception(builtins.Exception):
        """A trajectory cannot be written."""

    @abc.abstractmethod
    def begin_writing(self, simulation: Any) -> None:
        """Is called once, before the first step."""

    @abc.abstractmethod
    def write_iteration_state(self, simulation: Any) -> None:
        """Is called before the first step, and after each."""

    @abc.abstractmethod
    def every_nth_frame(self) -> int:
        """The number of steps from one frame to the next."""


class FileWriter(TrajectoryWriter):
    """What the writers of SQLite and HDF5 share."""

    def __init__(self, every_nth_frame: int, commit_every_nth_write: int) -> None:
        for name, count in [("every_nth_frame", every_nth_frame), ("commit_every_nth_write", commit_every_nth_write)]:
            if count < 1 or count != int(count):
                raise TrajectoryWriter.Exception(f"{name} is {count}\nhelp: give a whole number, 1 or more")
        self._every_nth_frame = int(every_nth_frame)
        self._commit_every_nth_write = int(commit_every_nth_write)
        self._is_taken = False

    def _take(self) -> None:
        if self._is_taken:
            message = "this writer has begun the file of another simulation, which would be lost"
            raise TrajectoryWriter.Exception(f"{message}\nhelp: give each simulation a new writer")
        self._is_taken = True

    def every_nth_frame(self) -> int:
        return self._every_nth_frame

    def _fps(self, simulation: Any) -> float:
        return float(1 / simulation.delta_time() / self._every_nth_frame)

    def _frame(self, simulation: Any) -> int | None:
        """The frame that is due now, if one is."""
        frame, rest = divmod(simulation.iteration_count(), self._every_nth_frame)
        return None if rest else int(frame)

    @staticmethod
    def _not_open() -> builtins.Exception:
        return TrajectoryWriter.Exception("this writer is not open\nhelp: close it only after the last step")

    @abc.abstractmethod
    def flush(self) -> None:
        """Puts all frames so far into the file. A simulation does that when its last agent has left."""
