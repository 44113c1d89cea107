"""Motion with limited jerk round real race tracks and through real programs, read in place."""

from optimum import RUNS_ALL, OptimumTest
from program import SHARED, main
from setpoints import largest_use

TRACKS = SHARED / "data" / "tracks"


class Tracks(OptimumTest):
    def test_the_axes_keep_their_limits(self):
        for name in "Monza", "Suzuka", "IMS":
            for words in ["--degree", 3], ["--degree", 5], ["--as", "polyline", "--degree", 5,
                                                            "--blend", 0.3]:
                summary = self.phspline("plan", TRACKS / f"{name}.csv", "--closed", *words,
                                        "--feed", 4800, "--accel", 12, "--axis-jerk", "20,12",
                                        "--period", 0.05, "-o", "out.csv").stderr
                use = largest_use(self.folder / "out.csv", 0.05, 80, 12, axis_jerk=(20, 12))
                self.assertTrue(0.99 < use < 1.0001, (name, words, use))
                self.assertIn("\n0 stops", summary)

    def test_the_time_is_near_the_least(self):
        # As a rule only the first kilometre, with its chicane.
        lines = (TRACKS / "Monza.csv").read_text().splitlines(keepends=True)
        track = self.write("monza.csv", "".join(lines if RUNS_ALL else lines[:220]))
        self.check_optimum([track], 80, 12, 1200 if RUNS_ALL else 400, (20, 2, 1000))


class Programs(OptimumTest):
    def test_the_axes_keep_their_limits_through_every_program(self):
        programs = sorted((SHARED / "data" / "gcode").iterdir())
        self.assertTrue(programs)
        for program in programs:
            # The printer's thousands of tight turns take over half a minute once they are blended.
            blend = [] if program.name.startswith("slic3r") else ["--blend", 0.02]
            summary = self.phspline("plan", program, "--3d", "--feed", 6000, *blend,
                                    "--accel", "900,900,300", "--axis-jerk", "2e4,2e4,9e3",
                                    "--period", 0.02, "-o", "out.csv").stderr
            use = largest_use(self.folder / "out.csv", 0.02, 100, (900, 900, 300),
                              axis_jerk=(2e4, 2e4, 9e3))
            self.assertTrue(0.9 < use < 1.0001, (program.name, use))
            if program.name == "fusion_SheepTile.nc":
                self.assertIn("10079 moves", summary)
                self.assertIn("Left out 5 moves", summary)


main(needs_shared=True)
