"""The worst warning comes first, as in the program."""

import pytest

import phspline
from program import ROOT

DATA = ROOT / "tests" / "data"


def test_the_worst_is_issued_first_and_the_report_has_all():
    with pytest.warns(phspline.CurveWarning) as issued:
        made = phspline.toolpath(DATA / "drawings" / "buried.svg", "profile", tool_diameter=0.2,
                                 laser=100, feed=600, machine="marlin")
    kinds = [record.message.kind for record in issued]
    assert kinds[:3] == ["machine_support", "unreachable", "unreachable"]
    assert "100 by 0.15" in str(issued[1].message)
    assert issued[1].filename == __file__
    assert [warning.kind for warning in made.report.warnings[:3]] == kinds[:3]
    assert len(kinds) < len(made.report.warnings)


def test_jobs_and_smoothing_warn_of_the_firmware():
    with pytest.warns(phspline.CurveWarning) as issued:
        phspline.job(DATA / "programs" / "two_tools_klipper.toml")
    assert "split_by_tool() needs no pause" in str(issued[0].message)
    with pytest.warns(phspline.CurveWarning, match="M486"):
        smoothed = phspline.smooth(DATA / "programs" / "two_objects.gcode", machine="marlin")
    assert smoothed.report.warnings[0].kind == "machine_support"
