#include "phspline/io/geojson.hpp"

#include "io/features.hpp"
#include "io/text/json.hpp"
#include "io/text/text_writer.hpp"

namespace phspline::io {

using namespace detail;

namespace {

PointPath read_positions(const JsonValue& list, FeatureCollector& collector) {
  PointPath path;
  for (const JsonValue position : list) {
    if (position.size() < 2) position.fail("a position needs two numbers");
    auto coordinate = position.begin();
    const double x = (*coordinate).number();
    path.points.emplace_back(x, (*++coordinate).number());
    if (++coordinate != position.end() && (*coordinate).is(JsonType::number))
      collector.note_z((*coordinate).number());
  }
  return path;
}

/// `depth` is the number of lists round each list of positions.
void read_coordinates(const JsonValue& list, int depth, PointPath kind,
                      FeatureCollector& collector) {
  if (depth == 1 && kind.closed) kind.polygon = collector.next_polygon();
  if (depth > 0) {
    for (const JsonValue part : list) read_coordinates(part, depth - 1, kind, collector);
    return;
  }
  kind.points = read_positions(list, collector).points;
  collector.add(std::move(kind));
}

std::string feature_name(const JsonValue& feature) {
  const std::optional<JsonValue> properties = feature.find("properties");
  for (const std::string_view key : {"name", "Name", "NAME"}) {
    const std::optional<JsonValue> name =
        properties && properties->is(JsonType::object) ? properties->find(key) : std::nullopt;
    if (name && name->is(JsonType::string)) return printable(name->string());
  }
  return "";
}

void read_geojson_object(const JsonValue& object, const std::string& name,
                         FeatureCollector& collector) {
  if (object.is(JsonType::null)) return;
  // The standard fixes the case of its types, but not every program that writes them does.
  const std::string type = lower_case(object["type"].string());
  if (type == "feature")
    return read_geojson_object(object["geometry"], feature_name(object), collector);
  if (type == "featurecollection" || type == "geometrycollection") {
    for (const JsonValue member : object[type == "featurecollection" ? "features" : "geometries"])
      read_geojson_object(member, name, collector);
    return;
  }
  const bool is_multiple = type.starts_with("multi");
  const std::string_view single = std::string_view(type).substr(is_multiple ? 5 : 0);
  if (single == "point") {
    for (std::size_t count = is_multiple ? object["coordinates"].size() : 1; count > 0; --count)
      collector.skip_point();
    return;
  }
  if (single != "linestring" && single != "polygon")
    object["type"].fail(quote(object["type"].string()) + " is no type of GeoJSON");
  const bool is_polygon = single == "polygon";
  read_coordinates(object["coordinates"], (is_multiple ? 1 : 0) + (is_polygon ? 1 : 0),
                   {.name = name, .closed = is_polygon}, collector);
}

}  // namespace

PointPaths read_geojson(const File& file) {
  return geojson_paths(file, false);
}

PointPaths detail::geojson_paths(const File& file, bool keeps_z) {
  const Text text(file);
  const JsonDocument document(text);
  FeatureCollector collector(text, keeps_z);
  read_geojson_object(document.root(), "", collector);
  return std::move(collector).finish();
}

void write_geojson(std::ostream& out, const Curves& curves, double tolerance) {
  TextWriter json(out);
  json.print(R"({{"type": "FeatureCollection", "features": [)");
  std::string_view before_feature = "\n";
  for (const Feature& feature : flatten_to_features(curves, tolerance)) {
    json.print(
        R"({}{{"type": "Feature", "properties": {{{}}}, "geometry": {{"type": "{}", "coordinates": )",
        std::exchange(before_feature, ",\n"),
        feature.name.empty() ? "" : R"("name": )" + json_string(feature.name),
        feature.is_polygon ? "Polygon" : "LineString");
    std::string_view before_part = feature.is_polygon ? "[" : "";
    for (const std::vector<Point>& part : feature.parts) {
      json.print("{}", std::exchange(before_part, ","));
      char before_point = '[';
      for (const Point& point : part)
        json.print("{}[{},{}]", std::exchange(before_point, ','), point.x() + 0.0, point.y() + 0.0);
      json.print("]");
    }
    json.print("{}}}}}", feature.is_polygon ? "]" : "");
  }
  json.print("]}}\n");
  json.flush();
}

}  // namespace phspline::io
