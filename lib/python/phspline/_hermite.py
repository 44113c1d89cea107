"""Curves between two points with given directions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import ArrayLike

from . import _core
from ._arrays import as_point
from ._curve import Curve
from ._curves import Curves
from ._errors import InvalidArgument, Report


@dataclass(frozen=True, eq=False)
class HermiteReport(Report):
    """The report of `solve_hermite`, which describes the problem."""

    case: str
    """Such as "two_solutions" or "out_of_reach"."""
    beta: float
    """The signed angle from the first tangent to the second."""
    omega: float
    """The signed angle from the bisector of the tangents to the chord."""


@dataclass(frozen=True, eq=False)
class SolutionReport(Report):
    """The report of each curve that `solve_hermite` gives."""

    oriented: bool
    """It follows the tangents, and does not run against them."""
    loop: bool
    """It turns the long way round."""


def solve_hermite(start: ArrayLike, start_tangent: ArrayLike, end: ArrayLike,
                  end_tangent: ArrayLike, *, tangent_lines: bool = False) -> Curves:
    """Every PH cubic from `start` to `end` along their tangents: at most two, shortest first.

    If there is none, the list is empty, and its `HermiteReport` tells why. With `tangent_lines`,
    the cubics that run against both tangents are given too.
    """
    options = _ends(start, start_tangent, end, end_tangent)
    result = _core.solve_hermite({**options, "tangent_lines": tangent_lines})
    curves = [Curve(solution.pop("curve"), SolutionReport((), **solution))
              for solution in result.pop("solutions")]
    return Curves(curves, HermiteReport((), **result))


def solve_quintic(start: ArrayLike, start_tangent: ArrayLike, end: ArrayLike,
                  end_tangent: ArrayLike, *, continuity: Literal["g1", "c1", "g2"] = "g1",
                  start_curvature: float = 0, end_curvature: float = 0) -> Curves:
    """Curves of PH quintics from `start` to `end`, the best first. They exist for all tangents.

    With "g1" there is one, which meets the directions of the tangents. With "c1" there are up to
    four, whose derivatives are the tangents. With "g2" there is one that has the two curvatures
    too, of one quintic or of three.
    """
    if str(continuity).lower() != "g2" and (start_curvature or end_curvature):
        raise InvalidArgument('start_curvature and end_curvature need continuity="g2"')
    return Curves(map(Curve, _core.solve_quintic({
        **_ends(start, start_tangent, end, end_tangent), "continuity": continuity,
        "start_curvature": start_curvature, "end_curvature": end_curvature})))


def _ends(*values: ArrayLike) -> dict[str, Any]:
    """The two points and their tangents, by name."""
    names = "start", "start_tangent", "end", "end_tangent"
    return {name: as_point(value, name) for name, value in zip(names, values)}
