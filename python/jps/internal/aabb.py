"""A box."""

from dataclasses import dataclass


@dataclass(kw_only=True)
class AABB:
    """A box whose sides run along the axes."""

    xmin: float
    xmax: float
    ymin: float
    ymax: float

    @property
    def width(self) -> float:
        """Along x."""
        return self.xmax - self.xmin

    @property
    def height(self) -> float:
        """Along y."""
        return self.ymax - self.ymin

    @property
    def center(self) -> tuple[float, float]:
        """Its middle."""
        return ((self.xmin + self.xmax) / 2, (self.ymin + self.ymax) / 2)
