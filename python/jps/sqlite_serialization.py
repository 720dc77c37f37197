"""Trajectories in JuPedSim's SQLite layout."""

import sqlite3
import weakref
from os import PathLike
from pathlib import Path
from typing import Any

from jps import _native, library
from jps.serialization import FileWriter, TrajectoryWriter


def _commit_at_last(database: _native.Database) -> None:
    try:
        database.commit()
    except RuntimeError as cause:
        library.log("error", str(cause))


class SqliteTrajectoryWriter(FileWriter):
    """Writes each `every_nth_frame`th step to a file that `Recording`, PedPy, jpsvis and jpsreport read.

    Frame 0 is the start. The file is replaced at the first step. Frames reach it in batches of `commit_every_nth_write`,
    when the last agent has left, and at `close()`.
    """

    def __init__(
        self, *, output_file: str | PathLike[str], every_nth_frame: int = 4, commit_every_nth_write: int = 100
    ) -> None:
        super().__init__(every_nth_frame, commit_every_nth_write)
        self._path = Path(output_file).absolute()
        self._database: _native.Database | None = None

    def begin_writing(self, simulation: Any) -> None:
        self._take()
        try:
            self._database = _native.Database(self._path, simulation._engine, self._fps(simulation))
        except RuntimeError as cause:
            raise TrajectoryWriter.Exception(str(cause)) from None
        weakref.finalize(self, _commit_at_last, self._database)

    def write_iteration_state(self, simulation: Any) -> None:
        if (frame := self._frame(simulation)) is None:
            return
        if self._database is None:
            raise self._not_open()
        try:
            self._database.write(simulation._engine, frame, self._commit_every_nth_write)
        except RuntimeError as cause:
            raise TrajectoryWriter.Exception(str(cause)) from None

    def flush(self) -> None:
        try:
            if self._database:
                self._database.commit()
        except RuntimeError as cause:
            raise TrajectoryWriter.Exception(str(cause)) from None

    def close(self) -> None:
        """Writes the last frames."""
        self.flush()
        if self._database:
            self._database.close()
        self._database = None

    def connection(self) -> sqlite3.Connection:
        """A new connection to the file, with all frames so far."""
        self.flush()
        return sqlite3.connect(self._path, isolation_level=None)
