"""Anything array-like goes in, and anything else gets an error that names the fault."""

import pickle
import subprocess
import sys
import threading
import warnings
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from shapely.geometry import LineString, Point

import phspline
from phspline import Curve
from program import ROOT, flower


def unaligned(points):
    array = np.ndarray(points.shape, float, bytearray(points.nbytes + 1), offset=1)
    array[:] = points
    return array


FORMS = {
    "lists": lambda p: p.tolist(),
    "iterator": lambda p: zip(*p.T),
    "int8": lambda p: p.astype(np.int8),
    "float16": lambda p: p.astype(np.float16),
    "longdouble": lambda p: p.astype(np.longdouble),
    "big-endian": lambda p: p.astype(">f8"),
    "fortran": np.asfortranarray,
    "strided": lambda p: np.repeat(p[::-1], 3, axis=1)[::-1, ::3],
    "unaligned": unaligned,
    "columns": lambda p: (p[:, 0], p[:, 1]),
    "complex": lambda p: p @ (1, 1j),
    "complex list": lambda p: [complex(*point) for point in p],
    "fractions": lambda p: [[Fraction(x), Fraction(y)] for x, y in p],
    "records": lambda p: np.rec.fromarrays(p.T, names="x,y"),
    "masked": np.ma.array,
    "frame": lambda p: pd.DataFrame(p, columns=["x", "y"]),
    "nullable frame": lambda p: pd.DataFrame(p).convert_dtypes(),
    "series": lambda p: (pd.Series(p[:, 0]), pd.Series(p[:, 1])),
    "complex series": lambda p: pd.Series(p @ (1, 1j)),
    "line": LineString,
    "line with z": lambda p: LineString(np.c_[p, p[:, 0]]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_points_gives_the_same_curve(form, points, lap):
    assert phspline.interpolate(FORMS[form](points), closed=True) == lap
    assert lap.distance(FORMS[form](points)) == pytest.approx(np.zeros(6), abs=1e-12)


def test_opencv_contours_are_points(points, lap):
    assert phspline.interpolate(points.astype(np.int32)[:, None], closed=True) == lap


def test_two_points_with_z_are_no_columns():
    assert Curve.polyline(LineString([(0, 0, 7), (10, 20, 7)])).length == pytest.approx(500 ** 0.5)


def test_results_have_the_shape_of_the_arguments(lap):
    grid = np.arange(6).reshape(2, 3)
    assert lap.point_at(grid).shape == lap.normal_at(grid).shape == (2, 3, 2)
    assert lap.point_at(grid.T)[2, 1] == pytest.approx(lap.point_at(5))
    assert lap.curvature_at(grid).shape == lap.contains(grid + 1j).shape == (2, 3)
    assert lap.point_at([]).shape == lap.nearest([]).point.shape == lap.sample(0).shape == (0, 2)
    assert {type(lap.curvature_at(1)), type(lap.distance(Point(1, 2)))} == {float}
    assert lap.contains((30, 10)) is True


def with_row(points, row):
    return [*points[:3].tolist(), row, *points[4:].tolist()]


@pytest.mark.parametrize("row", [(np.nan, 0), (0, np.inf), (None, 0), (pd.NA, 0), ("a", 0), (1,),
                                 (1, 2, 3), None, (10**400, 0)])
def test_a_bad_point_is_named(row, points, lap):
    for function in phspline.interpolate, phspline.fit, Curve.polyline, lap.nearest, lap.contains:
        with pytest.raises(phspline.InvalidPoint, match="point 3") as caught:
            function(with_row(points, row))
        assert pickle.loads(pickle.dumps(caught.value)).index == 3


def test_a_masked_point_is_not_used_quietly(points):
    with pytest.raises(phspline.InvalidPoint, match="point 2"):
        phspline.interpolate(np.ma.masked_equal(points, 70))


@pytest.mark.parametrize("options, message", [
    ({"tangents": "smoth"}, "tangents must be one of smooth, .*'smoth'"),
    ({"degree": 4}, "degree must be one of 3, 5"),
    ({"closed": "no"}, "closed must be True or False"),
    ({"corner_angle": "wide"}, "corner_angle must be a number"),
    ({"corners": [6]}, "index 6, but there are 6 points"),
    ({"corners": [1.5]}, "corners must be indices"),
    ({"start_tangent": 1}, "start_tangent must be two numbers")])
def test_a_bad_option_is_named(options, message, points):
    with pytest.raises(phspline.InvalidArgument, match=message):
        phspline.interpolate(points, **options)


@pytest.mark.filterwarnings("ignore")
def test_an_option_may_be_any_kind_of_number_or_truth(points, lap):
    for closed in 1, np.True_, "true":
        assert phspline.interpolate(points, closed=closed) == lap
    for closed in 0, np.False_, "false":
        assert not phspline.interpolate(points, closed=closed).is_closed
    for tolerance in Fraction(1, 4), np.float32(0.25), np.array(0.25), np.longdouble(0.25):
        assert phspline.fit(flower(99), tolerance).report.tolerance == 0.25
    assert phspline.fit(flower(99), 0.1 + 0.2).report.tolerance == 0.1 + 0.2
    assert len(phspline.interpolate(points, corner_angle=np.pi).corners) == 0
    with pytest.raises(phspline.InvalidArgument, match="corner_angle"):
        phspline.interpolate(points, corner_angle=np.nextafter(np.pi, 4))


def test_indices_may_be_negative_or_a_mask(points):
    cornered = phspline.interpolate(points, corners=[4])
    assert cornered.corners == pytest.approx(cornered.report.arc_lengths[[4]])
    for corners in -2, {4}, np.arange(6) == 4:
        assert phspline.interpolate(points, corners=corners) == cornered


JUNK = [None, "", "x", b"x", -1, 0, 1e308, 5e-324, np.nan, np.inf, 10**30, 1j, [], [[]], {},
        [None], np.zeros((3, 3)), np.zeros((2, 2)), np.zeros((0, 2)), object()]


@pytest.mark.filterwarnings("ignore")
def test_junk_in_any_argument_gives_a_result_or_a_value_error(points, lap, square):
    motion = phspline.plan(square, speed=5, acceleration=50)
    ends = {"start": (0, 0), "start_tangent": (1, 1), "end": (4, 0), "end_tangent": (1, -1)}
    calls = [
        (phspline.interpolate, {"points": points, "tangents": "g2", "corners": 1, "noise": 0}),
        (phspline.fit, {"data": points, "tolerance": 1, "pinned": 1, "resolution": 0}),
        (phspline.fit, {"data": flower(40), "noise": 1, "weights": None, "degree": 5}),
        (phspline.fit_function, {"point": lap, "derivative": lap.tangent_at,
                                 "breakpoints": (0, 9)}),
        (phspline.solve_hermite, ends), (phspline.solve_quintic, ends),
        (phspline.estimate_precision, {"points": points}),
        (phspline.offset, {"shape": lap, "distance": 1, "mitre_limit": 2, "join": "mitre"}),
        (lambda a, b: phspline.xor(a, b), {"a": lap, "b": square}),
        (lambda a: phspline.intersection(a), {"a": lap}),
        (phspline.clip, {"curves": lap, "region": square}),
        (phspline.separation, {"first": lap, "second": square}),
        (phspline.nesting, {"shape": lap}), (phspline.from_geo, {"geometry": lap}),
        (phspline.read, {"source": ROOT / "apps/examples/circuit.csv", "scale": 1,
                         "columns": None}),
        (phspline.write, {"target": "a.svg", "shape": lap, "tolerance": 1}),
        (phspline.toolpath, {"source": square, "op": "profile", "feed": 1, "depth": 1,
                             "tool_diameter": 1, "tab_at": None, "ramp_angle": 0}),
        (phspline.job, {"source": "x"}), (phspline.smooth, {"source": "G1 X1\n", "tolerance": 1}),
        (phspline.plan, {"curve": lap, "speed": 9, "acceleration": 9, "period": 1, "blend": 0}),
        (motion.at, {"time": 1}), (Curve, {"contour": None}),
        (Curve.circle, {"centre": (0, 0), "radius": 1}), (Curve.concatenate, {"curves": [lap]}),
        (lap.frame_at, {"arc_length": 1}), (lap.sample, {"count": 1}), (lap.steps, {"step": 1}),
        (lap.sample, {"step": 1}), (lap.part, {"start": 1, "end": 2}), (lap.scaled, {"factor": 1}),
        (lap.transformed, {"matrix": np.eye(3)}), (lap.flatten, {"tolerance": 1}),
        (lap.nearest, {"points": points}), (lap.labelled, {"colour": "red"})]
    refused = tried = 0
    for function, arguments in calls:
        for name in arguments:
            for junk in JUNK:
                tried += 1
                try:
                    function(**{**arguments, name: junk})
                except phspline.Error:
                    refused += 1
    assert refused > tried * 0.7


def test_a_warning_points_at_the_caller_and_can_be_an_error(square):
    with pytest.warns(phspline.CurveWarning) as caught:
        nothing = phspline.offset(square, -6)
    assert nothing == [] and caught[0].filename == __file__
    assert [warning.kind for warning in nothing.report.warnings] == ["vanished"]
    with warnings.catch_warnings(), pytest.raises(phspline.CurveWarning):
        warnings.simplefilter("error")
        phspline.offset(square, -6)


def test_long_work_lets_other_threads_run(monkeypatch):
    """With no switching by time, this thread runs again only when the worker lets go of the lock.

    Python and NumPy let go of it too, so it counts only if the worker is then in the module's call.
    """
    points, state = np.array(flower(20_000)), {"inside": False, "seen": False}
    real = phspline._core.fit_points

    def watched(*arguments):
        state["inside"] = True
        result = real(*arguments)
        state["inside"] = False
        return result

    def work():
        for _ in range(200):
            if not state["seen"]:
                phspline.fit(points, 0.001, threads=False)

    monkeypatch.setattr(phspline._core, "fit_points", watched)
    interval, worker = sys.getswitchinterval(), threading.Thread(target=work)
    sys.setswitchinterval(1000)
    try:
        worker.start()
        while worker.is_alive():
            state["seen"] |= state["inside"]
            worker.join(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert state["seen"]


DAEMONS = """
import threading, time, phspline
started = threading.Event()
def work():
    while True:
        phspline.Curve.circle((0, 0), 1).sample(1000), started.set()
for _ in range(4):
    threading.Thread(target=work, daemon=True).start()
started.wait()
class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)
time.keeps_the_shutdown_going = SlowToGo()
"""


def test_the_interpreter_can_end_while_threads_are_in_the_library():
    subprocess.run([sys.executable, "-B", "-c", DAEMONS], check=True)
