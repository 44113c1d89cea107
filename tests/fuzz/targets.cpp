#include "fuzz/targets.hpp"

#include <cstring>
#include <iostream>
#include <map>
#include <sstream>

#include "phspline/io/airfoil.hpp"
#include "phspline/io/dxf.hpp"
#include "phspline/io/gcode.hpp"
#include "phspline/io/geojson.hpp"
#include "phspline/io/saved_curve.hpp"
#include "phspline/io/svg.hpp"
#include "phspline/io/wkt.hpp"
#include "phspline/phspline.hpp"

namespace phspline::test {

namespace {

void promise(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "broken promise: " << what << '\n';
  std::abort();
}

void check_saves(const io::Curves& curves) {
  std::ostringstream out;
  io::write_saved_curves(out, curves);
  try {
    promise(io::read_saved_curves({"saved", out.str()}).paths == curves.paths,
            "saving keeps every bit");
  } catch (const Error& error) {
    promise(false, error.what());
  }
}

void check_finite(const io::PointPaths& read) {
  for (const io::PointPath& path : read.paths) {
    for (const Point& point : path.points) promise(point.allFinite(), "points are finite");
  }
}

/// The first four bytes are settings. The rest are points: any finite doubles, or small whole
/// numbers, among which things coincide.
struct Geometry {
  explicit Geometry(std::string_view bytes) {
    bytes.copy(reinterpret_cast<char*>(settings.data()), settings.size());
    bytes.remove_prefix(std::min(bytes.size(), settings.size()));
    const std::size_t width = has(7) ? 16 : 2;
    for (; bytes.size() >= width && points.size() < 64; bytes.remove_prefix(width)) {
      Point point(static_cast<signed char>(bytes[0]), static_cast<signed char>(bytes[1]));
      if (has(7)) std::memcpy(point.data(), bytes.data(), width);
      if (!has(7) && has(6)) point = (point / 16).array().round() + 1e-11 * point.array().sin();
      if (point.allFinite()) points.push_back(point);
    }
    for (const Point& point : points) box.extend(point);
  }

  [[nodiscard]] bool has(unsigned bit) const { return (settings[0] >> bit & 1U) != 0; }

  /// From a thousandth of the size to four times it.
  [[nodiscard]] double length() const {
    return box.size().maxCoeff() * std::pow(2, settings[1] / 21.0 - 10);
  }

  std::array<unsigned char, 4> settings{};
  std::vector<Point> points;
  Box box;
};

void fuzz_interpolate(const Geometry& input) {
  const std::array tangents{Tangents::smooth, Tangents::local, Tangents::g2, Tangents::smooth};
  const InterpolateResult result =
      interpolate(input.points, {.closed = input.has(0),
                                 .tangents = tangents.at(input.settings[2] % 4U),
                                 .corner_angle = input.settings[3] / 255.0 * std::numbers::pi,
                                 .split = input.has(1) ? Split::needed : Split::automatic});
  for (std::size_t i = 0; i < input.points.size(); ++i) {
    const std::size_t knot = result.report.spans.knot_of(i);
    const std::size_t last = result.spline.segment_count() - 1;
    const Point at =
        knot > last ? result.spline.segment(last).end() : result.spline.segment(knot).start();
    promise((at - input.points[i]).stableNorm() <= 4 * result.spline.rounding(),
            "every point is a knot");
  }
  check_saves({{result.spline}});
}

void fuzz_fit(const Geometry& input) {
  const FitOptions options{.tolerance = input.length(),
                           .closed = input.has(0),
                           .as = input.has(1) ? FitAs::points : FitAs::polyline,
                           .effort = input.has(2) ? Effort::best : Effort::fast,
                           .corner_angle = input.settings[3] / 255.0 * std::numbers::pi,
                           .threads = Threads::none};
  const Contour curve =
      input.has(3) ? fit_arcs(input.points, options).contour : fit(input.points, options).spline;
  const CurveIndex index(curve);
  for (const Point& point : input.points)
    promise(std::abs(index.nearest(point).signed_distance) <= 1.0001 * input.length(),
            "points are within the tolerance");
  check_saves({{curve}});
}

void fuzz_offset(const Geometry& input) {
  const Contour path = input.has(1) ? interpolate(input.points, {.closed = input.has(0)}).spline
                                    : Contour::polyline(input.points, input.has(0));
  const double distance =
      (input.has(2) ? -1 : 1) *
      (input.has(3) && !input.has(7) ? 0.5 * (1 + input.settings[1] % 8) : input.length());
  const OffsetOptions options{.join = static_cast<Join>(input.settings[2] % 3),
                              .ends = static_cast<Ends>(input.settings[3] % 3),
                              .trim = !input.has(4)};
  OffsetResult result;
  try {
    result = offset(path, distance, options);
  } catch (const StitchError& error) {
    // The documented limit: a flat end lays bare the normals of detail as fine as the tolerance.
    promise(options.ends == Ends::flat && !path.is_closed(), error.what());
  }
  check_saves({result.contours});
  if (!options.trim || options.join != Join::round || options.ends == Ends::flat) return;
  // Edges that cancel may be nearer than the distance, but nothing may be further.
  const CurveIndex index(path);
  const double slack =
      1e-8 * (input.box.size().norm() + std::abs(distance)) + 1e3 * path.rounding();
  for (const Contour& contour : result.contours) {
    for (const Segment& segment : contour.segments()) {
      const double excess =
          std::abs(index.nearest(segment.point(0.4)).signed_distance) - std::abs(distance);
      promise(excess <= slack && (path.is_closed() || excess >= -slack),
              "the offset is at its distance");
    }
  }
}

void fuzz_smooth(const io::File& file) {
  std::istringstream in(file.bytes);
  std::ostringstream out;
  const SmoothReport report = smooth_gcode(in, out, {.tolerance = 0.05});
  promise(report.lines_written <= report.lines_read, "no program grows");
  promise(report.moves_replaced > 0 || out.str() == file.bytes,
          "what is not replaced passes through");
}

/// Coarse, so that each input takes little time.
io::DrawingOptions drawing_options() {
  return {.tolerance = 0.5};
}

}  // namespace

void fuzz(std::string_view target, std::string_view bytes) {
  using File = const io::File&;
  static const std::map<std::string_view, void (*)(File)> targets{
      {"airfoil", [](File file) { check_finite(io::read_airfoil(file)); }},
      {"csv",
       [](File file) {
         check_finite(io::read_point_list(file, {.with_tangents = file.bytes.size() % 8 == 0}));
       }},
      {"dxf", [](File file) { check_saves(io::read_dxf(file, drawing_options()).curves); }},
      {"fit", [](File file) { fuzz_fit(Geometry(file.bytes)); }},
      {"gcode", [](File file) { check_saves(io::read_gcode(file, drawing_options()).curves); }},
      {"geojson", [](File file) { check_finite(io::read_geojson(file)); }},
      {"interpolate", [](File file) { fuzz_interpolate(Geometry(file.bytes)); }},
      {"json", [](File file) { check_saves(io::read_saved_curves(file)); }},
      {"offset", [](File file) { fuzz_offset(Geometry(file.bytes)); }},
      {"smooth", fuzz_smooth},
      {"svg", [](File file) { check_saves(io::read_svg(file, drawing_options()).curves); }},
      {"wkt", [](File file) { check_finite(io::read_wkt(file)); }}};
  promise(targets.contains(target), "the target is one of those in tests/fuzz/corpus");
  try {
    targets.at(target)({"input", std::string(bytes)});
  } catch (const StitchError& error) {
    promise(false, error.what());
  } catch (const Error& error) {
    // These come from the checks that a curve makes on itself, and so from a fault of ours.
    const std::string_view message = error.what();
    promise(!message.starts_with("segment "), message);
  }
}

}  // namespace phspline::test
