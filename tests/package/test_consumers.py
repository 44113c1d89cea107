"""A project outside the checkout can use phspline, installed or unpacked from its .deb."""

import os
import re
import shutil

from consumer import LAP, ConsumerTest
from program import BUILD, ROOT, main


class Consumers(ConsumerTest):
    def test_find_package(self):
        self.execute("cmake", "--install", BUILD, "--prefix", "staged")
        (self.folder / "staged").rename(self.folder / "moved")
        self.execute("moved/bin/phspline", "--version")
        prefix = f"-DCMAKE_PREFIX_PATH={self.folder / 'moved'}"
        self.build_consumer("full", prefix)
        self.check_main_job("full")
        self.build_consumer("lean", prefix, "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON")

    def test_the_deb_and_its_pkg_config_file_build_the_manuals_code(self):
        self.execute("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", ".")
        (deb,) = self.folder.glob("*.deb")
        self.assertIn("libeigen3-dev", self.execute("dpkg-deb", "--field", deb, "Depends").stdout)
        self.execute("dpkg-deb", "--extract", deb, "root")
        usr = self.folder / "root" / "usr"
        self.execute(usr / "bin" / "phspline", "interpolate", LAP, "--closed", "-o", "lap.json")
        self.assertEqual(self.info("lap.json"), self.info(LAP, "--closed"))
        self.assertIn(r"\-\-tool\-diameter", (usr / "share/man/man1/phspline.1").read_text())
        complete = (f"source {usr}/share/bash-completion/completions/phspline; "
                    "COMP_WORDS=(phspline offset --join m); COMP_CWORD=3; "
                    "_phspline; echo $COMPREPLY")
        self.assertEqual(self.execute("bash", "-c", complete).stdout, "mitre\n")

        blocks = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs" / "library.md").read_text(), re.S)
        includes = "".join(re.findall(r"^#include.*\n", "".join(blocks), re.M))
        body = re.sub(r"(?m)^#include.*", "", "".join(blocks))
        self.write("manual.cpp", f"{includes}int main() {{\n{body}}}\n")
        search = {**os.environ, "PKG_CONFIG_PATH": str(next(usr.rglob("pkgconfig")))}
        flags = self.execute("pkg-config", "--cflags", "--libs", "phspline",
                             env=search).stdout.split()
        self.execute(os.environ.get("CXX", "c++"), "-std=c++20", "manual.cpp", *flags, "-o",
                     "manual")
        shutil.copy(ROOT / "apps" / "examples" / "bracket.svg", self.folder)
        self.execute("./manual", env={"LD_LIBRARY_PATH": str(next(usr.rglob("pkgconfig")).parent)})


main()
