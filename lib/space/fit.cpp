// Fitting points in space. The method is the planar one, and so is most of the code: start at
// fitting/approximate/measured_points.cpp.
//
// Points that lie in one plane go to the planar fit. They then stay in it exactly, and their noise
// is not taken to be spread over a direction that has none.

#include "phspline/space/fit.hpp"

#include <map>

#include "curve/rounding.hpp"
#include "curve/vector_checks.hpp"
#include "fitting/approximate/fit_polyline.hpp"
#include "fitting/approximate/measured_points.hpp"
#include "phspline/space/interpolate.hpp"
#include "phspline/space/lift.hpp"
#include "phspline/space/sample.hpp"
#include "space/fit_section.hpp"

namespace phspline::detail {

namespace {

class SpaceFitter final : public SegmentFitter<3> {
 public:
  explicit SpaceFitter(Continuity continuity) : family_(quintic_family(continuity)) {}

  double fit(PreparedPolyline<3>& prepared, const FitOptions& options) override {
    const SparseSamples<3>& samples = prepared.samples;
    double deviation = 0;
    if (!samples.are_all_needed) {
      SpaceSectionFit whole = fit_polyline(prepared, family_, options).fit;
      deviation = whole.deviation;
      curve_.emplace(std::move(whole.segments),
                     space::CurveOptions{prepared.closed, prepared.rounding});
      if (samples.points.empty() || curve_->segment_count() + 1 < samples.points.size())
        return deviation;
    }
    // The spline through all the samples may be no longer, but does not keep to their shape.
    const space::InterpolateResult through = space::interpolate(
        samples.points,
        {prepared.closed, samples.start_tangent, samples.end_tangent, samples.corners, pi,
         prepared.precision.resolution, prepared.precision.noise});
    if (!samples.are_all_needed &&
        (through.curve.segment_count() > curve_->segment_count() || !through.warnings.empty() ||
         through.curve.corners().size() > curve_->corners().size()))
      return deviation;
    curve_ = through.curve;
    return 0;
  }

  [[nodiscard]] std::vector<Vec<3>> flattened(double tolerance) const override {
    std::vector<Vec<3>> vertices = space::flatten(*curve_, tolerance);
    if (curve_->is_closed() && vertices.back() != vertices.front())
      vertices.push_back(vertices.front());
    return vertices;
  }

  [[nodiscard]] const space::Curve& curve() const { return *curve_; }

 private:
  SegmentFamily family_;
  std::optional<space::Curve> curve_;
};

/// In roundings: how far the points may be from their plane, and what the way there and back adds.
constexpr double plane_thickness = 4;

/// The normal of the one plane that holds the points and their end tangents, if there is one.
std::optional<Vec<3>> common_normal(const PointsToFit<3>& given, double rounding) {
  const auto furthest = [&](const auto& distance) {
    Vec<3> best = Vec<3>::Zero();
    for (const Vec<3>& point : given.points) {
      const Vec<3> ray = point - given.points.front();
      if (distance(ray) > distance(best)) best = ray;
    }
    return best;
  };
  const Vec<3> along = furthest([](const Vec<3>& ray) { return ray.squaredNorm(); }).normalized();
  const Vec<3> area =
      area_vector(along, furthest([&](const Vec<3>& ray) { return squared_area(along, ray); }));
  if (area.norm() <= plane_thickness * rounding) return std::nullopt;
  const Vec<3> normal = std::copysign(1.0, area.z() + 0.0) * area.normalized();
  const auto height = [&](const Vec<3>& ray) { return std::abs(ray.dot(normal)); };
  for (const std::optional<Vec<3>>& tangent : {given.start_tangent, given.end_tangent}) {
    if (tangent &&
        !(height(tangent->stableNormalized()) < 1e-3 * smooth_joint_angle && !tangent->isZero(0)))
      return std::nullopt;
  }
  if (height(furthest(height)) > plane_thickness * rounding) return std::nullopt;
  return normal;
}

space::FitResult fit_in_plane(const PointsToFit<3>& given, const FitScales& scales,
                              const Vec<3>& normal, Continuity continuity) {
  const std::array<Vec<3>, 2> axes = normals_across(normal);
  const auto in_plane = [&](const Vec<3>& v) { return Point(v.dot(axes[0]), v.dot(axes[1])); };
  std::vector<Point> points(given.points.size());
  std::transform(given.points.begin(), given.points.end(), points.begin(), in_plane);
  FitOptions options = given.options;
  if (given.start_tangent) options.start_tangent = in_plane(*given.start_tangent);
  if (given.end_tangent) options.end_tangent = in_plane(*given.end_tangent);
  const double slack = 2 * plane_thickness * scales.rounding;
  const bool denoises = options.denoise || options.cutoff;
  if (!denoises) options.tolerance = rest_of_tolerance(scales.tolerance, slack);
  ContourFitResult planar = fit_quintic(points, options, continuity);
  if (!denoises) {
    planar.report.tolerance = given.options.tolerance.value_or(scales.tolerance);
    planar.report.deviation += slack;
  }

  Eigen::Matrix3d linear;
  linear << axes[0], axes[1], normal;
  const space::Similarity back(linear, given.points.front().dot(normal) * normal);
  for (Warning& warning : planar.warnings) {
    if (!warning.position) continue;
    const std::string text = to_text(*warning.position);
    const Vec<3> position = back({warning.position->x(), warning.position->y(), 0});
    if (const std::size_t at = warning.message.find(text); at != std::string::npos)
      warning.message.replace(at, text.size(), vector_text(position));
    warning.position = position.head<2>();
  }

  // A knot at one of the caller's points is that point again, to the bit.
  std::map<std::pair<double, double>, Vec<3>> exact;
  options.pinned.insert(options.pinned.end(), options.corners.begin(), options.corners.end());
  options.pinned.insert(options.pinned.end(), {0, points.size() - 1});
  for (const std::size_t i : options.pinned)
    exact.emplace(std::pair(points[i].x(), points[i].y()), given.points[i]);
  const auto in_space = [&](const Vec<3>& level) {
    const auto found = exact.find({level.x(), level.y()});
    return found != exact.end() ? found->second : back(level);
  };
  std::vector<space::Quintic> segments = space::lift(planar.contour).segments();
  for (space::Quintic& segment : segments) {
    const space::Quintic moved = segment.transformed(back);
    segment = {in_space(segment.start()), moved.w0(), moved.w1(), moved.w2(),
               in_space(segment.end())};
  }
  return {space::Curve(std::move(segments), {planar.contour.is_closed(), slack}), planar.report,
          planar.warnings};
}

}  // namespace

}  // namespace phspline::detail

namespace phspline::space {

FitResult fit(std::span<const Point> points, const FitOptions& options) {
  const detail::PointsToFit<3> given{
      points,
      {options.tolerance, options.closed, options.as, options.effort, std::nullopt, std::nullopt,
       options.pinned, options.corners, options.corner_angle, options.threads, options.resolution,
       options.noise, options.denoise, options.weights, options.cutoff},
      options.start_tangent,
      options.end_tangent};
  const detail::FitScales scales = detail::checked_scales(given);
  if (const std::optional<Vector> normal = detail::common_normal(given, scales.rounding);
      normal && scales.tolerance >= scales.least_tolerance)
    return detail::fit_in_plane(given, scales, *normal, options.continuity);
  detail::SpaceFitter fitter(options.continuity);
  detail::FitSummary summary = detail::fit_measured(given, fitter);
  return {fitter.curve(), std::move(summary.report), std::move(summary.warnings)};
}

}  // namespace phspline::space
