// The G1 Hermite problem for many spans at once. This is the vector form of curve/hermite.cpp,
// which derives it, and it finds only the root that is not a loop.
//
// 1. Take a square root u of the derivative at each point. Its length does not matter.
// 2. With w0 = p u0 and w1 = q u1, the cubic's chord must have no part across the given one. That
//    is a quadratic for p : q, which has one positive root exactly when the span is convex.
// 3. Scale p and q so that the chord has the given length.
// 4. Write the cubics to their final rows, and list the spans that need more work. A span that is
//    not convex gets NaN in step 2, fails every comparison here, and so is listed too.
//
// The square roots and the division are slow. So the work is cut after each of them, and one round
// of the loop does each part on a different vector of spans. No part then waits for another. This
// is software pipelining.

#include "simd/spans.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/spans.cpp"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

/// The product of the quadratic's outer coefficients is negative on a convex span. Nearer to zero
/// than this, p and q could underflow, so the span is left to the caller.
constexpr double convex_product_limit = -1e-200;

/// The squared cosine of the angle from w0 to w1, which is half the turn, at a turn of 50°. Up to
/// there the least speed is within 5% of that at an end, so the ends alone reveal a spike.
constexpr double ordinary_half_turn_limit = 0.82;

/// The result of step 2. The three terms are the parts of u0², u0 u1 and u1² along the chord.
struct SpanRatio {
  Real p, root, shift;  // q is root - shift.
  Real start_term, middle_term, end_term;
};

/// The result of step 3: w0 = scale p u0 and w1 = scale q u1. The scale is first found as a square.
struct SpanFactors {
  Real p, q, scale;
};

/// Step 1.
HWY_INLINE void take_roots(Window& window, std::size_t i) {
  Pair derivative = load_at(window.derivative, i);
  const Pair before = load_at(window.direction, i, -1);
  const Pair bisector = before + load_at(window.direction, i);
  const Mask stalls = dot(derivative, bisector) <= all(least_forward_advance);
  if (HWY_UNLIKELY(!hn::AllFalse(tag, stalls))) {
    // Where the polyline doubles back exactly, either side would do.
    const Mask reverses = dot(bisector, bisector) <= all(reversal_square);
    const Pair forward = select(reverses, {hn::Neg(before.y), before.x}, bisector);
    const Real point = all(static_cast<double>(i)) + hn::Iota(tag, 0);
    const Mask is_inner =
        hn::And(point > all(0), point < all(static_cast<double>(window.count - 1)));
    derivative = select(hn::And(stalls, is_inner), forward, derivative);
  }
  store_at(along_root(derivative, hn::Sqrt(dot(derivative, derivative))), window.derivative, i);
}

HWY_INLINE SpanRatio solve_ratio(const Window& window, std::size_t i) {
  const Pair direction = load_at(window.direction, i);
  const Pair u0 = load_at(window.derivative, i);
  const Pair u1 = load_at(window.derivative, i, 1);
  const Pair turned0 = along_ratio(u0, direction);
  const Pair turned1 = along_ratio(u1, direction);
  const Pair start = product(turned0, u0);
  const Pair middle = product(turned0, u1);
  const Pair end = product(turned1, u1);

  // Either root may have either sign. Choose that of u1 so that u0 u1 points along the chord: flip
  // b now, and q in the next step. A mask of -0.0 picks out the sign bit.
  const Real ac = start.y * end.y;
  return {hn::IfThenElse(ac < all(convex_product_limit), hn::Abs(end.y + end.y),
                         all(std::numeric_limits<double>::quiet_NaN())),
          hn::Sqrt(middle.y * middle.y - all(4) * ac),
          hn::Xor(middle.y, hn::And(hn::Xor(middle.x, end.y), all(-0.0))),
          start.x,
          middle.x,
          end.x};
}

HWY_INLINE SpanFactors scale_to_chord(const Window& window, std::size_t i, const SpanRatio& ratio) {
  const Real p = ratio.p;
  const Real q = hn::Xor(ratio.root - ratio.shift, hn::And(ratio.middle_term, all(-0.0)));
  const Real three_chords =
      p * p * ratio.start_term + q * (p * ratio.middle_term + q * ratio.end_term);
  return {p, q, all(3) * load(window.chord_length.at(i)) / three_chords};
}

/// For each set of lanes, a list of lanes. It has each lane of the set `Inside` times, and each
/// other lane `Outside` times.
template <std::size_t Inside, std::size_t Outside>
constexpr auto lane_lists = [] {
  std::array<std::array<std::int32_t, Inside * lanes>, 1U << lanes> lists{};
  for (std::size_t set = 0; set < lists.size(); ++set) {
    std::size_t size = 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      for (std::size_t i = 0; i < ((set >> lane & 1U) != 0 ? Inside : Outside); ++i)
        lists[set][size++] = static_cast<std::int32_t>(lane);
    }
  }
  return lists;
}();

constexpr hn::RebindToSigned<Tag> lane_numbers;

HWY_INLINE auto load_lanes(const std::int32_t* list) {
  return hn::PromoteTo(lane_numbers, hn::LoadU(hn::Rebind<std::int32_t, Tag>(), list));
}

/// Adds a set of the spans from `i` on to a list that has `count` entries, and returns its new
/// count. Highway 1.0's `Compress` would do, but copies a table at every call.
HWY_INLINE std::size_t list_spans(unsigned set, std::size_t i, std::size_t count,
                                  Window::SpanList& list) {
  const auto first = hn::Set(lane_numbers, static_cast<std::int64_t>(i));
  hn::StoreU(first + load_lanes(lane_lists<1, 0>[set].data()), lane_numbers, &list.entries[count]);
  return count + static_cast<std::size_t>(std::popcount(set));
}

/// Step 4.
class SpanWriter {
 public:
  SpanWriter(Window& window, IndexRange spans, const Columns& destination)
      : window_(window), xy_(window.xy), spans_(spans), to_(destination) {}

  HWY_INLINE void write(std::size_t i, const SpanFactors& factors) {
    const Pair w0 = (factors.scale * factors.p) * load_at(window_.derivative, i);
    const Pair w1 = (factors.scale * factors.q) * load_at(window_.derivative, i, 1);
    const Real speed0 = dot(w0, w0);
    const Real speed1 = dot(w1, w1);
    const Real mixed = dot(w0, w1);
    const unsigned even =
        bits_of(hn::Max(speed0, speed1) <= all(spiky_speed_ratio) * hn::Min(speed0, speed1));
    const unsigned shallow =
        bits_of(mixed * hn::Abs(mixed) >= all(ordinary_half_turn_limit) * speed0 * speed1);
    const Real length = length_of(w0, w1);
    const Pair start = load_points(xy_ + 2 * i);

    const std::size_t row = i - spans_.first + uneven_count_;
    const auto for_each_column = [&](const auto& put) HWY_ATTR {
      put(start.x, to_.x + row);
      put(start.y, to_.y + row);
      put(w0.x, to_.w0x + row);
      put(w0.y, to_.w0y + row);
      put(w1.x, to_.w1x + row);
      put(w1.y, to_.w1y + row);
      put(length, to_.arc_length + row + 1);
    };
    // Storing without shuffles saves 8% of the benchmark `build-smooth`. Where many spans are
    // uneven, it would save less than its mispredictions cost.
    const bool are_few_uneven = uneven_count_ <= max_lanes + (i - spans_.first) / 16;
    if (are_few_uneven && (even & shallow) == (1U << lanes) - 1) {
      return for_each_column([](Real values, double* rows) HWY_ATTR { store(values, rows); });
    }
    const unsigned wanted = (1U << std::min(spans_.end - i, lanes)) - 1;
    const unsigned uneven = ~even & wanted;
    const unsigned wide = ~shallow & ~uneven & wanted;
    uneven_count_ = list_spans(uneven, i, uneven_count_, window_.uneven);
    if (wide != 0) wide_count_ = list_spans(wide, i, wide_count_, window_.wide);

    const std::int32_t* const sources = lane_lists<2, 1>[uneven].data();
    const auto low = hn::IndicesFromVec(tag, load_lanes(sources));
    const auto high = hn::IndicesFromVec(tag, load_lanes(sources + lanes));
    for_each_column([&](Real values, double* rows) HWY_ATTR {
      store(hn::TableLookupLanes(values, low), rows);
      store(hn::TableLookupLanes(values, high), rows + lanes);
    });
  }

  void finish() {
    window_.uneven.count = uneven_count_;
    window_.wide.count = wide_count_;
  }

 private:
  // These are copies, which the compiler can keep in registers across the stores.
  Window& window_;
  const double* xy_;
  IndexRange spans_;
  Columns to_;
  std::size_t uneven_count_ = 0;
  std::size_t wide_count_ = 0;
};

}  // namespace

void solve_spans(Window& window, IndexRange spans, const Columns& destination) {
  SpanWriter writer(window, spans, destination);
  const Real none = all(0);
  SpanRatio ratio{none, none, none, none, none, none};
  SpanFactors squared{none, none, none};
  SpanFactors factors = squared;
  // The roots go further ahead, since a load across two recent stores would stall.
  const std::size_t lead = std::min(3 * lanes, ((spans.end - spans.first) / lanes + 1) * lanes);
  const auto is_wanted = [&](std::size_t i) { return i - spans.first < spans.end - spans.first; };
  for (std::size_t ahead = spans.first; ahead < spans.end + lead + 3 * lanes; ahead += lanes) {
    const std::size_t i = ahead - lead;
    if (is_wanted(i - 3 * lanes)) writer.write(i - 3 * lanes, factors);
    if (is_wanted(i - 2 * lanes)) factors = {squared.p, squared.q, hn::Sqrt(squared.scale)};
    if (is_wanted(i - lanes)) squared = scale_to_chord(window, i - lanes, ratio);
    if (is_wanted(i)) ratio = solve_ratio(window, i);
    if (ahead <= spans.end) take_roots(window, ahead);
  }
  writer.finish();
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(solve_spans);

void solve_spans(Window& window, IndexRange spans, const Columns& destination) {
  HWY_DYNAMIC_DISPATCH(solve_spans)(window, spans, destination);
}

}  // namespace phspline::simd
#endif
