#include "cam/motion/blend_shapes.hpp"

#include <algorithm>

#include "curve/flattening.hpp"
#include "phspline/curve/quintic_hermite.hpp"
#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/space/lift.hpp"
#include "phspline/space/sample.hpp"
#include "space/hermite.hpp"

namespace phspline::detail {

namespace {

/// A run may be this part of the tolerance off its plane, as a slanted pass is once it is printed.
constexpr double most_off_plane_share = 0.5;

ContourFitResult fit_planar_run(std::span<const Point> points, double tolerance, Threads threads) {
  // A fit that ends where it began is closed, and must still begin there.
  return fit_quintic(points,
                     {.tolerance = tolerance,
                      .as = FitAs::polyline,
                      .pinned = {0},
                      .corner_angle = pi,
                      .threads = threads},
                     Continuity::g2);
}

/// Its first two columns span the plane through both ends and the point furthest from their line.
Eigen::Matrix3d axes_of_run(std::span<const space::Point> points) {
  const space::Point& other =
      points.back() != points[0] ? points.back() : points[points.size() / 2];
  const Vec<3> along = unit(Vec<3>(other - points[0]));
  Vec<3> across = Vec<3>::Zero();
  for (const space::Point& point : points) {
    const Vec<3> own = part_across<3>(point - points[0], along);
    if (own.squaredNorm() > across.squaredNorm()) across = own;
  }
  across = part_across<3>(across.normalized(), along);
  across = across.norm() > 0.5 ? unit(across) : normal_of(any_root(along));
  Eigen::Matrix3d axes;
  axes << along, across, space::Frame{points[0], along, across}.binormal();
  return axes;
}

double corner_root_size(double cosine, double setback) {
  return std::sqrt(30 * cosine * setback / (6 * cosine + 1));
}

}  // namespace

std::vector<Segment> corner_quintic(const Contour& path, double from, double to) {
  const Frame start = path.frame_at(from);
  const Frame end = path.frame_at(to);
  const Complex first = half_angle(to_complex(start.tangent));
  Complex last = half_angle(to_complex(end.tangent));
  if (dot(first, last) < 0) last = -last;
  const double size = corner_root_size(dot(first, last), 0.5 * (to - from));
  return {PhQuintic(start.point, size * first, 0.0, size * last, end.point)};
}

std::vector<space::Quintic> corner_quintic(const space::Curve& path, double from, double to) {
  const space::State start = path.state_at(from);
  const space::State end = path.state_at(to);
  const Spinor first = any_root(start.tangent);
  const Spinor last = root_near(end.tangent, first);
  const double size = corner_root_size(dot(first, last), 0.5 * (to - from));
  return {{start.point, size * first, {}, size * last, end.point}};
}

std::vector<Segment> hermite_quintics(const Contour& path, double from, double to) {
  const FixedVector<PhQuintic, 3> pieces = solve_quintic_g2(path.frame_at(from), path.frame_at(to));
  return {pieces.begin(), pieces.end()};
}

std::vector<space::Quintic> hermite_quintics(const space::Curve& path, double from, double to) {
  const space::State start = path.state_at(from);
  const space::State end = path.state_at(to);
  if (start.point == end.point) return {};
  // Three equal pieces change the curvature the most slowly.
  const std::array<SpinorRoot, 3> roots =
      g2_spinor_pieces(g1_hermite_spinors(end.point - start.point, start.tangent, end.tangent),
                       start.curvature, end.curvature, 1.0 / 3);
  if (std::any_of(roots.begin(), roots.end(), stops_in_space)) return {};
  const std::array<space::Quintic, 3> pieces = placed_pieces(start.point, roots, end.point);
  return {pieces.begin(), pieces.end()};
}

FittedRun<Contour> fit_run(const Contour& path, double from, double to, double tolerance,
                           double flattening, Threads threads) {
  const ContourFitResult fitted =
      fit_planar_run(flattened(path.part(from, to), flattening), tolerance, threads);
  return {{from, to, fitted.contour.segments()}, fitted.report.deviation + flattening};
}

FittedRun<space::Curve> fit_run(const space::Curve& path, double from, double to, double tolerance,
                                double flattening, Threads threads) {
  const std::vector<space::Point> points = space::flatten(path.part(from, to), flattening);
  const Eigen::Matrix3d axes = axes_of_run(points);
  std::vector<Point> flat;
  double height = 0;
  for (const space::Point& point : points) {
    const Vec<3> own = axes.transpose() * (point - points[0]);
    flat.emplace_back(own.x(), own.y());
    height = std::max(height, std::abs(own.z()));
  }
  if (height > most_off_plane_share * tolerance) return {{from, to}, 0};
  const ContourFitResult fitted = fit_planar_run(flat, tolerance - height, threads);
  return {{from, to, space::lift(fitted.contour).transformed({axes, points[0]}).segments()},
          fitted.report.deviation + height + flattening};
}

}  // namespace phspline::detail
