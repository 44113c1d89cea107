"""The polygons that a file declares, and those that are written, as GEOS sees them."""

import cmath
import json
import os
import random

from program import ROOT, ProgramTest, main
from shapely import wkt
from shapely.geometry import box, mapping, shape
from shapely.ops import unary_union
from shapely.validation import explain_validity

CASES = ROOT / "tests" / "data" / "regions"
SEEDS = range(int(os.environ.get("PHSPLINE_POLYGONS", 30)))
OPERATIONS = "union", "intersection", "difference", "xor"


class PolygonTest(ProgramTest):
    def written(self, *words):
        """The geometry, which must be valid and have no lines."""
        text = self.phspline(*words, "--to", "wkt").stdout
        geometry = wkt.loads(text)
        self.assertEqual(explain_validity(geometry), "Valid Geometry", text[:2000])
        self.assertNotIn("LINESTRING", text)
        return geometry


class Declared(PolygonTest):
    def test_a_polygon_in_another_is_no_hole(self):
        for source in CASES / "enclave.geojson", CASES / "nested.wkt":
            self.assertEqual(self.written("combine", source, "--op", "union").area, 100)
            self.assertEqual(self.written("offset", source, "--distance", 0).area, 100)
            self.assertEqual(self.written("combine", source, source, "--op", "union").area, 100)
        for words in (["combine", "--op", "difference"],
                      ["offset", "--distance", 0, "--fill", "even-odd"]):
            self.assertEqual(self.written(*words, CASES / "nested.wkt").area, 96)

    def test_frames_that_lie_anyhow(self):
        for seed in SEEDS[:10]:
            chance = random.Random(seed)
            frames = []
            for _ in range(5):
                x, y, side = chance.randrange(9), chance.randrange(9), chance.randrange(1, 14)
                frames.append(box(x, y, x + side, y + side))
                if side > 4:
                    frames[-1] -= box(x + 1, y + 2, x + side - 1, y + side - 1)
            self.write("in.wkt", "\n".join(frame.wkt for frame in frames))
            self.write("in.geojson", json.dumps({"type": "GeometryCollection",
                                                 "geometries": list(map(mapping, frames))}))
            with self.subTest(seed):
                for words in (["combine", "in.wkt", "--op", "union"],
                              ["offset", "in.geojson", "--distance", 0]):
                    self.assertLess((self.written(*words) ^ unary_union(frames)).area, 1e-9)
                rest = self.written("combine", "in.wkt", "--op", "difference")
                self.assertAlmostEqual(rest.area, (frames[0] - unary_union(frames[1:])).area)
                copies = self.written("interpolate", "in.geojson").geoms
                self.assertEqual([copy.area for copy in copies], [frame.area for frame in frames])

    def test_a_hole_only_takes_away(self):
        self.write("in.wkt", "POLYGON((0 0,9 0,9 9,0 9,0 0),(7 1,12 1,12 2,7 2,7 1))")
        self.assertEqual(self.written("offset", "in.wkt", "--distance", 0).area, 79)
        self.assertIn("outside its polygon",
                      self.phspline("offset", "in.wkt", "--distance", 0).stderr)

    def test_a_speck_refuses_no_file(self):
        self.assertEqual(self.written("combine", CASES / "speck.wkt", "--op", "union").area, 1)
        for size in 0, 1e-14, 1e-13, 1e-12, 1e-10, 1e-7:
            speck = [(2, 47), (2 + size, 47), (2, 47 + size), (2, 47)]
            square = [(0, 0), (9, 0), (9, 9), (0, 9), (0, 0)]
            self.write("in.wkt", "".join(
                "POLYGON((" + ",".join(f"{x!r} {y!r}" for x, y in ring) + "))\n"
                for ring in (speck, square)))
            self.write("in.csv", "path,x,y\n" + "".join(
                f"{i},{x!r},{y!r}\n" for i, ring in enumerate((speck, square)) for x, y in ring))
            for source in "in.wkt", "in.csv":
                for words in (["fit"], ["interpolate", "--to", "wkt"], ["offset", "--distance", -1],
                              ["toolpath", "--op", "pocket", "--tool-diameter", 3, "--depth", 1,
                               "--feed", 100]):
                    with self.subTest(size=size, source=source, words=words):
                        self.phspline(*words, source)


class Valid(PolygonTest):
    def test_corners_that_all_but_touch(self):
        self.written("combine", CASES / "touch_a.wkt", CASES / "touch_b.wkt", "--op", "union")

    def test_polygons_that_all_but_coincide(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            origin = chance.choice([0, 5e5 + 5e6j])
            miss = 10**chance.uniform(-9.5, -6.5) * (1 if origin else 0.02)
            turn = cmath.rect(7.3, chance.choice([0, chance.uniform(0, 7)]))
            for name in "a.wkt", "b.wkt":
                ring = [origin + turn * complex(*divmod(i, 4))
                        + cmath.rect(miss, chance.uniform(0, 7))
                        for i in chance.sample(range(16), 6)]
                self.write(name, "POLYGON((" + ",".join(
                    f"{p.real!r} {p.imag!r}" for p in ring + ring[:1]) + "))")
            with self.subTest(seed):
                self.written("combine", "a.wkt", "b.wkt", "--op", OPERATIONS[seed % 4])

    def test_circles_that_touch(self):
        for seed in SEEDS[:10]:
            chance = random.Random(seed)
            way, circles = cmath.rect(1, chance.uniform(0, 7)), ""
            for radius in 40, 39.99, 30, 29.999, 12:
                centre = 50 + 50j + (40 - radius) * way
                circles += f'<circle cx="{centre.real!r}" cy="{centre.imag!r}" r="{radius}"/>'
            self.write("in.svg", f'<svg width="99mm" viewBox="0 0 99 99">{circles}</svg>')
            with self.subTest(seed):
                self.written("offset", "in.svg", "--distance", 0, "--tolerance", 0.1)

    def test_rings_at_several_distances(self):
        words = "offset", CASES / "nested.wkt", "--distance", "1,2,-1"
        self.assertEqual(len(self.written(*words).geoms), 3)
        features = json.loads(self.phspline(*words, "--to", "geojson").stdout)["features"]
        self.assertEqual([shape(one["geometry"]).is_valid for one in features], [True] * 3)


main()
