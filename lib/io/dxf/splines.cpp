// A DXF's splines, by control points or by fit points.

#include <numeric>

#include <fmt/format.h>

#include "io/drawing/skipped_items.hpp"
#include "io/dxf/entities.hpp"
#include "io/space/space_pen.hpp"

namespace phspline::io::detail {

namespace {

/// Each sweep at least halves the error, so after these it is down to a double's rounding.
constexpr int fit_point_sweeps = 50;

/// The ends of a closed spline meet to this part of its size, even if written to few digits.
constexpr double relative_seam_gap = 1e-4;

/// The derivatives of the C2 cubic spline through fit points, by chord length, as AutoCAD makes it.
/// A closed list repeats its first point. The system's diagonal dominates by two to one, so sweeps
/// of Gauss and Seidel solve it, cyclic or not.
std::vector<space::Vector> fit_point_derivatives(
    const std::vector<space::Point>& points, bool closed,
    const std::array<std::optional<space::Vector>, 2>& ends) {
  const std::size_t last = points.size() - 1;
  const auto chord = [&](std::size_t i) { return space::Vector(points[i + 1] - points[i]); };
  std::vector<space::Vector> slopes(points.size(), space::Vector::Zero());
  for (int sweep = 0; sweep < fit_point_sweeps; ++sweep) {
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
    spline.control.push_back(Eigen::Vector4d(spline.control[i]));
  for (std::size_t i = 1; i <= 2 * spline.degree; ++i)
    spline.knots.push_back(spline.knots[spline.knots.size() - count] + period);
}

/// Whether the knots make the curve run from the first control point to a last one that is
/// elsewhere. LibreCAD writes a periodic spline so, and means its knots to be uniform.
bool is_clamped_open(const BSpline& spline) {
  const std::size_t count = spline.control.size();
  if (count <= spline.degree || spline.knots.size() != count + spline.degree + 1 ||
      spline.knots[0] != spline.knots[spline.degree] || spline.knots[count] != spline.knots.back())
    return false;
  space::Box box;
  for (const Eigen::Vector4d& control : spline.control) box.extend(space::Point(control.head<3>()));
  return (spline.control.front() - spline.control.back()).head<3>().norm() >
         relative_seam_gap * box.size().norm();
}

/// For one lap of the control points, which some versions of LibreCAD list with the first few
/// again.
void make_knots_uniform(BSpline& spline) {
  const auto overlap = static_cast<std::ptrdiff_t>(spline.degree);
  if (spline.control.size() > 2 * spline.degree &&
      std::equal(spline.control.end() - overlap, spline.control.end(), spline.control.begin()))
    spline.control.resize(spline.control.size() - spline.degree);
  spline.knots.resize(spline.control.size() + 1);
  std::iota(spline.knots.begin(), spline.knots.end(), 0.0);
}

}  // namespace

void EntityDrawer::draw_spline(const DxfGroups& groups, const SplineHead& head,
                               const Placement& placement) {
  if (!groups.has(10)) return draw_through_fit_points(groups, head.is_closed, placement);
  BSpline spline{head.degree, {}, groups.numbers(40)};
  const std::vector<space::Point> control = place(groups.points(10), placement);
  if (!head.weights.empty() && head.weights.size() != control.size())
    throw DegenerateItem(
        fmt::format("{} control points have {} weights", control.size(), head.weights.size()));
  for (std::size_t i = 0; i < control.size(); ++i)
    spline.control.emplace_back(control[i].x(), control[i].y(), control[i].z(),
                                head.weights.empty() ? 1 : head.weights[i]);
  if (head.is_closed_and_periodic && is_clamped_open(spline)) make_knots_uniform(spline);
  if (head.is_closed && spline.knots.size() == spline.control.size() + 1 &&
      spline.degree < spline.control.size())
    unroll_periodic(spline);
  draw_b_spline(spline);
}

void EntityDrawer::draw_b_spline(const BSpline& spline) {
  if (space_ != nullptr) return space_->draw(spline);
  pen_.draw(spline);
}

void EntityDrawer::draw_through_fit_points(const DxfGroups& groups, bool is_closed,
                                           const Placement& placement) {
  // Chord lengths are those of the block, so the spline is made there and then placed.
  const std::vector<Eigen::Vector3d> given = groups.points(11);
  project(given, placement);
  std::vector<space::Point> points = place(given, Placement::Identity());
  if (is_closed && !points.empty()) points.push_back(space::Point(points.front()));
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < 2)
    throw DegenerateItem("there are neither control points nor two fit points");
  std::array<std::optional<space::Vector>, 2> ends;
  for (const int end : {0, 1}) {
    const bool is_given = groups.has(12 + end) && !groups.point(12 + end).isZero(0);
    if (is_given)
      ends.at(static_cast<std::size_t>(end)) =
          place({groups.point(12 + end)}, Placement::Identity())[0].normalized();
  }
  const std::vector<space::Vector> slopes = fit_point_derivatives(points, is_closed, ends);
  std::vector<space::Point> control{points.front()};
  BSpline spline{3, {}, {0, 0, 0, 0}};
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    const double reach = (points[i + 1] - points[i]).norm() / 3;
    control.insert(control.end(), {points[i] + reach * slopes[i],
                                   points[i + 1] - reach * slopes[i + 1], points[i + 1]});
    spline.knots.resize(spline.knots.size() + (i + 2 < points.size() ? 3 : 4),
                        static_cast<double>(i + 1));
  }
  if (space_ != nullptr) control = place(control, placement);
  if (space_ == nullptr) enter_plane(placement, given.front().z());
  for (const space::Point& point : control)
    spline.control.emplace_back(point.x(), point.y(), point.z(), 1);
  draw_b_spline(spline);
}

}  // namespace phspline::io::detail
