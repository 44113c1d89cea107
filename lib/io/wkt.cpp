// Well-known text, as in the OGC's Simple Features, with the SRID and the fused Z and M of PostGIS.

#include "phspline/io/wkt.hpp"

#include <fmt/ranges.h>

#include "io/features.hpp"
#include "io/text/number_reader.hpp"
#include "io/text/text_writer.hpp"

namespace phspline::io {

using namespace detail;

namespace {

class WktReader {
 public:
  WktReader(const File& file, bool keeps_z)
      : text_(file), rest_(text_.view()), collector_(text_, keeps_z) {}

  PointPaths read() && {
    while (!peek().empty()) {
      read_geometry(0);
      while (take(";") || take(",")) {
      }
    }
    return std::move(collector_).finish();
  }

 private:
  static constexpr int max_depth = 200;

  /// The next word, number or mark.
  std::string_view peek() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n\"'"), rest_.size()));
    return rest_.substr(0, std::max<std::size_t>(rest_.find_first_of(" \t\r\n\"'(),;"), 1));
  }

  bool take(std::string_view token) {
    if (peek().size() != token.size() || lower_case(peek()) != token) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  [[noreturn]] void fail(std::string_view wanted) {
    const std::string found = peek().empty() ? "the text ends" : quote(peek()) + " stands";
    text_.fail(text_.line_at(static_cast<std::size_t>(rest_.data() - text_.view().data())),
               fmt::format("{} where {} should be", found, wanted));
  }

  template <typename ReadItem>
  void read_list(ReadItem read_item) {
    if (take("empty")) return;
    if (!take("(")) fail("a (");
    do {
      read_item();
    } while (take(","));
    if (!take(")")) fail("a comma or a )");
  }

  void read_geometry(int depth) {
    if (lower_case(peek()).starts_with("srid=")) {
      rest_.remove_prefix(peek().size());
      take(";");
    }
    const std::string word = lower_case(peek());
    const bool is_multiple = word.starts_with("multi");
    std::string_view type = std::string_view(word).substr(is_multiple ? 5 : 0);
    has_z_ = !type.ends_with('m') || type.ends_with("zm");
    type = type.substr(0, type.find_last_not_of("zm") + 1);
    const bool is_ring = type == "polygon" || type == "triangle" || type == "linearring";
    if (!is_ring && type != "point" && type != "linestring" && type != "geometrycollection")
      fail("a point, a linestring, a polygon or a collection of those");
    if (depth > max_depth) fail("less than 200 levels of nesting");
    rest_.remove_prefix(word.size());
    if (!take("z") && !take("zm") && take("m")) has_z_ = false;

    if (type == "geometrycollection") return read_list([&] { read_geometry(depth + 1); });
    if (type == "point") return read_list([&] { skip_point(); });
    is_polygon_ = is_ring && type != "linearring";
    read_lines((is_multiple ? 1 : 0) + (is_polygon_ ? 1 : 0), is_ring);
  }

  void skip_point() {
    if (peek() == "(" || lower_case(peek()) == "empty")
      return read_list([&] { skip_point_coordinates(); });
    skip_point_coordinates();
  }

  void skip_point_coordinates() {
    std::vector<Point> unused;
    read_position(unused);
    collector_.skip_point();
  }

  /// Appends a point, and returns the number of its coordinates.
  std::size_t read_position(std::vector<Point>& points) {
    Point& point = points.emplace_back();
    std::size_t count = 0;
    for (; count < 2 || (count < 4 && peek() != "," && peek() != ")"); ++count) {
      const std::optional<double> value = parse_number(peek());
      if (!value || !std::isfinite(*value)) fail("a finite number");
      rest_.remove_prefix(peek().size());
      if (count < 2) point[static_cast<Eigen::Index>(count)] = *value;
      if (count == 2 && has_z_) collector_.note_z(*value);
    }
    return count;
  }

  /// `depth` is the number of lists round each list of positions.
  void read_lines(int depth, bool is_ring) {
    if (depth == 1 && is_polygon_) polygon_ = collector_.next_polygon();
    if (depth > 0) return read_list([&] { read_lines(depth - 1, is_ring); });
    PointPath path{.closed = is_ring, .polygon = is_polygon_ ? polygon_ : 0};
    std::size_t dimension = 0;
    read_list([&] {
      const std::size_t count = read_position(path.points);
      if (dimension != 0 && dimension != count) fail("as many coordinates as before");
      dimension = count;
    });
    if (dimension > 0) collector_.add(std::move(path));
  }

  Text text_;
  std::string_view rest_;
  FeatureCollector collector_;
  bool has_z_ = true;
  bool is_polygon_ = false;
  std::size_t polygon_ = 0;
};

/// The rings of a polygon, or the one line, in their brackets.
std::string wkt_coordinates(const Feature& feature) {
  std::vector<std::string> parts;
  for (const std::vector<Point>& points : feature.parts) {
    std::string& text = parts.emplace_back();
    for (const Point& point : points) {
      text += fmt::format("{}{:.17g} {:.17g}", text.empty() ? '(' : ',', point.x() + 0.0,
                          point.y() + 0.0);
    }
    text += ')';
  }
  return feature.is_polygon ? fmt::format("({})", fmt::join(parts, ",")) : parts.front();
}

std::string one_or_many(const std::string& type, const std::vector<std::string>& members) {
  return members.size() == 1 ? type + members.front()
                             : fmt::format("MULTI{}({})", type, fmt::join(members, ","));
}

}  // namespace

PointPaths detail::wkt_paths(const File& file, bool keeps_z) {
  return WktReader(file, keeps_z).read();
}

PointPaths read_wkt(const File& file) {
  return wkt_paths(file, false);
}

void write_wkt(std::ostream& out, const Curves& curves, double tolerance) {
  std::vector<std::string> polygons;
  std::vector<std::string> lines;
  const std::vector<Feature> features = flatten_to_features(curves, tolerance);
  for (const Feature& feature : features)
    (feature.is_polygon ? polygons : lines).push_back(wkt_coordinates(feature));
  std::vector<std::string> members;
  if (!are_one_multi_polygon(features)) {
    for (const std::string& polygon : polygons) members.push_back("POLYGON" + polygon);
  } else if (!polygons.empty()) {
    members.push_back(one_or_many("POLYGON", polygons));
  }
  if (!lines.empty()) members.push_back(one_or_many("LINESTRING", lines));
  TextWriter wkt(out);
  if (members.empty()) {
    wkt.print("GEOMETRYCOLLECTION EMPTY\n");
  } else if (members.size() == 1) {
    wkt.print("{}\n", members.front());
  } else {
    wkt.print("GEOMETRYCOLLECTION({})\n", fmt::join(members, ","));
  }
  wkt.flush();
}

}  // namespace phspline::io
