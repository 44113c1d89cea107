import numpy as np


def largest_use(path, period, speed, acceleration, jerk=None, axis_jerk=None):
    """The largest part of any limit that finite differences of the written setpoints show."""
    table = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
    uses = []
    for rows in np.split(table, np.flatnonzero(np.diff(table[:, 0])) + 1):
        assert np.allclose(np.diff(rows[:, 1]), period)
        rows = np.pad(rows, ((3, 3), (0, 0)), "edge")
        position = np.split(rows[:, 3:], 3, axis=1)[0]
        bends = np.abs(np.diff(position, 2, axis=0)) / period**2 / acceleration
        uses += [np.linalg.norm(np.diff(position, axis=0), axis=1).max() / period / speed,
                 (bends if np.ndim(acceleration) else np.linalg.norm(bends, axis=1)).max()]
        uses += [np.abs(np.diff(rows[:, 2], 3)).max() / period**3 / jerk] if jerk else []
        if axis_jerk:
            uses += [(np.abs(np.diff(position, 3, axis=0)) / axis_jerk).max() / period**3]
    return max(uses)
