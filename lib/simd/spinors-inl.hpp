// The algebra of space/spinor.hpp in each lane. The guard is Highway's kind.
#if defined(PHSPLINE_SIMD_SPINORS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PHSPLINE_SIMD_SPINORS_INL_HPP
#undef PHSPLINE_SIMD_SPINORS_INL_HPP
#else
#define PHSPLINE_SIMD_SPINORS_INL_HPP
#endif

#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {

struct Spinors {
  Pair alpha;
  Pair beta;
};

struct Triple {
  Real x;
  Real y;
  Real z;
};

HWY_INLINE Spinors operator+(const Spinors& a, const Spinors& b) {
  return {a.alpha + b.alpha, a.beta + b.beta};
}
HWY_INLINE Spinors operator-(const Spinors& a, const Spinors& b) {
  return {a.alpha - b.alpha, a.beta - b.beta};
}
HWY_INLINE Spinors operator*(Real factor, const Spinors& a) {
  return {factor * a.alpha, factor * a.beta};
}
HWY_INLINE Triple operator+(const Triple& a, const Triple& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

HWY_INLINE Real spinor_dot(const Spinors& a, const Spinors& b) {
  return dot(a.alpha, b.alpha) + dot(a.beta, b.beta);
}

HWY_INLINE Triple star(const Spinors& a, const Spinors& b) {
  return {dot(a.alpha, b.alpha) - dot(a.beta, b.beta), dot(a.alpha, b.beta) + dot(b.alpha, a.beta),
          cross(a.alpha, b.beta) + cross(b.alpha, a.beta)};
}

HWY_INLINE Triple spinor_square(const Spinors& a) {
  const Pair twice = a.alpha + a.alpha;
  return {dot(a.alpha, a.alpha) - dot(a.beta, a.beta), dot(twice, a.beta), cross(twice, a.beta)};
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
