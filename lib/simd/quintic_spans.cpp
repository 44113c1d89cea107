// The passes over a spline of PH quintics before and after its equations are solved.

#include "simd/quintic_spans.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/quintic_spans.cpp"
#include <hwy/foreach_target.h>

#include "simd/quintic_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {

void take_chord_roots(const double* xy, std::size_t first, std::size_t count,
                      const QuinticColumns& columns) {
  const QuinticColumns rows = columns;
  for (std::size_t i = 0; i < count; i += lanes) {
    const Pair chord = load_chord_vectors(xy + 2 * i);
    const Real length = hn::Sqrt(dot(chord, chord));
    const Pair root = along_root(chord, length);
    store(length, rows.length + first + i);
    store((all(1) / hn::Sqrt(dot(root, root))) * root, rows.root_x + first + i,
          rows.root_y + first + i);
  }
}

void set_c2_weights(std::size_t count, const QuinticColumns& columns) {
  const QuinticColumns rows = columns;
  for (std::size_t i = 1; i < count; i += lanes) {
    const Real before = load(rows.length + i - 1);
    const Real after = load(rows.length + i);
    const Real scale = all(1) / (before + after);
    store(after * scale, rows.end_own + i - 1);
    store(after * scale, rows.start_previous + i);
    store(before * scale, rows.end_next + i - 1);
    store(before * scale, rows.start_own + i);
  }
}

void start_from_chord_roots(std::size_t count, double bias, const QuinticColumns& columns) {
  const QuinticColumns rows = columns;
  rows.root_x[-1] = rows.root_x[0];
  rows.root_y[-1] = rows.root_y[0];
  unsigned carried = 0;
  for (std::size_t i = 0; i < count; i += lanes) {
    const Pair before = load(rows.root_x + i - 1, rows.root_y + i - 1);
    const Pair root = load(rows.root_x + i, rows.root_y + i);
    // A lane is negated if an odd number of roots up to it oppose the one before.
    unsigned odd = bits_of(dot(before, root) + all(bias) * cross(before, root) < all(0));
    for (std::size_t shift = 1; shift < lanes; shift *= 2) odd ^= odd << shift;
    odd = (odd ^ carried) & ((1U << lanes) - 1);
    carried = 0 - (odd >> (lanes - 1));
    const std::array<std::uint8_t, 8> bits{static_cast<std::uint8_t>(odd)};
    store(select(hn::LoadMaskBits(tag, bits.data()), {hn::Neg(root.x), hn::Neg(root.y)}, root),
          rows.z_x + i, rows.z_y + i);
  }
  std::copy_n(rows.z_x, count, rows.root_x);
  std::copy_n(rows.z_y, count, rows.root_y);
}

std::size_t find_obtuse_span(std::size_t first, std::size_t last, const QuinticColumns& columns) {
  const QuinticColumns rows = columns;
  for (std::size_t i = first; i < last; i += lanes) {
    const auto [a, z, c] = coefficients_at(rows, i);
    const Mask is_acute =
        hn::And(hn::And(dot(a, z) > all(0), dot(z, c) > all(0)), dot(a, c) > all(0));
    if (!hn::AllTrue(tag, is_acute))
      return std::min(i + static_cast<std::size_t>(std::countr_one(bits_of(is_acute))), last);
  }
  return last;
}

void finish_quintic_spans(const double* xy, std::size_t first, std::size_t count,
                          const QuinticColumns& columns, QuinticSpans& spans) {
  const QuinticColumns rows = columns;
  const QuinticSpans::Limits limits = spans.limits;
  // NOLINTNEXTLINE(*-member-init): written by the first pass
  alignas(64) std::array<std::array<double, QuinticSpans::capacity + max_lanes>, 6> w;
  // Each pass fetches half of the destination.
  const auto* destination = static_cast<const double*>(spans.destination);
  const std::size_t share = spans.bytes_a_span / (2 * sizeof(double));
  // This goes a row further, for the last span's joint.
  for (std::size_t i = 0; i <= count; i += lanes) {
    prefetch(destination, share, i * share);
    const Real size = hn::Sqrt(load(rows.length + first + i));
    const auto [a, z, c] = coefficients_at(rows, first + i);
    store(size * a, &w[0][i], &w[1][i]);
    store(size * z, &w[2][i], &w[3][i]);
    store(size * c, &w[4][i], &w[5][i]);
  }
  for (std::size_t i = 0; i < count; i += lanes) {
    prefetch(destination, share, (count + i) * share);
    const Pair w0 = load(&w[0][i], &w[1][i]);
    const Pair w1 = load(&w[2][i], &w[3][i]);
    const Pair w2 = load(&w[4][i], &w[5][i]);
    store_points(w0, &spans.w[0][2 * i]);
    store_points(w1, &spans.w[1][2 * i]);
    store_points(w2, &spans.w[2][2 * i]);

    // In the order of `QuinticRoot::length`, so that a contour made anew has the same knots.
    const Real middle = dot(w1, w1);
    const Real sum = all(3) * (dot(w0, w0 + w1) + dot(w2, w2 + w1)) + all(2) * middle + dot(w0, w2);
    const Real length = sum / all(15);

    const Real change = hn::Max(dot(w1 - w0, w1 - w0), dot(w1 - w2, w1 - w2));
    Mask is_plain = change < all(limits.root_change * limits.root_change) * middle;
    is_plain = hn::AndNot(cross(w0, w1 - w0) == all(0), is_plain);
    const Pair chord = load_chord_vectors(xy + 2 * i);
    const Pair miss = fifteen_chords({w0, w1, w2}) - all(15) * chord;
    is_plain = hn::And(is_plain, hn::Abs(miss.x) + hn::Abs(miss.y) < all(limits.miss) * sum);
    const Pair next = load(&w[0][i + 1], &w[1][i + 1]);
    is_plain = hn::And(is_plain, hn::Abs(cross(w2, next)) < all(limits.kink) * dot(w2, next));
    store(hn::IfThenElseZero(is_plain, length), &spans.plain_length[i]);
  }
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(take_chord_roots);
HWY_EXPORT(set_c2_weights);
HWY_EXPORT(start_from_chord_roots);
HWY_EXPORT(find_obtuse_span);
HWY_EXPORT(finish_quintic_spans);

void take_chord_roots(const double* xy, std::size_t first, std::size_t count,
                      const QuinticColumns& columns) {
  HWY_DYNAMIC_DISPATCH(take_chord_roots)(xy, first, count, columns);
}

void set_c2_weights(std::size_t count, const QuinticColumns& columns) {
  HWY_DYNAMIC_DISPATCH(set_c2_weights)(count, columns);
}

void start_from_chord_roots(std::size_t count, double bias, const QuinticColumns& columns) {
  HWY_DYNAMIC_DISPATCH(start_from_chord_roots)(count, bias, columns);
}

std::size_t find_obtuse_span(std::size_t first, std::size_t last, const QuinticColumns& columns) {
  return HWY_DYNAMIC_DISPATCH(find_obtuse_span)(first, last, columns);
}

void finish_quintic_spans(const double* xy, std::size_t first, std::size_t count,
                          const QuinticColumns& columns, QuinticSpans& spans) {
  HWY_DYNAMIC_DISPATCH(finish_quintic_spans)(xy, first, count, columns, spans);
}

}  // namespace phspline::simd
#endif
