// Curves in space, in the three views of a technical drawing and an oblique one.

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "curve/number_text.hpp"
#include "io/plot/drawing.hpp"
#include "phspline/io/space.hpp"
#include "phspline/space/curve_index.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// A parallel projection, and the cell of the picture in which it is centred.
struct SpaceView {
  [[nodiscard]] Point operator()(const space::Point& point) const {
    return cell.centre() + Vector(right.dot(point - centre), up.dot(point - centre));
  }

  [[nodiscard]] std::vector<Point> of(std::span<const space::Point> points) const {
    std::vector<Point> images(points.size());
    std::transform(points.begin(), points.end(), images.begin(), *this);
    return images;
  }

  std::string_view caption;
  space::Vector right;
  space::Vector up;
  Box cell;
  space::Point centre;
};

/// In third-angle projection. The oblique view is shrunk into the cell that is left.
std::array<SpaceView, 4> space_views(const space::Box& box) {
  const double most = box.size().maxCoeff();
  // A flat curve still leaves room for the captions, and for the oblique view.
  const space::Vector size = box.size().cwiseMax(0.4 * most);
  const double gap = 0.12 * most;
  const auto cell = [&](bool is_right, bool is_upper) {
    const Point corner(is_right ? size.x() + gap : 0, is_upper ? size.z() + gap : 0);
    return Box{corner,
               corner + Vector(is_right ? size.y() : size.x(), is_upper ? size.y() : size.z())};
  };
  const space::Vector right(0.866, 0.5, 0);
  const space::Vector up(-0.25, 0.433, 0.866);
  const double scale =
      size.y() / std::max(right.cwiseAbs().dot(box.size()), up.cwiseAbs().dot(box.size()));
  const space::Vector x = space::Vector::UnitX();
  const space::Vector y = space::Vector::UnitY();
  const space::Vector z = space::Vector::UnitZ();
  return {{{"from above: x, y", x, y, cell(false, true), box.centre()},
           {"from the front: x, z", x, z, cell(false, false), box.centre()},
           {"from the right: y, z", y, z, cell(true, false), box.centre()},
           {"oblique, not to scale", scale * right, scale * up, cell(true, true), box.centre()}}};
}

/// Curvatures are cut off at `most`.
Chart space_curvature_chart(std::span<const space::Curve> curves, double length, double most) {
  Chart chart{"curvature", curves.size() > 1 ? "arc length, path after path" : "arc length"};
  double before = 0;
  for (const space::Curve& path : curves) {
    for (std::size_t i = 0; i < path.segment_count(); ++i) {
      const space::Quintic segment = path.segment(i);
      const int steps = 1 + static_cast<int>(2000 * (segment.length() / length));
      std::vector<double> parameters{segment.tightest_parameter()};
      for (int step = 0; step <= steps; ++step) parameters.push_back(1.0 * step / steps);
      std::sort(parameters.begin(), parameters.end());
      for (const double t : parameters)
        chart.values.emplace_back(before + path.arc_length({i, t}),
                                  std::min(segment.curvature(t), most));
    }
    before += path.length();
  }
  return chart;
}

Chart space_distance_chart(std::span<const space::Curve> curves,
                           std::span<const std::vector<space::Point>> points,
                           std::span<const FitReport> fits) {
  Chart chart{"distance of the points", "arc length"};
  double before = 0;
  for (std::size_t i = 0; i < std::min({curves.size(), points.size(), fits.size()}); ++i) {
    const space::CurveIndex index(curves[i]);
    for (std::size_t k = 0; k < points[i].size(); ++k) {
      if (std::binary_search(fits[i].outliers.begin(), fits[i].outliers.end(), k)) continue;
      const space::Nearest nearest = index.nearest(points[i][k]);
      chart.values.emplace_back(before + nearest.arc_length, nearest.distance);
    }
    // A denoised curve has residuals, which no tolerance bounds.
    if (fits[i].largest_residual == 0) chart.limits = {fits[i].tolerance};
    before += curves[i].length();
  }
  std::sort(chart.values.begin(), chart.values.end(),
            [](const Point& a, const Point& b) { return a.x() < b.x(); });
  return chart;
}

}  // namespace

void plot_space_curves(std::ostream& out, std::string_view title,
                       std::span<const space::Curve> curves,
                       std::span<const std::vector<space::Point>> points,
                       std::span<const FitReport> fits) {
  if (curves.empty()) return Canvas({}, 16, title, "no curves").write(out);
  space::Box box;
  double length = 0;
  double peak = 0;
  std::size_t segments = 0;
  std::vector<space::Point> given;
  std::vector<space::Point> corners;
  for (const space::Curve& path : curves) {
    box.extend(path.bounding_box());
    length += path.length();
    peak = std::max(peak, path.max_curvature());
    segments += path.segment_count();
    for (const std::size_t corner : path.corners()) corners.push_back(path.segment(corner).start());
  }
  for (const std::vector<space::Point>& list : points)
    given.insert(given.end(), list.begin(), list.end());
  for (const space::Point& point : given) box.extend(point);

  const std::array<SpaceView, 4> views = space_views(box);
  Canvas canvas(
      {views[1].cell.min, views[3].cell.max}, 30, title,
      fmt::format("{}, length {:.6g}{}", phspline::detail::counted(segments, "segment"), length,
                  peak > 0 ? fmt::format(", least radius {:.4g}", 1 / peak) : ""));
  const Stroke stroke{colours::blue, 1.3};
  const Marker dot{Marker::Shape::dot, colours::sky, 2.5};
  const Marker corner{Marker::Shape::square, colours::red, corners.size() > 300 ? 1.0 : 3.0};
  canvas.legend("curve", stroke);
  if (!given.empty()) canvas.legend(phspline::detail::counted(given.size(), "point"), dot);
  if (!corners.empty()) canvas.legend(phspline::detail::counted(corners.size(), "corner"), corner);
  for (const SpaceView& view : views) {
    canvas.caption({view.cell.min.x(), view.cell.max.y()}, view.caption);
    canvas.markers(view.of(given), dot);
  }
  for (const space::Curve& path : curves) {
    const std::vector<space::Point> line =
        space::flatten(path, std::max(0.05 * canvas.pixel(), 8 * path.rounding()));
    for (const SpaceView& view : views) canvas.polyline(view.of(line), stroke);
  }
  for (const SpaceView& view : views) canvas.markers(view.of(corners), corner);
  // A radius under a pixel is a corner to the eye, and would flatten all the rest.
  canvas.add_chart(space_curvature_chart(curves, length, 1 / canvas.pixel()));
  canvas.add_chart(space_distance_chart(curves, points, fits));
  canvas.write(out);
}

}  // namespace phspline::io
