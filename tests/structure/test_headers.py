"""The layers include only downwards, and public headers show no internals."""

import re

from program import ROOT, ProgramTest, main

LAYERS = ["simd", "curve", "fitting", "query", "region", "offset", "space", "medial", "cam", "io",
          "python"]
ADAPTORS = {"phspline.hpp", "space.hpp", "eigen.hpp", "boost_geometry.hpp"}
PUBLIC = ROOT / "include" / "phspline"


def includes(file):
    return re.findall(r'^#include (["<])(.*)[">]', file.read_text(), re.M)


def layer(path):
    folder = path.removeprefix("phspline/").split("/")[0]
    return LAYERS.index(folder) if folder in LAYERS else LAYERS.index("curve")


class Headers(ProgramTest):
    def test_no_include_goes_against_the_layers(self):
        for top in PUBLIC, ROOT / "lib":
            for file in top.rglob("*.[ch]pp"):
                upward = [
                    name for mark, name in includes(file)
                    if mark == '"' and layer(name) > layer(str(file.relative_to(top)))]
                self.assertEqual([] if file.name in ADAPTORS else upward, [], file)

    def test_public_headers_the_program_and_the_binding_see_no_internals(self):
        for file in [*PUBLIC.rglob("*.hpp"), *(ROOT / "apps").rglob("*.[ch]pp"),
                     *(ROOT / "lib" / "python").rglob("*.[ch]pp")]:
            for mark, name in includes(file):
                self.assertFalse((ROOT / "lib" / name).is_file(), f"{file} includes {name}")
                is_foreign = mark == "<" and "/" in name and name != "Eigen/Core"
                self.assertFalse(
                    is_foreign and PUBLIC in file.parents and file.name != "boost_geometry.hpp",
                    f"{file} includes {name}")


main()
