"""Reading and writing curves."""

from __future__ import annotations

import io
import os
from dataclasses import dataclass, field
from typing import IO, Any, Literal, Sequence, Union

from . import _core
from ._arrays import Array, keywords_of
from ._curves import Curves, ShapeLike, as_curves, labelled_contours, labelled_curves
from ._errors import FileError, InvalidArgument, Report, warn

File = Union[str, "os.PathLike[str]", IO[str], IO[bytes]]


@dataclass(frozen=True, eq=False)
class ReadReport(Report):
    """The report of `read`."""

    notes: list[str]
    """What was assumed and what was done."""
    points: list[Array] = field(repr=False)
    """What each curve was made from, if that was points."""
    tolerance: float
    deviation: float
    """How much of the tolerance is used up."""
    resolution: float
    """The step of the file's last decimal, or 0. `plan` takes it."""


def read(source: File, *,
         format: Literal["csv", "dat", "json", "geojson", "wkt", "svg", "dxf", "gcode"]
         | None = None, tolerance: float | None = None, units: str | None = None,
         layer: str | Sequence[str] | None = None, colour: str | Sequence[str] | None = None,
         fill: Literal["auto", "even-odd", "nonzero", "painted"] = "auto", closed: bool = False,
         purpose: Literal["measure", "machine", "fit"] = "measure", for_region: bool = False,
         **options: Any) -> Curves:
    """The curves of a file, in millimetres if it has units, with a `ReadReport`.

    It reads SVG, DXF, G-code, GeoJSON, WKT, lists of points, airfoils and saved curves.

    Args:
        source: A path, an open file, or the content itself as a text of several lines.
        format: If neither the name nor the content tells it.
        tolerance: For what cannot be kept exactly. The default is 0.01 mm.
        units: What the file is in, whatever it says: "mm", "cm", "m", "um", "in", "ft", "pt", "px".
        layer, colour: Read only these.
        fill: What the outlines of a drawing enclose.
        closed: Join each last point to the first.
        purpose: With "measure", points are interpolated and polylines stay. With "machine",
            polylines that are no drawings are fitted, and with "fit" all points and lines are.
        for_region: The curves are to bound a region, so filled paths are closed, a repeated
            outline is taken once, declared polygons are united, and cracks get a warning.
        options: Any other option of the program for reading and making curves, with underscores
            for dashes, such as `scale`, `gap`, `columns`, `degree` or `as_`.

    Raises:
        FileError: The file cannot be read or used. The message names the line.
    """
    keywords = keywords_of(locals(), "source")
    result = _core.read(as_source(source), keywords)
    curves = labelled_curves(result.pop("curves"))
    return Curves(curves, ReadReport(warn(result.pop("warnings")), **result))


def write(target: File, shape: ShapeLike, *,
          format: Literal["json", "geojson", "wkt", "svg", "dxf", "dxf-arcs"] | None = None,
          units: Literal["mm", "in"] | None = None, tolerance: float | None = None) -> None:
    """Writes curves to a path or an open file, with their layers and colours.

    Args:
        format: By default the extension decides, and without one it is "json", which keeps every
            bit. "dxf" is exact too, and "dxf-arcs" has only polylines of lines and arcs.
        units: What to write lengths in. Bare numbers count as millimetres.
        tolerance: For what the format cannot hold exactly. The default is 0.01 mm, or without
            units 1e-4 of the diagonal of the bounds.
    """
    is_path = not hasattr(target, "write")
    result = _core.write(labelled_contours(as_curves(shape)), {
        "name": _name_of(target), "is_path": is_path, "format": format, "units": units,
        "tolerance": tolerance})
    if not is_path:
        write_bytes(target, result["content"])
    warn(result["warnings"])


def as_source(source: Any) -> tuple[bytes, bytes | None]:
    """A name, and the content unless the name is a path for the library to read."""
    if hasattr(source, "read"):
        name, content = _name_of(source), source.read()
    elif isinstance(source, str) and "\n" in source:
        name, content = b"the text", source
    else:
        return _name_of(source), None
    return name, content.encode(errors="surrogateescape") if isinstance(content, str) else content


def as_text(content: bytes) -> str:
    """Bytes as text, in such a way that `as_source` and `write_bytes` give back every one."""
    return content.decode(errors="surrogateescape")


def write_bytes(target: Any, content: bytes) -> None:
    """Writes to a path, or to an open file of either kind."""
    if isinstance(target, io.TextIOBase) or hasattr(target, "encoding"):
        target.write(as_text(content))
    elif hasattr(target, "write"):
        target.write(content)
    else:
        try:
            with open(_name_of(target), "wb") as file:
                file.write(content)
        except OSError as cause:
            error = FileError(f"{os.fsdecode(target)}: cannot write it: {cause.strerror}")
            error.line = 0
            raise error from cause


def _name_of(file: Any) -> bytes:
    """The path, or the name of an open file."""
    if hasattr(file, "read") or hasattr(file, "write"):
        name = getattr(file, "name", None)
        return os.fsencode(name if isinstance(name, str) else "the stream")
    if not isinstance(file, (str, os.PathLike)) or b"\0" in os.fsencode(file):
        raise InvalidArgument(f"a path or an open file is needed, not {file!r:.80}")
    return os.fsencode(file)
