// The proof that a span stays within the tolerance of the polyline. Every guarantee of the fitter
// rests on this file alone.
//
// What is bounded is the Fréchet distance: the least d for which both curves can be travelled from
// start to end, never backwards, without being more than d apart (H. Alt and M. Godau, "Computing
// the Fréchet distance between two polygonal curves", Int. J. Comput. Geom. Appl. 5 (1995), 75-91).
// It bounds the distance from either curve to the other, and also rules out skipping a loop.
// Any one way to travel gives an upper bound, so we need not find the best. We build one:
//
//  1. Match each vertex of the polyline with a parameter t of the span, near its closest point.
//     A parameter that would fall is raised to the one before it, and the ends are matched with
//     the ends.
//  2. Between two matches the polyline is a line, and the span is within a height h of its own
//     chord. Two lines travelled at constant speeds are furthest apart at their ends. So by the
//     triangle inequality the two parts are within max(d0, d1) + h, where d0 and d1 are the
//     distances at the matches.
//  3. If that is the worst so far and h is not negligible, match the middle parameter with its
//     closest point on the line, and treat both halves alike. Each halving divides h by four.
//
// The height is h = f dt² for a part dt long, with f from `sagitta_factor`. Let k = |w0 × w1|.
//
//  - A PH cubic's distance from its chord is
//        k t (1 - t) ((1 - t) |w0|² + t |w1|² + 2 w0·w1) / |w0² + w0 w1 + w1²|.
//    That is k / 4 in the middle of a symmetric cubic, and less otherwise, and a part has k dt² in
//    place of k. Every span advances along its chord, so this distance is also its Fréchet
//    distance from the chord.
//  - On an arc of radius r, w turns at the rate k / |w|², so by a ≤ k dt / min |w|² over the part.
//    The height is r (1 - cos a) ≤ r a² / 2.
//  - Any curve r(t) is within dt² max |r''| / 8 of its chord, with both travelled by the parameter.
//    A quintic uses that, with the largest Bernstein coefficient of r'' as the bound on |r''|.
//    If it is nearly straight, most of r'' only changes its speed, and `quintic_sagitta_factor` has
//    a sharper bound.
//
// The bound is never too low, but it is too high where step 1 matches badly, as it may on a
// polyline that doubles back. The span is then refused, and the search takes a shorter one.

#include "fitting/approximate/deviation_bound.hpp"

#include "curve/quintic_evaluator.hpp"
#include "simd/vertex_matches.hpp"

namespace phspline::detail {

namespace {

// None of these constants can make the bound wrong. They trade its sharpness for time.

/// A height under this part of the tolerance is not worth halving. So the bound exceeds the largest
/// distance of the matching by less than 1% of the tolerance.
constexpr double negligible_height = 1.0 / 128;

/// A match may be this many negligible heights along the curve from the closest point. That is
/// 1/32 of the tolerance, and adds only 1/2048 to a distance of one tolerance across the curve.
constexpr double harmless_slip = 4;

simd::CentredCurve centred(const CubicEvaluator& evaluator) {
  const Complex m = evaluator.w(0.5);
  const Complex u = evaluator.change;
  if (evaluator.offset_coefficient == 0)
    return {{m, u}, {evaluator.displacement(0.5), times(m, m), times(m, u), third * times(u, u)}};
  // An arc's point times |w|² is this factor times t w(t).
  const Complex factor = evaluator.offset_coefficient / std::norm(evaluator.w0) * evaluator.w0;
  return {{m, u},
          {0.5 * times(factor, m), times(factor, m + 0.5 * u), times(factor, u)},
          evaluator.offset_coefficient};
}

simd::CentredCurve centred(const QuinticEvaluator& evaluator) {
  const Complex m = evaluator.w(0.5);
  const Complex u = evaluator.w_derivative(0.5);
  const Complex v = evaluator.quadratic;
  return {{m, u, v},
          {evaluator.displacement(0.5), times(m, m), times(m, u),
           third * (times(u, u) + 2.0 * times(m, v)), 0.5 * times(u, v), 0.2 * times(v, v)}};
}

/// Suppose that every tangent is within an angle a < 45° of the unit vector d. So is the chord of
/// any part, and the part then advances along its chord. Only r'' across that chord adds to the
/// height, and that is at most |d × r''| + |r''| sin a. All three are bounded by Bernstein
/// coefficients.
template <int D>
double quintic_sagitta_factor(const QuinticPolynomial<D>& curve) {
  const PointOf<D> d = unit(curve.displacement(1));
  double general = 0;
  double slope = 0;  // At least tan a.
  double across = 0;
  // Where the speed dips, the whole quintic's coefficients may point backwards. Its halves' do not.
  for (const double from : {0.0, 0.5}) {
    const std::array<PointOf<D>, 5> velocity = curve.hodograph(from, from + 0.5);
    for (std::size_t i = 0; i < velocity.size(); ++i) {
      const double ahead = dot(velocity[i], d);
      slope = ahead > 0 ? std::max(slope, sideways_part(velocity[i], d).norm() / ahead) : infinity;
      if (i == 0) continue;
      // The degree is 4 and the interval 1/2 long, so this is an eighth of a coefficient of r''.
      const PointOf<D> change = velocity[i] - velocity[i - 1];
      general = std::max(general, magnitude(change));
      across = std::max(across, sideways_part(change, d).norm());
    }
  }
  return slope < 1 ? std::min(general, across + general * slope) : general;
}

template <int D, typename Evaluator>
class DeviationProof {
  using Value = PointOf<D>;

 public:
  DeviationProof(const BasicFitTarget<D>& target, const Value& start, const Evaluator& evaluator,
                 double sagitta_factor, double known)
      : polyline_(target.polyline),
        start_(start),
        evaluator_(evaluator),
        sagitta_factor_(sagitta_factor),
        tolerance_(target.tolerance),
        negligible_(negligible_height * tolerance_),
        bound_(known) {}

  double along(double from, double to) {
    Match last = match(polyline_.at(from) - start_, 0);
    if constexpr (D == 2) {
      last = match_in_batches(last, from, to);
    } else {
      last = match_one_by_one(last, from, to);
    }
    if (bound_ <= tolerance_) bound_between(last, match(polyline_.at(to) - start_, 1));
    return bound_;
  }

 private:
  /// A point of the polyline, relative to the span's start, and the parameter that it is paired
  /// with.
  struct Match {
    Value on_polyline;
    double t;
    double distance;
  };

  [[nodiscard]] Match match(const Value& on_polyline, double t) const {
    return {on_polyline, t, magnitude(on_polyline - evaluator_.displacement(t))};
  }

  void go_on(Match& last, const Match& next) {
    if (!(bound_from(last, next) <= bound_)) [[unlikely]]
      bound_between(last, next);
    last = next;
  }

  /// Step 1. From the last match, each step moves by the vertex's distance along the tangent.
  Match match_one_by_one(Match last, double from, double to) {
    double t = 0;
    Value point = evaluator_.displacement(t);
    Value velocity = evaluator_.velocity(t);
    const double slip = harmless_slip * negligible_;
    const std::size_t end = polyline_.edge_at(to) + 1;
    for (std::size_t i = polyline_.edge_at(from) + 1; i < end && bound_ <= tolerance_; ++i) {
      const Value vertex = polyline_.vertex(i) - start_;
      // One or two steps are the rule. More serve only a vertex that is far from the last.
      for (int steps_left = 8; steps_left > 0; --steps_left) {
        const double step = dot(vertex - point, velocity) / dot(velocity, velocity);
        const double next = std::clamp(t + step, last.t, 1.0);
        if (!((next - t) * (next - t) * dot(velocity, velocity) > slip * slip)) break;
        t = next;
        point = evaluator_.displacement(t);
        velocity = evaluator_.velocity(t);
      }
      go_on(last, {vertex, t, magnitude(vertex - point)});
    }
    return last;
  }

  /// The same on the vector unit (simd/vertex_matches.cpp). Without it, the row `fit` takes 1.25
  /// times as long.
  Match match_in_batches(Match last, double from, double to) {
    // On a good fit, a vertex is as far along the span as along the polyline. The parameter is
    // guessed from that share, by the cubic that has the right slopes at both ends. With a slope
    // over 3 it could overshoot.
    const double a = std::min((to - from) / magnitude(evaluator_.velocity(0)), 3.0) - 1;
    const double b = std::min((to - from) / magnitude(evaluator_.velocity(1)), 3.0) - 1;
    const double per_length = 1 / (to - from);
    const std::size_t end = polyline_.edge_at(to) + 1;
    simd::VertexMatches matches;
    for (std::size_t first = polyline_.edge_at(from) + 1; first < end && bound_ <= tolerance_;
         first += matches.count) {
      matches.count = std::min(end - first, simd::VertexMatches::capacity);
      for (std::size_t i = 0; i < matches.count; ++i) {
        matches.x[i] = polyline_.vertex(first + i).real() - start_.real();
        matches.y[i] = polyline_.vertex(first + i).imag() - start_.imag();
        const double share = (polyline_.s(first + i) - from) * per_length;
        matches.t[i] = share + share * (1 - share) * (a - share * (a + b));
      }
      simd::match_vertices(centred(evaluator_), harmless_slip * negligible_, matches);
      for (std::size_t i = 0; i < matches.count; ++i) {
        const Complex vertex(matches.x[i], matches.y[i]);
        go_on(last, matches.t[i] < last.t ? match(vertex, last.t)
                                          : Match{vertex, matches.t[i], matches.distance[i]});
      }
    }
    return last;
  }

  [[nodiscard]] double height_between(const Match& first, const Match& second) const {
    return sagitta_factor_ * (second.t - first.t) * (second.t - first.t);
  }

  /// Step 2.
  [[nodiscard]] double bound_from(const Match& first, const Match& second) const {
    return std::max(first.distance, second.distance) + height_between(first, second);
  }

  /// Steps 2 and 3, for two matches on one edge.
  void bound_between(Match first, Match second) {
    const double height = height_between(first, second);
    const double bound = bound_from(first, second);
    if (bound <= bound_) return;
    if (!(height > negligible_) || bound - height > tolerance_ || bound_ > tolerance_) {
      bound_ = std::isnan(bound) ? infinity : bound;
      return;
    }
    const double t = 0.5 * (first.t + second.t);
    const Value edge = second.on_polyline - first.on_polyline;
    const double part = dot(evaluator_.displacement(t) - first.on_polyline, edge) / dot(edge, edge);
    const Match middle = match(first.on_polyline + (part > 0 ? std::min(part, 1.0) : 0) * edge, t);
    bound_ = std::max(bound_, middle.distance);
    bound_between(first, middle);
    bound_between(middle, second);
  }

  const BasicArcLengthPolyline<D>& polyline_;
  Value start_;
  Evaluator evaluator_;
  double sagitta_factor_;
  double tolerance_;
  double negligible_;
  double bound_;  ///< For all that has been travelled so far.
};

}  // namespace

double cubic_deviation(const FitTarget& target, Complex start, const CubicEvaluator& evaluator,
                       double from, double to, double known) {
  return DeviationProof<2, CubicEvaluator>(target, start, evaluator, evaluator.sagitta_factor(),
                                           known)
      .along(from, to);
}

double quintic_deviation(const FitTarget& target, Complex start, const QuinticRoot& root,
                         double from, double to, double known) {
  const double factor = quintic_sagitta_factor(QuinticPolynomial<2>(root.hodograph()));
  return DeviationProof<2, QuinticEvaluator>(target, start, QuinticEvaluator(root), factor, known)
      .along(from, to);
}

double quintic_deviation(const BasicFitTarget<3>& target, const Vec<3>& start,
                         const QuinticPolynomial<3>& curve, double from, double to, double known) {
  return DeviationProof<3, QuinticPolynomial<3>>(target, start, curve,
                                                 quintic_sagitta_factor(curve), known)
      .along(from, to);
}

}  // namespace phspline::detail
