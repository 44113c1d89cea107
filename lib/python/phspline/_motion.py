"""Motion along a curve. Times are seconds, and unlike a feed, a speed is per second."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_numbers, as_point, keywords_of, shaped
from ._curve import Curve, counted, require_curve
from ._errors import InvalidArgument, Report


class State(NamedTuple):
    """The motion at times. Position, velocity and acceleration are vectors."""

    time: Any
    arc_length: Any
    position: Array
    velocity: Array
    acceleration: Array

    @property
    def speed(self) -> Any:
        """The size of the velocity."""
        return np.hypot.reduce(self.velocity, axis=-1)


@dataclass(frozen=True, eq=False)
class PlanReport(Report):
    """The report of `plan`."""

    stop_count: int
    """At how many corners the motion comes to rest."""
    slowed_jump_count: int
    """At how many jumps in curvature it slows down to keep `axis_jerk`."""
    binding: dict[str, float]
    """For how long each limit is the one that holds it back. They add up to the duration."""
    blend_used: float = 0
    """The tolerance of the blends, which is less than `blend` where that is faster."""


class Motion:
    """What the plans in the plane and in space share."""

    path: Any

    def __init__(self, result: dict[str, Any]) -> None:
        """For the package's own use."""
        self._plan: _core.Plan | _core.SpacePlan = result.pop("plan")
        self.duration: float = result.pop("duration")
        self.report = PlanReport((), **result)

    def at(self, time: ArrayLike) -> State:
        """The state at a time, or at each of an array. Outside the motion, that of its ends."""
        times = as_numbers(time, "time")
        if np.isnan(times).any():
            raise InvalidArgument(f"time {np.isnan(times).argmax()} is not a number")
        return _state(_core.states_at(self._plan, times), times.shape)

    def setpoints(self) -> State:
        """The state at each period, from the start up to and with the end."""
        rows = _core.setpoints(self._plan)
        return _state(rows, rows.shape[:1])

    def __repr__(self) -> str:
        """Such as <Plan: 2.5 s along 243.5, 0 stops>."""
        stops = counted(self.report.stop_count, "stop")
        return f"<Plan: {self.duration:.6g} s along {self.path.length:.6g}, {stops}>"

    def _repr_svg_(self) -> str:
        """The picture that a notebook shows: the path by speed, and charts against time."""
        return _core.draw_plan(self._plan)


class Plan(Motion):
    """A motion, from `plan`, with its `duration` and a `PlanReport`.

    `path` is the curve that it follows, with its corners blended if that was asked for.
    """

    path: Curve

    def __init__(self, curve: Curve, options: dict[str, Any]) -> None:
        """For the package's own use."""
        self._arguments = curve, options
        result = _core.plan(curve._contour, options)
        self.path = curve._like(result.pop("path"))
        super().__init__(result)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the curve and the limits, which give the same plan again."""
        return Plan, self._arguments


def plan(curve: Curve, *, speed: float, acceleration: float | ArrayLike, jerk: float | None = None,
         axis_jerk: float | ArrayLike | None = None, period: float = 0.001,
         chord_error: float | None = None, start_speed: float = 0, end_speed: float = 0,
         blend: float = 0, blend_degree: Literal[3, 5] = 3, resolution: float = 0,
         kink_tolerance: float | None = None, threads: bool = True) -> Plan:
    """The fastest motion along a curve that keeps the limits at every instant.

    Args:
        speed: The most, per second.
        acceleration: The limit on the size of the vector, or a limit for each of x and y.
        jerk: The limit on the third derivative of the arc length.
        axis_jerk: The limit on those of x and y: one for both, or one for each.
        period: The seconds between setpoints.
        chord_error: How far the line between two setpoints may be from the curve.
        start_speed, end_speed: At the two ends.
        blend: If positive, corners are rounded within this, and not stopped at.
        blend_degree: With 5, the blends keep the curvature continuous, and round its jumps too.
        resolution: The step to which the curve's numbers were rounded, as in `ReadReport`. A kink
            that this explains is passed at speed.
        kink_tolerance: How far such a kink may be rounded off. The default is `resolution`.
        threads: Whether other cores may share the work. The result is the same to the bit.
    """
    options = with_axis_limits(keywords_of(locals(), "curve"), 2, as_point)
    return Plan(require_curve(curve), options)


def blend_corners(curve: Curve, tolerance: float, *, degree: Literal[3, 5] = 3) -> Curve:
    """The curve with each corner rounded within `tolerance`, but for the seam of a closed one.

    With degree 5 its curvature is continuous too.
    """
    contour = require_curve(curve)._contour
    return curve._like(_core.blend_corners(contour, {"tolerance": tolerance, "degree": degree}))


def with_axis_limits(options: dict[str, Any], axes: int,
                     as_vector: Callable[[Any, str], Array]) -> dict[str, Any]:
    """The options, with a new array for each limit on the axes. One jerk stands for them all."""
    limits = as_numbers(options["acceleration"], "acceleration")
    if limits.ndim > 0:
        options.update(acceleration=None,
                       axis_acceleration=as_vector(limits, "acceleration").copy())
    else:
        options.update(acceleration=float(limits))
    if options["axis_jerk"] is not None:
        jerk = as_numbers(options["axis_jerk"], "axis_jerk")
        options.update(axis_jerk=np.full(axes, as_vector(jerk, "axis_jerk") if jerk.ndim else jerk))
    return options


def _state(rows: Array, shape: tuple[int, ...]) -> State:
    """The module's rows, by name."""
    return State(shaped(rows[:, 0], shape), shaped(rows[:, 1], shape),
                 *(shaped(vectors, shape) for vectors in np.split(rows[:, 2:], 3, axis=1)))
