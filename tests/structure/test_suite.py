"""No test can be left out of a run without ctest showing it."""

import os
import re
import sys

from program import ROOT, SKIPPED, ProgramTest, main

TESTS = ROOT / "tests"

SCRIPT = """
from machine import interpret
from program import ProgramTest, main

class Tests(ProgramTest):
    def test_passes(self):
        pass

    def test_other(self):
        for case in 1, 2:
            with self.subTest(case):
                if case == 2:
                    {}

main()
"""


class Suite(ProgramTest):
    def test_a_script_tells_a_skip_from_a_pass_and_a_failure(self):
        without_rs274 = {**os.environ, "PATH": ""}
        for statement, status in (("pass", 0), ("self.skipTest('a reason')", SKIPPED),
                                  ("interpret('any.ngc')", SKIPPED),
                                  ("self.addCleanup(self.fail); self.skipTest('a reason')", 1)):
            self.execute(sys.executable, "-B", self.write("test_it.py", SCRIPT.format(statement)),
                         status=status, env=without_rs274)
        self.execute(sys.executable, "-B", "-c", "import program; program.main()", status=1)

    def test_every_script_ends_by_running_its_tests(self):
        for script in TESTS.glob("*/test_*.py"):
            if script.parent.name != "python":  # pytest runs those.
                self.assertRegex(script.read_text(), r"\nmain\(.*\)\n$", script)

    def test_every_folder_of_unit_tests_is_built_and_run(self):
        cmake = (TESTS / "CMakeLists.txt").read_text()
        built = " ".join(re.findall(r"phspline_add_unit\(\w+ (.*)\)", cmake)).split()
        run = " ".join(re.findall(r"foreach\(folder IN ITEMS (.*)\)", cmake)).split() + ["threads"]
        for source in TESTS.glob("*/**/*.cpp"):
            folder, text = source.relative_to(TESTS).parts[0], source.read_text()
            if "TEST_CASE" in text:
                self.assertTrue(folder in built and folder in run, source)
            self.assertFalse("doctest::skip" in text, f"{source} should use support/skip.hpp")


main()
