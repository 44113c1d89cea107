#include "fuzz/geometric_targets.hpp"
#include "fuzz/geometry_input.hpp"
#include "fuzz/promises.hpp"
#include "phspline/phspline.hpp"

namespace phspline::test {

namespace {

void check_offset_of(const Contour& path, const GeometryInput& input) {
  const double distance =
      (input.has(2) ? -1 : 1) *
      (input.has(3) && !input.has(7) ? 0.5 * (1 + input.settings[1] % 8) : input.length());
  const OffsetOptions options{.join = static_cast<Join>(input.settings[2] % 3),
                              .ends = static_cast<Ends>(input.settings[3] % 3),
                              .trim = !input.has(4)};
  const OffsetResult result = offset(path, distance, options);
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

/// A polygon, a spline of cubics or of quintics, or a circle for each two points.
std::vector<Contour> outlines_through(std::span<const Point> points, unsigned kind) {
  switch (kind % 4) {
    case 0: return {Contour::polyline(points, true)};
    case 1: return {interpolate(points, {.closed = true}).spline};
    case 2: return {interpolate_quintic(points, {.closed = true}).contour};
    default: break;
  }
  std::vector<Contour> circles;
  for (std::size_t i = 0; i + 1 < points.size(); i += 2)
    circles.push_back(Contour::circle(points[i], (points[i + 1] - points[i]).stableNorm()));
  return circles;
}

/// Winding numbers by brute force, on flattened outlines.
class FlattenedOutlines {
 public:
  FlattenedOutlines(const std::vector<Contour>& outlines, double tolerance) : unit_(tolerance) {
    for (const Contour& outline : outlines) rings_.push_back(flatten(outline, tolerance));
  }

  /// Nothing for a point so near to an outline that flattening may have changed its side.
  [[nodiscard]] std::optional<int> winding_number(const Point& point) const {
    int winding = 0;
    for (const std::vector<Point>& ring : rings_) {
      for (std::size_t i = 0; i + 1 < ring.size(); ++i) {
        // In tolerances from the point, so that no product overflows.
        const Vector a = (ring[i] - point) / unit_;
        const Vector b = (ring[i + 1] - point) / unit_;
        const Vector edge = b - a;
        const double foot = a == b ? 0 : std::clamp(-a.dot(edge) / edge.squaredNorm(), 0.0, 1.0);
        if (!((a + foot * edge).norm() > 2)) return std::nullopt;
        const bool point_is_left = a.x() * b.y() > a.y() * b.x();
        if (a.y() <= 0 && b.y() > 0 && point_is_left) ++winding;
        if (a.y() > 0 && b.y() <= 0 && !point_is_left) --winding;
      }
    }
    return winding;
  }

 private:
  std::vector<std::vector<Point>> rings_;
  double unit_;
};

bool is_filled(FillRule rule, int winding_number) {
  return rule == FillRule::nonzero ? winding_number != 0 : winding_number % 2 != 0;
}

bool is_kept(BooleanOp op, bool in_first, bool in_second) {
  switch (op) {
    case BooleanOp::unite: return in_first || in_second;
    case BooleanOp::intersect: return in_first && in_second;
    case BooleanOp::subtract: return in_first && !in_second;
    case BooleanOp::exclusive_or: break;
  }
  return in_first != in_second;
}

}  // namespace

void fuzz_offset(std::string_view bytes) {
  const GeometryInput input(bytes);
  check_offset_of(input.has(1) ? interpolate(input.points, {.closed = input.has(0)}).spline
                               : Contour::polyline(input.points, input.has(0)),
                  input);
}

/// With bit 1, the path is itself a raw offset of quintics.
void fuzz_offset_quintic(std::string_view bytes) {
  const GeometryInput input(bytes, 24);
  const Contour quintics = interpolate_quintic(input.points, {.closed = input.has(0)}).contour;
  if (!input.has(1)) return check_offset_of(quintics, input);
  for (const Contour& raw : offset(quintics, 0.5 * input.length(), {.trim = false}).contours)
    check_offset_of(raw, input);
}

/// Half of the points outline each region. With bit 2, both have all of them.
void fuzz_boolean(std::string_view bytes) {
  const GeometryInput input(bytes, 32);
  const std::span<const Point> points = input.points;
  const std::size_t count = input.has(2) ? points.size() : points.size() / 2;
  const auto rule = [&](unsigned bit) {
    return input.has(bit) ? FillRule::nonzero : FillRule::even_odd;
  };
  const Region first{outlines_through(points.first(count), input.settings[2]), rule(0)};
  const Region second{outlines_through(points.last(count), input.settings[3]), rule(1)};
  const auto op = static_cast<BooleanOp>(input.settings[1] % 4);
  const RegionResult result = combine(first, second, op);
  check_saves({result.contours});
  promise(result.nesting.size() == result.contours.size(), "each contour has its nesting");

  const double tolerance = 1e-3 * input.box.size().maxCoeff();
  const FlattenedOutlines flat_first(first.paths, tolerance);
  const FlattenedOutlines flat_second(second.paths, tolerance);
  const FlattenedOutlines flat_result(result.contours, tolerance);
  for (int i = 1; i <= 100; ++i) {
    // Multiples of two irrational numbers spread evenly over the box, and meet no grid.
    const Vector part(std::fmod(i * std::numbers::phi, 1), std::fmod(i * std::numbers::sqrt2, 1));
    const Point point = input.box.min + part.cwiseProduct(input.box.size());
    const std::optional<int> a = flat_first.winding_number(point);
    const std::optional<int> b = flat_second.winding_number(point);
    const std::optional<int> found = flat_result.winding_number(point);
    if (!a || !b || !found) continue;
    const bool expected = is_kept(op, is_filled(first.rule, *a), is_filled(second.rule, *b));
    promise(*found == (expected ? 1 : 0), "the result winds once round exactly its points");
  }
}

/// The medial axis, and a V-carving. Bit 0 limits the depth, 1 clears the floor, and 2 adds passes.
void fuzz_carve(std::string_view bytes) {
  const GeometryInput input(bytes, 16);
  const std::vector<Contour> paths = outlines_through(input.points, input.settings[2]);
  const CurveIndex index(paths);
  const double tolerance = 1e-3 * input.box.size().maxCoeff();
  const auto check_disc = [&](const Point& centre, double radius) {
    if (radius <= tolerance) return;
    // Edges that cancel may be nearer than the outline, so only a disc that is too small shows.
    promise(std::abs(index.nearest(centre).signed_distance) <= radius + tolerance,
            "each disc touches the outline");
  };
  for (const space::Curve& branch : medial_axis(paths, tolerance).branches) {
    const space::Point point = branch.point_at(0.4 * branch.length());
    check_disc(point.head<2>(), point.z());
  }
  ToolpathOptions options{.operation = Operation::vcarve,
                          .depth = input.has(0) ? 10 * tolerance + input.length() : 0,
                          .feed = 600,
                          .tolerance = tolerance,
                          .tool_angle = 0.5 * std::numbers::pi};
  if (input.has(0) && input.has(1)) options.stepover = options.depth;
  if (input.has(2)) options.passes = 3;
  const std::vector<Contour> outlines = offset(paths, 0).contours;
  const std::vector<Move> moves = make_toolpath(paths, options).toolpath.moves;
  if (moves.empty()) return;
  const CurveIndex walls(outlines);
  for (std::size_t i = 1; i < moves.size(); ++i) {
    promise(-moves[i].z <= std::abs(walls.nearest(moves[i].end).signed_distance) + tolerance,
            "the cone does not cross the outline");
    promise(!moves[i].path || (moves[i].path->point_at(0) - moves[i - 1].end).norm() < tolerance,
            "each move begins where the last has ended");
  }
}

}  // namespace phspline::test
