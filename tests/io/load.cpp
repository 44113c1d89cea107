#include "phspline/io/load.hpp"

#include <numbers>
#include <sstream>

#include <doctest/doctest.h>

#include "phspline/io/save.hpp"

using namespace phspline;

namespace {

const io::File square_of_points{"square.csv", "x,y\n0,0\n3,0\n3,4\n0,4\n"};

io::File saved_as(io::Format format, const io::Curves& curves, std::optional<Units> units = {}) {
  std::ostringstream out;
  io::save(out, curves, {.format = format, .units = units});
  return {"without an extension", out.str()};
}

}  // namespace

TEST_CASE("a format is told by the name, and failing that by the content") {
  using io::Format;
  const auto format = [](const char* name, const char* bytes) {
    return io::format_of_file({name, bytes});
  };
  CHECK(format("a.SVG", "") == Format::svg);
  CHECK(format("a.json", R"({"type": "Point", "coordinates": [1, 2]})") == Format::geojson);
  CHECK(format("a.json", R"({"format": "phspline"})") == Format::json);
  CHECK(format("a.dat", "wing\n1 0\n0.5 -1e-2\n\n") == Format::airfoil);
  CHECK(format("a.dat", "t x y\n0 1 0\n 1 0.5\t-1E-2 \r\n") == Format::csv);
  CHECK(format("a.dat", "1 0\n.5 .1\n.2 .1\n0 0\n.5 0\n1 0\nMeasured\n26 10 2001") ==
        Format::airfoil);
  CHECK(format("a", "999\nby hand\n0\nSECTION\n") == Format::dxf);
  CHECK(format("a", "LINESTRING Z (0 0 0, 1 1 1)") == Format::wkt);
  CHECK(format("a", "point (mm),x,y\n1,2,3\n") == Format::csv);
  CHECK(format("a", "%\nN10 G01 X-1\n") == Format::gcode);
  CHECK(format("a", "G90G21\n") == Format::gcode);
  CHECK(format("a", "g200,x,y\n1,2,3\n") == Format::csv);
}

TEST_CASE("load converts units, and its default tolerance follows them") {
  io::LoadOptions options{.curves = {.as = FitAs::polyline, .closed = true}};
  const io::LoadResult bare = io::load(square_of_points, options);
  CHECK(bare.curves.units == Units::none);
  CHECK(bare.curves.paths.at(0).signed_area() == doctest::Approx(12));
  CHECK(bare.report.tolerance == doctest::Approx(5e-4).scale(0));
  CHECK(bare.notes.size() == 1);

  options.reading.unit = 10;
  const io::LoadResult centimetres = io::load(square_of_points, options);
  CHECK(centimetres.curves.units == Units::millimetres);
  CHECK(centimetres.curves.paths.at(0).signed_area() == doctest::Approx(1200));
  CHECK(centimetres.report.tolerance == 0.01);
}

TEST_CASE("load keeps to its share of the tolerance") {
  const io::File ellipse{"e.svg", R"(<svg><ellipse rx="300" ry="100"/></svg>)"};
  const io::LoadResult loaded = io::load(ellipse, {.tolerance = 0.1, .tolerance_share = 0.25});
  CHECK(loaded.report.deviation > 0);
  CHECK(loaded.tolerance_left() >= 0.075);
  CHECK_THROWS_AS((void)io::load(ellipse, {.tolerance_share = 0}), InvalidArgument);
}

TEST_CASE("load tells a wrong option from a wrong file") {
  CHECK_THROWS_AS((void)io::load(square_of_points, {.reading = {.gap = -1}}), InvalidArgument);
  CHECK_THROWS_AS((void)io::load(io::File{"one.csv", "1,2\n1,2\n"}), io::LoadError);
  CHECK_THROWS_AS((void)io::load("no such file.svg"), io::FileError);
}

TEST_CASE("what save writes, load reads at the same size") {
  const io::Curves circle{{Contour::circle({30, 40}, 20)}, Units::millimetres};
  for (const io::Format format : {io::Format::json, io::Format::svg, io::Format::dxf,
                                  io::Format::dxf_arcs, io::Format::wkt, io::Format::geojson}) {
    const bool has_units = format != io::Format::wkt && format != io::Format::geojson;
    const io::LoadResult loaded = io::load(saved_as(format, circle, Units::inches));
    CHECK(loaded.curves.paths.at(0).length() * (has_units ? 1 : 25.4) ==
          doctest::Approx(40 * std::numbers::pi).epsilon(has_units ? 1e-9 : 1e-3));
  }
  CHECK_THROWS_AS(saved_as(io::Format::gcode, circle), io::OptionError);
  CHECK_THROWS_AS(io::save("circle.png", circle), io::OptionError);
  CHECK_THROWS_AS(io::save("no such folder/circle.svg", circle), io::FileError);
}
