// Adds the knots that a spline of PH cubics needs before its curvatures can be matched.
//
// 1. On each span, take the ordinary cubic with the same ends and end tangents as the reference
//    for the true curve.
// 2. Add a knot where the reference has an inflection.
// 3. Estimate how far a PH cubic departs from the reference on each piece, and halve the piece
//    again and again until that is below the reference's own error.
// 4. If that is over the allowance of segments, keep only the knots of the worst pieces. A half
//    departs at most an eighth as far as the whole, so no knot is kept without those before it.
// 5. Join the knots by PH cubics with the reference's tangents.
//
// A PH cubic cannot let its curvature fall to zero. Beside an inflection it therefore departs from
// any smooth curve, and matching the curvatures would spread that error along the run. Jaklič and
// others (see convex_runs.cpp) also add a knot at each inflection; steps 3 and 4 are our own. Their
// constants were tuned on sampled smooth curves, and affect the accuracy only.

#include "fitting/interpolate/g2_knots.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <span>

#include "curve/segment_evaluator.hpp"
#include "fitting/interpolate/reference_cubic.hpp"
#include "fitting/interpolate/split_span.hpp"

namespace phspline::detail {

namespace {

/// Optional knots are added up to this many segments a span.
constexpr double most_segments_per_span = 1.29;

/// A span gets knots only if its reference can be trusted: its tangents are within 70° of the
/// chord, and it is not straight or tiny to within the rounding.
constexpr double most_end_slope = std::numbers::sqrt2;
constexpr double least_end_slope = 1e-5;
constexpr double least_span_in_roundings = 1e6;

/// A span is steep if a tangent is more than 11° from its chord. Halving such spans by the smooth
/// tangents makes the error on random lobed curves of 8 points a wave a fifth larger.
constexpr double steep_end_slope = 0.2;

/// An inflection gets no knot of its own if it lies within this part of a span's end, and a piece
/// of at most the second part is not halved. Either would leave a very short segment.
constexpr double inflection_end_margin = 0.12;
constexpr double narrowest_halved_piece = 0.1;

/// More than so many spans from an inflection, a PH cubic is as accurate as the reference.
constexpr double inflection_range = 8;

/// Pieces are halved until their departure is this part of the reference's error.
constexpr double negligible_departure = 0.4;

/// A piece is split if the speed of its one cubic varies by more than this factor, and so its
/// curvature by 400. The limit is generous, for matching evens the curvature out, and a piece at an
/// inflection needs a wide range.
constexpr double most_piece_speed_ratio = 20;

class KnotInserter {
 public:
  KnotInserter(const Spline& spline, bool halves_steep_spans,
               std::span<const std::size_t> point_knots)
      : segments_(SplineData::of(spline).segments),
        point_knots_(point_knots),
        scale_(std::ldexp(1.0, -std::ilogb(spline.length()))),
        least_length_(least_span_in_roundings * (spline.rounding() * scale_)),
        references_(point_knots.size() - 1) {
    for (std::size_t span = 0; span < references_.size(); ++span) {
      if (segments_of(span) == 0) continue;
      references_[span] =
          ReferenceCubic::of(segments_.columns(), point_knots[span], point_knots[span + 1], scale_);
    }
    survey_spans();
    for (std::size_t span = 0; span < references_.size(); ++span)
      propose_cuts(span, halves_steep_spans);
    keep_to_allowance();
  }

  /// Returns the new knots of the points.
  std::vector<std::size_t> refine(SegmentTable& refined) const {
    std::vector<std::size_t> knots(point_knots_.size());
    std::span<const Cut> rest = cuts_;
    for (std::size_t span = 0; span < references_.size(); ++span) {
      std::size_t cuts = 0;
      while (cuts < rest.size() && rest[cuts].span == span) ++cuts;
      // A span that was split is built anew, even if it gets no knot.
      if (cuts > 0 || (segments_of(span) > 1 && is_trusted(references_[span]))) {
        append_span(span, rest.first(cuts), refined);
      } else {
        for (std::size_t i = point_knots_[span]; i < point_knots_[span + 1]; ++i)
          refined.push_back(segments_[i]);
      }
      rest = rest.subspan(cuts);
      knots[span + 1] = refined.size();
    }
    return knots;
  }

  [[nodiscard]] bool has_steep_spans() const { return has_steep_spans_; }

 private:
  struct Cut {
    std::size_t span;
    double parameter;
    double departure;  ///< Of the piece that it halves, or infinite at an inflection.
  };

  [[nodiscard]] bool is_trusted(const ReferenceCubic& reference) const {
    return reference.steeper_slope() < most_end_slope &&
           std::abs(reference.start_slope) + std::abs(reference.end_slope) > least_end_slope &&
           reference.length >= least_length_;
  }

  /// Finds how far pieces may depart, and how many segments may be spent on halving them.
  void survey_spans() {
    std::size_t spans = 0;
    std::size_t pieces = 0;
    double reference_error = 0;
    const ReferenceCubic* previous = nullptr;
    for (std::size_t span = 0; span < references_.size(); ++span) {
      if (segments_of(span) == 0) continue;
      ++spans;
      const ReferenceCubic& reference = references_[span];
      has_steep_spans_ = has_steep_spans_ || reference.steeper_slope() > steep_end_slope;
      if (!is_trusted(reference)) {
        pieces += segments_of(span);
        previous = nullptr;
        continue;
      }
      if (previous != nullptr)
        reference_error = std::max(reference_error, reference.error_after(*previous));
      previous = &reference;
      pieces += has_inflection_knot(reference) ? 2U : 1U;
    }
    least_departure_ = negligible_departure * reference_error;
    const auto allowed =
        static_cast<std::size_t>(most_segments_per_span * static_cast<double>(spans));
    spare_segments_ = allowed - std::min(allowed, pieces);
  }

  [[nodiscard]] std::size_t segments_of(std::size_t span) const {
    return point_knots_[span + 1] - point_knots_[span];
  }

  static bool has_inflection_knot(const ReferenceCubic& reference) {
    return reference.inflects_within(0.5 - inflection_end_margin);
  }

  void propose_cuts(std::size_t span, bool halves_steep_spans) {
    const ReferenceCubic& reference = references_[span];
    if (!reference.inflects_within(inflection_range) || !is_trusted(reference)) return;
    const bool may_halve = halves_steep_spans || reference.steeper_slope() <= steep_end_slope;
    double from = 0;
    if (has_inflection_knot(reference)) {
      from = reference.inflection();
      if (may_halve) halve(span, 0, from);
      cuts_.push_back({span, from, infinity});
      ++inflection_count_;
    }
    if (may_halve) halve(span, from, 1);
  }

  void halve(std::size_t span, double from, double to) {
    if (to - from <= narrowest_halved_piece) return;
    const double departure = references_[span].departure(from, to);
    if (departure < least_departure_) return;
    const double middle = 0.5 * (from + to);
    halve(span, from, middle);
    cuts_.push_back({span, middle, departure});
    halve(span, middle, to);
  }

  void keep_to_allowance() {
    const std::size_t kept = inflection_count_ + spare_segments_;
    if (cuts_.size() <= kept) return;
    // The index settles ties, which symmetric curves have.
    std::vector<std::pair<double, std::size_t>> ranks(cuts_.size());
    for (std::size_t i = 0; i < cuts_.size(); ++i) ranks[i] = {cuts_[i].departure, i};
    const auto first_dropped = ranks.begin() + static_cast<std::ptrdiff_t>(kept);
    std::nth_element(ranks.begin(), first_dropped, ranks.end(), std::greater<>());
    std::size_t count = 0;
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
      if (std::pair(cuts_[i].departure, i) > *first_dropped) cuts_[count++] = cuts_[i];
    }
    cuts_.resize(count);
  }

  /// Step 5. A piece gets a biarc if its one cubic is missing or very uneven.
  void append_span(std::size_t span, std::span<const Cut> cuts, SegmentTable& to) const {
    const ReferenceCubic& reference = references_[span];
    const Complex start = to_complex(segments_.knot(point_knots_[span]));
    const Complex chord = to_complex(segments_.knot(point_knots_[span + 1])) - start;
    const Complex root = square_root(chord);
    const auto append = [&](Complex point, const SpanPiece& piece) {
      to.push_back(point == 0.0 ? start : start + times(chord, point), times(root, piece.w0),
                   times(root, piece.w1));
    };
    ReferenceKnot from = reference.start();
    for (std::size_t i = 0; i <= cuts.size(); ++i) {
      const ReferenceKnot next =
          i < cuts.size() ? reference.knot(cuts[i].parameter) : reference.end();
      const Complex step = next.point - from.point;
      const std::optional<SpanPiece> cubic = convex_cubic(0.0, step, from.root, next.root);
      if (cubic && cubic->is_even(most_piece_speed_ratio)) {
        append(from.point, *cubic);
      } else {
        SpanPieces pieces;
        split_span(
            {unit(step), magnitude(step), tangent_of_root(from.root), tangent_of_root(next.root)},
            pieces);
        for (const SpanPiece& piece : pieces) append(from.point + piece.offset, piece);
      }
      from = next;
    }
  }

  const SegmentTable& segments_;
  std::span<const std::size_t> point_knots_;
  double scale_;  ///< A power of two that brings the lengths of the references near 1 or below.
  double least_length_;  ///< Of a trusted one.

  std::vector<ReferenceCubic> references_;  ///< One for each span.
  std::vector<Cut> cuts_;                   ///< In the order of the curve.
  double least_departure_ = 0;
  std::size_t spare_segments_ = 0;
  std::size_t inflection_count_ = 0;
  bool has_steep_spans_ = false;
};

}  // namespace

bool add_inflection_knots(const Spline& spline, bool halves_steep_spans,
                          std::vector<std::size_t>& point_knots, SegmentTable& refined) {
  const KnotInserter inserter(spline, halves_steep_spans, point_knots);
  point_knots = inserter.refine(refined);
  return inserter.has_steep_spans();
}

}  // namespace phspline::detail
