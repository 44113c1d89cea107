#include "cam/motion/blend_shapes.hpp"

#include <algorithm>

#include "curve/flattening.hpp"
#include "phspline/curve/quintic_hermite.hpp"
#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/space/fit.hpp"
#include "phspline/space/sample.hpp"
#include "space/hermite.hpp"

namespace phspline::detail {

namespace {

/// A fit that ends where it began is closed, and must still begin there.
template <typename Options>
Options run_fit_options(double tolerance, Threads threads) {
  return {.tolerance = tolerance,
          .as = FitAs::polyline,
          .pinned = {0},
          .corner_angle = pi,
          .threads = threads};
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
      fit_quintic(flattened(path.part(from, to), flattening),
                  run_fit_options<FitOptions>(tolerance, threads), Continuity::g2);
  return {{from, to, fitted.contour.segments()}, fitted.report.deviation + flattening};
}

FittedRun<space::Curve> fit_run(const space::Curve& path, double from, double to, double tolerance,
                                double flattening, Threads threads) {
  auto options = run_fit_options<space::FitOptions>(tolerance, threads);
  options.continuity = Continuity::g2;
  const space::FitResult fitted =
      space::fit(space::flatten(path.part(from, to), flattening), options);
  return {{from, to, fitted.curve.segments()}, fitted.report.deviation + flattening};
}

}  // namespace phspline::detail
