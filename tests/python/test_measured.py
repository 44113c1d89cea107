"""The denoiser on the scoreboard's shapes and errors, and on real measurements."""

import importlib
import warnings

import numpy as np
import pytest

import phspline
from program import SHARED

pytestmark = pytest.mark.skipif(not (SHARED / "data").is_dir(), reason="there is no ../shared")


def test_one_seed_of_the_scoreboard(monkeypatch):
    monkeypatch.syspath_prepend(SHARED / "tools")
    passed, ratio = importlib.import_module("scoreboard").score(range(1))["all"]
    assert passed >= 0.93 and ratio < 1.1


def test_a_walk_gives_the_same_curve_both_ways():
    points = np.loadtxt(SHARED / "data" / "measured" / "walk.csv", delimiter=",", skiprows=1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        forth, back = (phspline.fit(order, noise="auto", degree=5)
                       for order in (points, points[::-1]))
    assert forth.length == pytest.approx(back.length, rel=1e-3)
    assert np.abs(forth.distance(back.sample(2000))).max() < 0.6 * forth.report.noise
    assert forth.report.outliers.size == 0
