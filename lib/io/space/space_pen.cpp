#include "io/space/space_pen.hpp"

#include <algorithm>
#include <numbers>

#include "curve/checks.hpp"
#include "io/space/space_writers.hpp"
#include "phspline/space/hermite.hpp"
#include "phspline/space/lift.hpp"
#include "space/hermite.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

constexpr std::size_t no_partner = static_cast<std::size_t>(-1);

/// The error of a Hermite quintic has one or two humps, which eight samples show to a tenth.
constexpr int spline_error_samples = 8;
constexpr double share_at_spline_samples = 0.8;

/// A finer tolerance, as a part of a spline's coordinates, would be lost in their rounding.
constexpr double least_relative_spline_tolerance = 1e-12;

/// The spans of a spline, if they are Bézier curves that are PH quintics.
std::vector<space::Quintic> exact_spans(const BSpline& spline) {
  std::vector<space::Quintic> spans;
  if (spline.degree > 5 || !has_bezier_spans(spline) || is_rational(spline)) return spans;
  for (std::size_t first = 0; first + 1 < spline.control.size(); first += spline.degree) {
    std::vector<space::Point> given;
    for (std::size_t i = 0; i <= spline.degree; ++i)
      given.emplace_back(spline.control[first + i].head<3>());
    const std::optional<space::Quintic> quintic =
        space::Quintic::from_bezier(raised_to_quintic(given));
    if (!quintic) return {};
    spans.push_back(*quintic);
  }
  return spans;
}

/// Appends Hermite quintics for a part of one knot span, whose points are `start` and `end`. The
/// part is halved until they are near the spline at the same parameters.
void follow_spline(const BSpline& homogeneous, double from, double to, const space::Point& start,
                   const space::Point& end, double tolerance,
                   std::vector<space::Quintic>& segments) {
  const auto at = [&](double t) { return evaluate_spline(homogeneous, std::lerp(from, to, t)); };
  // From just inside, since the derivative can jump at a knot, or vanish there.
  const auto pose = [&](const space::Point& point, double edge, double inner) {
    Vec<3> slope = evaluate_spline(homogeneous, std::nextafter(edge, inner)).second;
    if (magnitude(slope) * (to - from) < 1e-6 * magnitude(end - start))
      slope = evaluate_spline(homogeneous, std::lerp(edge, inner, 1e-3)).second;
    return space::Pose{point, (to - from) * slope};
  };
  const space::Pose first = pose(start, from, to);
  const space::Pose last = pose(end, to, from);
  std::optional<space::Quintic> quintic;
  if (!first.tangent.isZero(0) && !last.tangent.isZero(0))
    quintic = space::solve_quintic_c1(first, last);
  double error = 0;
  for (int i = 1; i < spline_error_samples; ++i) {
    const double t = static_cast<double>(i) / spline_error_samples;
    const space::Point ours = quintic ? quintic->point(t) : space::Point(start + t * (end - start));
    error = std::max(error, magnitude(ours - at(t).first));
  }
  const double middle = 0.5 * (from + to);
  if (error <= share_at_spline_samples * tolerance || !(middle > from && middle < to)) {
    if (start != end) segments.push_back(quintic ? *quintic : space::Quintic::line(start, end));
    return;
  }
  follow_spline(homogeneous, from, middle, start, at(0.5).first, tolerance, segments);
  follow_spline(homogeneous, middle, to, at(0.5).first, end, tolerance, segments);
}

/// The same quintic from another start nearby, with its end tangents.
space::Quintic with_start(const space::Quintic& quintic, const space::Point& start) {
  if (start == quintic.start()) return quintic;
  if (quintic.is_straight()) return space::Quintic::line(start, quintic.end());
  SpinorRoot w = root_of(quintic);
  w.w1 = spinor_middle(w.w0, w.w2, quintic.end() - start, 3.0 * (w.w0 + w.w2) + 4.0 * w.w1);
  return quintic_of(start, w, quintic.end());
}

}  // namespace

void SpacePen::append(std::span<const space::Quintic> segments, double deviation) {
  segments_.insert(segments_.end(), segments.begin(), segments.end());
  deviation_ = std::max(deviation_, deviation);
}

void SpacePen::end_path() {
  if (!segments_.empty()) strands_.push_back({std::move(segments_), element_.name, element_.label});
  segments_.clear();
}

void SpacePen::draw_lines(std::span<const space::Point> points, bool closed) {
  for (std::size_t i = 0; i + (closed ? 0 : 1) < points.size(); ++i) {
    const space::Point& next = points[(i + 1) % points.size()];
    if (next != points[i]) segments_.push_back(space::Quintic::line(points[i], next));
  }
  end_path();
}

void SpacePen::draw_lifted(const Contour& path, const space::Similarity& plane, double deviation) {
  const space::Curve lifted = space::lift(path, {.tolerance = tolerance_ - deviation});
  const bool is_exact = lifted.segment_count() == path.segment_count();
  append(lifted.transformed(plane).segments(), is_exact ? deviation : tolerance_);
  end_path();
}

void SpacePen::draw(const BSpline& spline) {
  check_spline(spline);
  append(exact_spans(spline));
  if (!segments_.empty()) return end_path();

  BSpline homogeneous = spline;
  space::Box hull;
  for (Eigen::Vector4d& control : homogeneous.control) {
    hull.extend(space::Point(control.head<3>()));
    control.head<3>() *= control.w();
  }
  if (hull.size().isZero(0)) return;
  check_moderate_size(hull.size().cwiseAbs().maxCoeff());
  check_tolerance(tolerance_,
                  least_relative_spline_tolerance *
                      std::max(hull.min.cwiseAbs().maxCoeff(), hull.max.cwiseAbs().maxCoeff()));
  space::Point reached = evaluate_spline(homogeneous, spline.knots[spline.degree]).first;
  for (std::size_t i = spline.degree; i < spline.control.size(); ++i) {
    if (spline.knots[i] == spline.knots[i + 1]) continue;
    const space::Point end = evaluate_spline(homogeneous, spline.knots[i + 1]).first;
    follow_spline(homogeneous, spline.knots[i], spline.knots[i + 1], reached, end, tolerance_,
                  segments_);
    reached = end;
  }
  deviation_ = tolerance_;
  end_path();
}

/// End 2 i is the start of strand i, and end 2 i + 1 its end.
std::vector<std::size_t> SpacePen::partners(double gap) const {
  const auto place = [&](std::size_t end) -> const space::Point& {
    const std::vector<space::Quintic>& segments = strands_[end / 2].segments;
    return end % 2 == 0 ? segments.front().start() : segments.back().end();
  };
  // Along a direction that no drawing follows, few ends are near each other but those that meet.
  const Vec<3> oblique = Vec<3>(1, std::numbers::sqrt2, std::numbers::e).normalized();
  std::vector<std::pair<double, std::size_t>> ends;
  std::vector<std::size_t> found(2 * strands_.size(), no_partner);
  for (std::size_t end = 0; end < found.size(); ++end) {
    if (place(end) == place(end ^ 1U)) found[end] = end ^ 1U;
    if (found[end] == no_partner && gap >= 0) ends.emplace_back(oblique.dot(place(end)), end);
  }
  std::sort(ends.begin(), ends.end());
  for (const auto& [key, end] : ends) {
    int count = 0;
    for (auto other =
             std::lower_bound(ends.begin(), ends.end(), std::pair(key - gap, std::size_t{0}));
         other != ends.end() && other->first <= key + gap && count < 2; ++other) {
      // The two ends of a short line are not meant to meet.
      const bool is_own = other->second / 2 == end / 2;
      if (other->second == end || (is_own && strands_[end / 2].segments.size() == 1) ||
          magnitude(place(other->second) - place(end)) > gap ||
          strands_[other->second / 2].label != strands_[end / 2].label)
        continue;
      found[end] = ++count == 1 ? other->second : no_partner;
    }
  }
  for (std::size_t end = 0; end < found.size(); ++end) {
    if (found[end] != no_partner && found[found[end]] != end) found[end] = no_partner;
  }
  return found;
}

SpaceCurves SpacePen::finish(double gap) && {
  end_path();
  const std::vector<std::size_t> partner = partners(gap);
  std::vector<bool> is_taken(strands_.size());
  SpaceCurves curves{.units = Units::millimetres};
  for (std::size_t strand = 0; strand < strands_.size(); ++strand) {
    if (is_taken[strand]) continue;
    // Go back to where the chain begins, or once round it.
    std::size_t entry = 2 * strand;
    while (partner[entry] != no_partner && partner[entry] / 2 != strand)
      entry = partner[entry] ^ 1U;
    const bool closed = partner[entry] != no_partner;
    if (closed) entry = 2 * strand;
    std::vector<space::Quintic> chain;
    for (; entry != no_partner && !is_taken[entry / 2]; entry = partner[entry ^ 1U]) {
      is_taken[entry / 2] = true;
      const std::vector<space::Quintic>& part = strands_[entry / 2].segments;
      for (std::size_t i = 0; i < part.size(); ++i) {
        const space::Quintic next = entry % 2 == 0 ? part[i] : part[part.size() - 1 - i].reversed();
        if (chain.empty() || chain.back().end() != next.end())
          chain.push_back(chain.empty() ? next : with_start(next, chain.back().end()));
      }
    }
    if (closed) chain.front() = with_start(chain.front(), chain.back().end());
    curves.add(space::Curve(std::move(chain), {.closed = closed}), strands_[strand].label,
               strands_[strand].name);
  }
  return curves;
}

}  // namespace phspline::io::detail
