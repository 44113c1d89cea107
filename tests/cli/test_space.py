"""Curves in space: --3d, and the files that hold them, judged by ezdxf, Shapely and formulas."""

import io
import json
import math

import ezdxf
import numpy as np
from ezdxf.path import make_path
from shapely import wkt

from program import ROOT, ProgramTest, as_csv, main


def trefoil(count):
    a = np.linspace(0, math.tau, count, endpoint=False)
    radius = 50 + 15 * np.cos(3 * a)
    return np.c_[radius * np.cos(2 * a), radius * np.sin(2 * a), 20 * np.sin(3 * a)]


def distance_to_polyline(points, line):
    edges, away = np.diff(line, axis=0), points[:, None] - line[:-1]
    along = np.clip((away * edges).sum(2) / np.maximum((edges**2).sum(1), 1e-300), 0, 1)
    return np.linalg.norm(away - along[..., None] * edges, axis=2).min(1).max()


class Space(ProgramTest):
    def knot(self, count=200):
        return self.write("knot.csv", "x,y,z\n" + as_csv(trefoil(count).tolist()))

    def rows(self, *words):
        table = self.phspline("sample", "--3d", *words).stdout
        return np.loadtxt(io.StringIO(table), delimiter=",", skiprows=1, ndmin=2)

    def test_z_is_kept_only_with_the_flag_which_the_warning_names(self):
        (path,) = self.info(self.knot(), "--3d", "--closed")["paths"]
        self.assertAlmostEqual(path["length"], 714.1235988, delta=1e-4)
        self.assertAlmostEqual(path["twist"], -1.53183274, delta=1e-5)
        self.assertAlmostEqual(path["box"][1][2], 20, delta=1e-4)
        line = self.write("line.wkt", "LINESTRING Z (0 0 0, 3 4 12)")
        for name in "knot.csv", line:
            self.assertRegex(self.phspline("info", name).stderr, "z.*varies.*--3d")
        self.assertAlmostEqual(self.info(line)["length"], 5)

    def test_every_written_format_reads_back(self):
        self.phspline("interpolate", self.knot(40), "--3d", "--closed", "--corners", "7", "-o",
                      "knot.json", "--plot", "knot.svg")
        self.assertIn("from the right", self.read("knot.svg"))
        rows = self.rows("knot.json", "--count", "50")
        for name in "again.json", "knot.dxf", "knot.wkt", "knot.geojson":
            self.phspline("interpolate", "knot.json", "--3d", "--tolerance", "0.01", "-o", name)
            (path,) = self.info(name, "--3d")["paths"]
            self.assertTrue(path["closed"])
            error = np.abs(self.rows(name, "--count", "50") - rows)[:, 2:5].max()
            self.assertLessEqual(error, {"again.json": 0, "knot.dxf": 1e-9}.get(name, 0.03), name)
        self.assertLess(
            distance_to_polyline(rows[:, 2:5], np.array(wkt.loads(self.read("knot.wkt")).coords)),
            0.01)
        document = ezdxf.readfile(self.folder / "knot.dxf")
        self.assertFalse(document.audit().has_errors)
        (spline,) = document.modelspace()
        found = [spline.construction_tool().point(t) for t in range(41)]
        self.assertLess(np.abs(np.array(found)[:-1] - trefoil(40)).max(), 1e-9)

    def test_the_sample_of_version_3_reads_with_or_without_its_spinors(self):
        saved = json.loads((ROOT / "tests" / "data" / "version_3.json").read_text())
        rows = self.rows(self.write("full.json", json.dumps(saved)), "--count", "9")
        self.assertEqual(rows[-1, 1:5].tolist(), [saved["paths"][0]["length"], 4, 3, 6])
        spoiled = json.loads(json.dumps(saved))
        spoiled["paths"][0]["segments"][-1]["control"][2][2] += 0.01
        self.assertIn("disagree", self.phspline(
            "info", "--3d", self.write("bad.json", json.dumps(spoiled)), status=1).stderr)
        for segment in saved["paths"][0]["segments"]:
            del segment["w"]
        bare = self.rows(self.write("bare.json", json.dumps(saved)), "--count", "9")
        self.assertLess(np.abs(bare - rows).max(), 1e-7)
        for command in ["info"], ["offset", "--distance", "1"]:
            self.assertIn("in space", self.phspline(*command, "full.json", status=1).stderr)

    def test_frames_are_perpendicular_and_start_where_they_are_told(self):
        rows = self.rows(self.knot(), "--closed", "--count", "30", "--frames", "--first-normal",
                         "1,0,0", "--start-tangent", "0,0,2")
        self.assertLess(np.abs((rows[:, 5:8] * rows[:, 9:]).sum(1)).max(), 1e-12)
        self.assertLess(np.abs(rows[[0, -1]][:, [7, 9]] - 1).max(), 1e-9)

    def test_dxf_entities_stay_where_ezdxf_has_them(self):
        tilted = {"extrusion": (1, 2, 2)}
        points = [(0, 0, 0), (10, 5, 3), (20, -5, 9), (25, 5, 0), (40, 0, 4)]
        for draw in (lambda to: to.add_polyline3d(points, close=True),
                     lambda to: to.add_arc((1, 2, 3), 9, 20, 250, dxfattribs=tilted),
                     lambda to: to.add_ellipse((1, 2, 3), (6, -3, 0), 0.4, dxfattribs=tilted),
                     lambda to: to.add_lwpolyline([(0, 0, 0, 0, 0.7), (9, 0), (9, 7)],
                                                  dxfattribs={"elevation": 4, **tilted}),
                     lambda to: to.add_open_spline(points),
                     lambda to: to.add_rational_spline(points, [1, 2, 0.5, 3, 1], degree=4),
                     lambda to: to.add_spline(points, dxfattribs={"start_tangent": (0, 0, 1),
                                                                  "end_tangent": (0.6, 0, 0.8)}),
                     lambda to: to.add_helix(5, 3, 2.5)):
            document = ezdxf.new(units=4)
            entity = draw(document.blocks.new("B"))
            document.modelspace().add_blockref("B", (3, 4, 5), {"rotation": 30, "zscale": 2})
            document.saveas(self.folder / "one.dxf")
            with self.subTest(entity.dxftype()):
                is_spline = entity.dxftype() in ("SPLINE", "HELIX", "ELLIPSE")
                line = (entity if is_spline else make_path(entity, segments=16)).flattening(0.001)
                line = np.array(list(document.modelspace()[0].matrix44().transform_vertices(line)))
                ours = self.rows("one.dxf", "--tolerance", "0.01")[:, 2:5]
                self.assertLess(distance_to_polyline(ours, line), 0.013)
                self.assertLess(distance_to_polyline(line, ours), 0.013)

    def test_loose_lines_are_chained_in_space(self):
        document = ezdxf.new(units=4)
        for ends in (((0, 0, 5), (0, 0, 0)), ((3, 4, 0), (3, 4, 5.0004)), ((0, 0, 5), (3, 4, 5)),
                     ((0, 0, 0), (3, 4, 0)), ((3, 4, 9), (3, 4, 11))):
            document.modelspace().add_line(*ends)
        document.saveas(self.folder / "lines.dxf")
        paths = self.info("lines.dxf", "--3d")["paths"]
        self.assertEqual([(path["closed"], round(path["length"], 2)) for path in paths],
                         [(True, 20), (False, 2)])

    def test_gcode_gives_its_feed_moves_with_helices_and_upright_arcs(self):
        paths = self.info(self.write("part.ngc", (
            "G21 G90\nG0 X5 Y0 Z2\nG1 Z0 F100\nG3 X5 Y0 Z-3 I-5 J0 P2\nG0 Z9\nG0 X0\n"
            "G18 G2 X4 Z9 I2 K0\nG20 G1 Y1\nM2\n")), "--3d")["paths"]
        for path, length in zip(paths, (2 + math.hypot(20 * math.pi, 3), 2 * math.pi + 25.4),
                                strict=True):
            self.assertAlmostEqual(path["length"], length, delta=1e-3)
        # Seen from +Y, G2 turns clockwise, so from the left it passes underneath.
        self.assertAlmostEqual(paths[1]["box"][0][2], 7, delta=1e-4)

    def test_columns_geometries_and_planar_drawings(self):
        for name, text, words in (
                ("a.csv", "t;Z (mm);x;y\n0;0;0;0\n1;12,0;3;4\n", []),
                ("b.dat", "0 0 0\n3 4 12\n", []),
                ("c.csv", "i,a,b,c\n7,0,0,0\n8,12,3,4\n", ["--columns", "b,c,2"]),
                ("d.wkt", "GEOMETRYCOLLECTION(POINT Z(1 1 1),LINESTRING ZM(1 1 0 7,1 1 13 9))", []),
                ("e.geojson", '{"type": "LineString", "coordinates": [[0,0,1], [3,4,13]]}', []),
                ("f.svg", '<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0l5 12"/></svg>',
                 ["--units", "mm"])):
            self.assertAlmostEqual(self.info(self.write(name, text), "--3d", *words)["length"], 13)

    def test_a_fit_is_within_its_tolerance(self):
        self.phspline("fit", self.knot(2000), "--3d", "--closed", "--tolerance", "0.01", "-o",
                      "fit.json", "--plot", "fit.svg")
        self.assertLess(self.info("fit.json", "--3d")["paths"][0]["segments"], 20)
        line = self.rows("fit.json", "--count", "3000")[:, 2:5]
        self.assertLess(distance_to_polyline(trefoil(200), line), 0.0103)

    def test_what_has_no_meaning_is_refused(self):
        self.knot(9)
        mixed = '{"type": "LineString", "coordinates": [[0,0,1], [3,4]]}'
        for words, status, cause in (
                (["info", "--3d", self.write("flat.csv", "x,y\n0,0\n1,1\n")], 1, "no column of z"),
                (["info", "--3d", self.write("gap.csv", "0,0,1\n1,1,\n")], 1, "line 2"),
                (["info", "--3d", self.write("mixed.geojson", mixed)], 1, "others have none"),
                (["interpolate", "--3d", "knot.csv", "-o", "knot.svg"], 2, "--plot draws them"),
                (["fit", "--3d", "knot.csv", "--arcs"], 2, "only in the plane"),
                (["info", "knot.csv", "--start-tangent", "1,0,1"], 2, "--3d"),
                (["sample", "knot.csv", "--count", "3", "--frames"], 2, "needs --3d")):
            self.assertIn(cause, self.phspline(*words, status=status).stderr)


main()
