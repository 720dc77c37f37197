"""Trajectories in the HDF5 layout of Jülich's archive of experiments."""

import json
import weakref
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from jps import _native
from jps.serialization import FileWriter, TrajectoryWriter

COLUMNS = {
    "frame": ("<u4", "-", "the frame's number"),
    "id": ("<u4", "-", "the agent's id"),
    "x": ("<f8", "m", "position"),
    "y": ("<f8", "m", "position"),
    "z": ("<f8", "m", "height of the floor"),
    "ox": ("<f8", "-", "orientation"),
    "oy": ("<f8", "-", "orientation"),
}
ROW = np.dtype([(name, column[0]) for name, column in COLUMNS.items()])
ROWS_PER_CHUNK = 8192


class _File:
    def __init__(self, file: Any, rows: Any) -> None:
        self.file = file
        self.rows = rows
        self.frames: list[Any] = []

    def flush(self) -> None:
        if self.frames:
            new = np.concatenate(self.frames)
            self.frames.clear()
            self.rows.resize((len(self.rows) + len(new),))
            self.rows[len(self.rows) - len(new) :] = new
            self.file.flush()

    def close(self) -> None:
        self.flush()
        self.file.close()


class Hdf5TrajectoryWriter(FileWriter):
    """As `SqliteTrajectoryWriter`, for a file that PedPy and jpsreport read. `compression_level` is gzip's, 0 to 9."""

    def __init__(
        self,
        *,
        output_file: str | PathLike[str],
        every_nth_frame: int = 4,
        commit_every_nth_write: int = 100,
        compression_level: int = 1,
    ) -> None:
        super().__init__(every_nth_frame, commit_every_nth_write)
        if compression_level not in range(10):
            raise TrajectoryWriter.Exception(f"compression_level is {compression_level}\nhelp: give 0 to 9")
        self._path = Path(output_file).absolute()
        self._compression = {"compression": "gzip", "compression_opts": compression_level} if compression_level else {}
        self._file: _File | None = None

    def begin_writing(self, simulation: Any) -> None:
        import h5py

        storeys = simulation.building().storeys()
        if len(storeys) > 1:
            message = "an HDF5 file holds one floor, so all storeys would be measured as one"
            raise TrajectoryWriter.Exception(f"{message}\nhelp: use SqliteTrajectoryWriter")
        self._take()
        floor = storeys[0][1].polygon
        try:
            file = h5py.File(self._path, "w")
        except OSError as cause:
            raise TrajectoryWriter.Exception(f"cannot write {self._path}: {cause}") from None
        file.attrs.update(zip(["xmin", "ymin", "xmax", "ymax"], floor.bounds, strict=True))
        file.attrs.update(
            schema_version=1,
            producer="jps",
            producer_version=_native.VERSION,
            dt=simulation.delta_time(),
            every_nth_frame=self._every_nth_frame,
            fps=self._fps(simulation),
            wkt_geometry=floor.wkt,
        )
        rows = file.create_dataset(
            "trajectory", (0,), ROW, maxshape=(None,), chunks=(ROWS_PER_CHUNK,), **self._compression
        )
        rows.attrs.update(
            fps=self._fps(simulation),
            column_units=json.dumps({name: column[1] for name, column in COLUMNS.items()}),
            column_descriptions=json.dumps({name: column[2] for name, column in COLUMNS.items()}),
        )
        self._file = _File(file, rows)
        self._close = weakref.finalize(self, self._file.close)

    def write_iteration_state(self, simulation: Any) -> None:
        if (frame := self._frame(simulation)) is None:
            return
        if self._file is None:
            raise self._not_open()
        crowd = simulation.crowd()
        columns = [np.full(len(crowd.ids), frame), crowd.ids, *crowd.positions.T, crowd.heights, *crowd.orientations.T]
        self._file.frames.append(np.rec.fromarrays(columns, dtype=ROW))
        if len(self._file.frames) >= self._commit_every_nth_write:
            self.flush()

    def flush(self) -> None:
        if self._file:
            self._file.flush()

    def close(self) -> None:
        """Writes the last frames, and closes the file."""
        if self._file:
            self._close()
        self._file = None
