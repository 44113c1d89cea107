"""What a drawing's outlines enclose: known areas, and the pixels that librsvg paints."""

import math
import os
import random
import shutil
import unittest

import numpy
from PIL import Image, ImageDraw, ImageFilter
from program import ROOT, ProgramTest, main
from shapely import wkt

DRAWINGS = ROOT / "tests" / "data" / "drawings"
PAGE = ('<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        'width="100mm" height="100mm" viewBox="0 0 100 100">{}</svg>')
PLATE = '<rect x="10" y="10" width="80" height="80"/>'


class FillTest(ProgramTest):
    def page(self, body):
        return self.write("in.svg", PAGE.format(body))

    def region(self, source, *words, distance=0):
        """The area of the region that `offset` works on, and what it says."""
        result = self.phspline("offset", source, "--distance", distance, "-o", "out.json", *words)
        return sum(path["area"] for path in self.info("out.json")["paths"]), result.stderr

    def assert_area(self, expected, source, *words, note=None, delta=0.01, **options):
        area, said = self.region(source, *words, **options)
        self.assertAlmostEqual(area, expected, delta=delta, msg=said)
        if note is not None:
            self.assertEqual("--fill auto" in said, note, said)


class Automatic(FillTest):
    def test_drawings_mean_what_they_show(self):
        circle = 400 * math.pi
        for name, auto, even_odd in (
                ("nonzero_nested_same_direction", 6400, 6000), ("overlap", 700, 600),
                ("two_filled_shapes_overlap", 2800, 2400),
                ("invisible_artboard_rect", circle, 1e4 - circle),
                ("white_page_background", circle, 1e4 - circle),
                ("fill_and_stroke_copies", 6400, 0), ("opacity_zero_point_zero", 400, 800)):
            with self.subTest(name):
                source = DRAWINGS / f"{name}.svg"
                self.assert_area(auto, source, note=True)
                self.assert_area(even_odd, source, "--fill", "even-odd", note=False)

    def test_a_filled_path_is_closed_where_a_region_is_needed(self):
        source = DRAWINGS / "filled_path_without_z.svg"
        self.assert_area(6400, source, note=True)
        pocket = ["toolpath", source, "--op", "pocket", "--tool-diameter", 30, "--depth", 1,
                  "--feed", 100]
        self.phspline(*pocket)
        self.phspline(*pocket, "--fill", "even-odd", status=1)
        self.assertFalse(self.info(source)["paths"][0]["closed"])
        mixed = self.page('<path d="M0 0H50V50H0Z M10 10V20H20"/>')
        self.assertEqual([path["closed"] for path in self.info(mixed)["paths"]], [True, True])

    def test_a_speck_is_no_wall_but_a_figure_of_eight_is_an_area(self):
        self.assert_area(576, DRAWINGS / "speck.svg", distance=-3, note=True)
        self.assert_area(6400 - 200, self.page(PLATE + '<path d="M20 20L40 40V20L20 40Z"/>'))

    def test_shapes_that_nest_stay_holes(self):
        for inner, area in (
                ('<circle cx="50" cy="50" r="10"/>', 100 * math.pi),
                ('<circle cx="19.998" cy="50" r="10"/>', 100 * math.pi),
                ('<rect x="10" y="30" width="20" height="20"/>', 400)):
            self.assert_area(6400 - area, self.page(PLATE + inner), note=False)
        crossing_holes = ('<rect x="20" y="20" width="20" height="20" fill="red"/>'
                          '<rect x="30" y="30" width="20" height="20" fill="red"/>')
        self.assert_area(6400 - 700, self.page(PLATE + crossing_holes), note=True)

    def test_only_filled_shapes_of_one_colour_are_united(self):
        bars = '<rect width="30" height="10" {}/><rect x="20" width="30" height="10" {}/>'
        outline = 'fill="none" stroke="red"'
        for first, second, area in (("", 'fill="#000"', 500), ("", 'fill="red"', 400),
                                    (outline, outline, 400)):
            self.assert_area(area, self.page(bars.format(first, second)))
        with_copies = bars.format(outline, outline) + bars.format("", "")
        self.assert_area(500, self.page(with_copies))
        self.assertEqual(len(self.info(DRAWINGS / "two_squares_share_edge.svg")["paths"]), 2)

    def test_a_curved_outline_counts_once_whichever_way_it_runs(self):
        forwards = '<path d="M10 10C40 0 90 30 80 80C50 90 0 70 10 10Z"/>'
        backwards = '<path d="M80 80C90 30 40 0 10 10C0 70 50 90 80 80Z" fill="none" stroke="red"/>'
        area, _ = self.region(self.page(forwards))
        self.assert_area(area, self.page(forwards + backwards), note=True)
        self.assertEqual(len(self.info("in.svg")["paths"]), 1)

    def test_what_paints_nothing_is_read_if_it_is_all_there_is(self):
        for paint in "none", "white":
            whole_page = self.page(f'<rect width="100" height="100" fill="{paint}"/>')
            self.assert_area(1e4, whole_page, note=False)

    def test_an_outline_on_two_layers_is_one_region(self):
        source = DRAWINGS / "same_outline_on_two_layers.dxf"
        self.phspline("interpolate", source, "-o", "both.json")
        self.assert_area(1600, "both.json", note=True)
        self.assert_area(1600, source)
        self.assert_area(1600, source, "--fill", "even-odd")

    def test_nonzero_takes_all_outlines_together(self):
        self.assert_area(6400, self.page(PLATE + '<circle cx="50" cy="50" r="9" fill="red"/>'),
                         "--fill", "nonzero")
        self.write("in.wkt", "MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((1 1,3 1,3 3,1 3,1 1)))")
        self.assert_area(7, "in.wkt", "--fill", "nonzero")
        self.assert_area(6, "in.wkt", "--fill", "even-odd")


class Clips(FillTest):
    def test_a_clip_warns_only_if_it_hides_something(self):
        source = DRAWINGS / "nested_svg_clips.svg"
        self.assert_area(900, source, "--fill", "painted")
        self.assertIn("warning: a clip hides", self.region(source)[1])
        for clip, hides in (
                (PLATE, False), ('<circle cx="50" cy="50" r="57"/>', False),
                ('<circle cx="50" cy="50" r="56"/>', True), ("", True),
                ('<path d="M0 0H100V100H0Z M40 40V60H60V40Z"/>', True)):
            self.page(f'<clipPath id="c">{clip}</clipPath><g clip-path="url(#c)">{PLATE}</g>')
            area, said = self.region("in.svg")
            self.assertEqual((round(area), "warning" in said), (6400, hides), clip)

    def test_clips_that_librsvg_does_not_apply_as_the_standard_says(self):
        for body, area in (
                ('<symbol id="s" viewBox="0 0 1 1"><circle r="9"/></symbol>'
                 '<use xlink:href="#s" x="30" y="30" width="20" height="20"/>', 400),
                ('<clipPath id="a"><rect width="30" height="99"/></clipPath>'
                 '<clipPath id="c" clip-path="url(#a)"><rect width="99" height="20"/></clipPath>'
                 f'<g clip-path="url(#c)">{PLATE}</g>', 200),
                ('<clipPath id="c"><path d="M0 0H30V30H0Z"/><path d="M20 20V40H40V20Z"/></clipPath>'
                 f'<g clip-path="url(#c)">{PLATE}</g>', 700)):
            self.assert_area(area, self.page(body), "--fill", "painted")
        self.page('<clipPath id="c" clip-path="url(#c)"/><circle r="9" clip-path="url(#c)"/>')
        self.assertIn("cycle", self.phspline("info", "in.svg", status=1).stderr)

    def test_a_clipped_block(self):
        def drawing(is_enabled):
            # The clip was made while the block stood at x = 100.
            matrices = [1, 0, 0, -100, 0, 1, 0, 0, 0, 0, 1, 0] + [1, 0, 0, 0, 0] * 2 + [1, 0]
            return self.write("in.dxf", "\n".join(f"""
                0 SECTION 2 BLOCKS 0 BLOCK 2 b 0 CIRCLE 10 0 20 0 40 10 0 ENDBLK 0 ENDSEC
                0 SECTION 2 ENTITIES 0 INSERT 102 {{ACAD_XDICTIONARY 360 A1 102 }} 2 b 10 500 20 0
                41 2 42 2 0 ENDSEC 0 SECTION 2 OBJECTS
                0 DICTIONARY 5 A1 3 ACAD_FILTER 360 A2 0 DICTIONARY 5 A2 3 SPATIAL 360 A3
                0 SPATIAL_FILTER 5 A3 70 2 10 100 20 0 10 150 20 50 71 {is_enabled} 72 0 73 0
                {" ".join(f"40 {entry}" for entry in matrices)} 0 ENDSEC 0 EOF""".split()))

        self.assertNotIn("warning", self.region(drawing(0))[1])
        self.assertIn("warning: a clip hides", self.region(drawing(1))[1])
        self.assert_area(100 * math.pi, "in.dxf", "--fill", "painted")
        self.assertAlmostEqual(self.info("in.dxf", "--fill", "painted")["length"], 10 * math.pi)


def random_scene(seed):
    """Shapes in black and white, with every kind of stroke, transform and clip."""
    chance = random.Random(seed)

    def numbers(count, low=5, high=95):
        return " ".join(f"{chance.uniform(low, high):.1f}" for _ in range(count))

    def shape(attributes=""):
        return chance.choice([
            f'<circle cx="{numbers(1)}" cy="{numbers(1)}" r="{numbers(1, 8, 40)}" {attributes}/>',
            f'<rect x="{numbers(1, 0, 50)}" y="{numbers(1, 0, 50)}" width="{numbers(1)}" '
            f'height="40" rx="{chance.choice([0, 9])}" {attributes}/>',
            f'<polyline points="{numbers(10)}" {attributes}/>',
            f'<path d="M{numbers(2)}Q{numbers(4)}L{numbers(2)}Z M{numbers(8)}Z" {attributes}/>'])

    body = f'<clipPath id="c">{shape()}</clipPath>'
    for _ in range(4):
        transform = chance.choice(["scale(1)", "rotate(20 50 50)", "matrix(1 .3 0 .6 0 9)"])
        body += shape(" ".join(f'{name}="{chance.choice(values)}"' for name, values in {
            "fill": ["none", "none", "black", "white"], "fill-rule": ["nonzero", "evenodd"],
            "stroke": ["black", "black", "white"], "stroke-width": [2, 5],
            "stroke-linecap": ["butt", "round", "square"],
            "stroke-linejoin": ["miter", "round", "bevel"],
            "stroke-dasharray": ["none", "none", "23 11", "17"], "stroke-dashoffset": [0, 7, -5],
            # Cairo applies the mitre limit after a shear, and the standard before it.
            "transform": [transform], "stroke-miterlimit": [1 if "matrix" in transform else 4],
            "clip-path": ["none", "none", "url(#c)"]}.items()))
    return '<rect width="9" height="9"/>' + body


@unittest.skipUnless(shutil.which("rsvg-convert"), "there is no rsvg-convert")
class Painted(FillTest):
    PIXELS = 500

    def assert_as_rendered(self, body, *words, ink=lambda red, green, blue: 1 - green):
        """No pixel may differ, but in bands under three pixels wide, along the edges."""
        self.page(body)
        self.execute("rsvg-convert", "-b", "white", "-w", self.PIXELS, "-h", self.PIXELS, "-o",
                     "in.png", "in.svg")
        channels = numpy.array(Image.open(self.folder / "in.png").convert("RGB")).T / 255
        coverage = ink(*channels).T
        rendered = coverage > 0.5
        self.phspline("interpolate", "in.svg", "--fill", "painted", "-o", "out.wkt", *words)
        region = wkt.loads(self.read("out.wkt"))
        scale = self.PIXELS / 100
        ours = Image.new("1", (self.PIXELS, self.PIXELS))
        polygons = sorted(getattr(region, "geoms", [region]), key=lambda p: -p.envelope.area)
        for polygon in polygons:
            for ring, value in (polygon.exterior, 1), *((hole, 0) for hole in polygon.interiors):
                ImageDraw.Draw(ours).polygon(
                    [(x * scale, (100 - y) * scale) for x, y in ring.coords], fill=value)
        differs = Image.fromarray((numpy.array(ours) != rendered).astype("uint8"))
        self.assertFalse(numpy.array(differs.filter(ImageFilter.MinFilter(3))).any(), body)
        self.assertAlmostEqual(region.area, coverage.sum() / scale**2,
                               delta=0.15 * region.length / scale, msg=body)

    def test_order_and_white(self):
        self.assert_as_rendered(
            PLATE + '<circle cx="90" cy="50" r="30" fill="white"/><circle cx="90" cy="50" r="15"/>'
            '<circle cx="30" cy="30" r="9"/>'
            '<circle cx="90" cy="50" r="5" fill="#fff" stroke="#000" stroke-width="6" '
            'paint-order="stroke"/>')

    def test_faint_paint_covers_and_faint_white_does_not_erase(self):
        self.page(f'<g opacity=".1">{PLATE}</g><circle r="50" fill="#fff" opacity=".2"/>')
        self.assert_area(6400, "in.svg", "--fill", "painted")

    def test_caps_joins_and_dashes(self):
        self.assert_as_rendered(
            '<g fill="none" stroke="black" stroke-width="4">'
            '<path d="M5 5H40L5 12V25L30 20"/><path d="M50 5H90L60 20" stroke-miterlimit="9"/>'
            '<path d="M5 35C30 20 40 60 60 35" stroke-linecap="square" stroke-dasharray="9 7"/>'
            '<path d="M70 35h0M80 35zM5 55H95" stroke-linecap="round" stroke-dasharray="0 8"/>'
            '<rect x="10" y="65" width="30" height="25" stroke-dasharray="20 5" '
            'stroke-dashoffset="5"/>'
            '<circle r="5" transform="matrix(3 0 1 1.5 72 78)" stroke-width="3"/></g>')

    def test_clips_within_clips(self):
        self.assert_as_rendered(
            '<defs><circle id="o" r="30"/></defs>'
            '<clipPath id="a"><use xlink:href="#o" x="35" y="35"/></clipPath>'
            '<clipPath id="b" clip-rule="evenodd"><path d="M0 0H50V99H0Z M20 20H40V40H20Z"/>'
            '</clipPath><clipPath id="c" clipPathUnits="objectBoundingBox"><circle r="1"/>'
            f'</clipPath><g clip-path="url(#a)"><g clip-path="url(#b)">{PLATE}</g></g>'
            '<g clip-path="url(#c)" transform="translate(3)"><rect x="55" y="55" width="9" '
            'height="40"/><rect x="70" y="60" width="25" height="9"/></g>')

    def test_a_colour_is_what_shows_of_it(self):
        self.assert_as_rendered(
            '<circle cx="40" cy="50" r="30" fill="red"/><circle cx="60" cy="50" r="30"/>',
            "--colour", "red", ink=lambda red, green, blue: red - green)

    def test_random_scenes(self):
        for seed in range(int(os.environ.get("PHSPLINE_SCENES", 6))):
            with self.subTest(seed):
                self.assert_as_rendered(random_scene(seed))

    def test_too_many_dashes_are_refused(self):
        self.page('<path d="M0 9H99" stroke="red" stroke-dasharray="1e-6"/>')
        result = self.phspline("info", "in.svg", "--fill", "painted", status=1)
        self.assertIn("limit", result.stderr)


main()
