"""What the program does differently on Windows, as Wine runs it."""

import json
import os
import signal
import subprocess
import time

from program import PROGRAM, ProgramTest, as_csv, flower, main

MOVES = "G21 G90 G17\r\nG0 X0 Y0\r\n" + "".join(f"G1 X{x} Y0 F100\r\n" for x in range(1, 9))


class Windows(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("in.csv", as_csv(flower(99)))

    def command(self, *words):
        return [os.environ["PHSPLINE_EMULATOR"], PROGRAM.with_suffix(".exe"), *words]

    def test_names_of_any_script(self):
        (self.folder / "папка").mkdir()
        (self.folder / "in.csv").rename(self.folder / "папка" / "花🌸.csv")
        self.phspline("interpolate", "папка\\花🌸.csv", "--closed", "-o", "папка/Ωé.json")
        job = "input = 'Ωé.json'\nop = 'engrave'\ndepth = 1\nfeed = 500\n[[operation]]\ntool = 3\n"
        self.phspline("job", self.write("папка/作業.toml", job), "--file-per-tool", "-o", "ż.nc")
        self.assertEqual(self.files(), ["ż-1-T3.nc", "папка"])
        self.assertIn("無.csv: cannot open it", self.phspline("info", "無.csv", status=1).stderr)

    def test_the_standard_streams_keep_every_byte(self):
        given = b"; a\n; b\r\n; \x1a and more\n"
        run = subprocess.run(self.command("smooth", "-"), input=given, capture_output=True)
        self.assertEqual(run.stdout, given)

    def test_an_output_replaces_a_file_and_even_the_input(self):
        self.write("out.json", "old")
        self.phspline("interpolate", "in.csv", "-o", "out.json")
        self.assertEqual(json.loads(self.read("out.json"))["format"], "phspline")
        self.phspline("smooth", self.write("in.nc", MOVES), "--in-place")
        self.assertRegex((self.folder / "in.nc").read_bytes(), rb"Y0\r\nG1 X8[^\r\n]*\r\n$")
        self.assertEqual(self.files(), ["in.csv", "in.nc", "out.json"])

    def test_outputs_that_are_no_new_files(self):
        self.phspline("interpolate", "in.csv", "-o", "NUL")
        self.phspline("sample", "in.csv", "--count", 3, "-o", "IN.CSV", status=2)
        failed = self.phspline("interpolate", "in.csv", "-o", "out", "--plot", "no/a.svg", status=1)
        self.assertIn("cannot write no/a.svg: No such file", failed.stderr)
        self.assertEqual(self.files(), ["in.csv"])

    def test_an_interrupt_leaves_nothing(self):
        words = self.command("sample", "in.csv", "--count", "50000000", "-o", "out")
        # A shell's background jobs ignore this signal, which Wine turns into Ctrl+C.
        process = subprocess.Popen(words, cwd=self.folder,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.kill)
        while len(self.files()) == 1 and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(signal.SIGINT)
        self.assertNotEqual(process.wait(), 0)
        self.assertEqual(self.files(), ["in.csv"])

    def test_the_code_page_of_a_dxf(self):
        groups = ("0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 ANSI_{} 0 ENDSEC 0 SECTION 2 ENTITIES "
                  "0 CIRCLE 8 {} 10 0 20 0 40 5 0 ENDSEC 0 EOF ")
        for page, layer in (1251, "Контур"), (932, "外形"):
            text = groups.format(page, layer).replace(" ", "\n")
            (self.folder / "in.dxf").write_bytes(text.encode(f"cp{page}"))
            (path,) = json.loads(self.phspline("interpolate", "in.dxf").stdout)["paths"]
            self.assertEqual(path["layer"], layer)


main()
