// The public face of feed planning in space. The method is in planner.cpp.

#include "phspline/cam/space_motion.hpp"

#include <algorithm>
#include <string>

#include "cam/motion/fastest_blend.hpp"
#include "cam/motion/timeline.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "space/curve_data.hpp"

namespace phspline::space {

using namespace detail;

namespace {

Route checked_route(const Curve& path, const MotionOptions& options) {
  const double leeway = place_leeway(path);
  const auto check_place = [&](double& place, const char* what) {
    if (!(place >= -leeway && place <= path.length() + leeway)) {
      throw InvalidArgument(what + (" at " + to_text(place)) +
                            " is off the curve, whose length is " + to_text(path.length()));
    }
    place = std::clamp(place, 0.0, path.length());
  };
  Route route{path, options.speed_limits, options.stops};
  for (SpeedLimit& limit : route.speed_limits) {
    check_motion_limit(limit.speed, "a speed limit");
    check_place(limit.from, "the start of a speed limit");
    check_place(limit.to, "the end of a speed limit");
    if (limit.to < limit.from)
      throw InvalidArgument("the speed limit from " + to_text(limit.from) + " ends before that");
  }
  for (Stop& stop : route.stops) {
    check_place(stop.arc_length, "a stop");
    if (!(stop.dwell >= 0 && stop.dwell < infinity))
      throw InvalidArgument("a dwell must be finite and not negative, not " + to_text(stop.dwell));
    if ((stop.arc_length <= leeway && options.start_speed > 0) ||
        (stop.arc_length >= path.length() - leeway && options.end_speed > 0))
      throw InvalidArgument("an end of the curve cannot have both a stop and a speed");
  }
  std::sort(route.stops.begin(), route.stops.end(),
            [](const Stop& a, const Stop& b) { return a.arc_length < b.arc_length; });
  return route;
}

}  // namespace

struct MotionPlan::Data {
  [[nodiscard]] MotionState state_at(double time, Cursor& cursor) const;

  Curve path;
  MotionOptions options;
  double blend_used;
  Timeline timeline;
  std::vector<SpeedLimit> speeds{};  ///< What is allowed along `path`, from its start to its end.
};

MotionPlan::MotionPlan(const Curve& path, const MotionOptions& options) try {
  const MotionLimits limits(options, 3);
  BlendedMotion blended = blend_and_plan(checked_route(path, options), options, 5, limits);
  const Curve& driven = std::get<Curve>(blended.route.path);
  Data data{driven, options, blended.blend, {std::move(blended.motion), driven.length(), limits}};
  for (const PathPiece& piece : RoutePieces(blended.route, limits).pieces) {
    const double speed = std::sqrt(piece.squared_speed);
    if (data.speeds.empty() || data.speeds.back().speed != speed)
      data.speeds.push_back({piece.start, 0, speed});
    data.speeds.back().to = piece.end;
  }
  data_ = std::make_shared<const Data>(std::move(data));
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

const Curve& MotionPlan::path() const noexcept {
  return data_->path;
}

const MotionOptions& MotionPlan::options() const noexcept {
  return data_->options;
}

double MotionPlan::blend_used() const noexcept {
  return data_->blend_used;
}

double MotionPlan::speed_limit_at(double arc_length) const noexcept {
  return std::partition_point(data_->speeds.begin(), data_->speeds.end() - 1,
                              [&](const SpeedLimit& limit) { return limit.to <= arc_length; })
      ->speed;
}

double MotionPlan::duration() const noexcept {
  return data_->timeline.duration();
}

const BindingTimes& MotionPlan::binding() const noexcept {
  return data_->timeline.binding();
}

std::size_t MotionPlan::stop_count() const noexcept {
  return data_->timeline.stop_count();
}

std::size_t MotionPlan::slowed_jump_count() const noexcept {
  return data_->timeline.slowed_jump_count();
}

MotionState MotionPlan::Data::state_at(double time, Cursor& cursor) const {
  const auto [s, speed, tangential] = timeline.at(time, cursor.phase);
  const SpaceCurveData& curve = SpaceCurveData::of(path);
  cursor.segment = find_interval(curve.knots, s, cursor.segment);
  const Quintic& segment = curve.segments[cursor.segment];
  const State state = segment.state(
      s < curve.knots.back() ? segment.parameter_at(s - curve.knots[cursor.segment]) : 1);
  return {time, s, state.point, speed * state.tangent,
          tangential * state.tangent + speed * speed * state.curvature};
}

MotionState MotionPlan::at(double time) const noexcept {
  Cursor cursor;
  return data_->state_at(time, cursor);
}

Interpolator::Interpolator(const MotionPlan& plan) noexcept
    : plan_(plan), count_(plan.data_->timeline.setpoint_count()) {}

MotionState Interpolator::next() noexcept {
  const double time = static_cast<double>(step_++) * plan_.data_->options.period;
  return step_ < count_ ? plan_.data_->state_at(time, cursor_) : final_setpoint(plan_, time);
}

}  // namespace phspline::space
