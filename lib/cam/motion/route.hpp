#pragma once

// What the planner is given: a path in the plane or in space, and what holds along it.

#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "cam/motion/limits.hpp"
#include "cam/motion/path_derivatives.hpp"

namespace phspline::detail {

struct Route {  // NOLINT(bugprone-exception-escape): moving a curve copies a shared pointer.
  std::variant<Contour, space::Curve> path;
  std::vector<space::SpeedLimit> speed_limits{};
  std::vector<space::Stop> stops{};  ///< In order.
};

/// Two arc lengths on the path that are this near are one place.
inline double place_leeway(const auto& path) {
  return 1e3 * (path.rounding() + epsilon * path.length());
}

/// A segment of a route, or the part of one in which a single speed limit holds.
struct PathPiece {
  std::variant<Segment, space::Quintic> segment;
  double start;  ///< Arc length.
  double end;
  double squared_speed;  ///< The most.
  bool is_straight;
  bool follows_corner;
  std::optional<double> dwell{};  ///< Set if the route has a stop at its start.

  /// Null in space.
  [[nodiscard]] const Segment* planar() const { return std::get_if<Segment>(&segment); }

  [[nodiscard]] auto visit(const auto& visitor) const {
    return planar() != nullptr ? visitor(*planar())
                               : visitor(*std::get_if<space::Quintic>(&segment));
  }

  // These are the segment's own, on its parameter t.
  [[nodiscard]] double arc_length(double t) const {
    return visit([=](const auto& one) { return one.arc_length(t); });
  }
  [[nodiscard]] double parameter_at(double length) const {
    return visit([=](const auto& one) { return one.parameter_at(length); });
  }
  [[nodiscard]] double speed(double t) const {
    return visit([=](const auto& one) { return one.speed(t); });
  }
  [[nodiscard]] double curvature(double t) const {
    return visit([=](const auto& one) { return std::abs(one.curvature(t)); });
  }
  [[nodiscard]] Vec<3> tangent(double t) const {
    return visit([=](const auto& one) -> Vec<3> { return in_three_axes(one.tangent(t)); });
  }
  [[nodiscard]] PathDerivatives derivatives(double t) const {
    if (is_straight) return {tangent(t), Vec<3>::Zero(), Vec<3>::Zero(), 0};
    return visit([=](const auto& one) { return path_derivatives(one, t); });
  }
  [[nodiscard]] DerivativeBounds bounds(double from, double to) const {
    return visit([=](const auto& one) { return derivative_bounds(one, from, to); });
  }
};

/// A part of the route that has no stop in it. It may begin and end inside a piece.
struct PathSection {
  std::span<const PathPiece> pieces;
  double from;  ///< Arc length.
  double to;
  EndSpeeds ends;

  /// What the motion does before it sets off.
  std::optional<double> dwell{};

  [[nodiscard]] double length() const { return to - from; }
};

/// A route as the planner walks along it.
struct RoutePieces {
  RoutePieces(const Route& route, const MotionLimits& limits);

  /// They are cut at the stops, and at each corner that cannot be passed at speed.
  [[nodiscard]] std::vector<PathSection> sections(const MotionLimits& limits) const;

  std::vector<PathPiece> pieces;
  double final_dwell = 0;
};

}  // namespace phspline::detail
