import re
import shutil

from machine import interpret
from program import ROOT, ProgramTest, main

EXAMPLES = ROOT / "apps" / "examples"
JOB = EXAMPLES / "plate.toml"


def moves(text):
    return re.findall(r"(?m)^G[1-3] [^F\n]*", text)


class Jobs(ProgramTest):
    def job_with(self, top):
        shutil.copy(EXAMPLES / "plate.svg", self.folder)
        return self.write("job.toml", top + "\n" + JOB.read_text())

    def test_the_manual_shows_the_example(self):
        self.assertIn(JOB.read_text(), (ROOT / "docs" / "jobs.md").read_text())

    def test_linuxcnc_changes_the_tool_with_the_spindle_stopped(self):
        summary = self.phspline("job", JOB, "-o", "out.ngc", "--plot", "out.svg").stderr
        self.assertRegex(summary, r"(?s)operation 1 pocket, tool 1: 3 paths.*operation 3 outline, "
                                  r"tool 2: 1 path.*and 1 tool change: cutting length")
        self.assertIn("3 operations", self.read("out.svg"))
        calls = re.findall(r"CHANGE_TOOL\(\d|START_SPINDLE", interpret(self.folder / "out.ngc"))
        self.assertEqual(calls, ["CHANGE_TOOL(1", "START_SPINDLE",
                                 "CHANGE_TOOL(2", "START_SPINDLE"])
        self.assertIn("G0 Z5\n; operation 3 outline\nM5\nT2 M6\n", self.read("out.ngc"))

    def test_grbl_pauses_or_gets_a_file_for_each_tool(self):
        job = self.job_with("machine = 'grbl'")
        whole = self.phspline("job", job).stdout
        self.assertEqual(re.findall(r"(?m)^M[0-6]\b", whole), ["M3", "M5", "M0", "M3", "M5", "M2"])
        self.phspline("job", job, "--file-per-tool", "-o", "out.nc")
        parts = [self.read(name) for name in ("out-1-T1.nc", "out-2-T2.nc")]
        self.assertEqual(moves(parts[0] + parts[1]), moves(whole))
        for part in parts:
            self.assertEqual(re.findall(r"(?m)^M[0-6]\b", part), ["M3", "M5", "M2"])
        self.phspline("job", job, "--file-per-tool", status=2)

    def test_any_number_of_tools_get_a_file_each(self):
        job = f"input = '{EXAMPLES / 'plate.svg'}'\nop = 'engrave'\ndepth = 1\nfeed = 500\n"
        job += "".join(f"[[operation]]\ntool = {tool}\n" for tool in range(1, 13))
        self.phspline("job", self.write("job.toml", job), "--file-per-tool", "-o", "out.nc")
        self.assertEqual(self.files(), ["job.toml", *(f"out-{n:02}-T{n}.nc" for n in range(1, 13))])

    def test_an_operation_is_what_toolpath_makes_of_the_same_options(self):
        options = {"op": "hatch", "colour": "red", "spacing": "0.05in", "angle": 30, "feed": 2000,
                   "laser": 300, "machine": "marlin", "rapid-feed": 5000}
        flags = [word for key, value in options.items() for word in (f"--{key}", value)]
        keys = "".join(f"{key} = {value!r}\n" for key, value in options.items())
        job = self.write("job.toml", f"input = '{EXAMPLES / 'plate.svg'}'\n{keys}[[operation]]\n")
        by_job, by_flags = (re.sub(r";.*\n", "", self.phspline(*words).stdout) for words in (
            ["job", job], ["toolpath", EXAMPLES / "plate.svg", *flags]))
        self.assertGreater(len(moves(by_job)), 50)
        self.assertEqual(by_job, by_flags)

    def test_a_mistake_writes_nothing(self):
        job = self.job_with("\nplunge-fed = 100")
        self.assertRegex(self.phspline("job", job, "-o", "out.ngc", status=1).stderr,
                         r"job.toml.*2.*plunge-fed.*did you mean \"plunge-feed\"")
        self.phspline("job", self.job_with(""), "--plot", "plate.svg", "-o", "out.ngc", status=2)
        self.assertEqual(self.files(), ["job.toml", "plate.svg"])


main()
