"""`plan --3d` on whole programs."""

import math
import random

import numpy as np
from optimum import OptimumTest
from program import ROOT, main
from setpoints import largest_use

START = "G21 G90\nG0 X0 Y0 Z0\n"
LIMITS = ["--3d", "--feed", 6000, "--accel", 500, "--period", 0.002]


def seeded_program(seed):
    """Rapids, lines, arcs and helices in all planes, and surfacing passes. The feeds vary."""
    rng = random.Random(seed)
    here, lines = np.zeros(3), []

    def go(code, end, more=""):
        here[:] = np.round(end, 3)
        lines.append(f"{code} X{here[0]:.3f} Y{here[1]:.3f} Z{here[2]:.3f} {more}")

    for _ in range(8):
        kind, feed = rng.randrange(5), f"F{rng.choice([400, 1500, 4000])}"
        step = np.array([rng.uniform(-6, 6) for _ in range(3)])
        if kind == 0:
            go("G0", here + 2 * step)
        elif kind == 1:
            go("G1", here + step * rng.choice([0.01, 1]), feed)
            lines.append(rng.choice(["", "", "G4 P0.01", "M6"]))
        elif kind == 2:
            start = here.copy()
            for i in range(1, 25):
                go("G1", start + i / 10 * step + [0, 0, math.sin(i / 5)], feed)
        else:
            up = rng.randrange(3)
            first, second = (up + 1) % 3, (up + 2) % 3
            centre = complex(round(step[first], 3), round(step[second], 3))
            chord = centre * (1 - np.exp(1j * rng.uniform(0, math.tau)))
            step[[first, second, up]] = chord.real, chord.imag, rng.choice([0, step[up]])
            go(f"G{19 - up} G{rng.choice([2, 3])}", here + step,
               f"{'IJK'[first]}{centre.real} {'IJK'[second]}{centre.imag} {feed}")
    return START + "\n".join(lines) + "\n"


class Programs(OptimumTest):
    def plan(self, text, *words, limits=LIMITS):
        """The rows of path, t, s, position, velocity and acceleration."""
        self.summary = self.phspline("plan", self.write("in.ngc", text), *limits, *words,
                                     "-o", "out.csv").stderr
        self.time = float(self.summary.split("Cycle time ")[1].split()[0])
        return np.loadtxt(self.folder / "out.csv", delimiter=",", skiprows=1)

    def test_each_move_keeps_its_feed_and_a_dwell_waits(self):
        rows = self.plan(START + "G0 Z80\nG4 P1.5\nG20 G1 X1 F60\nM6\n"
                         "G21 G93 G1 X75.4 F30\nM2\nX0\n")
        self.assertTrue(self.read("out.csv").startswith("path,t,s,x,y,z,vx,vy,vz,ax,ay,az\n"))
        self.assertAlmostEqual(self.time, 1 + 1.5 + (1 + 25.4 / 500) + (2 + 25 / 500), places=4)
        np.testing.assert_allclose(rows[-1, 3:6], [75.4, 0, 80])
        np.testing.assert_allclose(rows[:, 6:9].max(axis=0), [25.4, 0, 100], atol=1e-9)
        for words in ("3 moves, which would take 5.3 s", "programmed feed 51.8%", "dwell 26.8%",
                      "top speed 10.7%", "0 stops at corners, and 2 that the program makes"):
            self.assertIn(words, self.summary)

    def test_arcs_turn_the_right_way_in_each_plane(self):
        # Seen from the tip of its third axis, G3 turns counter-clockwise.
        for words, up, centre, turn in (("G17 G3 X5 Y5 Z2 I5", 2, [5, 0, 0], 1.5),
                                        ("G18 G3 X5 Z5 I5", 1, [5, 0, 0], 0.5),
                                        ("G19 G2 X-3 J5 P3", 0, [0, 5, 0], -6),
                                        ("G18 G2 X5 Z5 R-5", 1, [5, 0, 0], -1.5),
                                        ("G90.1 G2 X0 Y0 I3 J4", 2, [3, 4, 0], -2)):
            rays = self.plan(f"{START}{words} F3000\n")[:, 3:6] - centre
            flat = rays[:, (up + 1) % 3] + 1j * rays[:, (up + 2) % 3]
            angles = np.unwrap(np.angle(flat / flat[0]))
            np.testing.assert_allclose(abs(flat), 5, atol=1e-4, err_msg=words)
            self.assertAlmostEqual(angles[-1], turn * math.pi, msg=words)
            np.testing.assert_allclose(rays[:, up], rays[-1, up] * angles / angles[-1], atol=1e-4)

    def test_a_spline_and_a_parameter_are_followed(self):
        rows = self.plan(START + "#<deep> = -2 (mm)\nG1 Z#<deep> F900\nG5.1 X20 Y0 I10 J20\n")
        x, y, z = rows[rows[:, 3] > 0, 3:6].T
        np.testing.assert_allclose(y, x * (20 - x) / 10, atol=3e-4)
        np.testing.assert_allclose(z, -2)

    def test_the_limits_hold_on_seeded_programs(self):
        for seed in range(8):
            jerk = (9000, 20000, 3000) if seed % 4 else None
            self.plan(seeded_program(seed), "--accel", "900,500,200",
                      *["--blend", 0.02] * (seed % 2),
                      *(["--axis-jerk", "9000,20000,3000"] if jerk else []),
                      limits=["--3d", "--feed", 6000, "--period", 0.004])
            use = largest_use(self.folder / "out.csv", 0.004, 100, (900, 500, 200), axis_jerk=jerk)
            self.assertTrue(0.97 < use < 1.0001, (seed, use))

    def test_a_blend_keeps_the_lower_feed_from_the_corner_on(self):
        rows = self.plan(START + "G0 X50\nG1 X100 Z-1 F600\n", "--blend", 0.1, "--axis-jerk", 2e4,
                         "--plot", "out.svg")
        speeds = np.linalg.norm(rows[:, 6:9], axis=1)
        self.assertLess(speeds[rows[:, 3] >= 50].max(), 10 + 1e-9)
        self.assertGreater(speeds[(rows[:, 3] > 47) & (rows[:, 3] < 48)].min(), 30)
        self.assertIn("jerk of the busiest axis", self.read("out.svg"))

    def test_a_surfacing_pass_runs_like_the_curve_behind_it(self):
        moves = "".join(f"X{x:.3f} Y{x / 2:.3f} Z{3 * math.sin(x / 9):.3f}\n"
                        for x in np.arange(1, 201) / 2)
        self.plan(f"{START}G1 F3000\n{moves}", "--blend", 0.01, "--axis-jerk", 5000)
        ideal = float(self.summary.split("would take ")[1].split()[0]) + 0.2
        self.assertLess(self.time, 1.02 * ideal)

    def test_exact_stops_are_kept(self):
        for mode, stops in ("G64", 0), ("G61", 1), ("G61.1", 2):
            self.plan(f"{START}{mode} G1 X9 F900\nX20\nY9\n", "--blend", 0.1)
            self.assertIn(f"0 stops at corners, and {stops} that", self.summary)
            self.assertEqual("G61 makes the machine stop" in self.summary, stops > 0)
        rows = self.plan(START + "G9 G1 X9 F900\nY9\n", "--blend", 0.1)
        self.assertEqual((rows[-1, 2], rows[-1, 3]), (18, 9))

    def test_moves_to_unknown_places_are_left_out(self):
        rows = self.plan(START + "G0 Z5\nG28 G91 Z0\nG90 G0 X9\nZ7\nZ1\nG55 X0 Y0 Z1\nX1\n")
        self.assertIn("Left out 5 moves", self.summary)
        self.assertIn("at lines 2, 4, 5, 6, 8\n", self.summary)
        starts = rows[rows[:, 1] == 0]
        np.testing.assert_allclose(starts[:, 3:6], [[0, 0, 0], [9, 0, 7], [0, 0, 1]])

    def test_a_laser_needs_no_z_and_a_printer_dwells_in_milliseconds(self):
        rows = self.plan("G91\nG1 X10 F600\nX10 S0\n")
        np.testing.assert_allclose(rows[-1, 1:6], [2.02, 20, 20, 0, 0])
        self.plan(f"M83\n{START}G0 X10 F600\nG1 E-2\nG4 P500\n")
        self.assertAlmostEqual(self.time, 1.02 + 0.2 + 0.5)

    def test_our_own_programs_are_planned(self):
        for words in ["--moves", "splines"], ["--machine", "marlin"]:
            self.phspline("toolpath", ROOT / "apps/examples/bracket.svg", "--op", "profile",
                          "--tool-diameter", 3, "--depth", 1, "--feed", 900, *words,
                          "-o", "cut.ngc")
            self.plan(self.read("cut.ngc"), limits=[*LIMITS[:-1], 0.02])
            self.assertLess(largest_use(self.folder / "out.csv", 0.02, 100, 500), 1.0001)
            self.assertLess(self.time, 1.1 * float(self.summary.split("would take ")[1].split()[0]))

    def test_what_cannot_be_followed_is_refused_with_its_line(self):
        for line, cause in (("G81 X1 Y1 Z-1 R1", "canned cycle"), ("G1 X1 A90", "fourth axis"),
                            ("G1 X[1+2]", "expression"), ("G1 Z#3", "expression"),
                            ("M98 P10", "subroutines"), ("G12 I5", "G12 cannot be followed"),
                            ("G2 X9 I1", "centre"), ("G1 X1 F0", "feed must be positive"),
                            ("G1 X1..5", "cannot be read"), ("G2 I1 P0.5", "whole number")):
            error = self.phspline("plan", self.write("in.ngc", f"{START}G1 Z1 F100\n{line}\n"),
                                  *LIMITS, status=1).stderr
            self.assertRegex(error, rf"in\.ngc\D+4\b.*{cause}")
        for words in ["--start-feed", 5], ["--scale", 2], ["--axis-jerk", "1,2"]:
            self.phspline("plan", "in.ngc", *LIMITS, *words, status=2)

    def test_points_in_space_are_planned_too(self):
        coil = "".join(f"{9 * math.cos(i / 4)},{9 * math.sin(i / 4)},{i}\n" for i in range(30))
        self.phspline("plan", self.write("in.csv", coil), *LIMITS, "--axis-jerk", 9e3,
                      "-o", "out.csv")
        use = largest_use(self.folder / "out.csv", 0.002, 100, 500, axis_jerk=9e3)
        self.assertTrue(0.99 < use < 1.0001, use)

    def test_the_time_is_near_the_least(self):
        text = START + ("G0 X20 Z-4\nG1 Y6 F2400\nG3 X30 Y6 Z-7 I5\nG1 Y14\n"
                        "G19 G2 Y22 Z-7 J4\nG1 X40 Y20 Z0\n")
        self.check_optimum([self.write("in.ngc", text), "--3d", "--blend", 0.5], 100,
                           (900, 500, 300), 500, (2e4, 2e3, 1e6),
                           lambda rows: np.where(rows[:, 2] < math.hypot(20, 4) - 0.5, 100, 40))


main()
