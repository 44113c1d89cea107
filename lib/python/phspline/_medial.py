"""The medial axis."""

from __future__ import annotations

from typing import List

from . import _core, _space_curve
from ._arrays import Array
from ._curves import ShapeLike, contours_of
from ._errors import Report, warn
from ._regions import FillRule


class MedialAxis(List[_space_curve.Curve]):
    """The branches of a medial axis: curves in space, whose z is the distance from the outline."""

    vertices: Array
    """Rows of x, y and z, where branches end or meet. A round shape has one, and no branch."""
    ends: list[tuple[int, int]]
    """For each branch, the indices of the vertices at which it starts and ends."""
    report: Report


def medial_axis(shape: ShapeLike, tolerance: float, *, fill: FillRule = "even-odd") -> MedialAxis:
    """The centres of the largest discs in a region, as a list of branches that tells how they join.

    Args:
        shape: A closed curve, a list of them, or a geometry.
        tolerance: The most by which the discs cross the outline, or miss any part of it.
        fill: Which points the curves enclose.

    Raises:
        InvalidArgument: A curve is open, or the tolerance is under about 2e-7 of the size.
    """
    result = _core.medial_axis(contours_of(shape), {"tolerance": tolerance, "fill": fill})
    axis = MedialAxis(_space_curve.Curve(branch) for branch in result["branches"])
    axis.vertices, axis.ends = result["vertices"], result["ends"]
    axis.report = Report(warn(result["warnings"]))
    return axis
