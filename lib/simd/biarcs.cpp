// Two symmetric cubics for many spans at once. This is the vector form of `add_biarc` and
// `symmetric_cubic` in fitting/interpolate/split_span.cpp, for the spans that need no more.
// Without it the benchmark `build-rounded` takes three times as long, and `build-rough` five.
//
// Let the end tangents make the angles a and b with the chord's direction d.
//
// 1. Gather each span's chord, and the roots u0 and u1 of its tangents.
// 2. Scale the roots to unit length, less than a right angle apart. The tangent at the joint makes
//    the angle -(a + b) / 2 with the chord, so its root points along d / (u0 + u1).
// 3. Each arc's chord makes the angle ±(a - b) / 4 with d, so it is the span's over |u0 + u1|. That
//    fixes the joint. Scale each pair of roots so that its cubic spans its arc's chord.
// 4. Copy the cubics to their rows.
//
// While steps 2 and 3 wait for their square roots, the loop does step 1 for the next vector of
// spans and step 4 for the one before.

#include "simd/biarcs.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/biarcs.cpp"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

/// The cosine of half an arc's turn, a little above that at which `split_span` halves the arc.
constexpr double least_whole_arc_cosine = 0.39;

/// The cosine of (a - b) / 2. Within this and the limit above, neither tangent is over 104° from
/// the chord, so `split_span` would not turn it forwards first.
constexpr double least_spread_cosine = 0.3;

/// A tangent this near to the chord may be along it, whatever the rounding of the points.
constexpr double unresolved_angle = 16 * std::numeric_limits<double>::epsilon();

struct SpanEnds {
  Pair direction;
  Real length;
  Pair u0, u1;
};

/// The result of step 1.
struct GatheredSpans {
  SpanEnds ends;
  Real size0, size1, over_both_sizes;
};

/// The result of step 2. The ends' roots are of unit length, and the joint's is not.
struct BiarcJoint {
  SpanEnds ends;
  Pair root;
  Real root_size;  ///< |u0 + u1|, which is 2 cos((a - b) / 4).
  Pair spread;     ///< Has the angle (a - b) / 2.
};

/// The result of step 3. The joint's root is of unit length.
struct ScaledArcs {
  Pair root;
  Real height;  ///< Of the joint, to the left of the chord.
  Real size0, size1;
};

/// Two values for each lane, side by side, as they lie in two consecutive rows.
using RowPairs = std::array<double, 2 * lanes>;

/// What step 1 copies.
struct SpanValues {
  std::array<double, lanes> direction_x, direction_y, length;
  RowPairs root_x, root_y;
};

/// What step 4 copies: the joint from the span's start, and the other columns of both arcs.
struct BiarcValues {
  std::array<double, lanes> joint_x, joint_y;
  std::array<RowPairs, 5> columns;
};

HWY_INLINE void store_pairs(Real first, Real second, RowPairs& pairs) {
#if HWY_TARGET == HWY_SCALAR
  pairs = {hn::GetLane(first), hn::GetLane(second)};
#else
  store(hn::InterleaveLower(tag, first, second), pairs.data());
  store(hn::InterleaveUpper(tag, first, second), pairs.data() + lanes);
#endif
}

/// Where `store_pairs` puts a lane's pair: those of the even lanes come first.
constexpr std::size_t place_of_pair(std::size_t lane) {
  return lane % 2 == 0 ? lane : lanes + lane - 1;
}

/// Step 1. Lanes past the end of the list repeat its last span. These copies are faster than
/// gather instructions.
HWY_INLINE void copy_spans(const Window& window, std::size_t entry, SpanValues& values) {
  const std::span<const std::int64_t> spans = window.uneven.spans();
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const auto span = static_cast<std::size_t>(spans[std::min(entry + lane, spans.size() - 1)]);
    values.direction_x[lane] = window.direction.x[span];
    values.direction_y[lane] = window.direction.y[span];
    values.length[lane] = window.chord_length[span];
    hwy::CopyBytes<2 * sizeof(double)>(window.derivative.x.at(span), &values.root_x[2 * lane]);
    hwy::CopyBytes<2 * sizeof(double)>(window.derivative.y.at(span), &values.root_y[2 * lane]);
  }
}

HWY_INLINE GatheredSpans measure_roots(const SpanValues& values) {
  const Pair x = load_points(values.root_x.data());
  const Pair y = load_points(values.root_y.data());
  const SpanEnds ends{load(values.direction_x.data(), values.direction_y.data()),
                      load(values.length.data()),
                      {x.x, y.x},
                      {x.y, y.y}};
  const Real size0 = hn::Sqrt(dot(ends.u0, ends.u0));
  const Real size1 = hn::Sqrt(dot(ends.u1, ends.u1));
  return {ends, size0, size1, all(1) / (size0 * size1)};
}

HWY_INLINE BiarcJoint find_joint(const GatheredSpans& spans) {
  SpanEnds ends = spans.ends;
  const Pair unscaled_spread = along_ratio(ends.u0, ends.u1);
  const Real scale = hn::CopySignToAbs(spans.over_both_sizes, unscaled_spread.x);
  const Pair spread = scale * unscaled_spread;
  const Real root_size = hn::Sqrt(all(2) + (spread.x + spread.x));
  ends.u0 = (spans.over_both_sizes * spans.size1) * ends.u0;
  ends.u1 = (scale * spans.size0) * ends.u1;
  return {ends, along_ratio(ends.direction, ends.u0 + ends.u1), root_size, spread};
}

HWY_INLINE ScaledArcs scale_arcs(const BiarcJoint& joint) {
  // A symmetric cubic's chord is (1 + 2 cos φ) / 3 of its speed at the ends, where φ is the angle
  // between its roots. One division serves for both arcs, the joint's root and its height.
  const auto sized_legs = [&](const Pair& end_root) HWY_ATTR {
    const Real sized_cosine = dot(end_root, joint.root);
    return joint.root_size + (sized_cosine + sized_cosine);
  };
  const Real legs0 = sized_legs(joint.ends.u0);
  const Real legs1 = sized_legs(joint.ends.u1);
  const Real scale = all(1) / (joint.root_size * (legs0 * legs1));
  const Real speed = scale * (all(3) * joint.ends.length * joint.root_size);
  const Real over_size = scale * (legs0 * legs1);
  return {over_size * joint.root, over_size * over_size * (joint.spread.y * joint.ends.length),
          hn::Sqrt(speed * legs1), hn::Sqrt(speed * legs0)};
}

/// Calls `visit(lane)` for those of the first `count` lanes that are in the mask.
template <typename Visit>
HWY_INLINE void for_each_lane(Mask mask, std::size_t count, Visit visit) {
  for (unsigned bits = bits_of(mask) & ((1U << count) - 1); HWY_UNLIKELY(bits != 0);
       bits &= bits - 1)
    visit(static_cast<std::size_t>(std::countr_zero(bits)));
}

/// Sets out the cubics for step 4, and notes the spans that the caller must look at.
HWY_INLINE void finish_arcs(const BiarcJoint& joint, const ScaledArcs& arcs,
                            std::span<const std::int64_t> spans, const BiarcLimits& limits,
                            BiarcFindings& findings, BiarcValues& values) {
  const SpanEnds& ends = joint.ends;
  store(product(ends.direction, {all(0.5) * ends.length, arcs.height}), values.joint_x.data(),
        values.joint_y.data());
  Real highest = hn::Abs(arcs.height);
  Real largest_bend = all(0);
  Mask is_solved = joint.spread.x > all(least_spread_cosine);
  const auto measure = [&](const Pair& w0, const Pair& w1) HWY_ATTR {
    const Real speed = dot(w0, w0);
    const Real mixed = dot(w0, w1);
    const Real bend = cross(w1, w0);
    is_solved = hn::And(is_solved, mixed > all(least_whole_arc_cosine) * speed);
    largest_bend = hn::Max(largest_bend, hn::Abs(bend));
    // A symmetric cubic's middle is (w1 × w0) / 4 to the left of its chord's.
    highest =
        hn::Max(highest, hn::Abs(all(0.5) * arcs.height + bend * (all(0.125) * joint.root_size)));
    return length_of(w0, w1);
  };
  const std::array w0{arcs.size0 * ends.u0, arcs.size1 * arcs.root};
  const std::array w1{arcs.size0 * arcs.root, arcs.size1 * ends.u1};
  store_pairs(w0[0].x, w0[1].x, values.columns[0]);
  store_pairs(w0[0].y, w0[1].y, values.columns[1]);
  store_pairs(w1[0].x, w1[1].x, values.columns[2]);
  store_pairs(w1[0].y, w1[1].y, values.columns[3]);
  store_pairs(measure(w0[0], w1[0]), measure(w0[1], w1[1]), values.columns[4]);
  // A bend is at most about the chord's length times the larger of |a| and |b|.
  is_solved = hn::And(
      is_solved, largest_bend > all(2 * limits.rounding) + all(unresolved_angle) * ends.length);

  for_each_lane(hn::Not(is_solved), spans.size(), [&](std::size_t lane) {
    findings.unsolved.entries[findings.unsolved.count++] = spans[lane];
  });
  const Mask strays = hn::And(is_solved, highest > all(limits.height) * ends.length);
  for_each_lane(strays, spans.size(), [&](std::size_t lane) HWY_ATTR {
    findings.heights[findings.straying.count] = hn::ExtractLane(highest, lane);
    findings.straying.entries[findings.straying.count++] = spans[lane];
  });
}

/// Step 4. The first of the spans has the row `first_row` plus its number.
HWY_INLINE void copy_arcs(const BiarcValues& values, std::span<const std::int64_t> spans,
                          std::int64_t first_row, const Columns& to) {
  for (std::size_t lane = 0; lane < spans.size(); ++lane) {
    const std::int64_t row = first_row + spans[lane] + static_cast<std::int64_t>(lane);
    to.x[row + 1] += values.joint_x[lane];
    to.y[row + 1] += values.joint_y[lane];
    std::size_t source = 0;
    for (double* column : {to.w0x, to.w0y, to.w1x, to.w1y, to.arc_length + 1})
      hwy::CopyBytes<2 * sizeof(double)>(&values.columns[source++][place_of_pair(lane)],
                                         column + row);
  }
}

}  // namespace

void split_uneven_spans(const Window& window, std::size_t first_span, const Columns& destination,
                        const BiarcLimits& limits, BiarcFindings& findings) {
  findings.unsolved.count = findings.straying.count = 0;
  const std::span<const std::int64_t> spans = window.uneven.spans();
  if (spans.empty()) return;
  const Columns to = destination;
  alignas(64) BiarcValues values;
  const auto vector_at = [&](std::size_t i) {
    return spans.subspan(i, std::min(lanes, spans.size() - i));
  };
  const auto copy = [&](std::size_t i) HWY_ATTR {
    copy_arcs(values, vector_at(i),
              static_cast<std::int64_t>(i) - static_cast<std::int64_t>(first_span), to);
  };
  alignas(64) SpanValues inputs;
  copy_spans(window, 0, inputs);
  GatheredSpans gathered = measure_roots(inputs);
  if (lanes < spans.size()) copy_spans(window, lanes, inputs);
  for (std::size_t i = 0; i < spans.size(); i += lanes) {
    const BiarcJoint joint = find_joint(gathered);
    if (i + lanes < spans.size()) gathered = measure_roots(inputs);
    if (i + 2 * lanes < spans.size()) copy_spans(window, i + 2 * lanes, inputs);
    const ScaledArcs arcs = scale_arcs(joint);
    if (i > 0) copy(i - lanes);
    finish_arcs(joint, arcs, vector_at(i), limits, findings, values);
  }
  copy((spans.size() - 1) / lanes * lanes);
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(split_uneven_spans);

void split_uneven_spans(const Window& window, std::size_t first_span, const Columns& destination,
                        const BiarcLimits& limits, BiarcFindings& findings) {
  HWY_DYNAMIC_DISPATCH(split_uneven_spans)(window, first_span, destination, limits, findings);
}

}  // namespace phspline::simd
#endif
