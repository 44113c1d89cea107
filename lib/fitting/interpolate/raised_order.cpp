// Makes a spline of PH quintics more accurate, for dense and exact points.
//
// The error of the C2 spline falls with the fourth power of the spacing. One quintic can match the
// tangents and curvatures at both its ends, and if those are right, it is of sixth order.
//
// 1. At each knot, take the tangent and the curvature of the ordinary quintic spline through the
//    points (c4_spline.cpp). Its parameter is the C2 spline's arc length: chord lengths would limit
//    the order to four wherever the spacing is uneven.
// 2. Keep the C2 spline's values at a knot where that tangent is far from the spline's.
// 3. Solve the G2 Hermite problem on each span (curve/quintic_hermite.cpp).
// 4. If it has no solution, or one far from the C2 spline, give both its knots their C2 values
//    back, and solve the neighbouring spans again.
//
// A span with C2 values at both knots is its C2 quintic. So this ends after linear work, always
// with one quintic a span and continuous curvature. A spline of this degree magnifies errors in
// the points, so on rounded or noisy points it does harm. The method is our own.

#include "fitting/interpolate/raised_order.hpp"

#include <numeric>
#include <optional>

#include "curve/quintic_hermite.hpp"
#include "fitting/interpolate/c4_spline.hpp"
#include "fitting/interpolate/quintic_span.hpp"

namespace phspline::detail {

namespace {

/// On points dense enough to gain, the two splines differ far less than these. They limit the angle
/// between the tangents, and the sideways shift of a span's middle as a part of its chord.
constexpr double most_tangent_change = 0.1;
constexpr double most_middle_shift = 0.03;

struct KnotValues {
  Complex tangent;  ///< Of unit length.
  double curvature;
};

class OrderRaiser {
 public:
  OrderRaiser(const Polyline& polyline, const QuinticSpline& spline) : spline_(spline) {
    std::vector<double> lengths;
    for (std::size_t span = 0; span < spline.span_count(); ++span) {
      c2_.push_back(spline.root(span));
      chords_.push_back(polyline.chord(spline.stretch().first + static_cast<Vertex>(span)));
      lengths.push_back(c2_.back().length());
    }
    for (const KnotDerivatives& derivatives :
         c4_spline_derivatives(chords_, lengths, spline.stretch().is_periodic))
      raised_.push_back(trusted_values(raised_.size(), derivatives(0), derivatives(1)));
  }

  std::vector<QuinticRoot> solve() && {
    std::vector<QuinticRoot> result = c2_;
    std::vector<std::size_t> pending(c2_.size());
    std::iota(pending.begin(), pending.end(), 0);
    // A whole round is judged before any knot goes back, so the direction does not matter.
    while (!pending.empty()) {
      std::vector<std::size_t> failed;
      for (const std::size_t span : pending) {
        const std::optional<QuinticRoot> w = solve_span(span);
        if (w) result[span] = *w;
        if (!w) failed.insert(failed.end(), {span, spline_.knot_after(span)});
      }
      pending.clear();
      for (const std::size_t knot : failed) {
        if (raised_[knot]) pending.insert(pending.end(), {spline_.span_before(knot), knot});
        raised_[knot].reset();
      }
      std::erase_if(pending, [&](std::size_t span) { return span >= c2_.size(); });
    }
    return result;
  }

 private:
  [[nodiscard]] KnotValues c2_values(std::size_t knot) const {
    const QuinticRoot& w = c2_[std::min(knot, c2_.size() - 1)];
    if (knot == c2_.size()) return {unit(times(w.w2, w.w2)), end_curvature(w)};
    return {unit(times(w.w0, w.w0)), start_curvature(w)};
  }

  [[nodiscard]] std::optional<KnotValues> trusted_values(std::size_t knot, Complex first,
                                                         Complex second) const {
    const Complex c2_tangent = c2_values(knot).tangent;
    if (!(magnitude(unit(first) - c2_tangent) <= most_tangent_change)) return std::nullopt;
    const bool is_clamped = (knot == 0 && spline_.stretch().first_is_clamped) ||
                            (knot == c2_.size() && spline_.stretch().last_is_clamped);
    return KnotValues{is_clamped ? c2_tangent : unit(first),
                      cross(unit(first), second) / dot(first, first)};
  }

  [[nodiscard]] std::optional<QuinticRoot> solve_span(std::size_t span) const {
    const QuinticRoot& old = c2_[span];
    const std::size_t next = spline_.knot_after(span);
    if (!raised_[span] && !raised_[next]) return old;
    const KnotValues start = raised_[span].value_or(c2_values(span));
    const KnotValues end = raised_[next].value_or(c2_values(next));
    const auto root_near = [](Complex tangent, Complex old_root) {
      const Complex root = half_angle(tangent);
      return dot(root, old_root) < 0 ? -root : root;
    };
    const Complex chord = chords_[span];
    const std::optional<QuinticRoot> w =
        g2_hermite_root({chord, root_near(start.tangent, old.w0), root_near(end.tangent, old.w2),
                         start.curvature, end.curvature, old.length()});
    if (!w || !w->is_acute()) return std::nullopt;
    const Complex shift = 0.5 * (w->restricted(0, 0.5).chord() - old.restricted(0, 0.5).chord());
    return std::abs(cross(chord, shift)) <= most_middle_shift * dot(chord, chord) ? w
                                                                                  : std::nullopt;
  }

  const QuinticSpline& spline_;
  std::vector<Complex> chords_;
  std::vector<QuinticRoot> c2_;
  std::vector<std::optional<KnotValues>> raised_;  ///< Empty at a knot that has its C2 values.
};

}  // namespace

std::vector<QuinticRoot> with_raised_order(const Polyline& polyline, const QuinticSpline& spline) {
  return OrderRaiser(polyline, spline).solve();
}

}  // namespace phspline::detail
