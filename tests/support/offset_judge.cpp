#include "support/offset_judge.hpp"

#include "support/reference.hpp"

namespace phspline::test {

namespace {

Contour star(Random& random, const Point& centre, double size, bool is_smooth) {
  Points points;
  const int count = random.integer(3, 12);
  const double disorder = random.integer(0, 4) == 0 ? 3 : 0.4;
  for (int i = 0; i < count; ++i)
    points.emplace_back(centre +
                        size * random.uniform(0.25, 1) *
                            heading(2 * pi * (i + random.uniform(-disorder, disorder)) / count));
  if (is_smooth)
    return interpolate(points, {.closed = true, .corner_angle = random.uniform(1, pi)}).spline;
  std::vector<Segment> edges;
  for (std::size_t i = 0; i < points.size(); ++i) {
    edges.push_back(Segment::arc(points[i], points[(i + 1) % points.size()],
                                 random.integer(0, 2) == 0 ? random.uniform(-2, 2) : 0));
  }
  return Contour(edges, {.closed = true});
}

Contour grid_shape(Random& random) {
  const auto node = [&] { return Point(random.point(6).array().round()); };
  const Point low = node();
  const int kind = random.integer(0, 4);
  if (kind == 0) return Contour::circle(low, random.integer(1, 5));
  const Vector size(random.integer(1, 8), random.integer(1, 8));
  if (kind == 1) return rectangle(low, low + size);
  if (kind == 2) return offset(rectangle(low, low + size), random.integer(1, 2)).contours.at(0);
  Points points{low, low + size};
  for (int i = random.integer(1, 5); i > 0; --i) {
    const Point next = node();
    if (kind == 3) points.emplace_back(next.x(), points.back().y());
    points.push_back(next);
  }
  if (kind == 3) points.emplace_back(low.x(), points.back().y());
  // One without area would count as a line, which has a test of its own.
  const Contour shape = Contour::polyline(points, true);
  return offset(shape, 0).contours.empty() ? rectangle(low, low + size) : shape;
}

/// Polylines within a known distance of the curves, from their Bézier form.
struct Traced {
  Traced(const std::vector<Contour>& paths, double wanted_error) {
    for (const Contour& path : paths) {
      Points& line = lines.emplace_back(1, path.segment(0).start());
      for (const Segment& segment : path.segments())
        add(segment.to_bezier(), 0, 1, wanted_error, line);
    }
  }

  static void add(const RationalBezier& bezier, double from, double to, double error,
                  Points& line) {
    const double middle = 0.5 * (from + to);
    const Point end = point_on(bezier, to);
    if ((to - from < 0.3 || bezier.control.size() == 2) &&
        distance_to_polyline(point_on(bezier, middle), {line.back(), end}) < 0.7 * error)
      return line.push_back(end);
    add(bezier, from, middle, error, line);
    add(bezier, middle, to, error, line);
  }

  [[nodiscard]] double distance(const Point& point) const {
    double least = 1e300;
    for (const Points& line : lines) least = std::min(least, distance_to_polyline(point, line));
    return least;
  }

  [[nodiscard]] bool encloses(const Point& point) const {
    bool is_inside = false;
    for (const Points& line : lines) {
      for (std::size_t i = 0; i < line.size(); ++i) {
        const Point& a = line[i];
        const Point& b = line[(i + 1) % line.size()];
        if ((a.y() > point.y()) != (b.y() > point.y()) &&
            point.x() < a.x() + (b.x() - a.x()) * (point.y() - a.y()) / (b.y() - a.y()))
          is_inside = !is_inside;
      }
    }
    return is_inside;
  }

  /// Without the edges that cancel under the even-odd rule, as the parity either side shows.
  [[nodiscard]] double distance_to_boundary(const Point& point, double limit) const {
    double least = limit;
    for (const Points& line : lines) {
      for (std::size_t i = 0; i + 1 < line.size(); ++i) {
        const Vector edge = line[i + 1] - line[i];
        const int parts = 1 + static_cast<int>(edge.norm() / 0.01);
        for (int part = 0;
             part < parts && distance_to_polyline(point, {line[i], line[i + 1]}) < least; ++part) {
          const Point from = line[i] + edge * part / parts;
          const double here = distance_to_polyline(point, {from, from + edge / parts});
          const Point middle = from + 0.37 * edge / parts;
          const Vector side = 1e-7 * Vector(-edge.y(), edge.x()).normalized();
          if (here < least && encloses(middle + side) != encloses(middle - side)) least = here;
        }
      }
    }
    return least;
  }

  std::vector<Points> lines;
};

std::string at(const Point& point) {
  return " at " + std::to_string(point.x()) + ", " + std::to_string(point.y());
}

}  // namespace

OffsetProblem random_region(unsigned seed) {
  Random random(seed);
  OffsetProblem problem;
  const unsigned kind = seed % 3;
  for (int i = random.integer(1, kind == 2 ? 4 : 3); i > 0; --i) {
    const Point centre = random.point(3);
    problem.paths.push_back(kind == 2 ? grid_shape(random)
                                      : star(random, centre, random.uniform(1, 10), kind == 0));
  }
  const double sign = random.integer(0, 1) == 0 ? -1 : 1;
  const double step = random.integer(0, 3) == 0 ? std::sqrt(0.5) : 0.5;
  problem.distance =
      sign * (kind == 2 ? step * random.integer(1, 5) : std::exp(random.uniform(-4, 2)));
  // A distance equal to a radius of curvature.
  const double radius = problem.paths[0].tightest_bends().left.radius;
  if (seed % 7 == 0 && radius > 0.01 && radius < 10) problem.distance = sign * radius;
  if (seed % 5 == 0) {
    const Similarity turn = Similarity::rotation(random.uniform(0, pi));
    for (Contour& path : problem.paths) path = path.transformed(turn);
  }
  return problem;
}

std::string fault_of_offset(const OffsetProblem& problem, const std::vector<Contour>& result) {
  const double distance = std::abs(problem.distance);
  const double error = std::min(5e-4, 0.01 * distance);
  const Traced source(problem.paths, error);
  const Traced outline(result, error);
  // A cancelled edge is judged in steps of 0.01.
  const double slack = 4 * error;
  const auto true_distance = [&](const Point& point) {
    const double plain = source.distance(point);
    return plain >= distance - slack ? plain : source.distance_to_boundary(point, distance + 0.1);
  };
  // Brute force gives three digits. The rest come from the nearest point, which has its own tests.
  const std::vector<Contour> boundary = offset(problem.paths, 0).contours;
  const CurveIndex exact(boundary.empty() ? problem.paths : boundary);
  for (const Contour& path : result) {
    if (!path.is_closed()) return "an outline is open";
    for (const Point& point : trace(path, 3)) {
      const bool has_cancelled_edge = true_distance(point) > source.distance(point) + 1e-9;
      if (std::abs(std::abs(exact.nearest(point).signed_distance) - distance) > 1e-8 ||
          std::abs(true_distance(point) - distance) > (has_cancelled_edge ? 0.012 : slack)) {
        return "the distance is wrong" + at(point);
      }
    }
  }

  Random random(1);
  Points probes;
  for (const Contour& path : problem.paths) {
    for (int i = 0; i < 40; ++i) {
      const Frame frame = path.frame_at(random.uniform(0, path.length()));
      probes.emplace_back(frame.point + (i % 2 == 0 ? 1 : -1) *
                                            (distance + (i % 8 < 6 ? 8 : -8) * slack) *
                                            frame.normal());
      probes.emplace_back(frame.point + random.point(2 * distance + 1));
    }
  }
  for (const Point& probe : probes) {
    const bool is_in_result = outline.encloses(probe);
    const bool is_in_source = source.encloses(probe);
    const auto is_expected = [&](double away) {
      return std::abs(away - distance) < slack ||
             is_in_result == (away > distance ? is_in_source : problem.distance > 0);
    };
    if (is_expected(source.distance(probe))) continue;
    const double away = true_distance(probe);
    if (!is_expected(away) &&
        !(away > source.distance(probe) + 1e-9 && std::abs(away - distance) < 0.012))
      return "the wrong side is taken" + at(probe);
  }
  return "";
}

}  // namespace phspline::test
