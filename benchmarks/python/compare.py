"""Times the Python package beside SciPy and Shapely. docs/python.md describes the rows.

Both sides' results are checked first, by means that use neither side's own word. They then take
turns, and the least time of each counts.
"""

from __future__ import annotations

import argparse
import json
import math
import re
import sys
import time
import timeit
import warnings
from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline, splev, splprep
from scipy.spatial import cKDTree
from shapely.geometry import Polygon

import phspline

MONZA = next((Path(__file__).resolve().parents[3] / "shared" / "data").rglob("Monza.csv"), None)
ROUNDS = 15
SECONDS_A_ROUND = 0.02


class Contest(NamedTuple):
    """The same work, done by both sides. A time is divided by `count`, a number of `item`s."""

    id: str
    item: str
    count: int
    ours: Callable[[], Any]
    peer_name: str
    peer: Callable[[], Any]


def require(what: str, value: float, most: float) -> None:
    """Ends the run if a side's error is too large."""
    if not value <= most:
        sys.exit(f"{what} is {value:.3g}, over {most:.3g}")


def flower(count: int) -> Any:
    """The flower of docs/benchmarks.md."""
    angle = np.linspace(0, math.tau, count, endpoint=False)
    radius = 50 + 10 * np.cos(5 * angle) + 4 * np.sin(11 * angle)
    return np.c_[radius * np.cos(angle), radius * np.sin(angle)]


def track() -> tuple[str, Any]:
    """The centre line of Monza, or where that file is missing a flower of as many points."""
    if MONZA is None:
        return "flower", np.round(14 * flower(1159), 6)
    return "Monza", np.ascontiguousarray(np.loadtxt(MONZA, delimiter=",")[:, :2])


def distances(points: Any, vertices: Any) -> Any:
    """From each point to a dense closed polyline, by the edges beside its nearest vertex."""
    nearest = cKDTree(vertices).query(points)[1]
    found = []
    for step in -1, 1:
        edge = vertices[(nearest + step) % len(vertices)] - vertices[nearest]
        away = points - vertices[nearest]
        along = np.clip((away * edge).sum(1) / (edge * edge).sum(1), 0, 1)
        found.append(np.linalg.norm(away - along[:, None] * edge, axis=1))
    return np.minimum(*found)


def chord_length_spline(points: Any) -> Any:
    """SciPy's closed spline through the points."""
    ring = np.concatenate([points, points[:1]])
    chords = np.hypot(*np.diff(ring, axis=0).T)
    return CubicSpline(np.concatenate([[0], np.cumsum(chords)]), ring, bc_type="periodic")


def interpolation() -> Contest:
    """A closed spline through a track."""
    name, points = track()
    ours, peer = phspline.interpolate(points, closed=True), chord_length_spline(points)
    require("our miss", np.abs(ours.point_at(ours.report.arc_lengths) - points).max(), 1e-9)
    require("SciPy's miss", np.abs(peer(peer.x[:-1]) - points).max(), 1e-9)
    dense = peer(np.linspace(0, peer.x[-1], 50_000, endpoint=False))
    require("the gap between the two", distances(ours.sample(5000), dense).max(), 0.05)
    return Contest("py-interpolate", "point", len(points),
                   lambda: phspline.interpolate(points, closed=True),
                   f"SciPy CubicSpline, on {name}", lambda: chord_length_spline(points))


def unevenness(points: Any) -> float:
    """How far close points on a ring are from equal steps of arc length, as a part of the whole."""
    chords = np.diff(points[:, 0] + 1j * points[:, 1])
    turns = np.angle(np.roll(chords, -1) / np.roll(chords, 1)) / 2
    reached = np.cumsum(np.abs(chords) * (1 + turns**2 / 24))  # An arc is that much longer.
    return float(np.abs(reached / reached[-1] - np.linspace(0, 1, len(points))[1:]).max())


def equal_steps() -> Contest:
    """Equal steps along a spline that is already built, each right to 1e-9 of the length."""
    count, accuracy = 100_000, 1e-9
    name, points = track()
    ours, spline = phspline.interpolate(points, closed=True), chord_length_spline(points)

    def by_table(size: int) -> Any:
        parameters = np.linspace(0, spline.x[-1], size)
        chords = np.hypot(*np.diff(spline(parameters), axis=0).T)
        lengths = np.concatenate([[0], np.cumsum(chords)])
        return spline(np.interp(np.linspace(0, lengths[-1], count), lengths, parameters))

    # The peer gets the smallest table that is accurate enough, to within a quarter.
    size = 50_000
    while unevenness(by_table(size)) > accuracy and size < 10_000_000:
        size += size // 4
    require("the table's unevenness", unevenness(by_table(size)), accuracy)
    require("our unevenness", unevenness(ours.sample(count)), accuracy)
    return Contest("py-steps", "step", count, lambda: ours.sample(count),
                   f"A table of {size} lengths and interp, on {name}", lambda: by_table(size))


def noisy_fit() -> Contest:
    """The flower from 2,000 noisy points. SciPy is told the noise, and we are not."""
    count, noise = 2000, 0.05
    points = flower(count) + np.random.default_rng(1).normal(0, noise, (count, 2))
    ring = np.concatenate([points, points[:1]]).T.copy()

    def ours() -> phspline.Curve:
        return phspline.fit(points, noise="auto", closed=True, threads=False)

    def peer() -> Any:
        return splprep(ring, s=2 * count * noise**2, per=True)[0]

    truth = flower(20_000)
    peers_points = np.transpose(splev(np.linspace(0, 1, 5000), peer()))
    our_error, peers_error = (math.sqrt(np.mean(distances(found, truth)**2))
                              for found in (ours().sample(5000), peers_points))
    require("SciPy's error", peers_error, noise)
    require("our error", our_error, peers_error)
    return Contest("py-fit-noisy", "point", count, ours, "SciPy splprep", peer)


def fit_in_space() -> Contest:
    """The relief within 0.001. SciPy is given the largest `s` of a ladder that keeps to that."""
    count, tolerance = 20_000, 0.001
    points = np.c_[flower(count), 8 * np.sin(7 * np.linspace(0, math.tau, count, endpoint=False))]
    ring = np.concatenate([points, points[:1]]).T.copy()

    def ours() -> phspline.space.Curve:
        return phspline.space.fit(points, tolerance, closed=True, threads=False)

    def peers_error(s: float) -> float:
        spline = splprep(ring, s=s, per=True)[0]
        dense = np.transpose(splev(np.linspace(0, 1, 100_000, endpoint=False), spline))
        return float(distances(points, dense).max())

    s = count * tolerance**2 / 4
    while peers_error(s) > tolerance and s > 1e-9:
        s /= 2
    require("SciPy's error", peers_error(s), tolerance)
    # The chords of the dense polyline take up to 0.2% of the tolerance.
    require("our error", distances(points, ours().sample(100_001)[:-1]).max(), 1.002 * tolerance)
    return Contest("py-fit-space", "point", count, ours, "SciPy splprep",
                   lambda: splprep(ring, s=s, per=True))


def offset() -> Contest:
    """The flower within 0.001, grown by 3."""
    tolerance, distance = 0.001, 3.0
    truth = flower(20_000)
    curve = phspline.fit(truth, tolerance, closed=True)
    polygon = Polygon(curve.flatten(tolerance))
    chords = math.ceil(math.pi / 4 / math.acos(1 - tolerance / distance))  # For a quarter circle.
    (ours,), peer = phspline.offset(curve, distance), polygon.buffer(distance, chords)
    require("our error", np.abs(distances(ours.sample(5000), truth) - distance).max(),
            1.1 * tolerance)
    # GEOS simplifies what it buffers, by up to a hundredth of the distance.
    require("Shapely's error",
            np.abs(distances(np.array(peer.exterior.coords), truth) - distance).max(),
            distance / 100)
    require("the difference in area", abs(ours.area / peer.area - 1), 1e-4)
    return Contest("py-offset", "offset", 1, lambda: phspline.offset(curve, distance),
                   "Shapely buffer", lambda: polygon.buffer(distance, chords))


def measure(contest: Contest) -> dict[str, Any]:
    """The least processor time of each side, in the form of the C++ benchmarks' rows."""
    timers = [timeit.Timer(work, timer=time.process_time) for work in (contest.ours, contest.peer)]
    calls = [math.ceil(SECONDS_A_ROUND / max(timer.timeit(1), 1e-6)) for timer in timers]
    rounds = [[timer.timeit(count) / count for timer, count in zip(timers, calls)]
              for _ in range(ROUNDS)]
    ours, peer = np.round(np.min(rounds, axis=0) * 1e9 / contest.count, 3)
    return {"id": contest.id, "ours_ns": ours, "peer": contest.peer_name, "peer_ns": peer,
            "per": contest.item}


def main() -> None:
    """Checks every contest, and times those that the filter takes."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true", help="print the rows as JSON")
    parser.add_argument("--after", type=Path, help="begin with this output of the C++ benchmarks")
    parser.add_argument("--benchmark_filter", default="", help="time only the ids that match")
    arguments = parser.parse_known_args()[0]
    warnings.simplefilter("ignore", phspline.CurveWarning)

    contests = interpolation(), equal_steps(), noisy_fit(), fit_in_space(), offset()
    rows = [measure(contest) for contest in contests
            if re.search(arguments.benchmark_filter, contest.id)]
    earlier = arguments.after.read_text() if arguments.after else ""
    if arguments.json:
        lines = ["  " + json.dumps(row) for row in json.loads(earlier or "[]") + rows]
        print("[\n" + ",\n".join(lines) + "\n]")
        return
    print(earlier, end="")
    for row in rows:
        print(f"{row['id']:<21}{row['per']:<9}{row['ours_ns']:>12.2f}{row['peer_ns']:>12.2f}"
              f"{row['peer_ns'] / row['ours_ns']:>8.2f}  {row['peer']}")


if __name__ == "__main__":
    main()
