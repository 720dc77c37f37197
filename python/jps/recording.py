"""Reading a SQLite trajectory frame by frame."""

import sqlite3
import weakref
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import shapely

from jps.geometry_utils import Point
from jps.internal.aabb import AABB

VERSION = 2


@dataclass
class RecordingAgent:
    """Somebody in one frame."""

    id: int
    position: Point
    orientation: Point


@dataclass
class RecordingFrame:
    """Everybody in one frame."""

    index: int
    agents: list[RecordingAgent]


class Recording:
    """A file of `SqliteTrajectoryWriter`, of JuPedSim or of jpscore. With `uri`, the name is an SQLite URI."""

    def __init__(self, db_connection_str: str | PathLike[str], uri: bool = False) -> None:
        # A missing file must not be made.
        name = str(db_connection_str) if uri else Path(db_connection_str).absolute().as_uri() + "?mode=ro"
        try:
            self._database = sqlite3.connect(name, uri=True)
            weakref.finalize(self, self._database.close)
            version = self._metadata("version")
        except sqlite3.Error as cause:
            raise type(cause)(f"cannot read {db_connection_str}: {cause}\nhelp: name an SQLite trajectory") from None
        if version != VERSION:
            raise RuntimeError(f"the file has version {version:g}, not {VERSION}\nhelp: read it with jps.report.load")

    def _one(self, query: str, *values: Any) -> Any:
        row = self._database.execute(query, values).fetchone()
        if row is None:
            raise RuntimeError(f"the file has nothing for {values[0]!r}\nhelp: check num_frames, and that it is whole")
        return row[0]

    def _metadata(self, key: str) -> float:
        return float(self._one("SELECT value FROM metadata WHERE key = ?", key))

    @property
    def num_frames(self) -> int:
        """They are numbered from 0."""
        return int(self._one("SELECT count(*) FROM frame_data"))

    @property
    def fps(self) -> float:
        """Frames per second."""
        return self._metadata("fps")

    def frame(self, index: int) -> RecordingFrame:
        """The agents of a frame, by id. A frame that is not in the file has none."""
        query = "SELECT id, pos_x, pos_y, ori_x, ori_y FROM trajectory_data WHERE frame = ? ORDER BY id"
        rows = self._database.execute(query, (int(index),))
        return RecordingFrame(index, [RecordingAgent(row[0], row[1:3], row[3:5]) for row in rows])

    def geometry(self) -> Any:
        """The walkable area as a Shapely shape. Of several storeys it is the lowest."""
        return shapely.union_all(
            [shapely.from_wkt(wkt) for (wkt,) in self._database.execute("SELECT wkt FROM geometry")]
        )

    def geometry_id_for_frame(self, frame_id: int) -> int:
        """The key of a frame's geometry in the file."""
        return int(self._one("SELECT geometry_hash FROM frame_data WHERE frame = ?", int(frame_id)))

    def bounds(self) -> AABB:
        """The box round the walkable area."""
        return AABB(**{side: self._metadata(side) for side in ("xmin", "xmax", "ymin", "ymax")})
