#include <algorithm>
#include <type_traits>

#include <fmt/format.h>

#include "io/plot/drawing.hpp"
#include "phspline/io/plot.hpp"
#include "phspline/io/space_motion.hpp"
#include "phspline/space/sample.hpp"

namespace phspline::io {

using namespace detail;

namespace {

// From dark and slow to light and fast, in steps that keep their order in grey too.
constexpr std::array<std::string_view, 6> speed_shades{"#3b0f70", "#2c4f9e", "#1f8a9e",
                                                       "#35b074", "#9ac63a", "#f0b400"};

double busiest_percent(const auto& vector, const auto& limits) {
  return 100 * vector.cwiseAbs().cwiseQuotient(limits).maxCoeff();
}

double tangential_acceleration(const MotionPlan& plan, const MotionState& state) {
  return state.acceleration.dot(plan.path().frame_at(state.arc_length).tangent);
}

double tangential_acceleration(const space::MotionPlan& plan, const space::MotionState& state) {
  return state.acceleration.dot(plan.path().tangent_at(state.arc_length));
}

/// The jerk is drawn as the change of the acceleration over one step of the chart, or one period if
/// that is longer. So a jump shows as a peak, wherever it falls.
class JerkCharts {
 public:
  JerkCharts(const std::string& time_label, const std::string& busiest_axis)
      : along_path_{"size of the jerk along the path", time_label},
        axes_{"jerk of " + busiest_axis, time_label} {}

  void add(const auto& plan, const auto& state, double step, double chart_time) {
    const auto& options = plan.options();
    const double time = std::max(step, options.period);
    const auto next = plan.at(state.time + time);
    if (options.axis_jerk) {
      axes_.values.emplace_back(
          chart_time,
          busiest_percent(next.acceleration - state.acceleration, *options.axis_jerk) / time);
      axes_.limits = {100};
      if (!options.jerk) return;
    }
    const double change =
        tangential_acceleration(plan, next) - tangential_acceleration(plan, state);
    along_path_.values.emplace_back(chart_time, std::abs(change) / time);
    if (options.jerk) along_path_.limits = {*options.jerk};
  }

  void draw(Canvas& canvas) const {
    for (const Chart* chart : {&along_path_, &axes_}) {
      if (!chart->values.empty()) canvas.add_chart(*chart);
    }
  }

 private:
  Chart along_path_;
  Chart axes_;
};

/// Planar paths, coloured by their speed.
class PlanarView {
 public:
  explicit PlanarView(std::span<const MotionPlan> plans) {
    for (const MotionPlan& plan : plans) {
      box.extend(plan.path().bounding_box());
      most_ = std::max(most_, plan.options().speed);
    }
  }

  [[nodiscard]] double full_speed(const MotionPlan& /*plan*/, double /*place*/) const {
    return most_;
  }
  [[nodiscard]] std::string label(double part) const {
    return fmt::format("to {:.3g}/s", most_ * part);
  }

  static void draw(Canvas& canvas, const Contour& part, const Stroke& stroke) {
    draw_curve(canvas, part, stroke);
  }

  Box box;
  std::string remark;
  double width = 3;

 private:
  double most_ = 0;
};

/// Paths in space, coloured by the part of the allowed speed, since a program has many feeds.
class ObliqueView {
 public:
  explicit ObliqueView(std::span<const space::MotionPlan> plans) {
    space::Box whole;
    for (const space::MotionPlan& plan : plans) whole.extend(plan.path().bounding_box());
    is_level_ = whole.size().z() <= 1e-3 * whole.size().norm();
    remark = fmt::format(", seen from {}, and coloured by the part of the allowed speed",
                         is_level_ ? "above" : "the front right");
    for (const space::MotionPlan& plan : plans) {
      const double tolerance = std::max(1e-3 * whole.size().norm(), 2 * plan.path().rounding());
      for (const Point& point : seen(plan.path(), tolerance)) box.extend(point);
    }
  }

  [[nodiscard]] static double full_speed(const space::MotionPlan& plan, double place) {
    return plan.speed_limit_at(place);
  }
  [[nodiscard]] static std::string label(double part) {
    return fmt::format("to {:.0f}%", 100 * part);
  }

  void draw(Canvas& canvas, const space::Curve& part, const Stroke& stroke) const {
    canvas.polyline(seen(part, std::max(0.2 * canvas.pixel(), 2 * part.rounding())), stroke);
  }

  Box box;
  std::string remark;
  double width = 1.5;

 private:
  /// From 30° to the right of the front and 45° above it, unless all is level.
  [[nodiscard]] std::vector<Point> seen(const space::Curve& curve, double tolerance) const {
    const double cosine = std::sqrt(0.75);
    std::vector<Point> points;
    for (const space::Point& p : space::flatten(curve, tolerance)) {
      points.push_back(is_level_ ? Point(p.x(), p.y())
                                 : Point(cosine * p.x() + 0.5 * p.y(),
                                         std::sqrt(0.5) * (cosine * p.y() - 0.5 * p.x() + p.z())));
    }
    return points;
  }

  bool is_level_;
};

template <typename Plan>
void plot_plans(std::ostream& out, std::string_view title, std::span<const Plan> plans,
                const auto& view) {
  double duration = 0;
  double most = 0;
  double samples = 0;
  for (const Plan& plan : plans) {
    duration += plan.duration();
    most = std::max(most, plan.options().speed);
    samples += 8 * static_cast<double>(plan.path().segment_count());
  }
  samples = std::clamp(samples, 8e3, 1e5);
  Canvas canvas(view.box, 16, title, fmt::format("cycle time {:.6g} s{}", duration, view.remark));
  const std::string time_label = plans.size() > 1 ? "seconds, path after path" : "seconds";
  Chart speeds{"speed, per second", time_label, {}, {most}};
  Chart accelerations{"size of the acceleration", time_label};
  const std::string busiest_axis = fmt::format(
      "the {} axis, in % of its limit", std::is_same_v<Plan, MotionPlan> ? "busier" : "busiest");
  JerkCharts jerks(time_label, busiest_axis);

  double before = 0;
  for (const Plan& plan : plans) {
    const auto& axes = plan.options().axis_acceleration;
    accelerations.limits = {axes ? 100 : plan.options().acceleration};
    if (axes) accelerations.y_label = "acceleration of " + busiest_axis;
    const int steps = 8 + static_cast<int>(samples * plan.duration() / duration);
    double band_start = 0;
    std::size_t band = 0;
    for (int step = 0; step <= steps; ++step) {
      const auto state = plan.at(plan.duration() * step / steps);
      speeds.values.emplace_back(before + state.time, state.velocity.norm());
      accelerations.values.emplace_back(
          before + state.time,
          axes ? busiest_percent(state.acceleration, *axes) : state.acceleration.norm());
      jerks.add(plan, state, plan.duration() / steps, before + state.time);
      const double part = state.velocity.norm() / view.full_speed(plan, state.arc_length);
      const std::size_t shade =
          std::min(static_cast<std::size_t>(part * speed_shades.size()), speed_shades.size() - 1);
      if (shade == band && step < steps) continue;
      if (state.arc_length - band_start > 0.01 * canvas.pixel()) {
        view.draw(canvas,
                  plan.path().part(std::exchange(band_start, state.arc_length), state.arc_length),
                  {speed_shades.at(band), view.width});
      }
      band = shade;
    }
    before += plan.duration();
  }
  for (std::size_t i = 0; i < speed_shades.size(); ++i)
    canvas.legend(view.label(static_cast<double>(i + 1) / speed_shades.size()),
                  Stroke{speed_shades.at(i), 5});
  canvas.add_chart(speeds);
  canvas.add_chart(accelerations);
  jerks.draw(canvas);
  canvas.write(out);
}

}  // namespace

void plot_motion(std::ostream& out, std::string_view title, std::span<const MotionPlan> plans) {
  plot_plans(out, title, plans, PlanarView(plans));
}

void plot_space_motion(std::ostream& out, std::string_view title,
                       std::span<const space::MotionPlan> plans) {
  plot_plans(out, title, plans, ObliqueView(plans));
}

}  // namespace phspline::io
