#include "support/measured.hpp"

#include <algorithm>
#include <cmath>

namespace phspline::test {

namespace {

Contour smooth_outline(Random& random) {
  const int lobes = random.integer(2, 6);
  const double depth = random.uniform(2, 12);
  const double phase = random.uniform(0, 2 * pi);
  const double stretch = random.uniform(0.6, 1);
  Points points;
  for (int i = 0; i < 1500; ++i) {
    const double a = 2 * pi * i / 1500;
    const double r = 45 + depth * std::cos(lobes * a) + 2 * std::sin((lobes + 3) * a + phase);
    points.emplace_back(r * std::cos(a), stretch * r * std::sin(a));
  }
  return interpolate(points, {.closed = true}).spline;
}

void add_side(const Point& from, const Point& to, Random& random, std::vector<Segment>& segments) {
  const double turn = random.uniform(0.2, 0.7) * (random.integer(0, 1) == 0 ? 1 : -1);
  const Point middle = 0.5 * (from + to);
  switch (random.integer(0, 2)) {
    case 0: segments.push_back(Segment::line(from, to)); break;
    case 1: segments.push_back(Segment::arc(from, to, turn)); break;
    default:
      segments.push_back(Segment::arc(from, middle, turn));
      segments.push_back(Segment::arc(middle, to, -turn));
  }
}

}  // namespace

double gaussian(Random& random) {
  const double radius = std::sqrt(-2 * std::log(random.uniform(1e-300, 1)));
  return radius * std::cos(random.uniform(0, 2 * pi));
}

Measured measured(Points exact, const Errors& errors, Random& random) {
  Measured result{std::move(exact)};
  const double deviation = std::hypot(errors.noise, errors.resolution / std::sqrt(12.0));
  for (std::size_t i = 0; i < result.points.size(); ++i) {
    Point& point = result.points[i];
    point.x() += errors.noise * gaussian(random);
    point.y() += errors.noise * gaussian(random);
    if (random.uniform(0, 1) < errors.outlier_part) {
      const double distance = deviation * std::pow(10, random.uniform(1, 2));
      point += distance * heading(random.uniform(0, 2 * pi));
      result.outliers.push_back(i);
    }
    if (errors.resolution > 0)
      point = (point / errors.resolution).array().round() * errors.resolution;
  }
  return result;
}

Contour random_outline(int corners, Random& random) {
  if (corners == 0) return smooth_outline(random);
  for (;;) {
    Points vertices;
    const double start = random.uniform(0, 2 * pi);
    for (int i = 0; i < corners; ++i) {
      const double angle = start + 2 * pi * (i + random.uniform(-0.2, 0.2)) / corners;
      vertices.emplace_back(random.uniform(22, 50) * heading(angle));
    }
    std::vector<Segment> segments;
    for (std::size_t i = 0; i < vertices.size(); ++i)
      add_side(vertices[i], vertices[(i + 1) % vertices.size()], random, segments);
    Contour outline(segments, {.closed = true});
    const auto turns_well = [&](std::size_t corner) {
      const Segment& before = segments[(corner + segments.size() - 1) % segments.size()];
      const double cosine = before.tangent(1).dot(segments[corner].tangent(0));
      return cosine < std::cos(45 * degree) && cosine > std::cos(130 * degree);
    };
    if (std::ssize(outline.corners()) == corners &&
        std::all_of(outline.corners().begin(), outline.corners().end(), turns_well))
      return outline;
  }
}

Contour random_part(double least_radius, double most_radius, Random& random) {
  for (;;) {
    const int count = random.integer(3, 6);
    Points vertices;
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * pi * (i + random.uniform(-0.2, 0.2)) / count;
      vertices.emplace_back(random.uniform(30, 60) * heading(angle));
    }
    std::vector<Segment> arcs;
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const Vector in = vertices[i] - vertices[(i + vertices.size() - 1) % vertices.size()];
      const Vector out = vertices[(i + 1) % vertices.size()] - vertices[i];
      const double turn = std::atan2(in.x() * out.y() - in.y() * out.x(), in.dot(out));
      const double setback =
          random.uniform(least_radius, most_radius) * std::abs(std::tan(turn / 2));
      if (std::abs(turn) < 45 * degree || std::abs(turn) > 130 * degree ||
          2.5 * setback > std::min(in.norm(), out.norm()))
        break;
      arcs.push_back(Segment::arc(vertices[i] - setback * in.normalized(),
                                  vertices[i] + setback * out.normalized(), turn));
    }
    if (arcs.size() < vertices.size()) continue;
    std::vector<Segment> segments;
    for (std::size_t i = 0; i < arcs.size(); ++i)
      segments.insert(segments.end(),
                      {arcs[i], Segment::line(arcs[i].end(), arcs[(i + 1) % arcs.size()].start())});
    return Contour(segments, {.closed = true});
  }
}

Contour random_road(Random& random) {
  const double rate = random.uniform(3, 9);
  const double phase = random.uniform(0, 2 * pi);
  const double swing = random.uniform(0.3, 1);
  Points points{{0, 0}};
  for (double t = 0; points.size() <= 1000; t += 0.001) {
    const double angle =
        phase + swing * std::sin(rate * t + phase) + 0.2 * std::sin(2.3 * rate * t);
    points.emplace_back(points.back() + 0.25 * heading(angle));
  }
  return interpolate(points).spline;
}

Contour varied_shape(int round, Random& random) {
  switch (round % 4) {
    case 0: return random_outline(0, random);
    case 1: return random_outline(random.integer(3, 6), random);
    case 2: return random_part(5, 10, random);
    default: return random_road(random);
  }
}

Points with_correlated_noise(Points exact, double noise, double reach, Random& random) {
  const double kept = std::exp(-1 / reach);
  Vector error = Vector::Zero();
  for (Point& point : exact) {
    error =
        kept * error + measured({{0, 0}}, {noise * std::sqrt(1 - kept * kept)}, random).points[0];
    point += error;
  }
  return exact;
}

bool has_warning(const std::vector<Warning>& warnings, WarningKind kind) {
  return std::any_of(warnings.begin(), warnings.end(),
                     [&](const Warning& warning) { return warning.kind == kind; });
}

Points samples_along(const Contour& curve, int count, double jitter, Random& random) {
  Points points;
  for (int i = 0; i < count && !curve.is_closed(); ++i) {
    const double shift = i > 0 && i + 1 < count ? random.uniform(-jitter, jitter) : 0;
    points.push_back(curve.point_at(std::min((i + shift) / (count - 1), 1.0) * curve.length()));
  }
  if (!curve.is_closed()) return points;
  const double start = random.uniform(0, curve.length());
  for (int i = 0; i < count; ++i)
    points.push_back(
        curve.point_at(start + curve.length() * (i + random.uniform(-jitter, jitter)) / count));
  return points;
}

Distances distances_from(const Contour& truth, const Contour& curve) {
  constexpr int steps = 1000;
  const CurveIndex index(truth);
  Distances distances;
  for (int i = 0; i < steps; ++i) {
    const double distance =
        std::abs(index.nearest(curve.point_at(curve.length() * (i + 0.5) / steps)).signed_distance);
    distances.root_mean_square += distance * distance / steps;
    distances.largest = std::max(distances.largest, distance);
  }
  distances.root_mean_square = std::sqrt(distances.root_mean_square);
  return distances;
}

double corner_error(const Contour& truth, const Contour& curve) {
  double largest = 0;
  for (const std::size_t wanted : truth.corners()) {
    double nearest = INFINITY;
    for (const std::size_t found : curve.corners())
      nearest =
          std::min(nearest, (curve.segment(found).start() - truth.segment(wanted).start()).norm());
    largest = std::max(largest, nearest);
  }
  return largest;
}

double total_turning(const Contour& curve) {
  double sum = 0;
  for (const Segment& segment : curve.segments()) sum += std::abs(segment.turning_angle());
  return sum;
}

bool passes_in_order(const Contour& curve, const Points& points, double bound) {
  // Each point takes the first step, from the last one's on, that is near enough. A closed curve
  // is entered a little before the first point.
  const double step = bound / 64;
  const double entry =
      curve.is_closed() ? CurveIndex(curve).nearest(points.front()).arc_length - 2 * bound : 0;
  const double end = entry + curve.length() + (curve.is_closed() ? 4 * bound : 0);
  double s = entry;
  for (const Point& point : points) {
    for (double excess = 0; (excess = (curve.point_at(s) - point).norm() - bound) > step;) {
      if (s == end) return false;
      s = std::min(s + excess, end);
    }
  }
  return true;
}

}  // namespace phspline::test
