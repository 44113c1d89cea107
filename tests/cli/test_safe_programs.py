"""What a program does on stock firmware, what it leaves uncut, and what the user is told first."""

import math
import re

from program import ROOT, ProgramTest, main

DRAWINGS = ROOT / "tests" / "data" / "drawings"
PROGRAMS = ROOT / "tests" / "data" / "programs"
MILL = ["--depth", 1, "--feed", 600]
LASER = ["--laser", 200, "--feed", 600]


def warnings_of(result):
    return re.findall(r"(?m)^warning: (.*)", result.stderr)


def svg(shapes):
    return ('<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" '
            f'viewBox="0 0 100 100">{shapes}</svg>')


def dxf(entities, blocks=""):
    return "\n".join(f"0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} "
                     "0 ENDSEC 0 EOF".split()) + "\n"


def rapid_ends(text):
    return sorted((float(x), float(y)) for x, y in re.findall(r"G0 X(\S+) Y(\S+)", text))


class Ranking(ProgramTest):
    def test_an_uncut_slot_comes_before_the_specks(self):
        told = warnings_of(self.phspline("toolpath", DRAWINGS / "buried.svg", "--op", "profile",
                                         "--tool-diameter", 0.2, *LASER, "--plot", "out.svg"))
        self.assertRegex(told[0], r"\(60, 49.925\).* 100 by 0.15 mm")
        self.assertRegex(told[1], "^24 small places")
        self.assertLessEqual(len(told), 4)
        self.assertIn("25 uncut places", self.read("out.svg"))

    def test_a_job_ranks_across_its_operations_and_cuts_nothing_short(self):
        holes = "".join(f'<circle cx="{3 * i + 5}" cy="20" r="1" fill="red"/>' for i in range(30))
        self.write("in.svg", svg(holes + '<circle cx="50" cy="40" r="5" fill="red"/><text>a</text>'
                                 '<path d="M1 1H99V99H1ZM9 80H79V81H9Z" fill-rule="evenodd"/>'))
        job = ('input = "in.svg"\nmachine = "marlin"\nfeed = 600\ndepth = 1\ntool-diameter = 3\n'
               'spindle = 200\n[[operation]]\nop = "drill"\ncolour = "red"\n'
               '[[operation]]\nop = "profile"\ncolour = "black"\n')
        told = warnings_of(self.phspline("job", self.write("job.toml", job)))
        self.assertEqual(len(told), 2 + 1 + 30 + 1)
        self.assertTrue(all(line.startswith("Marlin") for line in told[:2]))
        self.assertRegex(told[2], "operation 2.* 70 by 1 mm")
        self.assertIn("skipped 1 text", told[-1])

    def test_square_corners_are_told_of_in_a_note(self):
        words = ["toolpath", DRAWINGS / "dogbone_short.svg", "--op", "pocket", *MILL,
                 "--tool-diameter", 6]
        self.assertRegex(self.phspline(*words).stderr, "^The tool misses the walls by up to 1.24")
        reached = self.phspline(*words, "--dogbone")
        self.assertNotRegex(reached.stderr, "misses|warning")
        ends = [(float(x), float(y)) for x, y in re.findall(r"G1 X(\S+) Y(\S+)", reached.stdout)]
        for corner in (10.2, 78), (10, 78.2), (10, 90), (40, 78), (40, 90):
            self.assertAlmostEqual(min(math.dist(corner, end) for end in ends), 3, delta=0.001)


class Firmware(ProgramTest):
    def told(self, *words):
        return "\n".join(warnings_of(self.phspline(*words)))

    def test_a_pause_that_may_not_stop_is_the_first_warning(self):
        job = (PROGRAMS / "two_tools_klipper.toml").read_text()
        self.write("two_tools.svg", (PROGRAMS / "two_tools.svg").read_text())
        for machine, pattern in (("klipper", r"^.*\[pause_resume\].*\n.*RESUME.*Z0"),
                                 ("marlin", "^.*M0.*EMERGENCY_PARSER"), ("grbl", "^$"),
                                 ("linuxcnc", "^$")):
            self.write("job.toml", job.replace("klipper", machine))
            self.assertRegex(self.told("job", "job.toml"), pattern)
            apart = self.told("job", "job.toml", "--file-per-tool", "-o", "out.nc")
            self.assertNotIn("pause", apart)
            self.assertLessEqual(apart.count("M3 and M5"), 1)

    def test_marlin_may_lack_a_spindle_a_helix_and_splines(self):
        def told(*words):
            return self.told("toolpath", PROGRAMS / "two_tools.svg", "--machine", "marlin",
                             "--colour", "blue", *words)

        self.assertRegex(told("--op", "engrave", "--feed", 600, "--laser", 400),
                         "M3 and M5.*\n.*255.*S400 may be full power$")
        self.assertRegex(told("--op", "engrave", *LASER), "^Marlin knows M3 and M5[^\n]*$")
        hole = ["--tool-diameter", 3, *MILL]
        self.assertIn("helix", told("--op", "drill", *hole))
        self.assertIn("helix", told("--op", "profile", "--ramp-angle", 3, *hole))
        self.assertNotIn("helix", told("--op", "profile", *hole))
        self.assertNotIn("helix", told("--op", "drill", "--moves", "lines", *hole))
        self.assertIn("BEZIER_CURVE_SUPPORT", self.told(
            "toolpath", ROOT / "apps" / "examples" / "bracket.svg", "--machine", "marlin",
            "--op", "engrave", "--moves", "splines", *MILL))

    def test_objects_that_may_be_cancelled_get_no_arcs_on_marlin(self):
        words = ["smooth", PROGRAMS / "two_objects.gcode"]
        for more in [], ["--continuity", "g0"], ["--3d"], ["--moves", "splines"]:
            result = self.phspline(*words, "--machine", "marlin", *more)
            self.assertNotRegex(result.stdout, "G[235] ")
            self.assertIn("M486", warnings_of(result)[0])
        self.assertIn("M486", self.told(*words))
        self.assertRegex(self.told(*words, "--machine", "klipper"), r"^[^\n]*\[gcode_arcs\][^\n]*$")
        self.assertEqual(self.told(*words, "--machine", "klipper", "--moves", "lines"), "")

    def test_the_manuals_slicer_line_writes_nothing_that_marlin_gets_wrong(self):
        manual = (ROOT / "docs" / "smoothing.md").read_text()
        words = re.search(r"(?m)^/usr/local/bin/phspline (.*)", manual)[1].split()
        vase = "G21\nG90\nM83\nG1 X20 Y0 Z0.2 F900\n" + "".join(
            f"G1 X{20 * math.cos(i / 30):.3f} Y{20 * math.sin(i / 30):.3f} Z{0.2 + i / 500:.3f} "
            "E0.02\n" for i in range(1, 400))
        self.assertIn("helix", self.told(*words, "--3d", self.write("vase.gcode", vase)))
        for program in vase, (PROGRAMS / "two_objects.gcode").read_text():
            self.phspline(*words, self.write("print.gcode", program))
            self.assertNotRegex(self.read("print.gcode"), "G[23] ")


class Operations(ProgramTest):
    def hatched_area(self, source, *words):
        summary = self.phspline("toolpath", source, "--op", "hatch", "--spacing", 0.1, *LASER,
                                *words).stderr
        return 0.1 * float(re.search(r"cutting length (\S+)", summary)[1])

    def test_a_hatch_fills_what_is_filled_if_anything_is(self):
        disc = 100 * math.pi
        source = DRAWINGS / "hatch_unfilled.svg"
        self.assertAlmostEqual(self.hatched_area(source), disc, delta=1)
        self.assertAlmostEqual(self.hatched_area(source, "--fill", "even-odd"), 4500 - disc,
                               delta=1)
        plate = '<rect x="5" y="5" width="40" height="40" stroke="blue" fill="{}"/>'
        circle = '<circle cx="{}" cy="25" r="10" stroke="blue" fill="{}"/>'
        line = '<path d="M0 0L9 70" stroke="red"/><path d="M50 50h9v9" fill="none" stroke="red"/>'
        for under, over, x, area in (("none", "none", 25, 1600 - disc),
                                     ("white", "white", 25, 1600 - disc),
                                     ("white", "black", 25, disc), ("none", "red", 45, disc),
                                     ("black", "none", 25, 1600), ("black", "red", 25, 1600),
                                     ("black", "white", 25, 1600 - disc),
                                     ("black", "white", 45, 1600 - disc / 2),
                                     ("black", "red", 45, 1600 + disc / 2)):
            shapes = plate.format(under) + circle.format(x, over) + line * (under != over)
            self.assertAlmostEqual(self.hatched_area(self.write("in.svg", svg(shapes))), area,
                                   delta=1, msg=shapes)

    def test_a_hatch_fills_the_hatches_of_a_dxf_if_it_has_any(self):
        outlines = "0 CIRCLE 10 0 20 0 40 30 0 CIRCLE 10 0 20 0 40 10 "
        hatch = "0 HATCH 91 1 92 2 72 0 73 1 93 3 10 0 20 12 10 10 20 12 10 0 20 22 97 0 "
        for entities, area in (outlines, 800 * math.pi), (outlines + hatch, 50):
            self.assertAlmostEqual(self.hatched_area(self.write("in.dxf", dxf(entities))), area,
                                   delta=1)

    def test_a_milled_hatch_stays_down(self):
        text = self.phspline("toolpath", DRAWINGS / "hatch_lifts.svg", "--op", "hatch", *MILL,
                             "--spacing", 0.5, "--tool-diameter", 1).stdout
        self.assertEqual(text.count("Z-1"), 1)

    def test_the_points_of_a_dxf_are_drilled(self):
        def drilled(source, *words):
            return rapid_ends(self.phspline("toolpath", source, "--op", "drill", *MILL,
                                            *words).stdout)

        points = DRAWINGS / "drill_points.dxf"
        self.assertEqual(drilled(points), [(10, 10), (25, 30), (40, 10)])
        self.assertEqual(drilled(points, "--units", "cm", "--origin", "lower-left", "--plot",
                                 "out.svg"), [(0, 0), (150, 200), (300, 0)])
        mixed = self.write("in.dxf", dxf(
            "0 INSERT 2 B 10 50 20 0 50 90 70 2 44 5 0 POINT 8 DEFPOINTS 10 7 20 7 "
            "0 POINT 8 A 62 1 10 3 20 4 230 -1 0 CIRCLE 10 20 20 0 40 2 0 POINT 10 20 20 0",
            "0 BLOCK 2 B 0 POINT 10 1 20 0 0 ENDBLK"))
        self.assertEqual(drilled(mixed), [(3, 4), (20, 0), (50, 1), (50, 6)])
        self.assertEqual(drilled(mixed, "--layer", "a"), [(3, 4)])
        self.assertEqual(drilled(mixed, "--colour", "red"), [(3, 4)])
        self.assertIn("3 POINT", self.phspline("toolpath", points, "--op", "engrave", *MILL,
                                               status=1).stderr)

    def test_a_larger_blend_is_not_slower(self):
        fastest = math.inf
        for blend in 0.03, 0.3, 0.9, 2, 5:
            summary = self.phspline("plan", PROGRAMS / "blend_slower.ngc", "--feed", 6000,
                                    "--accel", "1750,1750", "--axis-jerk", 50000, "--degree", 5,
                                    "--period", 0.001, "--blend", blend).stderr
            time = float(re.search(r"Cycle time (\S+)", summary)[1])
            self.assertLess(time, 1.02 * fastest)
            fastest = min(fastest, time)
        self.assertLess(time, 1.86)


main()
