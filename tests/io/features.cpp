#include <sstream>
#include "phspline/io/geojson.hpp"
#include "phspline/io/wkt.hpp"
#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("WKT: collections, holes, extra coordinates and errors") {
  const io::PointPaths read = io::read_wkt(
      {"a.wkt",
       "SRID=4326;GeometryCollection(POINT(1 2), LINESTRING Z (0 0 1, 3 4 2),\n"
       "MULTIPOLYGON(((0 0,9 0,9 9,0 0),(5 1,8 1,8 4,5 1)), EMPTY), MULTILINESTRING EMPTY)"});
  REQUIRE(read.paths.size() == 3);
  CHECK(read.paths[0].points == Points{{0, 0}, {3, 4}});
  CHECK((!read.paths[0].closed && read.paths[2].closed));
  CHECK(read.warnings.size() == 2);
  CHECK(message_of([] {
          return io::read_wkt({"a.wkt", "LINESTRING(1 2,\n3)"});
        }) == R"x(a.wkt: line 2: ")" stands where a finite number should be)x");
  CHECK(message_of([] {
          return io::read_wkt({"a.wkt", "LINESTRING(1 2 3 4, 5 6)"});
        }).find("as many coordinates") != std::string::npos);
  CHECK(message_of([] {
          return io::read_wkt({"a.wkt", "CIRCULARSTRING(0 0,1 1,2 0)"});
        }).find("CIRCULARSTRING") != std::string::npos);
}

TEST_CASE("GeoJSON: features, names and errors") {
  const io::PointPaths read =
      io::read_geojson({"a.json", R"({"features": [{"type": "Feature", "geometry": null},
      {"geometry": {"coordinates": [[[[0,0],[9,0],[9,9],[0,0]]]], "type": "MultiPolygon"}, "type": "Feature", "properties": {"name": "Pond"}}],
      "type": "FeatureCollection"})"});
  REQUIRE(read.paths.size() == 1);
  CHECK((read.paths[0].closed && read.paths[0].name == "Pond"));
  CHECK(
      message_of([] {
        return io::read_geojson({"a.json", "{\"type\": \"LineString\",\n\"coordinates\": [[1]]}"});
      }) == "a.json: line 2: a position needs two numbers");
}

TEST_CASE("flattened output keeps holes, and reads back within the tolerance") {
  const io::Curves curves{{Contour::circle({0, 0}, 2), Contour::arc_about({50, 0}, {60, 0}, 1),
                           Contour::circle({0, 0}, 9)},
                          Units::none,
                          {"", "", "say \"hi\"\\"}};
  std::ostringstream wkt;
  io::write_wkt(wkt, curves, 0.01);
  std::ostringstream json;
  io::write_geojson(json, curves, 0.01);
  CHECK(wkt.str().starts_with("GEOMETRYCOLLECTION(POLYGON(("));
  CHECK(io::read_geojson({"a", json.str()}).paths.at(1).name == curves.names[2]);
  for (const io::PointPaths& read :
       {io::read_wkt({"a", wkt.str()}), io::read_geojson({"a", json.str()})}) {
    double area = 0;
    for (const io::PointPath& path : read.paths)
      area += path.closed ? shoelace_area(path.points) : 0;
    CHECK(std::abs(area - 77 * pi) < 0.01 * 18 * pi);
  }
}

}  // namespace
}  // namespace phspline::test
