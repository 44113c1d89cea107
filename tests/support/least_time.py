"""The least time along a path under limits on jerk, by sequential linear programs.

It shares nothing with the planner. The path is known only by its direction at each of many arc
lengths, all derivatives are finite differences, and the limits are imposed at those places alone.
"""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

# The disc of allowed accelerations is replaced by its tangents at these angles, which allows 0.5%
# too much. That errs towards a shorter time.
ANGLES = np.linspace(0, np.pi, 17)
MOST_PROGRAMS = 25


def difference_matrices(s):
    """For the value, and the first and second derivative, at each inner one of the places s."""
    back, ahead = np.diff(s)[:-1], np.diff(s)[1:]
    both = back + ahead

    def bands(*rows):
        return sparse.diags(rows, [0, 1, 2], (len(s) - 2, len(s))).tocsr()

    return (bands(0 * both, 1 + 0 * both, 0 * both),
            bands(-ahead / back / both, (ahead - back) / back / ahead, back / ahead / both),
            bands(2 / back / both, -2 / back / ahead, 2 / ahead / both))


def times(factors, matrix):
    return sparse.diags(factors) @ matrix


def duration(s, u):
    """The first and the last step are at constant jerk, and the others at constant acceleration."""
    steps = 2 * np.diff(s) / (np.sqrt(u[:-1]) + np.sqrt(u[1:]))
    return steps.sum() + 0.5 * (steps[0] + steps[-1])


def path_derivatives(s, tangents):
    """The first three at each inner place, with a column for each axis.

    The tangents on either side are measured by their angle from the one between.
    """
    _, first, second = difference_matrices(s)
    middle = tangents[1:-1]
    bend = slope = 0
    for offset, other in (0, tangents[:-2]), (2, tangents[2:]):
        along = (other * middle).sum(axis=1, keepdims=True)
        across = other - along * middle
        turn = across / np.sinc(np.arctan2(np.linalg.norm(across, axis=1)[:, None], along) / np.pi)
        bend = bend + first.diagonal(offset)[:, None] * turn
        slope = slope + second.diagonal(offset)[:, None] * turn
    return middle, bend, slope - (bend**2).sum(axis=1, keepdims=True) * middle


def least_time(s, tangents, speed, acceleration, jerk=None, axis_jerk=None):
    """From rest to rest. The unknown is the squared speed u at each arc length.

    There may be a speed for each arc length, and an acceleration for each axis.
    """
    value, first, second = difference_matrices(s)
    tangent, bend, third = path_derivatives(s, tangents)
    curvature, axes = np.linalg.norm(bend, axis=1), range(tangents.shape[1])
    if np.ndim(acceleration):
        accelerations = sparse.vstack([
            sign / acceleration[i] * (times(tangent[:, i] / 2, first) + times(bend[:, i], value))
            for i in axes for sign in (1, -1)])
    else:
        accelerations = sparse.vstack([
            np.cos(a) / 2 * first + np.sin(a) * times(curvature, value) for a in ANGLES
        ]) / acceleration
    # Each jerk, over its limit, is the speed times one of these linear functions of u.
    jerks = [second / 2 / jerk] if jerk else []
    for i in axes if axis_jerk else ():
        jerks.append((times(tangent[:, i] / 2, second) + times(1.5 * bend[:, i], first)
                      + times(third[:, i], value)) / axis_jerk)

    # The acceleration is zero at rest, so a constant jerk j over the step h gives v^3 = 4.5 j h^2.
    caps = np.broadcast_to(speed, len(s))[1:-1]**2.0
    for end in 0, -1:
        along = jerk or axis_jerk / np.abs(tangent[end]).max()
        caps[end] = min(caps[end], (4.5 * along * np.diff(s)[end]**2)**(2 / 3))

    from_rest = np.minimum(s - s[0], s[-1] - s)
    u = np.minimum(speed**2, ((jerk or axis_jerk) * from_rest**2)**(2 / 3))
    u[1:-1] = np.minimum(u[1:-1], np.min(acceleration) / (curvature + 1e-300))
    best = np.inf
    for _ in range(MOST_PROGRAMS):
        # With 1 / sqrt(u) replaced by its tangent, which is lower, each solution keeps the limits.
        inner = u[1:-1]
        rows = [sign * times(np.sqrt(inner), one) + times(0.5 / inner, value)
                for one in jerks for sign in (1, -1)]
        bounds = np.r_[np.ones(accelerations.shape[0]), np.full(len(rows) * len(inner), 1.5)]
        matrix = sparse.vstack([accelerations, *rows]).tocsc()[:, 1:-1]
        # The unknowns are the factors by which u changes. It may fall by only so much at a time.
        result = linprog(-(s[2:] - s[:-2]) / np.sqrt(inner), matrix @ sparse.diags(inner), bounds,
                         bounds=np.c_[0 * inner + (0.8 if best < np.inf else 0), caps / inner])
        assert result.success, result.message
        if result.x.min() < 0.05:
            u[1:-1] *= np.maximum(result.x, 0.3)
            continue
        u[1:-1] *= result.x
        last, best = best, min(best, duration(s, u))
        if best > (1 - 2e-4) * last:
            break
    return best
