"""Density, speed and flow from trajectories, as DataFrames with PedPy's column names. It measures as jpsreport does.

An area is a Shapely polygon, WKT or its corners; a line is a Shapely line or its two ends. PedPy's will do too.
Where floors lie over each other, `height` says on which a line or an area lies. A speed is taken over `frame_step`
frames before and after, as in PedPy; with `movement_direction`, only its part along that vector counts.
"""

from jps.report.methods import classic, flow, n_t, passing, profile, speeds, steady_states, voronoi, voronoi_cells
from jps.report.trajectory import Trajectory, load

__all__ = [
    "Trajectory",
    "classic",
    "flow",
    "load",
    "n_t",
    "passing",
    "profile",
    "speeds",
    "steady_states",
    "voronoi",
    "voronoi_cells",
]
