import io

import numpy as np
import phspline.space
import pytest


def test_a_helix_keeps_its_limits_and_waits_at_a_stop():
    coil = phspline.space.helix((0, 0, 0), (5, 0, 0), 9, 20, 1e-5)
    motion = phspline.space.plan(coil, speed=60, acceleration=(500, 400, 100), axis_jerk=9e3,
                                 speed_limits=[(0, 9, 10)], stops=[(30, 0.5)])
    state = motion.setpoints()
    assert 0.99 < (abs(np.diff(state.position, 2, axis=0)) / (500, 400, 100)).max() * 1e6 < 1.0001
    assert 0.99 < abs(np.diff(state.position, 3, axis=0)).max() * 1e9 / 9e3 < 1.0001
    assert 9.99 < state.speed[state.arc_length < 9].max() <= 10
    assert motion.report.binding["dwell"] == 0.5
    assert motion.at(motion.duration).position == pytest.approx(coil.point_at(coil.length))
    assert motion._repr_svg_().startswith("<svg")
    with pytest.raises(phspline.InvalidArgument, match="stops"):
        phspline.space.plan(coil, speed=1, acceleration=1, stops=[1, 2, 3])


def test_a_program_is_planned_or_refused_with_its_line():
    text = "G0 X0 Y0 Z0\nZ80\nG4 P2\nG1 X10 F600\n"
    result = phspline.space.plan_program(io.BytesIO(text.encode()), speed=100, acceleration=500)
    assert result.duration == pytest.approx(1 + 2 + 1.02)
    assert (result.move_count, result.left_out_lines) == (2, [1])
    assert result.plans[0].path.length == pytest.approx(90)
    with pytest.raises(phspline.FileError, match="5.*canned cycle"):
        phspline.space.plan_program(io.BytesIO(f"{text}G81 Z1 R2".encode()),
                                    speed=1, acceleration=1)
