"""The medial axis, and V-carving."""

import math

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import Point, Polygon

import phspline

ELL = Polygon([(0, 0), (20, 0), (20, 4), (6, 4), (6, 15), (0, 15)])


def test_the_branches_are_curves_whose_z_is_the_clearance():
    branches = phspline.medial_axis(ELL, 0.001)
    assert len(branches) == len(branches.ends) == 7 and branches.vertices.shape == (8, 3)
    for branch, ends in zip(branches, branches.ends):
        assert isinstance(branch, phspline.space.Curve)
        points = branch.point_at(np.linspace(0, branch.length, 30))
        assert points[[0, -1]] == approx(branches.vertices[list(ends)])
        clearances = [ELL.exterior.distance(Point(x, y)) for x, y, _ in points]
        assert points[:, 2] == approx(clearances, abs=0.001)


def test_bad_input_is_refused():
    with pytest.raises(phspline.InvalidArgument, match="open"):
        phspline.medial_axis(phspline.Curve.polyline([(0, 0), (1, 0), (1, 1)]), 0.01)
    with pytest.raises(phspline.InvalidArgument, match="tolerance"):
        phspline.medial_axis(ELL, 0)


def test_a_v_carving_takes_its_angle_in_radians():
    program = phspline.toolpath(phspline.Curve.polyline([(0, 0), (9, 0), (9, 2), (0, 2), (0, 0)]),
                                "vcarve", tool_angle=math.radians(60), feed=600)
    assert min(move.z for move in program.operations[0].moves) == approx(-math.sqrt(3))
