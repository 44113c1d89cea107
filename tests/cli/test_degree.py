"""--degree 5 reaches every way of making curves."""

import csv
import json
import math

from program import ProgramTest, as_csv, flower, main

ROUNDED_SQUARE = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">'
    '<rect x="5" y="5" width="40" height="40" rx="8"/></svg>')


class Degree(ProgramTest):
    def largest_curvature_step(self, name):
        table = self.phspline("sample", name, "--count", 40000).stdout
        values = [float(row["curvature"]) for row in csv.DictReader(table.splitlines())]
        return max(abs(a - b) for a, b in zip(values, values[1:]))

    def largest_curvature_jump(self, name):
        """At the joints of a closed curve of quintics, from its control points."""
        def start_curvature(control):
            (x0, y0), (x1, y1), (x2, y2) = control[:3]
            area = (x1 - x0) * (y2 - y1) - (y1 - y0) * (x2 - x1)
            return 0.8 * area / math.hypot(x1 - x0, y1 - y0) ** 3

        path = json.loads(self.read(name))["paths"][0]
        polygons = [segment["control"] for segment in path["segments"]]
        return max(abs(start_curvature(after) + start_curvature(before[::-1]))
                   for before, after in zip(polygons, polygons[1:] + polygons[:1]))

    def test_points_are_fitted_by_few_quintics(self):
        self.write("flower.csv", as_csv(flower(2000)))
        jumps = []
        for words, most in ([], 32), (["--continuity", "g2"], 38):
            self.phspline("fit", "flower.csv", "--closed", "--tolerance", 0.01, "--degree", 5,
                          *words, "-o", "fit.json")
            self.assertLessEqual(self.info("fit.json")["paths"][0]["segments"], most)
            jumps.append(self.largest_curvature_jump("fit.json"))
        self.assertGreater(jumps[0], 1e-3)
        self.assertLess(jumps[1], 1e-9)

    def test_a_drawing_gets_continuous_curvature(self):
        self.write("a.svg", ROUNDED_SQUARE)
        self.phspline("fit", "a.svg", "--degree", 5, "-o", "g1.json")
        self.assertAlmostEqual(self.largest_curvature_step("g1.json"), 1 / 8)
        self.phspline("fit", "a.svg", "--degree", 5, "--continuity", "g2", "-o", "g2.json")
        self.assertLess(self.largest_curvature_step("g2.json"), 0.02)

    def test_g2_needs_quintics(self):
        refused = self.phspline("fit", "-", "--continuity", "g2", stdin="0,0\n1,1\n", status=2)
        self.assertIn("--degree 5", refused.stderr)


main()
