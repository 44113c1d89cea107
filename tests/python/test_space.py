"""Curves in space."""

import io
import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import LineString

import phspline
from phspline import space
from program import ROOT

ANGLES = np.linspace(0, 4 * math.pi, 400)
COIL = np.c_[3 * np.cos(ANGLES), 3 * np.sin(ANGLES), 4 * ANGLES]


def test_a_coil_has_its_measures_and_its_frames():
    coil = space.interpolate(COIL)
    s = np.array([[5.0, 20], [33, 50]])
    assert coil.length == approx(20 * math.pi)
    assert coil.report.arc_lengths == approx(5 * ANGLES)
    assert coil(s)[..., 2] == approx(0.8 * s)
    assert coil.tangent_at(s)[..., 2] == approx(0.8)
    assert coil.curvature_at(s) == approx(0.12, abs=1e-4)
    assert coil.torsion_at(20) == approx(0.16, abs=1e-3)
    # Against the principal normal, a normal that does not twist turns back by the torsion.
    inward = coil.curvature_vector_at(s) / 0.12
    assert (coil.normal_at(s) * inward).sum(-1) == approx(np.cos(0.16 * s), abs=1e-3)
    frame = coil.frame_at(0, first_normal=(1, 0, 0))
    assert np.linalg.det(frame[1:]) == approx(1) and frame.normal[0] == approx(1)
    assert coil.nearest([(0, 5, 2 * math.pi)]).arc_length == approx([2.5 * math.pi])
    assert coil.sample(7)[-1].tolist() == COIL[-1].tolist()
    assert coil.to_bpoly()(coil.knots[17]) == approx(COIL[17])
    assert coil.distance(space.helix((0, 0, 0), COIL[0], 4 * math.pi, 16 * math.pi, 1e-6)
                         .flatten()).max() < 1e-5


def test_points_come_in_any_form_and_bad_ones_are_named():
    curve = space.interpolate(COIL[:9])
    assert curve == space.interpolate(COIL[:9].T) == space.interpolate(LineString(COIL[:9]))
    assert space.interpolate(COIL, end_tangent=(0, 0, 2)).steps(step=30).tolist() == [0, 30, 60]
    with pytest.raises(phspline.InvalidPoint, match=r"point 1: \(1, 2, inf\)"):
        space.interpolate([(0, 0, 0), (1, 2, math.inf)])
    for call, cause in ((lambda: space.fit(COIL[:, :2]), r"\(n, 3\)"),
                        (lambda: phspline.interpolate(COIL), "phspline.space"),
                        (lambda: phspline.offset(curve, 1), "not one in space"),
                        (lambda: space.write("a.json", phspline.Curve.circle((0, 0), 1)), "lift")):
        with pytest.raises(phspline.InvalidArgument, match=cause):
            call()


def test_maps_lifts_and_hermite_data():
    ring = space.lift(phspline.Curve.circle((0, 0), 2), z=1)
    assert ring.rotated(math.pi / 2, (1, 0, 0)).bounds == approx((-2, -1, -2, 2, -1, 2), abs=1e-5)
    assert ring.mirrored((0, 0, 3), (0, 0, 1)).scaled(2).translated((1, 0, 0))(0) == approx(
        (5, 0, 10))
    swap = [[0, 0, 1, 7], [1, 0, 0, 0], [0, 1, 0, 0]]
    assert ring.transformed(swap).reversed().part(0, 1)(0) == approx((8, 2, 0))
    bend = space.solve_quintic((0, 0, 0), (1, 0, 0), (2, 1, 1), (0, 0, 1), continuity="g2",
                               start_curvature=(0, 0.5, 0))
    assert bend.curvature_vector_at(0) == approx((0, 0.5, 0))


def test_fits_files_and_pickles():
    curve = space.fit(COIL, 0.001)
    assert curve.distance(COIL).max() <= curve.report.deviation <= 0.001
    assert curve.segment_count < 12
    assert pickle.loads(pickle.dumps(curve)) == curve
    stream = io.StringIO()
    space.write(stream, [curve], format="dxf")
    assert space.read(stream.getvalue())[0].control_points == approx(curve.control_points, abs=1e-8)
    with pytest.warns(phspline.CurveWarning, match="see phspline.space"):
        phspline.read("x,y,z\n0,0,0\n1,1,1\n")


def test_the_manuals_tube_is_closed_and_has_the_volume_of_a_tube():
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "space.md").read_text(), re.S)
    names = {}
    exec(example, names)
    rows = [line.split() for line in Path("tube.obj").read_text().splitlines()]
    vertices = np.array([row[1:] for row in rows if row[0] == "v"], float)
    quads = np.array([row[1:] for row in rows if row[0] == "f"], int) - 1
    a, b, c, d = vertices[quads.T]
    volume = (np.cross(a, b) * c + np.cross(a, c) * d).sum() / 6
    section = 12 * 5**2 * math.sin(math.tau / 24)
    assert volume == approx(section * names["knot"].length, rel=0.005)
    # No ring is turned against the next, not even at the seam.
    assert np.linalg.norm(d - a, axis=1).max() < 1.3 * names["knot"].length / 400
