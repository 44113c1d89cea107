"""Letter case in options and jobs, and what is said of an input that is not all there."""

import re

from program import ROOT, ProgramTest, main

BRACKET = ROOT / "apps" / "examples" / "bracket.svg"
TWO_COLOURS = ('<svg width="9mm" viewBox="0 0 9 9"><g id="cut"><circle r="1"/></g>'
               '<circle r="2" fill="red"/></svg>')


class LetterCase(ProgramTest):
    def test_every_choice_of_every_command(self):
        tried = 0
        for command in "interpolate", "fit", "offset", "combine", "toolpath", "smooth", "plan":
            options = re.findall(r"(--[\w-]+) (\S+\|\S+)", self.phspline(command, "--help").stdout)
            words = [word for flag, choices in options
                     for word in (flag, choices.split("|")[0].upper())]
            said = self.phspline(command, *words, status=2).stderr
            self.assertIn("is required", said)
            tried += len(options)
        self.assertGreater(tried, 50)

    def test_a_command_in_capitals_gives_the_same_program(self):
        words = ("toolpath --op pocket --machine grbl --tool-diameter 0.25in --depth 1mm "
                 "--feed 100 --origin lower-left --colour black").split()
        self.write("in.svg", '<svg width="99mm" viewBox="0 0 9 9"><circle r="1"/></svg>')
        self.assertEqual(self.phspline(*(word.upper() for word in words), "in.svg").stdout,
                         self.phspline(*words, "in.svg").stdout)
        self.phspline("fit", "-", "--noise", "AUTO", stdin="".join(
            f"{i},{i * i / 9 + i % 2 / 99}\n" for i in range(30)))

    def test_the_types_of_geojson(self):
        line = '{"type":"FEATURE","geometry":{"type":"Linestring","coordinates":[[0,0],[3,4]]}}'
        self.assertEqual(self.info("-", stdin=line)["length"], 5)

    def test_a_job(self):
        job = ('machine = "grbl"\nfeed = 100\n[[operation]]\nop = "engrave"\ndepth = "1mm"\n')
        programs = [self.phspline("job", "-", stdin=f'{text}input = "{BRACKET}"').stdout
                    for text in (job, job.upper())]
        self.assertEqual(*programs)
        self.assertIn("given twice",
                      self.phspline("job", "-", stdin="FEED = 9\n" + job, status=1).stderr)


class Absent(ProgramTest):
    def test_one_absent_colour_or_layer_is_a_warning(self):
        self.write("in.svg", TWO_COLOURS)
        for name in "in.dxf", "in.json":
            self.phspline("interpolate", "in.svg", "-o", name)
        for name in "in.svg", "in.dxf", "in.json":
            for flag, present, absent in ("--colour", "red", "blue"), ("--layer", "cut", "gone"):
                self.assertRegex(self.phspline("info", name, flag, f"{present},{absent}").stderr,
                                 "warning: .*nothing (has the colour #0000ff|is on a layer .gone)")
                self.assertEqual(len(self.info(name, flag, f"{absent},{present}")["paths"]), 1)
                self.phspline("info", name, flag, absent, status=1)

    def test_a_format_that_is_not_read_is_named(self):
        for name, content, said in (
                ("a.gpx", '<?xml version="1.0"?>\n<!-- a > b -->\n<gpx><trk/></gpx>', "GPX"),
                ("a.xml", "<kml/>", "a KML file"), ("a.ai", "%PDF-1.5\n", "PDF"),
                ("a.svg", "<!DOCTYPE html>\n<html><br></html>", "HTML"),
                ("a.stp", "ISO-10303-21;\n", "STEP"), ("a.geojson", "", "it is empty")):
            self.assertIn(said, self.phspline("info", self.write(name, content), status=1).stderr)


main()
