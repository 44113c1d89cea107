"""One curve in space."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, Points, as_numbers, as_space_point, as_space_points, as_triples, shaped
from ._curve import Bend, Label, _checked_count, counted
from ._errors import InvalidArgument
from ._shape import _LEAST_TOLERANCE_IN_ROUNDINGS, _RELATIVE_TOLERANCE


class Frame(NamedTuple):
    """Points, with three perpendicular directions of unit length that are right-handed."""

    point: Array
    tangent: Array
    normal: Array
    binormal: Array


class Nearest(NamedTuple):
    """The nearest places to points. Each member has one entry for each point."""

    point: Array
    arc_length: Any
    distance: Any


class Curve:
    """An immutable curve of PH quintics in space, addressed by arc length as a planar one is.

    Curves come from `interpolate`, `fit`, `read`, `lift` and `helix`, or from `Curve.polyline`.
    """

    def __init__(self, core: _core.SpaceCurve, report: Any = None, label: Label = Label()) -> None:
        """For the package's own use."""
        if not isinstance(core, _core.SpaceCurve):
            raise InvalidArgument("to make a curve in space, use interpolate, fit or lift")
        self._core = core
        self._report = report
        self._label = label

    @staticmethod
    def polyline(points: Points, *, closed: bool = False) -> Curve:
        """Straight edges through the points. A last point equal to the first closes it too."""
        return Curve(_core.space_make({"points": as_space_points(points), "closed": closed}))

    @property
    def report(self) -> Any:
        """The `InterpolateReport` or `FitReport` of the function that made it, or None."""
        return self._report

    @property
    def name(self) -> str:
        """The name that a file gave it, or ""."""
        return self._label.name

    @property
    def layer(self) -> str:
        """Its layer in a drawing, or ""."""
        return self._label.layer

    @property
    def length(self) -> float:
        """The exact length."""
        return self._core.length

    @property
    def is_closed(self) -> bool:
        """Whether the end is joined to the start."""
        return self._core.is_closed

    @property
    def segment_count(self) -> int:
        """How many segments there are."""
        return self._core.segment_count

    @property
    def control_points(self) -> Array:
        """Each segment as a quintic Bézier curve, in an array of the shape (n, 6, 3)."""
        return self._core.control.reshape(-1, 6, 3)

    @property
    def knots(self) -> Array:
        """The arc length at the start of each segment, and then the length."""
        return self._core.knots

    @property
    def corners(self) -> Array:
        """The arc lengths at which the tangent jumps."""
        return self.knots[self._core.corners]

    @property
    def bounds(self) -> tuple[float, ...]:
        """The tight bounding box: the least x, y and z, and then the greatest."""
        return tuple(self._core.box.ravel().tolist())

    @property
    def tightest_bend(self) -> Bend:
        """The least radius of curvature, exactly, and its place. Corners do not count."""
        return Bend(*self._core.tightest_bend)

    @property
    def max_curvature(self) -> float:
        """One over that radius."""
        return 1 / self.tightest_bend.radius

    @property
    def twist(self) -> float:
        """The angle by which a normal comes back turned from its way round a closed curve."""
        return self._frames.twist

    def point_at(self, arc_length: ArrayLike) -> Array:
        """The point at an arc length. For n of them, an array of the shape (n, 3)."""
        lengths = as_numbers(arc_length, "arc_length")
        return _core.space_points_at(self._core, lengths).reshape(lengths.shape + (3,))

    __call__ = point_at

    def tangent_at(self, arc_length: ArrayLike) -> Array:
        """The unit tangent at an arc length, or at each of an array."""
        return self._states_at(arc_length)[..., 3:6].copy()

    def curvature_vector_at(self, arc_length: ArrayLike) -> Array:
        """The vector towards the centre of curvature, whose length is the curvature."""
        return self._states_at(arc_length)[..., 6:9].copy()

    def curvature_at(self, arc_length: ArrayLike) -> Any:
        """The curvature, which is never negative, as a number or for each of an array."""
        return np.linalg.norm(self.curvature_vector_at(arc_length), axis=-1)

    def torsion_at(self, arc_length: ArrayLike) -> Any:
        """The torsion, positive on a right-handed helix. It is 0 where the curve is straight."""
        lengths = as_numbers(arc_length, "arc_length")
        return shaped(_core.space_torsions_at(self._core, lengths), lengths.shape)

    def frame_at(self, arc_length: ArrayLike, *, first_normal: ArrayLike | None = None,
                 close_up: bool = True) -> Frame:
        """The rotation-minimising frame, whose normal never turns about the tangent.

        Args:
            first_normal: Its direction at the start. By default it is level, and to the left.
            close_up: On a closed curve, undo the `twist` evenly, so that the frames join up.
        """
        first = None if first_normal is None else as_space_point(first_normal, "first_normal")
        frames = self._frames if first is None and close_up is True else _core.space_frames(
            self._core, {"first_normal": first, "close_up": close_up})
        lengths = as_numbers(arc_length, "arc_length")
        rows = _core.space_frames_at(frames, lengths)
        point, tangent, normal = (shaped(rows[:, i:i + 3], lengths.shape) for i in (0, 3, 6))
        return Frame(point, tangent, normal, np.cross(tangent, normal))

    def normal_at(self, arc_length: ArrayLike) -> Array:
        """The normal of `frame_at`, with its default options."""
        return self.frame_at(arc_length).normal

    def sample(self, count: int | None = None, *, step: float | None = None) -> Array:
        """The points at `steps`, of the shape (n, 3)."""
        lengths = self.steps(count, step=step)
        points = self.point_at(lengths)
        if len(lengths) and lengths[-1] == self.length:
            points[-1] = self._core.end
        return points

    def steps(self, count: int | None = None, *, step: float | None = None) -> Array:
        """A `count` of arc lengths evenly from end to end, or else the multiples of a `step`."""
        if count is not None or step is None:
            return np.linspace(0, self.length, _checked_count(count, step))
        multiples = np.arange(_core.space_count_steps(self._core, {"step": step}))
        return np.clip(multiples * float(step), 0, self.length)

    def flatten(self, tolerance: float | None = None) -> Array:
        """The vertices of a polyline within `tolerance`, by default 1e-4 of the box's diagonal."""
        if tolerance is None:
            diagonal = float(np.linalg.norm(np.diff(self._core.box, axis=0)))
            tolerance = max(_RELATIVE_TOLERANCE * diagonal,
                            _LEAST_TOLERANCE_IN_ROUNDINGS * self._core.rounding)
        return _core.space_flatten(self._core, {"tolerance": tolerance})

    def nearest(self, points: Points) -> Nearest:
        """The nearest place to a point, or to each of an array of points."""
        queries = as_triples(points, "points")
        rows, shape = _core.space_nearest(self._index, queries), queries.shape[:-1]
        return Nearest(shaped(rows[:, :3], shape), *(shaped(rows[:, i], shape) for i in (3, 4)))

    def distance(self, points: Points) -> Any:
        """The distance from a point, or from each of an array of points."""
        return self.nearest(points).distance

    def part(self, start: float, end: float) -> Curve:
        """The open curve between two arc lengths. On a closed curve it may pass the seam."""
        return self._changed(start=as_numbers(start, "start"), end=end)

    def reversed(self) -> Curve:
        """The same curve, from its end to its start."""
        return Curve(self._core.reversed, None, self._label)

    def closed(self) -> Curve:
        """This curve closed, by a line from its end to its start if those differ."""
        return Curve(self._core.closed, None, self._label)

    def translated(self, shift: ArrayLike) -> Curve:
        """This curve, moved by a vector."""
        return self._changed(shift=as_space_point(shift, "shift"))

    def rotated(self, angle: float, axis: ArrayLike = (0, 0, 1),
                centre: ArrayLike = (0, 0, 0)) -> Curve:
        """This curve, turned counter-clockwise as seen from the tip of the axis."""
        return self._changed(angle=angle, axis=as_space_point(axis, "axis"),
                             centre=as_space_point(centre, "centre"))

    def scaled(self, factor: float, centre: ArrayLike = (0, 0, 0)) -> Curve:
        """This curve, scaled evenly about a point."""
        return self._changed(factor=factor, centre=as_space_point(centre, "centre"))

    def mirrored(self, point: ArrayLike, normal: ArrayLike) -> Curve:
        """The mirror image in the plane through `point` that has this `normal`."""
        return self._changed(centre=as_space_point(point, "point"),
                             normal=as_space_point(normal, "normal"))

    def transformed(self, matrix: ArrayLike) -> Curve:
        """This curve under an affine matrix of 3 by 4 or 4 by 4, which must keep shapes."""
        rows = as_numbers(matrix, "matrix")
        if rows.shape not in ((3, 4), (4, 4)) or np.any(rows[3:] != [0, 0, 0, 1]):
            raise InvalidArgument("matrix must be 3 by 4, or 4 by 4 with the last row 0, 0, 0, 1")
        return self._changed(columns=np.ascontiguousarray(rows[:3].T))

    def to_bpoly(self) -> Any:
        """Exactly this curve as SciPy's `BPoly`. Its parameter is the arc length at the knots."""
        from scipy.interpolate import BPoly

        return BPoly(self.control_points.swapaxes(0, 1), self.knots,
                     extrapolate="periodic" if self.is_closed else False)

    def __eq__(self, other: object) -> bool:
        """Whether the segments are exactly the same."""
        return isinstance(other, Curve) and _core.space_equal(self._core, other._core)

    def __hash__(self) -> int:
        """A hash that equal curves share."""
        return hash((self.segment_count, self.length))

    def __repr__(self) -> str:
        """Such as <space.Curve: closed, 12 segments, length 243.5>."""
        return (f"<space.Curve: {'closed' if self.is_closed else 'open'}, "
                f"{counted(self.segment_count, 'segment')}, length {self.length:.6g}>")

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the saved curve, to the bit."""
        saved = _core.space_write([(self._core, Label())], {"name": b"", "is_path": False})
        return restore_space_curve, (saved["content"], self._report, self._label)

    def _repr_svg_(self) -> str:
        """The picture that a notebook shows."""
        return _core.space_draw(self._core)

    @cached_property
    def _frames(self) -> _core.SpaceFrames:
        """The default frames."""
        return _core.space_frames(self._core, {"close_up": True})

    @cached_property
    def _index(self) -> _core.SpaceIndex:
        """The spatial index."""
        return _core.space_index(self._core)

    def _states_at(self, arc_length: ArrayLike) -> Array:
        """Point, tangent and curvature vector along the last axis."""
        lengths = as_numbers(arc_length, "arc_length")
        return _core.space_states_at(self._core, lengths).reshape(lengths.shape + (9,))

    def _changed(self, **change: Any) -> Curve:
        """The part or the image that the keywords describe, with this curve's label."""
        return Curve(_core.space_change(self._core, change), None, self._label)


def restore_space_curve(saved: bytes, report: Any, label: Label) -> Curve:
    """Unpickles a curve. Pickles name this function, so it stays as it is."""
    return Curve(_core.space_read((b"the pickle", saved), {})["curves"][0]["curve"], report, label)
