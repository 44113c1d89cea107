// Relaxation for a spline of PH quintics in space. space/spline.cpp has the equations.
//
// If all the z near a span change alike, by x ∘ S, its chord changes by 2 x. So where the misses
// vary slowly from span to span, half of its own miss is nearly each span's Newton step, and no
// system need be solved. A wave of ω radians a span is left with (1 - cos ω) / 3 of its size.

#include "simd/space_relaxation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/space_relaxation.cpp"
#include <hwy/foreach_target.h>

#include "simd/spinors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {

void relax_spinors(SpinorWindow& window, std::size_t count) {
  // Waves of 15 spans or more lose one and a half digits a step, and start near 1e-4. The number is
  // fixed, so that a span's result does not depend on its window.
  constexpr std::size_t steps = 7;
  static_assert(steps < SpinorWindow::margin);
  const auto spinors = [](const std::array<SpinorWindow::Column, 4>& from, std::size_t i) HWY_ATTR {
    return Spinors{load(&from[0][i], &from[1][i]), load(&from[2][i], &from[3][i])};
  };
  constexpr std::size_t first = SpinorWindow::margin;
  for (std::size_t step = 0;; ++step) {
    for (std::size_t i = first; i < first + count; i += lanes) {
      const Spinors z = spinors(window.z, i);
      const Spinors a = load(&window.share_before[i]) * (spinors(window.z, i - 1) - z);
      const Spinors c = load(&window.share_after[i]) * (spinors(window.z, i + 1) - z);
      // The mean square of w, from its parts along the three Legendre polynomials.
      const Spinors bend = a + c;
      const Triple mean = spinor_square(z + all(1.0 / 3) * bend);
      const Triple slope = spinor_square(c - a);
      const Triple curve = spinor_square(bend);
      const auto set_miss = [&](std::size_t axis, Real m, Real s, Real b) HWY_ATTR {
        store((load(&window.direction[axis][i]) - m) - (all(1.0 / 12) * s + all(1.0 / 180) * b),
              &window.miss[axis][i]);
      };
      set_miss(0, mean.x, slope.x, curve.x);
      set_miss(1, mean.y, slope.y, curve.y);
      set_miss(2, mean.z, slope.z, curve.z);
    }
    if (step == steps) return;
    for (std::size_t i = first; i < first + count; i += lanes) {
      const Real x = all(0.5) * load(&window.miss[0][i]);
      const Pair across = all(0.5) * load(&window.miss[1][i], &window.miss[2][i]);
      const Spinors root = spinors(window.root, i);
      const Spinors z =
          spinors(window.z, i) +
          Spinors{x * root.alpha + Pair{dot(across, root.beta), cross(across, root.beta)},
                  product(across, root.alpha) - x * root.beta};
      store(z.alpha, &window.z[0][i], &window.z[1][i]);
      store(z.beta, &window.z[2][i], &window.z[3][i]);
    }
  }
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(relax_spinors);

void relax_spinors(SpinorWindow& window, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(relax_spinors)(window, count);
}

}  // namespace phspline::simd
#endif
