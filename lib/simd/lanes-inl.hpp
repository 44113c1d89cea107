// Vectors of points, compiled once for each instruction set. The guard is Highway's kind.
#if defined(PHSPLINE_SIMD_LANES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PHSPLINE_SIMD_LANES_INL_HPP
#undef PHSPLINE_SIMD_LANES_INL_HPP
#else
#define PHSPLINE_SIMD_LANES_INL_HPP
#endif

#include <cstddef>
#include <cstdint>

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include "simd/window.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, max_lanes>;
using Real = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;

inline constexpr Tag tag;
inline constexpr std::size_t lanes = hn::MaxLanes(tag);

HWY_INLINE Real all(double value) {
  return hn::Set(tag, value);
}
HWY_INLINE Real load(const double* from) {
  return hn::LoadU(tag, from);
}
HWY_INLINE void store(Real value, double* to) {
  hn::StoreU(value, tag, to);
}

/// Asks for the `vectors` vectors that lie `ahead` values after `values`. They need not exist.
HWY_INLINE void prefetch(const double* values, std::size_t vectors = 1, std::size_t ahead = 0) {
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(values) + ahead * sizeof(double);
  for (std::size_t offset = 0; offset < vectors * lanes * sizeof(double); offset += 64) {
#ifdef __GNUC__
    __builtin_prefetch(reinterpret_cast<const void*>(address + offset), 0, 2);
#else
    hwy::Prefetch(reinterpret_cast<const char*>(address + offset));
#endif
  }
}

/// Bit i is set if lane i is.
HWY_INLINE unsigned bits_of(Mask mask) {
  std::uint8_t bytes[8] = {};  // NOLINT(*-avoid-c-arrays): Highway's size for any mask
  hn::StoreMaskBits(tag, mask, bytes);
  return bytes[0];
}

/// A point, or a complex number, in each lane.
struct Pair {
  Real x;
  Real y;
};

HWY_INLINE Pair operator+(const Pair& a, const Pair& b) {
  return {a.x + b.x, a.y + b.y};
}
HWY_INLINE Pair operator-(const Pair& a, const Pair& b) {
  return {a.x - b.x, a.y - b.y};
}
HWY_INLINE Pair operator*(Real factor, const Pair& a) {
  return {factor * a.x, factor * a.y};
}
HWY_INLINE Real dot(const Pair& a, const Pair& b) {
  return a.x * b.x + a.y * b.y;
}
HWY_INLINE Real cross(const Pair& a, const Pair& b) {
  return a.x * b.y - a.y * b.x;
}

HWY_INLINE Pair product(const Pair& a, const Pair& b) {
  return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

HWY_INLINE Pair square(const Pair& a) {
  return {a.x * a.x - a.y * a.y, (a.x + a.x) * a.y};
}

/// Along z / by, and times the squared size of `by`.
HWY_INLINE Pair along_ratio(const Pair& z, const Pair& by) {
  return {dot(by, z), cross(by, z)};
}

/// The PH cubic's arc length, with the bits of `length_of` in curve/hodograph.hpp.
HWY_INLINE Real length_of(const Pair& w0, const Pair& w1) {
  return (dot(w0, w0) + dot(w1, w1) + dot(w0, w1)) * all(1.0 / 3);
}

HWY_INLINE Pair select(Mask mask, const Pair& yes, const Pair& no) {
  return {hn::IfThenElse(mask, yes.x, no.x), hn::IfThenElse(mask, yes.y, no.y)};
}

/// Along a square root of `z`, whose size is given. |z| + z has half the angle of z. Left of the y
/// axis, a rearranged form avoids cancellation.
HWY_INLINE Pair along_root(const Pair& z, Real size) {
  const Real sum = size + hn::Abs(z.x);
  return select(z.x < all(0), {z.y, sum}, {sum, z.y});
}

HWY_INLINE Pair load(const double* x, const double* y) {
  return {load(x), load(y)};
}

HWY_INLINE void store(const Pair& value, double* x, double* y) {
  store(value.x, x);
  store(value.y, y);
}

HWY_INLINE Pair load_at(const Window::PairArray& array, std::size_t i, std::ptrdiff_t shift = 0) {
  return load(array.x.at(i) + shift, array.y.at(i) + shift);
}

HWY_INLINE void store_at(const Pair& value, Window::PairArray& array, std::size_t i) {
  store(value, array.x.at(i), array.y.at(i));
}

/// From x, y, x, y and so on.
HWY_INLINE Pair load_points(const double* xy) {
#if HWY_TARGET == HWY_SCALAR
  return load(xy, xy + 1);
#else
  const Real low = load(xy);
  const Real high = load(xy + lanes);
  return {hn::ConcatEven(tag, high, low), hn::ConcatOdd(tag, high, low)};
#endif
}

/// To x, y, x, y and so on.
HWY_INLINE void store_points(const Pair& points, double* xy) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // Highway takes six shuffles for this.
  const auto merged = [&](__m512i order) HWY_ATTR {
    return Real{_mm512_permutex2var_pd(points.x.raw, order, points.y.raw)};
  };
  store(merged(_mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11)), xy);
  store(merged(_mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15)), xy + lanes);
#else
  hn::StoreInterleaved2(points.x, points.y, tag, xy);
#endif
}

/// From each point to the next. Subtracting before x and y are parted halves the shuffles.
HWY_INLINE Pair load_chord_vectors(const double* xy) {
  const Real low = load(xy + 2) - load(xy);
  const Real high = load(xy + lanes + 2) - load(xy + lanes);
#if HWY_TARGET == HWY_SCALAR
  return {low, high};
#else
  return {hn::ConcatEven(tag, high, low), hn::ConcatOdd(tag, high, low)};
#endif
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
