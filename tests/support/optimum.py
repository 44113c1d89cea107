"""Compares plans under a jerk limit with the least time.

PHSPLINE_OPTIMA=1 runs every case on a finer grid, and prints how much longer each plan takes.
"""

import os

import numpy as np
from least_time import least_time
from program import ProgramTest
from setpoints import largest_use

RUNS_ALL = "PHSPLINE_OPTIMA" in os.environ


class OptimumTest(ProgramTest):
    def setpoints(self, *words):
        self.phspline("plan", *words, "--degree", 5, "-o", "out.csv")
        return np.loadtxt(self.folder / "out.csv", delimiter=",", skiprows=1)

    def check_optimum(self, words, speed, acceleration, places, jerks, speeds_at=None):
        """As a rule, only the first of the jerks is tried, and only on the axes.

        `speeds_at` gives the allowed speed for each setpoint, if that is not always `speed`.
        """
        limits = ",".join(map(str, np.ravel(acceleration)))
        words = [*words, "--feed", 60 * speed, "--accel", limits]
        cases = [(name, limit) for name in ("axis_jerk", "jerk") for limit in jerks]
        for name, limit in cases if RUNS_ALL else cases[:1]:
            jerk = ["--" + name.replace("_", "-"), limit]
            period = 0.05 * speed / np.max(acceleration)
            time = self.setpoints(*words, *jerk, "--period", period)[-1, 1]
            # The setpoints are the reference's grid, and their velocities give it the path.
            period = time / (places * (2 if RUNS_ALL else 1))
            rows = self.setpoints(*words, *jerk, "--period", period)
            self.assertLess(largest_use(self.folder / "out.csv", period, speed, acceleration,
                                        **{name: limit}), 1.0001)
            time = rows[-1, 1]
            rows = np.delete(rows, -2, axis=0)
            velocities = np.split(rows[1:-1, 3:], 3, axis=1)[1]
            tangents = velocities / np.linalg.norm(velocities, axis=1, keepdims=True)
            least = least_time(rows[:, 2], np.pad(tangents, ((1, 1), (0, 0)), "edge"),
                               speeds_at(rows) if speeds_at else speed, acceleration,
                               **{name: limit})
            if RUNS_ALL:
                print(f"{words[0]} {name} {limit:g}: {time:.4f} s, {time / least - 1:+.2%}")
            self.assertTrue(0.99 * least < time < 1.03 * least, (name, limit, time, least))
