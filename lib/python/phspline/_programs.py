"""G-code: toolpaths, jobs and smoothing. Lengths are millimetres, and feeds are per minute."""

from __future__ import annotations

import io
import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from . import _core
from ._arrays import as_pairs, keywords_of
from ._curve import Curve, counted
from ._curves import ShapeLike
from ._errors import Report, warn
from ._files import File, as_source, as_text, write, write_bytes

Machine = Literal["linuxcnc", "grbl", "marlin", "klipper"]
MoveStyle = Literal["arcs", "splines", "lines"]

# In the order of the library's `MoveKind`.
MOVE_KINDS = ("rapid", "plunge", "entry", "cut", "tab")


class Move(NamedTuple):
    """A move of the tool from where the last one ended, to `end` and the height `z`."""

    kind: str
    """One of rapid, plunge, entry, cut and tab."""
    end: tuple[float, float]
    z: float
    feed: float
    path: Curve | None
    """The exact way, seen from above. Rapids and plunges have none, and go straight."""


@dataclass(frozen=True, eq=False)
class Operation:
    """One operation of a program, with the tool's moves before they were written as G-code."""

    name: str
    tool: int | None
    cutting_length: float
    rapid_length: float
    cycle_time: float | None
    shift: tuple[float, float]
    """What was added to the coordinates to put the origin where it was asked for."""
    moves: list[Move] = field(repr=False)


@dataclass(frozen=True, eq=False)
class ProgramReport(Report):
    """The report of a toolpath or a job. `moves`, `arcs` and `splines` count lines of G-code."""

    notes: list[str]
    """What was assumed and what was done."""
    cutting_length: float
    rapid_length: float
    cycle_time: float | None
    """In seconds, if `accel` was given."""
    moves: int
    arcs: int
    splines: int
    tool_changes: int


@dataclass(frozen=True, eq=False)
class SmoothReport(Report):
    """The report of `smooth`."""

    lines_read: int
    lines_written: int
    moves_replaced: int
    moves_written: int
    left_alone: dict[str, int]
    """How many feed moves were kept, for each reason that applied."""


class Gcode:
    """A program for a machine. `text` is its G-code, which `str` gives too."""

    def __init__(self, content: bytes, report: Any) -> None:
        """For the package's own use."""
        self.text = as_text(content)
        self.report = report

    def write(self, target: File) -> None:
        """Writes the G-code to a path or an open file."""
        write_bytes(target, self.text.encode(errors="surrogateescape"))

    def __str__(self) -> str:
        """The G-code."""
        return self.text

    def __repr__(self) -> str:
        """Such as <Gcode: 120 lines>."""
        return f"<{type(self).__name__}: {counted(len(self.text.splitlines()), 'line')}>"


class Program(Gcode):
    """The result of `toolpath` or `job`, with its `operations` and a `ProgramReport`."""

    def __init__(self, result: dict[str, Any]) -> None:
        """For the package's own use."""
        self._job: _core.Job = result.pop("job")
        self.operations = [Operation(**operation, moves=self._moves(index))
                           for index, operation in enumerate(result.pop("operations"))]
        (written,) = _core.programs(self._job, False)
        warnings = warn(result.pop("warnings") + written.pop("warnings"))
        super().__init__(written.pop("content"), ProgramReport(warnings, **result, **written))

    def split_by_tool(self) -> list[Gcode]:
        """A whole program for each run of operations with one tool, in the order of cutting."""
        return [Gcode(content, None) for content in self._parts]

    @cached_property
    def _parts(self) -> list[bytes]:
        """The content of those programs."""
        return [part["content"] for part in _core.programs(self._job, True)]

    @cached_property
    def _picture(self) -> str:
        """The job, drawn."""
        return _core.draw_job(self._job)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds all that is ever made of the library's job, in place of that."""
        return {**vars(self), "_parts": self._parts, "_picture": self._picture, "_job": None}

    def _moves(self, operation: int) -> list[Move]:
        """The moves of the operation with this index."""
        return [Move(MOVE_KINDS[move["kind"]], move["end"], move["z"], move["feed"],
                     move["path"] and Curve(move["path"]))
                for move in _core.moves(self._job, operation)]

    def _repr_svg_(self) -> str:
        """The picture that a notebook shows: the part, what the tools sweep, and their moves."""
        return self._picture


def toolpath(source: ShapeLike | File,
             op: Literal["engrave", "profile", "pocket", "drill", "hatch", "vcarve"], *,
             feed: float, tool_diameter: float | None = None, depth: float | None = None,
             machine: Machine = "linuxcnc", moves: MoveStyle = "arcs",
             tolerance: float | None = None, title: str = "", **options: Any) -> Program:
    """The G-code that machines curves or a file, in millimetres, with the surface at z = 0.

    Args:
        source: A shape, or anything that `read` takes.
        op: Follow the curves, cut round them, clear inside them, make holes at the circles and
            a DXF's points, fill them with lines, or carve them with a V-bit of a `tool_angle`.
        feed: Per minute.
        tool_diameter: Or a laser's kerf. A profile and a pocket need it.
        depth: Down from the surface. A laser needs none, and for a V-carving it is a limit.
        machine: The controller.
        moves: What curves are written as.
        tolerance: From the source to the printed numbers. The default is 0.01.
        title: For a comment at the top.
        options: Any other option of the program's `toolpath`, with underscores for dashes and
            radians for degrees, such as `side`, `pass_depth`, `tabs`, `tab_at`, `lead`, `dogbone`,
            `ramp_angle`, `spacing`, `laser`, `spindle` or `accel`.

    Raises:
        InvalidArgument: An option is unknown or wrong.
        FileError: The source cannot be read, or nothing of it can be cut.
    """
    keywords = keywords_of(locals(), "source")
    keywords.update(op=str(op), feed=0 if feed is None else feed, title=str(title))
    if options.get("tab_at") is not None:
        places = as_pairs(options["tab_at"], "tab_at").reshape(-1, 2).tolist()
        keywords["tab_at"] = "\n".join(f"{x},{y}" for x, y in places) or None
    return Program(_core.toolpath(_as_file(source), keywords))


def job(source: File, *, folder: str | os.PathLike[str] | None = None) -> Program:
    """One program of several operations, from a job in TOML as the program's `job` takes it.

    Args:
        source: A path, an open file, or the TOML itself.
        folder: Where the files that it names are. By default that is beside the job's own file.
    """
    name, content = as_source(source)
    where = os.path.dirname(name) if folder is None else os.fsencode(folder)
    return Program(_core.job((name, content), {"folder": where}))


def smooth(source: File | Gcode, tolerance: float = 0.01, *, machine: Machine = "linuxcnc",
           moves: MoveStyle = "arcs", continuity: Literal["g0", "g1"] | None = None,
           three_dimensional: bool = False, effort: Literal["fast", "best"] | None = None,
           corner_angle: float | None = None, arc_chord: float | None = None) -> Gcode:
    """G-code with its runs of short moves replaced by few arcs, and a `SmoothReport`.

    All other lines stay as they are, byte for byte.

    Args:
        source: A path, an open file, or the G-code itself.
        tolerance: Between the old moves and the new, in millimetres.
        machine: The controller.
        moves: What the new moves are.
        continuity: "g0" lets them meet at a slight angle, for the fewest. The default is "g1",
            except for Klipper.
        three_dimensional: Also replace moves that change Z.
        effort: By default "best" for the first 10,000 moves, and then "fast".
        corner_angle: A sharper turn stays a corner. The default is 25°, in radians.
        arc_chord: The length of the chords into which the machine cuts arcs, if it does.
    """
    options = keywords_of(locals(), "source")
    file = io.StringIO(source.text) if isinstance(source, Gcode) else source
    result = _core.smooth(as_source(file), options)
    result["left_alone"] = {why: count for why, count in result["left_alone"].items() if count}
    return Gcode(result.pop("content"), SmoothReport(warn(result.pop("warnings")), **result))


def _as_file(source: Any) -> tuple[bytes, bytes | None]:
    """A job reads its curves from a file, so a shape goes in as saved curves, to the bit."""
    if isinstance(source, (str, os.PathLike)) or hasattr(source, "read"):
        return as_source(source)
    saved = io.BytesIO()
    write(saved, source, format="json", units="mm")
    return b"the curves", saved.getvalue()
