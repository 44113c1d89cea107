"""Errors and warnings."""

from __future__ import annotations

import re
import sys
import warnings
from dataclasses import dataclass, field
from types import FrameType
from typing import Any, Iterable

from . import _core

# In the order of the library's `WarningKind`.
WARNING_KINDS = (
    "strays_from_chord", "loop", "curvature_jump", "crossing", "vanished", "unreachable", "no_room",
    "near_miss", "skipped_input", "suspect_input", "rounding_dominates", "tolerance_below_noise",
    "outliers", "ignored_option", "hidden_by_clip", "export_may_be_dropped", "machine_support",
    "cut_free_early", "strays_from_points")

# The keywords that are not the program's flags with underscores for dashes.
KEYWORD_OF_FLAG = {"--from": "format", "--as": "as_", "--3d": "three_dimensional",
                   "--file-per-tool": "split_by_tool()"}
_FLAG_OF_KEYWORD = {keyword: flag for flag, keyword in KEYWORD_OF_FLAG.items()}


class Error(ValueError):
    """The base of all errors of phspline."""


class InvalidArgument(Error):
    """An argument or option that makes no sense, such as a negative tolerance."""


class InvalidPoint(InvalidArgument):
    """A fault in one of the points, or in its tangent. `index` is its place, from 0."""

    index: int


class UnsolvableSpan(Error):
    """With split="never", no one segment fits from the point with the index `span` to the next."""

    span: int


class FileError(Error):
    """A file that cannot be read, written or used. `line` is from 1, or 0 if it has no one line."""

    line: int


class InternalError(Error):
    """A fault of phspline, on input that it should have handled or refused. Please report it."""


class CurveWarning(UserWarning):
    """Something to know about a result that is valid all the same.

    `kind` is a word such as "vanished", and `position` is the place, or None.
    """

    kind: str
    position: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class Report:
    """What an operation has to say about its result. Each kind of operation adds to it."""

    warnings: tuple[CurveWarning, ...] = field(repr=False)
    """The worst first, with those that were only counted when they were issued."""


def flag_of(keyword: str) -> str:
    """The program's flag for a keyword, by which the module finds the library's setting."""
    return _FLAG_OF_KEYWORD.get(keyword) or "--" + keyword.replace("_", "-")


def _with_keywords_for_flags(message: str) -> str:
    """The library's messages call an option by the program's flag for it."""
    def keyword(flag: re.Match[str]) -> str:
        return KEYWORD_OF_FLAG.get(flag[0], flag[1].replace("-", "_"))

    message = message.replace("in space, see --3d", "in space, see phspline.space")
    return re.sub(r"(?<![^\s(])--([a-z3][a-z-]*)(?![.\w]\w)", keyword, message)


def _callers_level() -> int:
    """The `stacklevel` that leads from this function's caller to the first code outside."""
    level = 1
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


def _as_warning(record: dict[str, Any]) -> CurveWarning:
    """One of the library's warnings."""
    warning = CurveWarning(_with_keywords_for_flags(record["message"]))
    kind = record["kind"]
    warning.kind = WARNING_KINDS[kind] if kind < len(WARNING_KINDS) else "other"
    warning.position = record["position"]
    return warning


def warn(records: Iterable[dict[str, Any]]) -> tuple[CurveWarning, ...]:
    """Issues the library's warnings in brief, as the program does, and returns them all."""
    ranked = _core.rank_warnings(list(records))
    for record in ranked["brief"]:
        warnings.warn(_as_warning(record), stacklevel=_callers_level())
    return tuple(map(_as_warning, ranked["all"]))


def invalid_point(index: int, cause: str) -> InvalidPoint:
    """The error for one point, worded as the library's."""
    error = InvalidPoint(f"point {index}: {cause}")
    error.index = index
    return error


def error_from_core(name: str, message: str, attributes: dict[str, Any]) -> Error:
    """The exception that the module raises for one of the library's.

    The warnings that came before a failure often tell why, so they join its message.
    """
    earlier = _core.rank_warnings(attributes.pop("warnings", []))["brief"]
    lines = [message, *(warning["message"] for warning in earlier)]
    error: Error = globals()[name](_with_keywords_for_flags("\n".join(lines)))
    vars(error).update(attributes)
    return error
