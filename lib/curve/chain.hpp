#pragma once

// What `Spline`, `Contour` and `space::Curve` have in common, written once.

#include <algorithm>
#include <concepts>
#include <span>

#include "curve/compensated_sum.hpp"
#include "curve/number_text.hpp"
#include "phspline/curve/segment.hpp"
#include "phspline/curve/spline.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

/// Segments end to end, with cumulative lengths.
template <typename Curve>
concept Chain = requires(const Curve& curve) {
  curve.segment(0).point(0.5);
  { curve.knot_arc_lengths() } -> std::same_as<std::span<const double>>;
  { curve.is_closed() } -> std::same_as<bool>;
};

/// The arc length brought into [0, length] by the rule that `Spline` documents.
double in_range(const Chain auto& curve, double arc_length) {
  const double total = curve.length();
  if (arc_length >= 0 && arc_length <= total) return arc_length;
  const double nearest = std::clamp(arc_length, 0.0, total);
  if (std::abs(arc_length - nearest) <= curve.rounding() + 8 * epsilon * total) return nearest;
  if (!curve.is_closed() || !std::isfinite(arc_length)) {
    throw InvalidArgument("the arc length " + to_text(arc_length, 17) +
                          " is not on the curve, which runs from 0 to " + to_text(total, 17));
  }
  const double wrapped = std::fmod(arc_length, total);
  return wrapped < 0 ? wrapped + total : wrapped;
}

double arc_length_on(const Chain auto& curve, const Location& location) {
  const auto segment = curve.segment(location.segment);
  if (!(location.parameter >= 0 && location.parameter <= 1)) {
    throw InvalidArgument("the parameter " + to_text(location.parameter) + " is not in [0, 1]");
  }
  const std::span<const double> knots = curve.knot_arc_lengths();
  const double end = knots[location.segment + 1];
  if (location.parameter == 1) return end;
  return std::min(knots[location.segment] + segment.arc_length(location.parameter), end);
}

Location locate_on(const Chain auto& curve, double arc_length) {
  const double s = in_range(curve, arc_length);
  const std::span<const double> knots = curve.knot_arc_lengths();
  if (s == knots.back()) return {knots.size() - 2, 1};
  const auto index =
      static_cast<std::size_t>(std::upper_bound(knots.begin(), knots.end(), s) - knots.begin() - 1);
  return {index, curve.segment(index).parameter_at(s - knots[index])};
}

double bending_energy_of(const Chain auto& curve) {
  CompensatedSum energy;
  for (std::size_t i = 0; i < curve.segment_count(); ++i) {
    const double term = curve.segment(i).bending_energy();
    if (std::isinf(term)) return term;
    energy.add(term);
  }
  return energy.value();
}

TightestBends tightest_bends_of(const Chain auto& curve) {
  TightestBends bends;
  for (std::size_t i = 0; i < curve.segment_count(); ++i) {
    const auto offer = [&](Bend& side, double curvature, double t) {
      if (curvature > 0 && 1 / curvature < side.radius)
        side = {1 / curvature, curve.arc_length({i, t})};
    };
    const CurvatureRange range = Segment(curve.segment(i)).curvature_range();
    offer(bends.left, range.highest, range.highest_parameter);
    offer(bends.right, -range.lowest, range.lowest_parameter);
  }
  return bends;
}

double max_curvature_of(const Chain auto& curve) {
  const TightestBends bends = curve.tightest_bends();
  return 1 / std::min(bends.left.radius, bends.right.radius);
}

double signed_area_of(const Chain auto& curve) {
  if (!curve.is_closed()) throw InvalidArgument("an open curve encloses no area");
  const Point origin = curve.segment(0).start();
  CompensatedSum area;
  for (std::size_t i = 0; i < curve.segment_count(); ++i)
    area.add(curve.segment(i).area_term(origin));
  return area.value();
}

auto bounding_box_of(const Chain auto& curve) {
  decltype(curve.segment(0).bounding_box()) box;
  for (std::size_t i = 0; i < curve.segment_count(); ++i)
    box.extend(curve.segment(i).bounding_box());
  return box;
}

template <Chain Curve>
bool are_the_same(const Curve& first, const Curve& second) {
  const std::span<const std::size_t> corners = first.corners();
  if (first.is_closed() != second.is_closed() || first.segment_count() != second.segment_count() ||
      !std::equal(corners.begin(), corners.end(), second.corners().begin(),
                  second.corners().end())) {
    return false;
  }
  for (std::size_t i = 0; i < first.segment_count(); ++i) {
    if (first.segment(i) != second.segment(i)) return false;
  }
  return true;
}

/// Calls `visit(index, piece)` for each piece of `curve.part(from, to)`.
template <typename Visit>
void visit_part(const Chain auto& curve, double from, double to, Visit visit) {
  const double begin = in_range(curve, from);
  // What is left of a lap must not be taken for the part.
  const double beyond = curve.is_closed() ? to - from - curve.length() : -infinity;
  const double slack = curve.rounding() + 8 * epsilon * (std::abs(from) + curve.length());
  if (beyond > slack)
    throw InvalidArgument("from " + to_text(from) + " to " + to_text(to) +
                          " is more than the whole curve");
  const double end = beyond >= -slack && std::isfinite(to) ? begin : in_range(curve, to);
  const Location first = curve.locate(begin);
  const Location last = curve.locate(end);
  const std::size_t count = curve.segment_count();
  const std::size_t final_step = last.segment + (curve.is_closed() && end <= begin ? count : 0);
  bool is_empty = true;
  for (std::size_t step = first.segment; step <= final_step; ++step) {
    const double t0 = step == first.segment ? first.parameter : 0;
    const double t1 = step == final_step ? last.parameter : 1;
    if (t0 >= t1) continue;
    const auto piece = curve.segment(step % count).part(t0, t1);
    // A cut that misses a knot by rounding would leave a sliver whose ends cannot be told apart.
    if (t1 - t0 < 1 && piece.length() <= curve.rounding() + 2 * epsilon * curve.length()) continue;
    visit(step % count, piece);
    is_empty = false;
  }
  if (is_empty)
    throw InvalidArgument("the curve has no part from " + to_text(from) + " to " + to_text(to));
}

}  // namespace phspline::detail
