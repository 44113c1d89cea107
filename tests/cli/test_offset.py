import json
import math

from machine import region_of
from program import ProgramTest, main

FRAME = "POLYGON((0 0,30 0,30 10,0 10,0 0))"


class Offset(ProgramTest):
    def lengths(self, *words, source=FRAME):
        return [
            path["length"] for path in json.loads(
                self.phspline("offset", "-", *words, stdin=source).stdout)["paths"]]

    def test_several_distances_give_rings(self):
        expected = [80 + math.tau, 72, 48]
        for words in (["--distance", "1,-1,-4"],
                      ["--distance", "1", "--distance", "-1", "--distance=-4mm"]):
            for length, wanted in zip(self.lengths(*words, "--plot", "rings.svg"), expected,
                                      strict=True):
                self.assertAlmostEqual(length, wanted)

    def test_joins_ends_and_raw(self):
        self.assertAlmostEqual(self.lengths("--distance", 1, "--join", "mitre")[0], 88)
        self.assertAlmostEqual(self.lengths("--distance", -1, "--raw")[0], 80 + math.tau)
        self.assertAlmostEqual(
            self.lengths("--distance", 1, "--ends", "flat", source="LINESTRING(0 0,5 0)")[0], 14)

    def test_a_vanished_shape_is_an_empty_result_with_a_message(self):
        result = self.phspline("offset", "-", "--distance", -5, "-o", "out.json", "--plot",
                               "out.svg", stdin=FRAME)
        self.assertIn("nothing is left", result.stderr)
        self.assertEqual(self.info("out.json")["paths"], [])

    def test_rings_are_no_holes_of_each_other(self):
        rings = self.phspline("offset", "-", "--distance", "1,2", "--to", "geojson",
                              stdin="POLYGON((0 0,9 0,0 9,0 0))").stdout
        self.assertEqual(rings.count('"Polygon"'), 2)

    def test_ends_on_a_closed_path_name_the_band(self):
        square = "LINESTRING (0 0, 20 0, 20 20, 0 20, 0 0)"
        words = ["offset", "-", "--distance", 1, "--ends", "round"]
        self.assertIn("--band", self.phspline(*words, stdin=square).stderr)
        band = self.phspline(*words, "--band", stdin=square)
        self.assertNotIn("warning", band.stderr)
        self.assertAlmostEqual(region_of(json.loads(band.stdout)).area, 156 + math.pi, 2)

    def test_each_ring_keeps_the_colour_of_its_source(self):
        self.write("two.svg", """<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm"
            viewBox="0 0 99 99" fill="none"><circle cx="20" cy="20" r="5" stroke="red"/>
            <circle cx="60" cy="20" r="9" stroke="blue"/></svg>""")
        self.phspline("offset", "two.svg", "--distance", "1,2", "-o", "rings.json")
        self.assertEqual(
            sorted((round(path["length"] / math.tau), path["colour"])
                   for path in self.info("rings.json")["paths"]),
            [(6, "#ff0000"), (7, "#ff0000"), (10, "#0000ff"), (11, "#0000ff")])

    def test_an_outline_that_cancels_is_named(self):
        twice = "MULTIPOLYGON(((0 0,4 0,0 3,0 0)),((0 0,4 0,0 3,0 0)))"
        self.assertIn("12 is outlined twice",
                      self.phspline("offset", "-", "--distance", 1, "--fill", "even-odd",
                                    stdin=twice).stderr)


main()
