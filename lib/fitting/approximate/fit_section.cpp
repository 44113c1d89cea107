// The simplest curves in the plane. The rest of the method is in section_stages.hpp.

#include "fitting/approximate/fit_section.hpp"

#include <utility>

#include "fitting/approximate/fit_span.hpp"
#include "fitting/approximate/quintic_span.hpp"
#include "fitting/approximate/section_stages.hpp"

namespace phspline::detail {

namespace {

/// In radians. A circle is cut into arcs that turn by less than the first. Beyond the second its
/// ends are too close together to fix it.
constexpr double widest_circle_span = 2;
constexpr double widest_circle = 6.2;

/// The circular arc from one knot to the other that turns by `turn`, in so many equal spans. With
/// cubics, each is the symmetric cubic that has the arc's tangents.
std::optional<SectionFit> fit_circle(const FitTarget& target, const FitKnot& from,
                                     const FitKnot& to, double turn, int count) {
  const Complex chord = to.point - from.point;
  const Complex first_root = half_angle(unit(chord)) * std::polar(1.0, -0.25 * turn);
  FitKnot reached{from.s, from.point, first_root};
  SectionFit fit;
  for (int i = 1; i <= count; ++i) {
    const double angle = turn * i / count;
    FitKnot next{to.s, to.point, first_root * std::polar(1.0, 0.5 * angle)};
    if (i < count) {
      next.point = from.point + chord * std::polar(1.0, 0.5 * (angle - turn)) *
                                    (std::sin(0.5 * angle) / std::sin(0.5 * turn));
      next.s = target.polyline.project(next.point, next.tangent(),
                                       from.s + (to.s - from.s) * i / count, reached.s, to.s);
    }
    const std::optional<FitSpan> span = verified_span(target, std::exchange(reached, next), next);
    if (!span) return std::nullopt;
    fit.append(fit_of(std::array{*span}));
  }
  return fit;
}

/// For a section with both tangents free: the line, or else the circle through its middle.
std::optional<SectionFit> fit_line_or_circle(const FitTarget& target, const FitKnot& from,
                                             const FitKnot& to) {
  if (magnitude(to.point - from.point) <= target.shortest_chord()) return std::nullopt;
  if (std::optional<SectionFit> line = fit_circle(target, from, to, 0, 1)) return line;
  const Complex middle = target.polyline.at(0.5 * (from.s + to.s));
  const double turn = 2 * angle_between(middle - from.point, to.point - middle);
  const int count = static_cast<int>(std::abs(turn) / widest_circle_span) + 1;
  if (count > 1 && (target.family != SegmentFamily::arcs || std::abs(turn) > widest_circle))
    return std::nullopt;
  return fit_circle(target, from, to, turn, count);
}

/// A free tangent is turned to the other end's, which keeps a straight edge exactly
/// straight. The result is empty if no simple curve fits.
SectionFit fit_simply(const FitTarget& target, FitKnot& from, FitKnot& to) {
  if (is_quintic(target.family)) {
    if (!lay_along_chord(target, from, to)) return {};
  } else if (from.has_free_tangent && to.has_free_tangent) {
    return fit_line_or_circle(target, from, to).value_or(SectionFit());
  } else if (to.s > from.s) {
    share_tangent(from, to);
  }
  const std::optional<FitSpan> span = verified_span(target, from, to);
  return span ? fit_of(std::array{*span}) : SectionFit();
}

}  // namespace

std::vector<SectionFit> fit_sections(const FitTarget& target, std::span<const FitSection> sections,
                                     const FitOptions& options) {
  if (is_quintic(target.family))
    return fit_in_stages<QuinticSpan>(target, sections, options.effort, options.threads,
                                      fit_simply);
  return fit_in_stages<FitSpan>(target, sections, options.effort, options.threads, fit_simply);
}

}  // namespace phspline::detail
