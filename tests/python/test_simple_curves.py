"""Curves through seeded simple polygons of many kinds, judged by Shapely."""

import itertools
import os

import numpy as np
import pytest
from shapely.geometry import LinearRing

import phspline

pytestmark = pytest.mark.filterwarnings("ignore::phspline.CurveWarning")

COUNT = int(os.environ.get("PHSPLINE_POLYGONS", 25))


def star(random):
    angles = np.sort(random.uniform(0, 2 * np.pi, random.integers(4, 30)))
    radii = random.uniform(random.choice([2, 15, 35]), 50, len(angles))
    return np.c_[radii * np.cos(angles), radii * np.sin(angles)]


def on_a_grid(random):
    """With collinear points, and edges along the axes."""
    return np.round(star(random) / 8)


def slots(random):
    points, x = [(0, 50)], 0
    for _ in range(random.integers(1, 5)):
        left = x + 10 ** random.uniform(-0.5, 1.3)
        x, bottom = left + 10 ** random.uniform(-1.5, 0.7), random.uniform(10, 45)
        points += [(left, 50), (left, bottom), (x, bottom), (x, 50)]
    points += [(x + 10, 50), (x + 10, 0), (0, 0)]
    return points + random.choice([0, 1e-6, 1e-2]) * random.normal(size=(len(points), 2))


def airfoil(random):
    """With a thin tail, stations very near to it, and rounded coordinates."""
    stations = (1 - np.cos(np.linspace(0, np.pi, random.integers(6, 25)))) / 2
    x = np.unique(np.r_[stations, 1 - 10 ** random.uniform(-3.5, -1.5, 2)])
    half = random.uniform(0.03, 0.25) * np.sqrt(x) * (1 - x) ** random.uniform(1, 2.2)
    camber = random.uniform(0, 0.3) * x * (1 - x) * (1 + random.uniform(-1.5, 1.5) * x)
    lower = np.delete(np.c_[x, camber - half], [0, -1, random.integers(1, len(x) - 1)], 0)
    return np.round(np.r_[np.c_[x, camber + half][::-1], lower], random.choice([4, 5, 6]))


def ribbon(random):
    """The two sides of a thin wave, sampled at different places."""
    rate, width = random.uniform(0.03, 0.2), 10 ** random.uniform(-2, 0.3)
    below, above = np.sort(random.uniform(0, 100, (2, random.integers(4, 15))))
    return np.r_[np.c_[below, 5 * np.sin(rate * below)],
                 np.c_[above, 5 * np.sin(rate * above) + width][::-1]]


def polygons(kind, simple=True):
    made = (kind(np.random.default_rng(seed)) for seed in itertools.count())
    return itertools.islice((p for p in made if LinearRing(p).is_simple == simple), COUNT)


def is_simple(curve):
    return LinearRing(curve.flatten(1e-9 * curve.length)).is_simple


def warns(curve):
    return any(warning.kind == "crossing" for warning in curve.report.warnings)


@pytest.mark.parametrize("degree", [3, 5])
@pytest.mark.parametrize("kind", [star, on_a_grid, slots, airfoil, ribbon])
def test_shape_stays_simple_and_other_tangents_warn(kind, degree):
    crossed = 0
    for points in polygons(kind):
        shaped = phspline.interpolate(points, closed=True, degree=degree, tangents="shape")
        assert is_simple(shaped) and not warns(shaped), points
        smooth = phspline.interpolate(points, closed=True, degree=degree)
        assert warns(smooth) != is_simple(smooth), points
        crossed += warns(smooth)
    assert crossed > 0


@pytest.mark.parametrize("tangents", ["smooth", "shape"])
def test_a_polygon_that_meets_itself_gets_no_warning(tangents):
    doubling_back = [[(3, 0), (3, 1)], [(3, 0), (3, 1), (3, 3)], [(0, 0), (0, 2), (0, 1), (1, 0)]]
    tangled = polygons(lambda random: random.integers(0, 6, (7, 2)), simple=False)
    for points in [*doubling_back, *tangled]:
        curve = phspline.interpolate(points, closed=True, tangents=tangents, corner_angle=np.pi)
        assert not warns(curve), points
