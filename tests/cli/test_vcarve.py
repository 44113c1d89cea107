"""V-carving from the command line and in jobs, as LinuxCNC reads it."""

import base64
import re
import zlib

from machine import motions
from program import ProgramTest, main

BAR = "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))"
JOB = """input = "bar.wkt"
feed = 600
ramp-angle = 5
[[operation]]
op = "vcarve"
tool-angle = 90
tool = 1
[[operation]]
op = "profile"
tool-diameter = 3
depth = 5
tool = {}
"""


class Carving(ProgramTest):
    def carve(self, *words, **options):
        return self.phspline("toolpath", self.write("bar.wkt", BAR), "--op", "vcarve", "--feed",
                             600, "-o", "bar.ngc", *words, **options)

    def test_the_tip_comes_up_into_each_corner(self):
        self.carve("--tool-angle", 90, "--plot", "bar.svg")
        image = base64.b64decode(re.search(r'base64,([^"]*)', self.read("bar.svg"))[1])
        pixels = zlib.decompress(image[image.index(b"IDAT") + 4:-16])
        self.assertGreater(pixels.count(255), 100_000)
        ends = {(move.points[-1], move.z_after) for move in motions(self.folder / "bar.ngc")
                if not move.is_rapid}
        self.assertEqual(ends,
                         {(0, 0), (20, 0), (4j, 0), (20 + 4j, 0), (2 + 2j, -2), (18 + 2j, -2)})

    def test_what_is_missing_is_named(self):
        self.assertIn("--tool-angle", self.carve(status=2).stderr)
        self.assertIn("flat floor", self.carve("--tool-angle", 60, "--depth", 1).stderr)

    def test_a_job_tells_a_v_bit_from_an_end_mill(self):
        self.write("bar.wkt", BAR)
        self.assertIn("operation 1 vcarve",
                      self.phspline("job", self.write("bar.toml", JOB.format(2))).stdout)
        self.assertIn("another shape",
                      self.phspline("job", self.write("bar.toml", JOB.format(1)), status=1).stderr)


main()
