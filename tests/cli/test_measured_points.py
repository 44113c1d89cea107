"""Points that are rounded, noisy, on pixels or pausing, through the program."""

import json
import math
import random
import re

from program import ROOT, ProgramTest, as_csv, flower, main

CASES = ROOT / "tests" / "data" / "points"
AIRFOIL = ["--units", "mm", "--scale", "200"]


def noisy_flower(count, noise=0.05):
    source = random.Random(count)
    return [(x + source.gauss(0, noise), y + source.gauss(0, noise)) for x, y in flower(count)]


class MeasuredPoints(ProgramTest):
    def made(self, *words):
        """The one path that the command makes, and what it says."""
        said = self.phspline(*words, "-o", "out.json").stderr
        return self.info("out.json")["paths"][0], said

    def test_rounding_makes_no_corners_and_is_reported(self):
        for count, decimals in (20000, 4), (2000, 2):
            rounded = [(round(x, decimals), round(y, decimals)) for x, y in flower(count)]
            self.write("in.csv", as_csv(rounded))
            path, said = self.made("interpolate", "in.csv", "--closed")
            self.assertEqual(path["corners"], 0)
            self.assertIn(f"resolution of {10 ** -decimals:g}", said)
            self.assertRegex(said, "warning: .*dominates the curvature.*fit")
        path, said = self.made("interpolate", "in.csv", "--closed", "--resolution", "0",
                               "--point-noise", "0")
        self.assertGreater(path["corners"], 0)
        self.assertNotIn("resolution", said)

    def test_airfoils_get_neither_corners_nor_spikes(self):
        self.assertEqual(self.info(CASES / "rounded.dat", *AIRFOIL)["paths"][0]["corners"], 1)
        path, _ = self.made("fit", CASES / "fit_spike.dat", *AIRFOIL)
        self.assertEqual(path["corners"], 1)
        samples = self.phspline("sample", "out.json", "--step", "0.01").stdout.splitlines()[1:]
        self.assertGreaterEqual(min(float(row.split(",")[2]) for row in samples), -0.01)

    def test_a_pause_is_one_line(self):
        path, _ = self.made("fit", CASES / "pause.csv", "--tolerance", "3")
        self.assertEqual(path["segments"], 1)
        self.assertAlmostEqual(path["length"], 40)

    def test_pixels_give_the_shape_that_was_drawn(self):
        for mode in ["--tolerance", "1"], ["--noise", "auto"]:
            disc, _ = self.made("fit", CASES / "pixel_disc_r30.csv", "--closed", *mode)
            self.assertEqual(disc["corners"], 0)
            self.assertLess(disc["max_curvature"], 1.5 / 30)
            box, _ = self.made("fit", CASES / "pixel_rect.csv", "--closed", *mode)
            self.assertEqual((box["segments"], box["corners"], box["max_curvature"]), (4, 4, 0))

    def test_a_tolerance_above_the_noise_gives_a_fair_curve(self):
        self.write("in.csv", as_csv(noisy_flower(20000)))
        for degree, most in ("3", 70), ("5", 30):
            path, said = self.made("fit", "in.csv", "--closed", "--tolerance", "0.3", "--degree",
                                   degree)
            self.assertLessEqual(path["segments"], most)
            self.assertEqual(path["corners"], 0)
            self.assertAlmostEqual(path["length"], 419.4, delta=0.015 * 419.4)
            self.assertNotIn("warning", said)
        self.write("in.csv", as_csv(noisy_flower(1000)))
        _, said = self.made("fit", "in.csv", "--closed", "--tolerance", "0.02")
        self.assertRegex(said, "warning: .*--noise")

    def test_denoising_reports_noise_residuals_and_outliers(self):
        points = noisy_flower(2000)
        points[1234] = (0, 0)
        self.write("in.csv", as_csv(points))
        for words in ["auto"], ["50um", "--degree", "5", "--continuity", "g2"]:
            path, said = self.made("fit", "in.csv", "--closed", "--plot", "out.svg", "--noise",
                                   *words)
            self.assertAlmostEqual(path["length"], 419.374, delta=0.3)
            self.assertAlmostEqual(1 / path["max_curvature"], 1.87, delta=0.2 * 1.87)
            self.assertIn("point 1234 was left out", said)
            noise, mean, largest = (
                float(re.search(name + r" ([\d.]*\d)", said)[1])
                for name in ("noise of", "mean residual", "largest"))
            self.assertAlmostEqual(noise, 0.05, delta=0.003)
            self.assertAlmostEqual(mean, 0.05 * math.sqrt(2 / math.pi), delta=0.003)
            self.assertTrue(0.14 < largest < 0.25)
            for label in "1 unused point", "residual, positive to the left", "mean residual":
                self.assertIn(label, self.read("out.svg"))

    def test_a_sparse_rounded_curve_does_not_run_back(self):
        path, _ = self.made("fit", CASES / "fit_backtrack.csv", "--tolerance", "0.1")
        self.assertAlmostEqual(path["length"], 296.5, delta=0.2)
        self.assertEqual(path["corners"], 0)

    def test_real_strokes_cusps_and_bursts(self):
        denoise = "--noise", "auto", "--degree", "5"
        _, said = self.made("fit", CASES / "stroke.csv", *denoise)
        self.assertNotIn("left out", said)
        self.assertLess(float(re.search(r"largest ([\d.]*\d)", said)[1]), 5)
        path, _ = self.made("fit", CASES / "cusps.csv", *denoise)
        self.assertEqual(path["corners"], 2)
        self.assertAlmostEqual(path["max_curvature"], 0.5, delta=0.1)
        path, said = self.made("fit", CASES / "gps_burst.csv", *denoise)
        self.assertAlmostEqual(path["length"], 1419, delta=3)
        self.assertIn("outliers: " + ", ".join(map(str, range(200, 212))) + "\n", said)

    def test_the_summary_tells_what_was_assumed_and_dropped(self):
        source, error, points = random.Random(1), 0j, []
        for x, y in flower(3000) + flower(3000)[:150]:
            error = 0.75 * error + complex(source.gauss(0, 0.03), source.gauss(0, 0.03))
            points += [(x + error.real, y + error.imag)] * 2
        self.write("in.csv", as_csv(points))
        _, said = self.made("fit", "in.csv", "--closed", "--noise", "auto")
        self.assertRegex(said, r"noise of 0\.04\d*, correlated so that [5-9].* are worth one; "
                               r"merged 3,?150 repeats; left out 1[45]\d points beyond one lap")

    def test_a_cutoff_takes_a_ripple_for_noise(self):
        ripple = [(i / 20, 0.1 * math.sin(math.tau * i / 40)) for i in range(2001)]
        self.write("in.csv", as_csv(ripple))
        for words, least, most in (["--noise", "auto"], 0.9, 1.1), (["--cutoff", "1cm"], 0, 0.01):
            path, _ = self.made("fit", "in.csv", *words)
            self.assertTrue(least <= path["max_curvature"] <= most, path["max_curvature"])
        self.phspline("fit", "in.csv", "--cutoff", "0", status=2)

    def test_arcs_give_a_rounded_rectangle_back(self):
        points = []
        for quarter, (x, y) in enumerate([(17, 10), (-17, 10), (-17, -10), (17, -10)]):
            way = 1j**quarter
            points += [complex(x, y) + 3 * way * 1j**(i / 40) for i in range(41)]
            steps = 272 if quarter % 2 == 0 else 160
            points += [points[-1] - way * i / 8 for i in range(1, steps)]
        source = random.Random(2)
        self.write("in.csv", as_csv((z.real + source.gauss(0, 0.02), z.imag + source.gauss(0, 0.02))
                                    for z in points))
        path, _ = self.made("fit", "in.csv", "--closed", "--arcs", "--noise", "auto")
        self.assertEqual((path["segments"], path["corners"]), (8, 0))
        self.assertAlmostEqual(1 / path["max_curvature"], 3, delta=0.05)
        self.assertEqual(self.read("out.json").count('"weights"'), 4)  # The others are lines.
        self.phspline("fit", "in.csv", "--arcs", "--degree", "5", status=2)

    def test_arcs_also_fit_within_a_tolerance(self):
        ring = [(10 * math.cos(i / 50), 10 * math.sin(i / 50)) for i in range(100)]
        self.write("in.csv", as_csv(ring))
        self.write("in.wkt", "LINESTRING (" + ", ".join(f"{x} {y}" for x, y in ring) + ")")
        for name in "in.csv", "in.wkt":
            path, _ = self.made("fit", name, "--arcs", "--tolerance", "0.01")
            self.assertEqual(path["segments"], 1)
            self.assertAlmostEqual(path["max_curvature"], 0.1, delta=1e-3)

    def test_weights_come_from_a_column(self):
        rows = [(i % 2, i / 10, 1.0 * (i % 2 == 0)) for i in range(200)]
        self.write("in.csv", "trust,x,y\n" + as_csv(rows))
        saved = json.loads(
            self.phspline("fit", "in.csv", "--noise", "0.1", "--weights", "trust").stdout)
        (line,) = saved["paths"][0]["segments"]
        self.assertEqual({round(y, 9) for _, y in line["control"]}, {0})
        self.write("bad.csv", "x,y,w\n0,0,1\n1,1,-2\n")
        self.assertIn("3", self.phspline("fit", "bad.csv", "--noise", "auto", "--weights", "w",
                                         status=1).stderr)

    def test_options_that_do_not_apply_are_refused(self):
        self.write("in.csv", as_csv(flower(50)))
        self.phspline("fit", "in.csv", "--weights", "2", status=2)
        self.phspline("fit", "in.csv", "--noise", "-1", status=2)
        self.phspline("fit", "in.csv", "--noise", "auto", "--as", "polyline", status=2)
        self.phspline("fit", "in.csv", "--noise", "0.1", "--point-noise", "0.2", status=2)

    def test_a_circle_of_rounded_lines_is_planned_without_a_dip(self):
        angles = (math.tau * i / 10000 for i in range(1, 10001))
        moves = "".join(f"G1 X{math.cos(a):.4f} Y{math.sin(a):.4f}\n" for a in angles)
        self.write("in.ngc", f"G20 G90 G17\nG0 X1 Y0\nF100\n{moves}M2\n")
        rows = self.phspline("plan", "in.ngc", "--feed", "6000", "--accel", "1000", "--period",
                             "0.001").stdout
        states = [[float(value) for value in row.split(",")] for row in rows.splitlines()[1:]]
        self.assertAlmostEqual(states[-1][1], 1.70, delta=0.01)
        cruising = [math.hypot(*state[5:7]) for state in states if 0.15 < state[1] < 1.55]
        self.assertGreater(min(cruising), 99.9)


main()
