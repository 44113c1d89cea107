"""The solvers, interpolation and the fits. Each option must reach the library."""

import json
import math
import subprocess

import numpy as np
import pytest
from pytest import approx
from scipy.special import ellipe
from shapely.geometry import box

import phspline
from program import PROGRAM, as_csv, flower


def test_hermite_cubics():
    solutions = phspline.solve_hermite((0, 0), (1, 1), (4, 0), (1, -1))
    assert solutions.report.case == "two_solutions"
    assert (solutions.report.beta, solutions.report.omega) == approx((-math.pi / 2, 0))
    assert [curve.report.loop for curve in solutions] == [False, True]
    for curve in solutions:
        legs = np.diff(curve.segments[0].control @ (1, 1j))
        assert legs[1]**2 == approx(legs[0] * legs[2]) and legs.sum() == approx(4)
    against = (0, 0), (-1, -1), (4, 0), (-1, 1)
    assert phspline.solve_hermite(*against) == []
    assert not phspline.solve_hermite(*against, tangent_lines=True)[0].report.oriented


def test_hermite_quintics():
    ends = (0, 0), (3, 3), (4, 0), (3, 4)
    (g1,), c1 = phspline.solve_quintic(*ends), phspline.solve_quintic(*ends, continuity="c1")
    assert g1.tangent_at(g1.length) == approx((0.6, 0.8)) and len(c1) == 4
    assert 5 * c1[0].segments[0].control[1] == approx((3, 3))
    (g2,) = phspline.solve_quintic(*ends, continuity="g2", start_curvature=-0.5, end_curvature=0.3)
    assert g2.curvature_at([0, g2.length]) == approx([-0.5, 0.3])


CASES = [("interpolate", options, flags) for options, flags in [
    ({}, ""), ({"closed": True}, "--closed"), ({"degree": 5}, "--degree 5"),
    *(({"tangents": word}, f"--tangents {word}") for word in ("local", "shape", "g2")),
    ({"split": "needed", "choose": "energy"}, "--split needed --choose energy"),
    ({"degree": 5, "raise_order": True}, "--degree 5 --raise-order"),
    ({"start_tangent": (1, 2), "end_tangent": 1j}, "--start-tangent 1,2 --end-tangent 0,1"),
    ({"corners": [9], "corner_angle": math.pi / 4}, "--corners 9 --corner-angle 45")]
] + [("fit", options, flags) for options, flags in [
    ({"tolerance": 0.1, "effort": "best"}, "--tolerance 0.1 --effort best"),
    ({"tolerance": 0.1, "pinned": [7]}, "--tolerance 0.1 --pin 7"),
    ({"tolerance": 0.5, "polyline": True}, "--tolerance 0.5 --as polyline"),
    ({"tolerance": 0.1, "degree": 5, "continuity": "g2"},
     "--tolerance 0.1 --degree 5 --continuity g2"),
    ({"tolerance": 0.1, "noise": 0.2}, "--tolerance 0.1 --noise 0.2")]]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("command, options, flags", CASES)
def test_the_curve_is_the_programs_to_the_bit(command, options, flags):
    points = flower(90)
    saved = subprocess.run([PROGRAM, command, "-", *flags.split(), "-o", "-"], check=True,
                           input=as_csv(points), text=True, capture_output=True).stdout
    assert json.loads(saved)
    assert [getattr(phspline, command)(points, **options)] == phspline.read(saved)


def test_interpolation_reports_where_its_points_are(points):
    repeated = np.r_[points[:3], points[2:], points[:1]]
    curve = phspline.interpolate(repeated)
    assert curve.is_closed and curve.report.merged_points >= 1
    assert curve(curve.report.arc_lengths) == approx(repeated)


def test_given_tangents_are_obeyed_or_the_span_is_named():
    points, tangents = [(0, 0), (1, 0), (2, 1)], [(1, 0)] * 3
    curve = phspline.interpolate(points, tangents=tangents)
    assert curve.tangent_at(curve.report.arc_lengths) == approx(np.array(tangents))
    with pytest.raises(phspline.UnsolvableSpan) as caught:
        phspline.interpolate(points, tangents=tangents, split="never")
    assert caught.value.span == 1


@pytest.mark.parametrize("options, kind", [({}, "cubic"), ({"degree": 5}, "quintic"),
                                           ({"arcs": True}, "arc")])
def test_a_fit_keeps_its_bound(options, kind):
    points = flower(1000)
    dense = phspline.interpolate(points, closed=True)
    for curve in phspline.fit(points, 0.01, closed=True, **options), phspline.fit(dense, 0.01,
                                                                                  **options):
        assert curve.distance(points).max() <= curve.report.deviation <= 0.01
        assert {segment.kind for segment in curve.segments} - {"line"} == {kind}
        assert curve.segment_count < 250


def test_a_polygon_of_shapely_becomes_few_arcs():
    (ring,) = phspline.from_geo(box(0, 0, 9, 9).buffer(3))
    rounded = phspline.fit(ring, 0.05, arcs=True)
    assert rounded.is_closed and rounded.segment_count < ring.segment_count / 2
    assert ring.distance(rounded.sample(500)).max() <= 0.05


def test_noise_is_found_and_weights_count():
    angle = np.linspace(0, math.tau, 1000, endpoint=False)
    scan = 20 * np.exp(1j * angle) + np.random.default_rng(2).normal(0, 0.05, (1000, 2)) @ (1, 1j)
    assert phspline.estimate_precision(scan).noise == approx(0.05, rel=0.2)
    scan[300] *= 1.2
    with pytest.warns(phspline.CurveWarning) as caught:
        curve = phspline.fit(scan, noise="auto", closed=True)
    assert caught[0].message.kind == "outliers" and curve.report.outliers.tolist() == [300]
    assert curve.report.noise == approx(0.05, rel=0.2)
    ignoring = phspline.fit(scan, noise=0.05, closed=True, weights=np.arange(1000) != 300)
    for fitted in curve, ignoring:
        assert np.hypot(*fitted.sample(500).T) == approx(np.full(500, 20), abs=0.03)


@pytest.mark.parametrize("degree", [3, 5])
def test_a_function_is_fitted(degree):
    ellipse = phspline.fit_function(lambda t: (5 * math.cos(t), 3 * math.sin(t)),
                                    lambda t: -5 * math.sin(t) + 3j * math.cos(t),
                                    (0, math.pi), 1e-4, degree=degree)
    assert ellipse.length == approx(10 * ellipe(16 / 25), abs=1e-4)
    with pytest.raises(ZeroDivisionError):
        phspline.fit_function(lambda t: (t, 1 / (t < 0.5)), lambda t: (1, 0), degree=degree)


def test_a_function_obeys_the_corner_angle():
    def corners(**options):
        roof = phspline.fit_function(lambda t: (t, abs(t)), lambda t: (1, math.copysign(1, t)),
                                     (-1, 2), 0.01, **options)
        return len(roof.corners)

    assert (corners(), corners(corner_angle=1.5), corners(corner_angle=1.6)) == (1, 1, 0)


def test_a_cutoff_and_what_the_denoiser_assumed():
    x = np.repeat(np.linspace(0, 100, 2001), 2)
    curve = phspline.fit(np.c_[x, 0.1 * np.sin(np.pi * x)], cutoff=10)
    assert curve.max_curvature < 0.01
    assert (curve.report.merged_points, curve.report.overrun_points) == (2001, 0)
    assert curve.report.correlated_points > 1
    with pytest.raises(phspline.InvalidArgument, match="cutoff"):
        phspline.fit(curve, cutoff=10)
