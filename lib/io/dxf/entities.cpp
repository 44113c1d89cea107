#include "io/dxf/entities.hpp"

#include <numbers>

#include <fmt/format.h>

#include "io/drawing/skipped_items.hpp"
#include "io/space/space_pen.hpp"

namespace phspline::io::detail {

namespace {

using Eigen::Vector3d;

/// The arbitrary axis algorithm's own bound on a normal that counts as near the z axis.
constexpr double near_z_axis = 1.0 / 64;

/// A plane of a greater slope is not level, nor are points whose heights differ by more than this
/// many millimetres. Less comes from the rounding of six digits.
constexpr double level_slope = 1e-6;
constexpr double level_height = 1e-4;

/// 2π is written to as few as six digits.
constexpr double whole_turn_slack = 1e-6;

// The flags of polylines and splines.
constexpr unsigned closed_flag = 1;
constexpr unsigned periodic_flag = 2;

Vector3d cross_product(const Vector3d& a, const Vector3d& b) {
  return {a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(),
          a.x() * b.y() - a.y() * b.x()};
}

Vector3d extrusion_of(const DxfGroups& groups) {
  const Vector3d normal(groups.number(210, 0), groups.number(220, 0), groups.number(230, 1));
  return normal.isZero(0) ? Vector3d::UnitZ() : normal.stableNormalized();
}

}  // namespace

Placement translation_by(const Eigen::Vector3d& shift) {
  Placement moved = Placement::Identity();
  moved.block<3, 1>(0, 3) = shift;
  return moved;
}

Placement object_axes(const DxfGroups& groups) {
  const Vector3d z = extrusion_of(groups);
  const bool is_near_z = std::abs(z.x()) < near_z_axis && std::abs(z.y()) < near_z_axis;
  const Vector3d x =
      cross_product(is_near_z ? Vector3d::UnitY() : Vector3d::UnitZ(), z).normalized();
  Placement axes = Placement::Identity();
  axes.topLeftCorner<3, 3>() << x, cross_product(z, x), z;
  return axes;
}

void EntityDrawer::enter_plane(const Placement& placement, double elevation) {
  if (space_ != nullptr) {
    const Vector3d u = placement.block<3, 1>(0, 0);
    const Vector3d v = placement.block<3, 1>(0, 1);
    const Vector3d x = u.normalized();
    const Vector3d z = cross_product(x, v).normalized();
    if (z.isZero(0)) throw DegenerateItem("it is flattened to a line or a point");
    const Vector3d y = cross_product(z, x).normalized();
    plane_ = {(Eigen::Matrix3d() << x, y, cross_product(x, y)).finished(),
              placement.block<3, 1>(0, 3) + elevation * placement.block<3, 1>(0, 2)};
    return pen_.set_transform(Affine::of(u.dot(x), 0, v.dot(x), v.dot(y), 0, 0));
  }
  const Eigen::Matrix2d linear = placement.topLeftCorner<2, 2>();
  has_flattened_ |= placement.block<1, 2>(2, 0).norm() > level_slope * linear.norm();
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
    has_flattened_ |=
        std::abs(placement.block<1, 3>(2, 0).dot(point - points.front())) > level_height;
  }
  return projected;
}

std::vector<Vector3d> EntityDrawer::place(const std::vector<Vector3d>& points,
                                          const Placement& placement) {
  std::vector<Vector3d> placed;
  if (space_ == nullptr) {
    for (const Point& point : project(points, placement))
      placed.emplace_back(point.x(), point.y(), 0);
    return placed;
  }
  for (const Vector3d& point : points)
    placed.emplace_back(placement.topLeftCorner<3, 3>() * point + placement.block<3, 1>(0, 3));
  return placed;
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
  const bool is_whole = part > 1 - whole_turn_slack ||
                        (part < whole_turn_slack && std::abs(to - from) > 0.5 * whole_turn);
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
  if (space_ != nullptr) return space_->draw_lines(place(points, placement), closed);
  std::vector<Vertex> vertices;
  for (const Vector3d& point : place(points, placement)) vertices.push_back({point});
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

std::vector<EntityDrawer::Vertex> EntityDrawer::vertices_with_bulges(const DxfGroups& groups) {
  std::vector<Vertex> vertices;
  for (const Vector3d& point : groups.points(10)) vertices.push_back({point});
  std::size_t seen = 0;
  for (const DxfGroup& group : groups.all()) {
    if (group.code == 10) ++seen;
    if (group.code == 42 && seen > 0) vertices[seen - 1].bulge = groups.number(group);
  }
  return vertices;
}

void EntityDrawer::draw_light_polyline(const DxfGroups& groups, const Placement& placement) {
  const std::vector<Vertex> vertices = vertices_with_bulges(groups);
  if (groups.flags(90) > vertices.size())
    groups.fail(fmt::format("{} vertices are announced, but there are {}", groups.flags(90),
                            vertices.size()));
  enter_plane(placement * object_axes(groups), groups.number(38, 0));
  draw_bulges(vertices, (groups.flags(70) & closed_flag) != 0);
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
    draw_lines(points, (flags & closed_flag) != 0, placement);
  } else {
    enter_plane(placement * object_axes(groups), groups.number(30, 0));
    draw_bulges(vertices, (flags & closed_flag) != 0);
  }
  return true;
}

bool EntityDrawer::draw(std::string_view type, const DxfGroups& groups,
                        std::span<const DxfRecord> vertices, const Placement& placement) {
  if (type == "LINE") {
    draw_lines({groups.point(10), groups.point(11)}, false, placement);
  } else if (type == "ARC" || type == "CIRCLE") {
    const double radius = groups.number(40);
    if (radius < 0) throw DegenerateItem("the radius is negative");
    enter_plane(placement * object_axes(groups), groups.number(30, 0));
    draw_conic(groups.point(10).head<2>(), {radius, 0}, {0, radius},
               type == "ARC" ? groups.number(50) : 0, type == "ARC" ? groups.number(51) : 360, 360);
  } else if (type == "ELLIPSE") {
    draw_ellipse(groups, placement);
  } else if (type == "LWPOLYLINE") {
    draw_light_polyline(groups, placement);
  } else if (type == "SPLINE") {
    const unsigned closure = groups.flags(70) & (closed_flag | periodic_flag);
    draw_spline(groups,
                {groups.flags(71), groups.numbers(41), closure != 0,
                 closure == (closed_flag | periodic_flag)},
                placement);
  } else if (type == "HELIX" && space_ != nullptr) {
    // It begins with its own spline, and the codes of that are used again for its axis.
    for (const DxfGroups& part : groups.split(100, -1)) {
      if (part.string(100) == "AcDbSpline") draw("SPLINE", part, {}, placement);
    }
  } else if (type == "HATCH") {
    draw_hatch(groups, placement);
  } else if (type != "POLYLINE" || !draw_polyline(groups, vertices, placement)) {
    return false;
  }
  pen_.end_path();
  return true;
}

}  // namespace phspline::io::detail
