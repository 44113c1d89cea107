"""CSS, valid or not, means what it does in a renderer."""

import math
import shutil
import unittest

import numpy
from PIL import Image
from program import ROOT, ProgramTest, main

DRAWINGS = ROOT / "tests" / "data" / "drawings"
PAGE = ('<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" '
        'viewBox="0 0 100 100">{}<rect width="5" height="5"/></svg>')
RINGS = 'd="M10 10H90V90H10Z M30 30H70V70H30Z"'
ZIGZAG = '<path d="M20 20H80L20 50H70" fill="none" stroke="black" stroke-width="12" {}/>'

# For each property, a value that changes the picture, and a shape with a place for attributes.
PROPERTIES = {
    "fill": ("none", f"<path {RINGS} {{}}/>"),
    "color": ("white", f'<path {RINGS} fill="currentColor" {{}}/>'),
    "fill-rule": ("evenodd", f"<path {RINGS} {{}}/>"),
    "fill-opacity": ("0", f"<path {RINGS} {{}}/>"),
    "opacity": ("0", f"<path {RINGS} {{}}/>"),
    "display": ("none", f"<path {RINGS} {{}}/>"),
    "visibility": ("hidden", f"<path {RINGS} {{}}/>"),
    "stroke": ("black", '<path d="M10 50H90" stroke-width="20" {}/>'),
    "stroke-width": ("9", '<path d="M10 50H90" stroke="black" {}/>'),
    "font-size": ("9", '<g font-size="3"><path d="M10 50H90" stroke="black" '
                       'stroke-width="2em" {}/></g>'),
    "stroke-opacity": ("0", ZIGZAG),
    "stroke-linecap": ("square", ZIGZAG),
    "stroke-linejoin": ("round", ZIGZAG),
    "stroke-miterlimit": ("9", ZIGZAG),
    "stroke-dasharray": ("10 25", ZIGZAG),
    "stroke-dashoffset": ("30", '<path d="M10 50H90" stroke="black" stroke-width="9" '
                                'stroke-dasharray="40 99" {}/>'),
    "paint-order": ("stroke", f'<path {RINGS} stroke="white" stroke-width="6" {{}}/>'),
    "clip-path": ("url(#c)", f'<clipPath id="c"><circle r="70"/></clipPath><path {RINGS} {{}}/>'),
    "clip-rule": ("evenodd", f'<clipPath id="c"><path {RINGS} {{}}/></clipPath>'
                             '<rect width="99" height="99" clip-path="url(#c)"/>'),
    "overflow": ("visible", '<svg x="20" y="20" width="30" height="30" {}><circle r="15"/></svg>'),
    "stop-color": ("white", '<linearGradient id="g"><stop {}/></linearGradient>'
                            f'<path {RINGS} fill="url(#g)"/>'),
    "transform": ("scale(0.5)", f"<path {RINGS} {{}}/>")}


class StyleTest(ProgramTest):
    def area(self, source, *words):
        self.phspline("offset", source, "--distance", 0, "-o", "out.json", *words)
        return sum(path["area"] for path in self.info("out.json")["paths"])

    def painted(self, body):
        return self.area(self.write("in.svg", PAGE.format(body)), "--fill", "painted")


class KnownAreas(StyleTest):
    def test_drawings_of_real_editors(self):
        for name, fill, area in (
                ("light_dark", "auto", 400 * math.pi), ("stroke_null", "auto", 400 * math.pi),
                ("illustrator_export_as", "auto", (283.46 / 72 * 25.4)**2),
                ("clip_rule_from_root", "painted", 4800), ("clip_on_root", "painted", 900),
                ("url_fallback_none", "painted", 25), ("stroke_em", "painted", 800)):
            with self.subTest(name):
                self.assertAlmostEqual(self.area(DRAWINGS / f"{name}.svg", "--fill", fill), area, 6)

    def test_what_browsers_know_and_librsvg_does_not(self):
        for attributes, shows in (
                ('style="fill: light-dark(white, black)"', False),
                ('style="fill: var(--paper)"', False), ('style="fill: var(--gone, none)"', False),
                ('fill="none" style="fill: var(--gone)"', True),
                ('style="--a: var(--a); fill: var(--a)"', True),
                ('fill="none" style="fill: initial"', True),
                ('fill="none" style="fill: unset"', True),
                ('fill="none" stroke="red" stroke-width="0" style="stroke-width: -1"', False),
                ('style="FILL: none"', False), ('fill="oklch(0.2 0.1 30)"', True),
                ('fill="#fff" style="fill: color(display-p3 1 1 1)"', False)):
            area = self.painted(f'<g style="--paper: #fff"><path {RINGS} {attributes}/></g>')
            self.assertAlmostEqual(area, 25 + 6400 * shows, 6, attributes)

    def test_an_em_is_that_of_the_element_which_sets_the_length(self):
        self.assertAlmostEqual(self.painted(
            '<g style="font: bold 4px/2 serif" stroke-width="2em" stroke="red">'
            '<path d="M10 50H90" font-size="50%"/><rect y="70" width="3em" height="1em" '
            'font-size="2em" stroke="none"/></g>'), 25 + 640 + 192)


@unittest.skipUnless(shutil.which("rsvg-convert"), "there is no rsvg-convert")
class AsRendered(StyleTest):
    def assert_as_rendered(self, body):
        area = self.painted(body)
        self.execute("rsvg-convert", "-b", "white", "-w", 200, "-h", 200, "-o", "in.png", "in.svg")
        ink = 1 - numpy.array(Image.open(self.folder / "in.png").convert("L")) / 255
        self.assertAlmostEqual(area, ink.sum() / 4, delta=6, msg=body)
        return area

    def test_an_invalid_declaration_leaves_the_attribute_in_force(self):
        for name, (value, shape) in PROPERTIES.items():
            with self.subTest(name):
                area = self.assert_as_rendered(shape.format(f'{name}="{value}"'))
                self.assertGreater(abs(area - self.painted(shape.format(""))), 12)
                junk = ";".join(f"{name}: {text}" for text in (
                    "null", "undefined", "NaN", "5 foo", "#12", "rgb(1,2)", "none !foo"))
                self.assertEqual(
                    self.assert_as_rendered(shape.format(f'{name}="{value}" style="{junk}"')), area)
                if name != "transform":
                    self.assert_as_rendered(shape.format(f'{name}="null"'))
                    self.assert_as_rendered(shape.format(
                        f'style="{name}: {value if "#" in value else value.upper()}"'))

    def test_values_out_of_range_and_links_to_nothing(self):
        for body in (ZIGZAG.format('stroke-miterlimit="9" style="stroke-miterlimit: 0.5"'),
                     '<g stroke-dasharray="9">' + ZIGZAG.format('stroke-dasharray="3 -1"') + "</g>",
                     f'<path {RINGS} fill="url(#gone)"/>',
                     f'<path {RINGS} fill="url(#gone) black"/>',
                     f'<linearGradient id="g"/><path {RINGS} fill="url(#g)"/>',
                     f"<path {RINGS} style=\"font-family: 'a;fill:none;b'\"/>"):
            with self.subTest(body):
                self.assert_as_rendered(body)


main()
