#include "io/dxf/entities.hpp"

#include <numbers>

#include <fmt/format.h>

namespace phspline::io::detail {

namespace {

using Eigen::Vector3d;

Vector3d cross_product(const Vector3d& a, const Vector3d& b) {
  return {a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(),
          a.x() * b.y() - a.y() * b.x()};
}

Vector3d extrusion_of(const DxfGroups& groups) {
  const Vector3d normal(groups.number(210, 0), groups.number(220, 0), groups.number(230, 1));
  return normal.isZero(0) ? Vector3d::UnitZ() : normal.stableNormalized();
}

/// The derivatives of the C2 cubic spline through fit points, by chord length, as AutoCAD makes it.
/// A closed list repeats its first point. The system's diagonal dominates by two to one, so sweeps
/// of Gauss and Seidel solve it, cyclic or not.
std::vector<Vector> fit_point_derivatives(const std::vector<Point>& points, bool closed,
                                          const std::array<std::optional<Vector>, 2>& ends) {
  const std::size_t last = points.size() - 1;
  const auto chord = [&](std::size_t i) { return Vector(points[i + 1] - points[i]); };
  std::vector<Vector> slopes(points.size(), Vector::Zero());
  for (int sweep = 0; sweep < 50; ++sweep) {
    for (std::size_t i = closed ? 0 : 1; i < last; ++i) {
      const std::size_t before = (i > 0 ? i : last) - 1;
      const double weight = chord(i).norm() / (chord(before).norm() + chord(i).norm());
      slopes[i] = 0.5 * (weight * (3 * chord(before).normalized() - slopes[before]) +
                         (1 - weight) * (3 * chord(i).normalized() - slopes[i + 1]));
    }
    if (!closed) slopes[0] = ends[0].value_or(1.5 * chord(0).normalized() - 0.5 * slopes[1]);
    slopes[last] =
        closed ? slopes[0]
               : ends[1].value_or(1.5 * chord(last - 1).normalized() - 0.5 * slopes[last - 1]);
  }
  return slopes;
}

/// Some programs list a periodic spline's control points and knots for one lap only.
void unroll_periodic(BSpline& spline) {
  const std::size_t count = spline.control.size();
  const double period = spline.knots.back() - spline.knots.front();
  for (std::size_t i = 0; i < spline.degree; ++i)
    spline.control.push_back(Vector3d(spline.control[i]));
  for (std::size_t i = 1; i <= 2 * spline.degree; ++i)
    spline.knots.push_back(spline.knots[spline.knots.size() - count] + period);
}

}  // namespace

Placement object_axes(const DxfGroups& groups) {
  const Vector3d z = extrusion_of(groups);
  const bool is_near_z = std::abs(z.x()) < 1.0 / 64 && std::abs(z.y()) < 1.0 / 64;
  const Vector3d x =
      cross_product(is_near_z ? Vector3d::UnitY() : Vector3d::UnitZ(), z).normalized();
  Placement axes = Placement::Identity();
  axes.topLeftCorner<3, 3>() << x, cross_product(z, x), z;
  return axes;
}

void EntityDrawer::enter_plane(const Placement& placement, double elevation) {
  const Eigen::Matrix2d linear = placement.topLeftCorner<2, 2>();
  has_flattened_ |= placement.block<1, 2>(2, 0).norm() > 1e-6 * linear.norm();
  pen_.set_transform(
      {linear, placement.block<2, 1>(0, 3) + elevation * placement.block<2, 1>(0, 2)});
}

std::vector<Point> EntityDrawer::project(const std::vector<Vector3d>& points,
                                         const Placement& placement) {
  pen_.set_transform({});
  std::vector<Point> projected;
  projected.reserve(points.size());
  for (const Vector3d& point : points) {
    projected.emplace_back(placement.topLeftCorner<2, 3>() * point + placement.block<2, 1>(0, 3));
    has_flattened_ |= std::abs(placement.block<1, 3>(2, 0).dot(point - points.front())) > 1e-4;
  }
  return projected;
}

void EntityDrawer::draw_conic(const Point& centre, const Vector& u, const Vector& v, double from,
                              double to, double whole_turn) {
  const auto point = [&](double angle) {
    const double degrees = angle * (360 / whole_turn);
    return Point(centre + u * cosine_of_degrees(degrees) + v * cosine_of_degrees(degrees - 90));
  };
  if (from == to) return;
  double part = std::fmod(to - from, whole_turn) / whole_turn;
  if (part < 0) part += 1;
  // 2π is written to as few as six digits.
  const bool is_whole = part > 1 - 1e-6 || (part < 1e-6 && std::abs(to - from) > 0.5 * whole_turn);
  pen_.move_to(point(from));
  pen_.ellipse_to(centre, u, v, 2 * std::numbers::pi * from / whole_turn,
                  2 * std::numbers::pi * (is_whole ? 1 : part), point(is_whole ? from : to));
}

void EntityDrawer::draw_ellipse(const DxfGroups& groups, const Placement& placement) {
  const Vector3d major = groups.point(11);
  Placement plane = Placement::Identity();
  plane.topRows<3>() << major, groups.number(40) * cross_product(extrusion_of(groups), major),
      Vector3d::Zero(), groups.point(10);
  enter_plane(placement * plane, 0);
  const double whole_turn = 2 * std::numbers::pi;
  const double from = groups.number(41, 0);
  const double to = groups.number(42, whole_turn);
  draw_conic(Point::Zero(), Vector::UnitX(), Vector::UnitY(), from,
             to == from ? from + whole_turn : to, whole_turn);
}

void EntityDrawer::draw_lines(const std::vector<Vector3d>& points, bool closed,
                              const Placement& placement) {
  std::vector<Vertex> vertices;
  for (const Point& point : project(points, placement))
    vertices.push_back({{point.x(), point.y(), 0}});
  draw_bulges(vertices, closed);
}

void EntityDrawer::draw_bulges(const std::vector<Vertex>& vertices, bool closed) {
  if (vertices.empty()) return;
  pen_.move_to(vertices.front().point.head<2>());
  for (std::size_t i = 0; i + (closed ? 0 : 1) < vertices.size(); ++i) {
    pen_.arc_to(vertices[(i + 1) % vertices.size()].point.head<2>(),
                4 * std::atan(vertices[i].bulge));
  }
  if (closed) pen_.close_path();
}

void EntityDrawer::draw_light_polyline(const DxfGroups& groups, const Placement& placement) {
  std::vector<Vertex> vertices;
  for (const Vector3d& point : groups.points(10)) vertices.push_back({point});
  std::size_t seen = 0;
  for (const DxfGroup& group : groups.all()) {
    if (group.code == 10) ++seen;
    if (group.code == 42 && seen > 0) vertices[seen - 1].bulge = groups.number(group);
  }
  if (groups.flags(90) > vertices.size())
    groups.fail(fmt::format("{} vertices are announced, but there are {}", groups.flags(90),
                            vertices.size()));
  enter_plane(placement * object_axes(groups), groups.number(38, 0));
  draw_bulges(vertices, (groups.flags(70) & 1U) != 0);
}

bool EntityDrawer::draw_polyline(const DxfGroups& groups, std::span<const DxfRecord> records,
                                 const Placement& placement) {
  constexpr unsigned spatial = 8;
  constexpr unsigned meshes = 16 | 64;
  constexpr unsigned spline_frame = 16;
  const unsigned flags = groups.flags(70);
  if ((flags & meshes) != 0) return false;
  std::vector<Vertex> vertices;
  std::vector<Vector3d> points;
  for (const DxfRecord& record : records) {
    const DxfGroups vertex(text_, record);
    if ((vertex.flags(70) & spline_frame) == 0)
      vertices.push_back({points.emplace_back(vertex.point(10)), vertex.number(42, 0)});
  }
  if ((flags & spatial) != 0) {
    draw_lines(points, (flags & 1U) != 0, placement);
  } else {
    enter_plane(placement * object_axes(groups), groups.number(30, 0));
    draw_bulges(vertices, (flags & 1U) != 0);
  }
  return true;
}

void EntityDrawer::draw_spline(const DxfGroups& groups, const Placement& placement) {
  const bool closed = (groups.flags(70) & 3U) != 0;
  if (groups.has(10)) {
    BSpline spline{groups.flags(71), {}, groups.numbers(40)};
    const std::vector<Point> control = project(groups.points(10), placement);
    const std::vector<double> weights = groups.numbers(41);
    if (!weights.empty() && weights.size() != control.size())
      groups.fail(fmt::format("{} control points have {} weights", control.size(), weights.size()));
    for (std::size_t i = 0; i < control.size(); ++i)
      spline.control.emplace_back(control[i].x(), control[i].y(), weights.empty() ? 1 : weights[i]);
    if (closed && spline.knots.size() == control.size() + 1 && spline.degree < control.size())
      unroll_periodic(spline);
    return pen_.draw(spline);
  }

  // Chord lengths are those of the block, so the spline is made there and then placed.
  const std::vector<Vector3d> given = groups.points(11);
  project(given, placement);
  std::vector<Point> points = project(given, Placement::Identity());
  if (closed && !points.empty()) points.push_back(Point(points.front()));
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < 2) groups.fail("there are neither control points nor two fit points");
  std::array<std::optional<Vector>, 2> ends;
  for (const int end : {0, 1}) {
    const bool is_given = groups.has(12 + end) && !groups.point(12 + end).isZero(0);
    if (is_given)
      ends.at(static_cast<std::size_t>(end)) = groups.point(12 + end).head<2>().normalized();
  }
  const std::vector<Vector> slopes = fit_point_derivatives(points, closed, ends);
  enter_plane(placement, given.front().z());
  pen_.move_to(points.front());
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    const double reach = (points[i + 1] - points[i]).norm() / 3;
    pen_.cubic_to(points[i] + reach * slopes[i], points[i + 1] - reach * slopes[i + 1],
                  points[i + 1]);
  }
}

bool EntityDrawer::draw(std::string_view type, const DxfGroups& groups,
                        std::span<const DxfRecord> vertices, const Placement& placement) {
  if (type == "LINE") {
    draw_lines({groups.point(10), groups.point(11)}, false, placement);
  } else if (type == "ARC" || type == "CIRCLE") {
    const double radius = groups.number(40);
    if (radius < 0) groups.fail("the radius is negative");
    enter_plane(placement * object_axes(groups), groups.number(30, 0));
    draw_conic(groups.point(10).head<2>(), {radius, 0}, {0, radius},
               type == "ARC" ? groups.number(50) : 0, type == "ARC" ? groups.number(51) : 360, 360);
  } else if (type == "ELLIPSE") {
    draw_ellipse(groups, placement);
  } else if (type == "LWPOLYLINE") {
    draw_light_polyline(groups, placement);
  } else if (type == "SPLINE") {
    draw_spline(groups, placement);
  } else if (type != "POLYLINE" || !draw_polyline(groups, vertices, placement)) {
    return false;
  }
  pen_.end_path();
  return true;
}

}  // namespace phspline::io::detail
