"""Offsets and booleans."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Iterable, Literal, Sequence, overload

from . import _core
from ._arrays import Array, as_numbers, keywords_of
from ._curve import Curve, Label
from ._curves import (Curves, ShapeLike, as_curves, contours_of, is_geometry, labelled_contours,
                      labelled_curves, parts_of)
from ._errors import InvalidArgument, Report, warn
from ._shape import Shape

FillRule = Literal["even-odd", "nonzero"]
Join = Literal["round", "mitre", "bevel"]
Ends = Literal["open", "round", "flat"]


@dataclass(frozen=True, eq=False)
class RegionReport(Report):
    """The report of a boolean."""

    sources: list[tuple[int, int]] = field(repr=False)
    """For each curve, the index of the shape and of its curve that gave most of its length."""
    junctions: Array = field(repr=False)
    """The places where curves of the input cross or touch."""
    largest_snap: float
    """The furthest that the end of a piece was moved to meet the next."""


@dataclass(frozen=True, eq=False)
class ClipReport(Report):
    """The report of each curve that `clip` gives: the index of its source, and where on that."""

    source: int
    start: float
    end: float


@overload
def offset(shape: ShapeLike, distance: float, *, join: Join = ..., mitre_limit: float = ...,
           ends: Ends = ..., trim: bool = ..., band: bool = ..., fill: FillRule = ...) -> Curves:
    """For one distance."""


@overload
def offset(shape: ShapeLike, distance: Sequence[float] | Array, *, join: Join = ...,
           mitre_limit: float = ..., ends: Ends = ..., trim: bool = ..., band: bool = ...,
           fill: FillRule = ...) -> list[Curves]:
    """For several."""


def offset(shape: ShapeLike, distance: float | Sequence[float] | Array, *, join: Join = "round",
           mitre_limit: float = 4, ends: Ends = "open", trim: bool = True, band: bool = False,
           fill: FillRule = "even-odd") -> Curves | list[Curves]:
    """The exact curves at a distance from a shape. For several distances, a list of such results.

    Outlines of the result run counter-clockwise, and holes clockwise. If nothing is left, the list
    is empty, with a warning.

    Args:
        shape: A curve, a list of curves, or a geometry. Its closed curves form one region.
        distance: A positive one grows the region, and is to the left of an open curve.
        join: What goes round the outside of a corner.
        mitre_limit: A mitre is cut off at so many distances from its corner.
        ends: An open curve gives one side ("open"), or an outline with "round" or "flat" ends.
        trim: If false, each curve gives one raw offset, with its loops and cusps left in.
        band: Closed curves are lines too, and give the band along both of their sides.
        fill: The rule for what the closed curves enclose.
    """
    options = keywords_of(locals(), "shape")
    sources, distances = as_curves(shape), as_numbers(distance, "distance")
    if distances.ndim > 1:
        raise InvalidArgument("distance must be a number, or a list of them")
    records = _core.offset(contours_of(sources), {**options, "distance": distances})
    results = [Curves(_labelled_like(sources, record["curves"]), Report(warn(record["warnings"])))
               for record in records]
    return results[0] if distances.ndim == 0 else results


def union(*shapes: ShapeLike | Iterable[ShapeLike], fill: FillRule = "even-odd") -> Curves:
    """The outlines of what lies in any of the shapes, exactly, with a `RegionReport`.

    A shape is a closed curve, a geometry, or a list of outlines and holes, which `fill` makes a
    region of. As with `max`, one plain list alone stands for its members, and so does a geometry
    of several parts. One curve or one `Curves` alone gives its own outlines, free of crossings.
    """
    return _combine("union", shapes, fill)


def intersection(*shapes: ShapeLike | Iterable[ShapeLike], fill: FillRule = "even-odd") -> Curves:
    """The outlines of what lies in all of the shapes. The arguments are as for `union`."""
    return _combine("intersection", shapes, fill)


def difference(*shapes: ShapeLike | Iterable[ShapeLike], fill: FillRule = "even-odd") -> Curves:
    """The outlines of what lies in the first shape alone. The arguments are as for `union`."""
    return _combine("difference", shapes, fill)


def xor(*shapes: ShapeLike | Iterable[ShapeLike], fill: FillRule = "even-odd") -> Curves:
    """The outlines of what lies in an odd number of shapes. The arguments are as for `union`."""
    return _combine("xor", shapes, fill)


def clip(curves: ShapeLike, region: ShapeLike, *, outside: bool = False, boundary: bool = True,
         fill: FillRule = "even-odd") -> Curves:
    """The stretches of curves that lie in a region, or `outside` it, each with a `ClipReport`.

    `boundary` says whether those that run along the region's boundary are kept.
    """
    options = keywords_of(locals(), "curves")
    sources = as_curves(curves)
    pieces = _core.clip(contours_of(sources), {**options, "region": contours_of(region)})
    return Curves(Curve(piece.pop("curve"), ClipReport((), **piece),
                        sources[piece["source"]]._label) for piece in pieces)


def _combine(op: str, shapes: Iterable[Any], fill: FillRule) -> Curves:
    """Any boolean. Each curve of the result has the label of its main source."""
    shapes = list(shapes)
    if len(shapes) == 1 and is_geometry(shapes[0]):
        shapes = parts_of(shapes[0])
    elif len(shapes) == 1 and isinstance(shapes[0], Iterable) and not isinstance(shapes[0], Shape):
        shapes = shapes[0]
    operands = [as_curves(shape) for shape in shapes]
    result = _core.combine([contours_of(operand) for operand in operands], {"op": op, "fill": fill})
    curves = [Curve(contour, None, operands[shape][index]._label)
              for contour, (shape, index) in zip(result.pop("curves"), result["sources"])]
    return Curves(curves, RegionReport(warn(result.pop("warnings")), **result))


def _labelled_like(sources: list[Curve], contours: list[_core.Contour]) -> list[Curve]:
    """Curves that were made from `sources`, each with the label of those nearest to it."""
    labels = {source._label._replace(name="") for source in sources}
    if len(labels) > 1:
        return labelled_curves(_core.label_like(contours, {"source": labelled_contours(sources)}))
    label = labels.pop() if labels else Label()
    return [Curve(contour, None, label) for contour in contours]
