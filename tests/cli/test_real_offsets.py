"""Offsets of other people's drawings and lakes, judged by brute force and GEOS."""

import json

from machine import region_of
from program import SHARED, ProgramTest, main

DATA = SHARED / "data"


class Offsets(ProgramTest):
    def test_inward_and_outward_up_to_collapse(self):
        for file in sorted([
                *DATA.glob("dxf/*"), *DATA.glob("svg/*"), DATA / "geo" / "ne_110m_lakes.geojson"]):
            saved = json.loads(self.phspline("interpolate", file).stdout)
            saved["paths"] = [path for path in saved["paths"] if path["closed"]][:40]
            self.write("source.json", json.dumps(saved))
            # The judge takes every edge for a boundary, and one that two outlines share is none.
            if "outlined twice" in self.phspline("offset", "source.json", "--distance=1").stderr:
                resolved = self.phspline("offset", "source.json", "--distance=0").stdout
                saved = json.loads(resolved)
                self.write("source.json", resolved)
            region = region_of(saved)
            thickness = region.area / region.length
            for distance in -8 * thickness, -0.6 * thickness, 2 * thickness:
                with self.subTest(file.name, distance=distance):
                    self.phspline("offset", "source.json", f"--distance={distance}", "-o",
                                  "offset.json")
                    self.judge("offset", "source.json", "offset.json", f"--distance={distance}")


main(needs_shared=True)
