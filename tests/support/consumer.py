"""Building tests/package/consumer, a project that uses phspline from outside."""

import shutil

from program import ROOT, ProgramTest

LAP = ROOT / "apps" / "examples" / "circuit.csv"


class ConsumerTest(ProgramTest):
    def build_consumer(self, name, *definitions):
        shutil.copytree(ROOT / "tests" / "package" / "consumer", self.folder / name)
        self.execute("cmake", "-S", name, "-B", f"{name}/build", "-G", "Ninja", *definitions)
        self.execute("cmake", "--build", f"{name}/build")
        self.assertEqual(self.execute(f"{name}/build/core_only").stdout, "5\n")

    def check_main_job(self, name):
        length = float(self.execute(f"{name}/build/lap_length", stdin=LAP.read_text()).stdout)
        self.assertAlmostEqual(length, self.info(LAP, "--closed")["length"], delta=0.01)
