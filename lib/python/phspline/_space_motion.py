"""Motion in three axes: along a curve in space, and through a whole G-code program."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_numbers, as_space_point, keywords_of
from ._errors import InvalidArgument, Report, warn
from ._files import File, as_source
from ._motion import Motion, with_axis_limits
from ._space_curve import Curve


class Plan(Motion):
    """A motion in space, as `phspline.Plan` is in the plane. It cannot be pickled."""

    path: Curve

    def __init__(self, result: dict[str, Any]) -> None:
        """For the package's own use."""
        self.path = Curve(result.pop("path"))
        super().__init__(result)


@dataclass(frozen=True, eq=False)
class ProgramPlan(Report):
    """The result of `plan_program`, in millimetres and seconds."""

    plans: list[Plan]
    """A new one begins after moves that were left out."""
    duration: float
    """The cycle time. A tool change or a pause adds nothing."""
    duration_at_feed: float
    """What it would be if the machine could change its velocity at once."""
    move_count: int
    """Those that were planned."""
    programmed_stop_count: int
    """At how many places between two of those the program itself stops the machine."""
    left_out_lines: list[int]
    """The lines, from 1, of the moves to or from a place that the program does not give."""


def plan(curve: Curve, *, speed: float, acceleration: float | ArrayLike, jerk: float | None = None,
         axis_jerk: float | ArrayLike | None = None, period: float = 0.001,
         chord_error: float | None = None, start_speed: float = 0, end_speed: float = 0,
         blend: float = 0, resolution: float = 0, kink_tolerance: float | None = None,
         speed_limits: ArrayLike = (), stops: ArrayLike = (), threads: bool = True) -> Plan:
    """As `phspline.plan`, with z as a third axis. The blends are always quintics.

    Args:
        speed_limits: Rows of two arc lengths, and a lower speed that holds between them.
        stops: Rows of an arc length at which to come to rest, and the seconds to wait there.
    """
    options = with_axis_limits(keywords_of(locals(), "curve"), 3, as_space_point)
    if not isinstance(curve, Curve):
        raise InvalidArgument(f"a curve in space is needed, not {curve!r:.80}; see lift")
    options.update(speed_limits=_rows(speed_limits, 3, "speed_limits"),
                   stops=_rows(stops, 2, "stops"))
    return Plan(_core.space_plan(curve._core, options))


def plan_program(source: File, *, speed: float, acceleration: float | ArrayLike,
                 jerk: float | None = None, axis_jerk: float | ArrayLike | None = None,
                 period: float = 0.001, chord_error: float | None = None, blend: float = 0,
                 resolution: float = 0, kink_tolerance: float | None = None,
                 threads: bool = True) -> ProgramPlan:
    """The fastest motion through a whole G-code program, with each move at most at its feed.

    `speed` is the machine's most, in millimetres a second, and that of rapids. What cannot be
    followed, such as a canned cycle or a fourth axis, raises `FileError` with its line.
    """
    options = with_axis_limits(keywords_of(locals(), "source"), 3, as_space_point)
    result = _core.plan_program(as_source(source), options)
    plans = [Plan(item) for item in result.pop("plans")]
    return ProgramPlan(warn(result.pop("warnings")), plans, **result)


def _rows(values: ArrayLike, columns: int, name: str) -> Array:
    """Any number of rows, as the module takes them."""
    rows = as_numbers(values, name)
    if rows.size and (rows.ndim != 2 or rows.shape[1] != columns):
        raise InvalidArgument(f"{name} needs rows of {columns} numbers, not the shape {rows.shape}")
    return np.ascontiguousarray(rows.reshape(-1, columns))
