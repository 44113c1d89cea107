import csv
import json
import math
from xml.etree import ElementTree

from program import ROOT, ProgramTest, as_csv, flower, main
from shapely.geometry import LinearRing

CASES = ROOT / "tests" / "data" / "points"


class Interpolate(ProgramTest):
    def test_a_saved_curve_measures_like_its_points(self):
        self.write("flower.csv", as_csv(flower(200)))
        result = self.phspline("interpolate", "flower.csv", "--closed", "-o", "flower.json")
        self.assertEqual(result.stdout, "")
        self.assertRegex(result.stderr, r"\d+ split spans, 0 loops")
        info = self.info("flower.json")
        self.assertEqual(info, self.info("flower.csv", "--closed"))
        path = info["paths"][0]
        self.assertTrue(path["closed"])
        self.assertAlmostEqual(path["area"], math.pi * (2500 + 50 + 8), delta=0.1)
        self.assertAlmostEqual(1 / path["max_curvature"], 1.87, delta=0.4)

    def test_standard_streams_form_a_pipeline(self):
        saved = self.phspline("interpolate", "-", "-o", "-", stdin="0 0\n3 4\n").stdout
        self.assertAlmostEqual(self.info("-", stdin=saved)["length"], 5)

    def test_options_reach_the_builder(self):
        square = "0,0\n10,0\n10,10\n0,10\n"
        self.assertAlmostEqual(
            self.info("-", "--closed", "--corner-angle", 45, stdin=square)["length"], 40)
        self.assertAlmostEqual(self.info("-", "--corners", "1,2", stdin=square)["length"], 30)
        arch = self.info("-", "--tangents", "given", stdin="x,y,tx,ty\n10,10,0,1\n20,10,0,-1\n")
        self.assertAlmostEqual(arch["length"], 20)
        ends = self.info("-", "--start-tangent", "0,1", "--end-tangent", "0,-1",
                         stdin="10,10\n20,10\n")
        self.assertEqual(ends, arch)
        self.assertIn("strays", self.phspline("info", "-", "--closed", stdin=square).stderr)

    def test_degree_5_has_one_quintic_a_span(self):
        self.write("flower.csv", as_csv(flower(400)))
        for words in [], ["--raise-order"], ["--tangents", "shape"]:
            (path,) = self.info("flower.csv", "--closed", "--degree", 5, *words)["paths"]
            self.assertEqual(path["segments"], 400)
            self.assertAlmostEqual(1 / path["max_curvature"], 1.87, delta=0.09)
        for words in "--degree 4", "--raise-order":
            self.phspline("info", "flower.csv", *words.split(), status=2)
        refused = self.phspline("info", "flower.csv", "--degree", 5, "--tangents", "local",
                                status=1)
        self.assertIn("local tangents", refused.stderr)

    def test_a_sparse_nose_does_not_swell(self):
        for thickness in 0.03, 0.06:
            def half(x):
                return 5 * thickness * (
                    0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4)

            stations = [0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
            rows = [(x, half(x)) for x in reversed(stations)] + [(0, 0)]
            rows += [(x, -half(x)) for x in stations]
            self.write("wing.dat", "wing\n" + "".join(f"{x:.4f} {y:.5f}\n" for x, y in rows))

            def error(*words):
                table = self.phspline("sample", "wing.dat", "--count", 2000, *words).stdout
                samples = [(float(row["x"]), float(row["y"]))
                           for row in csv.DictReader(table.splitlines())]
                return max(abs(abs(y) - half(x)) for x, y in samples if x > 0.002)

            self.assertLess(error(), 1.5e-4)
            self.assertLess(error("--degree", 5), 6e-4)
            self.assertGreater(error("--tangents", "smooth"), 2e-3)

    def samples(self, *words):
        table = self.phspline("sample", *words, "--tolerance", 1e-6).stdout
        return [(float(row["x"]), float(row["y"])) for row in csv.DictReader(table.splitlines())]

    def test_the_surfaces_of_a_thin_tail_do_not_cross(self):
        for degree in 3, 5:
            ring = LinearRing(self.samples(CASES / "tail_cross.dat", "--degree", degree))
            self.assertTrue(ring.is_simple)

    def test_a_crossing_that_the_polygon_has_not_gets_a_warning(self):
        self.write("slot.csv", "0,0\n30,0\n30,20\n16,20\n16,5\n15,5\n15,20\n14,20\n14,4\n0,4\n")
        for degree in 3, 5:
            for tangents in "smooth", "g2", "shape":
                words = "slot.csv", "--closed", "--degree", degree, "--tangents", tangents
                self.assertEqual(LinearRing(self.samples(*words)).is_simple, tangents == "shape")
                self.assertEqual("crosses itself" in self.phspline("info", *words).stderr,
                                 tangents != "shape")

    def test_shape_makes_no_spike_no_swing_and_no_wave(self):
        for degree in 3, 5:
            words = "--tangents", "shape", "--degree", degree
            (path,) = self.info(CASES / "shape_spike.csv", *words)["paths"]
            self.assertGreater(1 / path["max_curvature"], 2)
            xs = [x for x, _ in self.samples(CASES / "monotone.csv", *words)]
            self.assertEqual(xs, sorted(xs))
            straights = self.samples(CASES / "straights.csv", *words)
            off = [min(abs(y), abs(x - 68)) for x, y in straights if x <= 60 or y >= 8]
            self.assertLess(max(off), 1e-9)

    def test_faults_are_named_and_leave_no_file(self):
        for text, words, cause in [
            ("0,0\n1,nan\n2,0\n", [], "bad.csv: line 2"),
            ("3,4\n3,4\n3,4\n", [], "two distinct points"),
            ("0,0,1,0\n1,1,1,0\n", ["--tangents", "given", "--split", "never"],
             "span 0 .*beta is 0 .*omega is 45"),
        ]:
            self.write("bad.csv", text)
            result = self.phspline("interpolate", "bad.csv", *words, "-o", "a.json", "--plot",
                                   "a.svg", status=1)
            self.assertRegex(result.stderr, cause)
            self.assertEqual(self.files(), ["bad.csv"])
        self.assertIn("missing.csv", self.phspline("info", "missing.csv", status=1).stderr)

    def test_bad_usage_exits_with_2(self):
        self.write("a.csv", "0,0\n1,1\n")
        for words in [
                "", "weld", "interpolate", "info a.csv --split maybe",
                "info a.csv --corner-angle 200", "interpolate a.csv -o a.png",
                "info a.csv --start-tangent 0,0"]:
            self.phspline(*words.split(), status=2)
        self.assertIn("--corner-angle", self.phspline("interpolate", "--help").stdout)

    def test_svg_holds_the_control_points_at_true_size(self):
        self.write("a.csv", "x,y,tx,ty\n10,10,0,1\n20,10,0,-1\n")
        self.phspline("interpolate", "a.csv", "--tangents", "given", "-o", "a.svg")
        svg = ElementTree.fromstring(self.read("a.svg"))
        self.assertEqual(svg.get("width"), svg.get("viewBox").split()[2] + "mm")
        data = svg.find(".//{*}path").get("d").translate(str.maketrans("MC,", "   "))
        self.assertEqual([round(float(n), 9) for n in data.split()],
                         [10, -10, 10, -20, 20, -20, 20, -10])

    def test_the_plot_names_what_it_shows(self):
        name = self.write("a<b>&.csv", as_csv(flower(60)))
        saved = self.phspline("interpolate", name, "--closed", "--corners", 7, "--plot",
                              "plot.svg").stdout
        joints = len(json.loads(saved)["paths"][0]["segments"]) - 60
        labels = [
            text.text for text in ElementTree.fromstring(self.read("plot.svg")).iterfind("{*}text")]
        for label in [name, "60 points", f"{joints} inserted joints", "1 corner"]:
            self.assertIn(label, labels)


main()
