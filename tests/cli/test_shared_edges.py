"""An edge that two shapes have in common is one edge, and a crack is reported or closed."""

import cmath
import json
import math
import os
import random

from program import ROOT, ProgramTest, main
from shapely import wkt
from shapely.geometry import mapping

CASES = ROOT / "tests" / "data" / "regions"
SEEDS = range(int(os.environ.get("PHSPLINE_TILINGS", 12)))
PAGE = ('<svg xmlns="http://www.w3.org/2000/svg" width="300mm" height="300mm" '
        'viewBox="-100 -100 300 300">{}</svg>')


def halves(control, t):
    """De Casteljau's rule, for pairs of a weighted point and its weight."""
    first, second = [], []
    while control:
        first.append(control[0])
        second.insert(0, control[-1])
        control = [tuple(a + t * (b - a) for a, b in zip(p, q))
                   for p, q in zip(control, control[1:])]
    return first, second


def subdivided(edge, chance):
    parts = []
    for control in edge:
        for _ in range(chance.randrange(3)):
            first, control = halves(control, chance.uniform(0.1, 0.7))
            parts.append(first)
        parts.append(control)
    return parts


def backwards(edge):
    return [control[::-1] for control in edge[::-1]]


def line(start, end):
    return [[(start, 1), (end, 1)]]


def ends_of(edge):
    return edge[0][0][0] / edge[0][0][1], edge[-1][-1][0] / edge[-1][-1][1]


def tiles(chance, degrees, weighted=False):
    """A square of 80 in a lower tile and up to three upper ones, which meet it at T-junctions."""
    stops = [0, *sorted(chance.sample(range(15, 70, 13), chance.randrange(3))), 80]
    knots = [complex(x, chance.uniform(30, 50)) for x in stops]
    edge = []
    for start, end in zip(knots, knots[1:]):
        degree = chance.choice(degrees)
        inner = [(start + (end - start) * i / degree + 1j * chance.uniform(-25, 25),
                  chance.uniform(0.5, 2) if weighted else 1) for i in range(1, degree)]
        edge.append([(start, 1), *((p * w, w) for p, w in inner), (end, 1)])
    shapes = [subdivided(edge, chance) + line(knots[-1], 80) + line(80, 0) + line(0, knots[0])]
    upper = subdivided(edge, chance)
    cuts = [0, *sorted(chance.sample(range(1, len(upper)), min(len(upper) - 1, 2))), len(upper)]
    for first, last in zip(cuts, cuts[1:]):
        start, end = ends_of(upper[first:last])
        top = start.real + 80j, end.real + 80j
        shapes.append(upper[first:last] + line(end, top[1]) + line(top[1], top[0])
                      + line(top[0], start))
    shapes = [backwards(shape) if chance.random() < 0.5 else shape for shape in shapes]
    chance.shuffle(shapes)
    return shapes


def svg_path(shape, chance, attributes=""):
    """In a user space of its own."""
    angle, scale = chance.choice([0, 90, 33]), chance.choice([1, 0.5, 3])
    turn = cmath.rect(scale, math.radians(angle))

    def points(control):
        return " ".join(f"{(p / turn).real!r} {(p / turn).imag!r}" for p, _ in control)

    data = "".join("LQC"[len(control) - 2] + points(control[1:]) for control in shape)
    return (f'<path transform="rotate({angle}) scale({scale})" d="M{points(shape[0][:1])}{data}Z" '
            f'{attributes}/>')


def dxf(shapes, chance):
    entities = []
    for control in (control for shape in shapes for control in shape):
        points = [complex(p / w) for p, w in control]
        entities.append(" ".join([
            f"0 SPLINE 70 4 71 {len(control) - 1}", *["40 0"] * len(control),
            *["40 1"] * len(control), *(f"41 {w!r}" for _, w in control),
            *(f"10 {p.real!r} 20 {p.imag!r}" for p in points)]))
    chance.shuffle(entities)
    return "\n".join(f"0 SECTION 2 ENTITIES {' '.join(entities)} 0 ENDSEC 0 EOF".split())


class RegionTest(ProgramTest):
    def assert_one_square(self, *words, area=6400, delta=1e-6):
        result = self.phspline(*words, "--to", "wkt")
        region = wkt.loads(result.stdout)
        self.assertEqual((region.geom_type, region.is_valid), ("Polygon", True), result.stderr)
        self.assertEqual(len(region.interiors), 0, result.stderr)
        self.assertAlmostEqual(region.area, area, delta=max(delta, 1e-9 * area))
        self.assertAlmostEqual(region.length, region.convex_hull.length, delta=0.01)
        self.assertNotIn("miss each other", result.stderr)
        return result.stderr


class SharedCurves(RegionTest):
    def test_a_curve_that_is_drawn_both_ways(self):
        self.assert_one_square("combine", CASES / "shared_curve.svg", "--op", "union")
        self.assertEqual(len(self.info(CASES / "shared_curve.svg")["paths"]), 2)
        said = self.phspline("toolpath", CASES / "shared_curve.svg", "--op", "pocket", "--depth", 1,
                             "--tool-diameter", 6, "--feed", 100)
        self.assertNotIn("crack", said.stderr)

    def test_tiles_of_an_svg(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            self.write("in.svg", PAGE.format("".join(
                svg_path(shape, chance, chance.choice(["", 'fill="red"', 'fill="none" stroke="red"']
                                                      if seed % 3 else [""]))
                for shape in tiles(chance, [2, 3]))))
            words = ["--degree", chance.choice([3, 5]), "--tolerance",
                     chance.choice([0.001, 0.01, 0.2])]
            with self.subTest(seed):
                self.assert_one_square("combine", "in.svg", "--op", "union", *words, delta=0.1)
                self.assert_one_square("offset", "in.svg", "--distance", -1, *words, area=78**2,
                                       delta=0.1)
                if seed % 3 == 0:
                    self.assert_one_square("offset", "in.svg", "--distance", 0, "--fill", "painted",
                                           *words, delta=0.1)

    def test_tiles_of_a_dxf(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            self.write("in.dxf", dxf(tiles(chance, [2, 3, 4, 5], seed % 2), chance))
            with self.subTest(seed):
                self.assert_one_square("offset", "in.dxf", "--distance", 0, "--degree",
                                       chance.choice([3, 5]), delta=0.1)

    def test_tiles_of_two_files(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            paths = [svg_path(shape, chance) for shape in tiles(chance, [2, 3])]
            self.write("a.svg", PAGE.format(paths[0]))
            self.write("b.svg", PAGE.format("".join(paths[1:])))
            with self.subTest(seed):
                self.assert_one_square("combine", "a.svg", "b.svg", "--op", "union", delta=0.1)
                common = self.phspline("combine", "a.svg", "b.svg", "--op", "intersection")
                self.assertIn("nothing is left", common.stderr)

    def test_an_ellipse_that_fills_its_hole(self):
        for inlay in ('<ellipse rx="30" ry="12" transform="translate(40 40) scale(-1 1)" {}/>',
                      '<circle r="6" transform="translate(40 40) scale(5 2) rotate(17)" {}/>'):
            self.write("in.svg", PAGE.format(
                '<path fill-rule="evenodd" d="M0 0H80V80H0Z M10 40A30 12 0 0 0 70 40'
                'A30 12 0 0 0 10 40Z"/>' + inlay.format('fill="red"')))
            for fill in "painted", "even-odd":
                self.assert_one_square("offset", "in.svg", "--distance", 0, "--fill", fill)

    def test_a_clip_along_a_curve_leaves_nothing_beyond_it(self):
        self.write("in.svg", PAGE.format(
            '<clipPath id="c"><path d="M10 50C35 10 60 80 90 45V90H10Z"/></clipPath>'
            '<path d="M90 45C60 80 35 10 10 50V10H90Z" clip-path="url(#c)"/>'
            '<rect x="100" width="80" height="80"/>'))
        self.assert_one_square("offset", "in.svg", "--distance", 0, "--fill", "painted")

    def test_a_coarse_tolerance_does_not_merge_what_is_apart(self):
        self.write("in.svg", PAGE.format(
            '<ellipse rx="90" ry="50"/><ellipse rx="89.9" ry="49.9" fill="red"/>'))
        self.phspline("combine", "in.svg", "--op", "union", "--tolerance", 1, "-o", "ring.json")
        self.assertAlmostEqual(sum(path["area"] for path in self.info("ring.json")["paths"]),
                               math.pi * (90 * 50 - 89.9 * 49.9), delta=1)

    def test_polylines_that_are_fitted_for_a_machine(self):
        wave = [(i / 2, 40 + 9 * math.sin(i / 17)) for i in range(161)]
        rings = [[*wave, (80, 0), (0, 0), wave[0]], [*wave[::-1], (0, 80), (80, 80), wave[-1]]]
        texts = [",".join(f"{x} {y}" for x, y in ring) for ring in rings]
        self.write("square.wkt", "POLYGON((0 0,80 0,80 80,0 80,0 0))")
        self.write("polygons.wkt", "".join(f"POLYGON(({text}))\n" for text in texts))
        self.write("lines.wkt", "".join(f"LINESTRING({text})\n" for text in texts))
        self.write("in.ngc", "G21 G90\n" + "".join(
            f"G{min(i, 1)} X{x:.4f} Y{y:.4f}\n" for ring in rings for i, (x, y) in enumerate(ring)))

        def length_of_pocket(source):
            program = self.phspline("toolpath", source, "--op", "pocket", "--tool-diameter", 6,
                                    "--depth", 1, "--feed", 100).stdout
            return self.info("-", "--from", "gcode", stdin=program)["length"]

        for source in "polygons.wkt", "lines.wkt", "in.ngc":
            self.assertAlmostEqual(length_of_pocket(source), length_of_pocket("square.wkt"),
                                   delta=9)


class Cracks(RegionTest):
    def in_every_format(self):
        polygons = list(map(wkt.loads, (CASES / "t_junction.wkt").read_text().splitlines()))
        rings = [polygon.exterior.coords for polygon in polygons]
        self.write("in.geojson", json.dumps({"type": "GeometryCollection",
                                             "geometries": list(map(mapping, polygons))}))
        self.write("in.csv", "path,x,y\n" + "".join(
            f"{i},{x},{y}\n" for i, ring in enumerate(rings) for x, y in ring))
        self.write("in.ngc", "G21 G90\n" + "".join(
            f"G{min(i, 1)} X{x} Y{y}\n" for ring in rings for i, (x, y) in enumerate(ring)))
        for name in "in.json", "in.svg", "in.dxf":
            self.phspline("interpolate", CASES / "t_junction.wkt", "--units", "mm", "-o", name)
        return [[CASES / "t_junction.wkt"], ["in.geojson"], ["in.csv", "--as", "polyline"],
                ["in.ngc"], ["in.json"], ["in.svg"], ["in.dxf"]]

    def test_a_crack_is_reported_and_closed_in_every_format(self):
        for source in self.in_every_format():
            for command in ["combine", "--op", "union"], ["offset", "--distance", 0]:
                with self.subTest(source=source, command=command):
                    said = self.phspline(*command, *source).stderr
                    self.assertRegex(said, r"warning: .* 1 crack up to 3.*e-05 wide.*--gap")
                    self.assert_one_square(*command, *source, "--gap", 0.01, area=600)

    def test_without_a_region_the_shapes_stay_apart(self):
        self.phspline("interpolate", CASES / "t_junction.wkt", "--gap", 0.01, "-o", "tiles.json")
        self.assertEqual(len(self.info("tiles.json")["paths"]), 4)
        self.assert_one_square("combine", "tiles.json", "--op", "union", area=600)

    def test_a_crack_between_two_files(self):
        rows = (CASES / "t_junction.wkt").read_text().splitlines()
        words = ["combine", self.write("a.wkt", rows[0]), self.write("b.wkt", "\n".join(rows[1:])),
                 "--op", "union"]
        self.assertIn("1 crack", self.phspline(*words).stderr)
        self.assert_one_square(*words, "--gap", 0.01, area=600)

    def test_bricks_with_rounded_corners(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            turn = cmath.rect(1, chance.uniform(0, 7))
            bricks = []
            for y in range(0, 80, 20):
                stops = [0, *sorted(chance.uniform(1, 79) for _ in range(3)), 80]
                for left, right in zip(stops, stops[1:]):
                    ring = [turn * (complex(x, y + up) + chance.gauss(0, 3e-4)) for x, up in
                            ((left, 0), (right, 0), (right, 20), (left, 20))]
                    bricks.append(",".join(f"{p.real:.3f} {p.imag:.3f}" for p in ring + ring[:1]))
            self.write("in.wkt", "".join(f"POLYGON(({brick}))\n" for brick in bricks))
            with self.subTest(seed):
                self.assertIn("crack", self.phspline("combine", "in.wkt", "--op", "union").stderr)
                self.assert_one_square("combine", "in.wkt", "--op", "union", "--gap", 0.005,
                                       delta=0.5)

    def test_cracks_along_arcs_and_within_one_outline(self):
        for body in ('<path d="M0 40A60 60 0 0 1 80 40V80H0Z"/>'
                     '<path d="M80 40A59.99 59.99 0 0 0 0 40V0H80Z" fill="red"/>',
                     '<path d="M0 0H80V80H40.002V20H40V80H0Z"/>',
                     '<path fill-rule="evenodd" d="M0 0H80V80H0Z M9 9H70L40 9.005Z"/>'):
            self.write("in.svg", PAGE.format(body))
            with self.subTest(body):
                self.assert_one_square("offset", "in.svg", "--distance", 0, "--gap", 0.01,
                                       delta=0.1)

    def test_a_thin_wall_is_no_crack_and_a_wide_crack_gets_a_warning(self):
        self.write("wall.wkt", "POLYGON((0 0,80 0,80 80,0 80,0 0),(9 .2,70 .2,70 9,9 9,9 .2))")
        wall = self.phspline("offset", "wall.wkt", "--distance", 0, "--gap", 0.5, "--to", "wkt")
        self.assertEqual(len(wkt.loads(wall.stdout).interiors), 1)
        self.write("slot.wkt", "POLYGON((0 0,80 0,80 80,40.2 80,40.2 9,40 9,40 80,0 80,0 0))")
        self.assertIn("warning: --gap closed 1 crack up to 0.2 wide",
                      self.assert_one_square("offset", "slot.wkt", "--distance", 0, "--gap", 0.5))

    def test_open_ends_name_the_gap_that_joins_them(self):
        self.write("in.wkt", "MULTILINESTRING((10 10,50 10,50 50),(10 10.009,10 50,50 50))")
        for source in ROOT / "tests" / "data" / "drawings" / "nearly_closed.svg", "in.wkt":
            words = ["toolpath", source, "--op", "profile", "--tool-diameter", 3, "--depth", 1,
                     "--feed", 100]
            self.assertRegex(self.phspline(*words, status=1).stderr,
                             r"miss each other by 0\.009.*--gap 0\.01 joins")
            self.assertNotIn("warning", self.phspline(*words, "--gap", 0.01).stderr)


main()
