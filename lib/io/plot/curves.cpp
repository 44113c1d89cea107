#include "phspline/io/plot.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "curve/number_text.hpp"
#include "curve/segment_evaluator.hpp"
#include "fitting/analysis/error_model.hpp"
#include "io/plot/drawing.hpp"
#include "phspline/query/curve_index.hpp"
#include "phspline/query/sample.hpp"

namespace phspline::io {

using namespace detail;

namespace {

constexpr double comb_pixels = 56;

constexpr Stroke curve_stroke{colours::blue, 1.6};

std::vector<Point> joined(std::span<const std::vector<Point>> lists) {
  std::vector<Point> all;
  for (const std::vector<Point>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

std::string describe(std::span<const Contour> curves) {
  std::size_t segments = 0;
  for (const Contour& path : curves) segments += path.segment_count();
  return fmt::format("{}, length {:.6g}", phspline::detail::counted(segments, "segment"),
                     length_of_paths(curves));
}

std::string arc_length_label(std::span<const Contour> curves) {
  return curves.size() > 1 ? "arc length, path after path" : "arc length";
}

/// Measures at each point, and every `step` along the edges between them.
void add_deviations(const Contour& curve, const std::vector<Point>& line, double step,
                    double before, Chart& chart) {
  const CurveIndex index(curve);
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Vector edge = line[std::min(i + 1, line.size() - 1)] - line[i];
    const int parts = 1 + static_cast<int>(std::min(edge.norm() / step, 1e4));
    for (int part = 0; part < parts; ++part) {
      const Nearest nearest = index.nearest(line[i] + edge * part / parts);
      chart.values.emplace_back(before + nearest.arc_length, nearest.signed_distance);
    }
  }
}

/// Teeth grow with the root of the curvature, so that one hairpin does not flatten all the rest.
void draw_comb(Canvas& canvas, const Contour& curve, double spacing, double peak) {
  std::vector<Frame> frames(static_cast<std::size_t>(curve.length() / spacing) + 2);
  sample_evenly(curve, frames);
  std::vector<Point> teeth;
  for (const Frame& frame : frames) {
    const double height =
        comb_pixels * canvas.pixel() * std::sqrt(std::min(std::abs(frame.curvature) / peak, 1.0));
    if (!(height > 0.5 * canvas.pixel())) continue;
    teeth.insert(teeth.end(), {frame.point, frame.point - std::copysign(height, frame.curvature) *
                                                              frame.normal()});
  }
  canvas.lines(teeth, {colours::sky, 0.8});
}

Chart curvature_chart(std::span<const Contour> curves, double length, double most) {
  Chart chart{"curvature, positive to the left", arc_length_label(curves)};
  double before = 0;
  for (const Contour& path : curves) {
    for (std::size_t i = 0; i < path.segment_count(); ++i) {
      const Segment segment = path.segment(i);
      const int steps = 1 + static_cast<int>(1000 * (segment.length() / length));
      std::vector<double> parameters{segment.curvature_extremes().peak_parameter};
      if (segment.is_quintic()) {
        const auto cuts = phspline::detail::monotone_cuts(segment);
        parameters.assign(cuts.begin(), cuts.end());
      }
      for (int step = 0; step <= steps; ++step)
        parameters.push_back(static_cast<double>(step) / steps);
      std::sort(parameters.begin(), parameters.end());
      for (const double t : parameters)
        chart.values.emplace_back(before + path.arc_length({i, t}),
                                  std::clamp(segment.curvature(t), -most, most));
    }
    before += path.length();
  }
  return chart;
}

void draw_knots(Canvas& canvas, std::span<const Contour> curves, std::span<const Point> points,
                double length) {
  const auto precedes = [](const Point& a, const Point& b) {
    return std::pair(a.x(), a.y()) < std::pair(b.x(), b.y());
  };
  std::vector<Point> sorted(points.begin(), points.end());
  std::sort(sorted.begin(), sorted.end(), precedes);
  std::vector<Point> joints;
  std::vector<Point> corners;
  for (const Contour& path : curves) {
    for (std::size_t i = 0; i < path.segment_count(); ++i) {
      const Point knot = path.segment(i).start();
      if (!std::binary_search(sorted.begin(), sorted.end(), knot, precedes)) joints.push_back(knot);
    }
    for (const std::size_t corner : path.corners()) corners.push_back(path.segment(corner).start());
  }

  const double spacing =
      length / canvas.pixel() / static_cast<double>(std::max(points.size(), joints.size()) + 1);
  const double radius = std::clamp(0.2 * spacing, 0.7, 3.5);
  draw_places(canvas, corners, "corner",
              {Marker::Shape::square, colours::red, std::clamp(2 * radius, 3.0, 5.5)});
  draw_places(canvas, points, "point", {Marker::Shape::dot, colours::ink, radius});
  // A few joints among dense points are worth seeing, so they are sized on their own.
  const double joint_spacing = length / canvas.pixel() / static_cast<double>(joints.size() + 1);
  draw_places(canvas, joints, points.empty() ? "joint" : "inserted joint",
              {Marker::Shape::ring, colours::orange,
               std::clamp(0.05 * joint_spacing, radius + 0.2, std::max(radius + 0.2, 2.2))});
}

/// Draws fitted curves over what they were fitted to, and adds the chart of their distances.
void draw_fitted(Canvas& canvas, std::span<const Contour> curves, Chart chart) {
  canvas.legend("curve", curve_stroke);
  for (const Contour& path : curves) draw_curve(canvas, path, curve_stroke);
  draw_knots(canvas, curves, {}, length_of_paths(curves));
  std::sort(chart.values.begin(), chart.values.end(),
            [](const Point& a, const Point& b) { return a.x() < b.x(); });
  canvas.add_chart(chart);
}

}  // namespace

void plot_curves(std::ostream& out, std::string_view title, std::span<const Contour> curves,
                 std::span<const std::vector<Point>> points) {
  const std::vector<Point> all_points = joined(points);
  const double length = length_of_paths(curves);
  double peak = 0;
  for (const Contour& path : curves) peak = std::max(peak, path.max_curvature());
  Box box = box_of_paths(curves);
  for (const Point& point : all_points) box.extend(point);

  Canvas canvas(
      box, comb_pixels + 4, title,
      describe(curves) + (peak > 0 ? fmt::format(", least radius {:.4g}", 1 / peak) : ""));
  // A radius under a pixel is a corner to the eye, and would flatten all the rest.
  peak = std::min(peak, 1 / canvas.pixel());
  canvas.legend("curve", curve_stroke);
  if (peak > 0) {
    canvas.legend("curvature comb, square-root scale", Stroke{colours::sky});
    for (const Contour& path : curves)
      draw_comb(canvas, path, std::max(2 * canvas.pixel(), length / 10'000), peak);
  }
  for (const Contour& path : curves) draw_curve(canvas, path, curve_stroke);
  draw_knots(canvas, curves, all_points, length);
  canvas.add_chart(curvature_chart(curves, length, peak));
  canvas.write(out);
}

void plot_fit(std::ostream& out, std::string_view title, std::span<const Contour> curves,
              std::span<const std::vector<Point>> points, FitAs as, double tolerance) {
  const double length = length_of_paths(curves);
  Chart chart{
      "deviation, positive to the left", arc_length_label(curves), {}, {-tolerance, tolerance}};
  Canvas canvas(box_of_paths(curves), 16, title,
                describe(curves) + fmt::format(", tolerance {:.3g}", tolerance));
  const Stroke input{colours::sky, 5};
  double before = 0;
  for (std::size_t i = 0; i < std::min(curves.size(), points.size()); ++i) {
    std::vector<Point> line = points[i];
    if (curves[i].is_closed()) line.push_back(Point(line.front()));
    as == FitAs::polyline ? canvas.polyline(line, input)
                          : canvas.markers(line, {Marker::Shape::dot, colours::sky, 2.5});
    add_deviations(curves[i], line, as == FitAs::polyline ? length / 5000 : length, before, chart);
    before += curves[i].length();
  }
  canvas.legend("input", input);
  draw_fitted(canvas, curves, std::move(chart));
  canvas.write(out);
}

void plot_residuals(std::ostream& out, std::string_view title, std::span<const Contour> curves,
                    std::span<const std::vector<Point>> points,
                    std::span<const FitReport> reports) {
  FitReport worst;
  Chart chart{"residual, positive to the left", arc_length_label(curves)};
  std::vector<Point> used;
  std::vector<Point> left_out;
  double before = 0;
  double deviation = 0;
  for (std::size_t i = 0; i < std::min({curves.size(), points.size(), reports.size()}); ++i) {
    const FitReport& report = reports[i];
    const CurveIndex index(curves[i]);
    for (std::size_t k = 0; k < points[i].size(); ++k) {
      const Nearest nearest = index.nearest(points[i][k]);
      // A point beyond the largest residual had no weight.
      const bool is_used = std::abs(nearest.signed_distance) <= 1.001 * report.largest_residual &&
                           !std::binary_search(report.outliers.begin(), report.outliers.end(), k);
      (is_used ? used : left_out).push_back(points[i][k]);
      if (is_used) chart.values.emplace_back(before + nearest.arc_length, nearest.signed_distance);
    }
    before += curves[i].length();
    deviation = std::max(deviation, phspline::detail::standard_deviation(report.precision));
    worst.mean_residual = std::max(worst.mean_residual, report.mean_residual);
    worst.largest_residual = std::max(worst.largest_residual, report.largest_residual);
  }
  chart.limits = {-2 * deviation, 2 * deviation};
  Box box = box_of_paths(curves);
  for (const Point& point : left_out) box.extend(point);
  Canvas canvas(
      box, 16, title,
      fmt::format("{}, noise {:.3g}, mean residual {:.3g}, largest {:.3g}", describe(curves),
                  deviation, worst.mean_residual, worst.largest_residual));
  draw_places(canvas, used, "point", {Marker::Shape::dot, colours::sky, 2.5});
  draw_places(canvas, left_out, "unused point", {Marker::Shape::ring, colours::red, 4});
  draw_fitted(canvas, curves, std::move(chart));
  canvas.write(out);
}

}  // namespace phspline::io
