// Boost.Geometry reads and writes the coordinates. Its version 1.74 knows no collections, gives no
// line numbers, and takes a missing coordinate for zero, so the structure is checked here first.

#include "phspline/io/wkt.hpp"

#include <sstream>

#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/multi_linestring.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <boost/geometry/io/wkt/read.hpp>
#include <boost/geometry/io/wkt/write.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include "io/features.hpp"
#include "io/text/number_reader.hpp"
#include "io/text/text_writer.hpp"

namespace phspline::io {

using namespace detail;

namespace {

namespace bg = boost::geometry;
using WktPoint = bg::model::point<double, 2, bg::cs::cartesian>;
using WktLine = bg::model::linestring<WktPoint>;
using WktPolygon = bg::model::polygon<WktPoint, false>;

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
    std::string unused;
    read_position(unused);
    collector_.skip_point();
  }

  /// Appends x and y to `plain`, and returns the number of coordinates.
  std::size_t read_position(std::string& plain) {
    std::size_t count = 0;
    for (; count < 2 || (count < 4 && peek() != "," && peek() != ")"); ++count) {
      const std::optional<double> value = parse_number(peek());
      if (!value || !std::isfinite(*value)) fail("a finite number");
      rest_.remove_prefix(peek().size());
      if (count < 2) plain += fmt::format(" {}", *value);
      if (count == 2 && has_z_) collector_.note_z(*value);
    }
    return count;
  }

  /// `depth` is the number of lists round each list of positions.
  void read_lines(int depth, bool is_ring) {
    if (depth == 1 && is_polygon_) polygon_ = collector_.next_polygon();
    if (depth > 0) return read_list([&] { read_lines(depth - 1, is_ring); });
    std::string plain = "LINESTRING(";
    std::size_t dimension = 0;
    read_list([&] {
      const std::size_t count = read_position(plain);
      if (dimension != 0 && dimension != count) fail("as many coordinates as before");
      dimension = count;
      plain += ',';
    });
    if (dimension == 0) return;
    plain.back() = ')';
    WktLine line;
    bg::read_wkt(plain, line);
    PointPath path{.closed = is_ring, .polygon = is_polygon_ ? polygon_ : 0};
    for (const WktPoint& point : line) path.points.emplace_back(point.get<0>(), point.get<1>());
    collector_.add(std::move(path));
  }

  Text text_;
  std::string_view rest_;
  FeatureCollector collector_;
  bool has_z_ = true;
  bool is_polygon_ = false;
  std::size_t polygon_ = 0;
};

template <typename Range>
Range to_wkt_range(const std::vector<Point>& points) {
  Range range;
  for (const Point& point : points) range.emplace_back(point.x() + 0.0, point.y() + 0.0);
  return range;
}

template <typename Multi>
std::string one_or_many(const Multi& multi) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(17);
  multi.size() == 1 ? text << bg::wkt(multi.front()) : text << bg::wkt(multi);
  return text.str();
}

}  // namespace

PointPaths detail::wkt_paths(const File& file, bool keeps_z) {
  return WktReader(file, keeps_z).read();
}

PointPaths read_wkt(const File& file) {
  return wkt_paths(file, false);
}

void write_wkt(std::ostream& out, const Curves& curves, double tolerance) {
  bg::model::multi_polygon<WktPolygon> polygons;
  bg::model::multi_linestring<WktLine> lines;
  const std::vector<Feature> features = flatten_to_features(curves, tolerance);
  for (const Feature& feature : features) {
    if (!feature.is_polygon) {
      lines.push_back(to_wkt_range<WktLine>(feature.parts.front()));
      continue;
    }
    WktPolygon& polygon = polygons.emplace_back();
    for (const std::vector<Point>& ring : feature.parts) {
      (polygon.outer().empty() ? polygon.outer() : polygon.inners().emplace_back()) =
          to_wkt_range<WktPolygon::ring_type>(ring);
    }
  }
  std::vector<std::string> members;
  if (!are_one_multi_polygon(features)) {
    for (const WktPolygon& polygon : polygons)
      members.push_back(one_or_many(bg::model::multi_polygon<WktPolygon>{polygon}));
  } else if (!polygons.empty()) {
    members.push_back(one_or_many(polygons));
  }
  if (!lines.empty()) members.push_back(one_or_many(lines));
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
