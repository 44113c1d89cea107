"""Offsets and booleans, against closed forms and Shapely."""

import math

import pytest
from pytest import approx
from shapely.geometry import GeometryCollection, box, shape

import phspline
from phspline import Curve, Curves


@pytest.mark.parametrize("options, area", [
    ({}, 140 + math.pi), ({"join": "mitre"}, 144), ({"join": "bevel"}, 142),
    ({"join": "mitre", "mitre_limit": 1}, 144 - 4 * (math.sqrt(2) - 1)**2),
    ({"band": True}, 76 + math.pi)])
def test_offsets_of_a_square(options, area, square):
    assert phspline.offset(square, 1, **options).area == approx(area)


def test_offsets_of_an_open_curve():
    line = Curve.polyline([(0, 0), (10, 0)])
    assert phspline.offset(line, 1).bounds == (0, 1, 10, 1)
    assert phspline.offset(line, 1, ends="flat").area == approx(20)
    assert phspline.offset(line, 1, ends="round").area == approx(20 + math.pi)


def test_several_distances_agree_with_shapely(lap):
    polygon = shape(lap.to_geo(1e-4))
    for distance, rings in zip((-9, 2, 12), phspline.offset(lap, (-9, 2, 12))):
        assert rings.area == approx(polygon.buffer(distance, 200).area, rel=1e-4)
    assert phspline.self_intersections(phspline.offset(lap, -12, trim=False))


@pytest.mark.parametrize("ours, theirs", [
    ("union", "union"), ("intersection", "intersection"), ("difference", "difference"),
    ("xor", "symmetric_difference")])
def test_booleans_agree_with_shapely(ours, theirs, lap):
    shapes = [lap, box(20, -20, 50, 20), Curve.circle((45, 15), 12)]
    expected = shape(lap.to_geo(1e-4))
    for other in shapes[1], shape(shapes[2].to_geo(1e-4)):
        expected = getattr(expected, theirs)(other)
    result = getattr(phspline, ours)(*shapes)
    assert shape(result.to_geo(1e-4)).symmetric_difference(expected).area < 0.05
    assert getattr(phspline, ours)(shapes) == result


def test_what_a_list_stands_for(square):
    inner = square.scaled(0.5, (5, 5))
    assert phspline.union([square, inner]).area == approx(100)
    assert phspline.union(GeometryCollection([shape(square), shape(inner)])).area == approx(100)
    assert phspline.union(Curves([square, inner])).area == approx(75)
    assert phspline.union(Curves([square, inner]), fill="nonzero").area == approx(100)
    assert phspline.intersection([square, inner], square).area == approx(75)
    assert phspline.offset([square, inner], 0).area == approx(75)
    assert phspline.offset([square, inner], 0, fill="nonzero").area == approx(100)


def test_clipping(square):
    line = Curve.polyline([(-5, 5), (20, 5)]).labelled(layer="score")
    (inside,) = phspline.clip(line, square)
    assert (inside.report.start, inside.report.end) == approx((5, 15)) and inside.layer == "score"
    assert [part.length for part in phspline.clip(line, square, outside=True)] == approx([5, 10])
    assert phspline.clip(square.part(0, 5), square, boundary=False) == []


def test_results_keep_their_sources_labels(square):
    shapes = [square.labelled(layer="a"), square.translated((20, 0)).labelled(layer="b")]
    for result in phspline.offset(shapes, 1), phspline.union(shapes):
        assert {curve.layer: curve.bounds[0] > 10 for curve in result} == {"a": False, "b": True}


def test_words_may_have_any_case(square):
    assert phspline.offset(square, 1, join="MITRE", fill="NonZero").area == approx(144)
    points = [(i, i * i / 9 + i % 2 / 99) for i in range(30)]
    assert (phspline.fit(points, noise="AUTO", effort="Fast").length
            == phspline.fit(points, noise="auto").length)
    assert (phspline.interpolate(points, tangents="SHAPE", split="Never").length
            == phspline.interpolate(points, tangents="shape", split="never").length)
    bent, = phspline.solve_quintic((0, 0), (1, 1), (9, 0), (1, -1), continuity="G2",
                                   start_curvature=-0.1)
    assert bent.curvature_at(0) == approx(-0.1)
    assert "G1" in str(phspline.toolpath(square, "ENGRAVE", depth=1, feed=9, machine="GRBL"))


def test_shapes_that_are_read_apart_share_their_curve():
    page = '<svg width="99mm" viewBox="0 0 99 99">\n<path d="{}"/></svg>'
    halves = [phspline.read(page.format(data), format="SVG")
              for data in ("M10 50C35 10 60 80 90 45V90H10Z", "M90 45C60 80 35 10 10 50V10H90Z")]
    whole, = phspline.union(*halves)
    assert whole.area == approx(6400)


def test_the_region_of_a_file_with_a_crack():
    tiles = "POLYGON((0 0,30 0,30 10,0 0))\nPOLYGON((0 0,10 3.3334,30 10,30 20,0 20,0 0))"
    with pytest.warns(UserWarning, match="1 crack"):
        assert len(phspline.read(tiles, for_region=True)) == 2
    whole, = phspline.read(tiles, for_region=True, gap=0.01)
    assert whole.area == approx(600)
