// The derivatives of the ordinary C2 cubic spline through a window's points, by chord length.
//
// Equal second derivatives at each inner point give a tridiagonal system, which the plain builder
// solves by tridiagonal.hpp. That goes one row after another, which leaves a vector's lanes idle,
// and makes the benchmark `build-smooth` take 1.25 to 1.5 times as long. So this is cyclic
// reduction:
//
// 1. Set up the system, scaled so that its diagonal is 1.
// 2. Remove the odd unknowns from the even rows, which leaves a system of half the size. Repeat
//    until the rows no longer depend on each other, so that the right side is the solution.
// 3. Going back through the levels, find each odd unknown from its two even neighbours.
//
// Cyclic reduction is described in R. W. Hockney and C. R. Jesshope, "Parallel Computers" (1981).
//
// Local derivatives replace steps 2 and 3 by two Jacobi sweeps, which start from the parabola
// through each three points. That method is our own.

#include "simd/tangents.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/tangents.cpp"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

/// The equations `lower[i] m[i - 1] + m[i] + upper[i] m[i + 1] = (x[i], y[i])` for derivatives m.
/// Solving them leaves m in x and y.
struct System {
  [[nodiscard]] System from_row(std::size_t row, std::size_t rows) const {
    return {lower + row, upper + row, x + row, y + row, rows};
  }

  double* lower;
  double* upper;
  double* x;
  double* y;
  std::size_t count;
};

/// The entries beside the diagonal add up to at most 1/2 for any spacing, and each level at least
/// squares that. After so many they are under 2⁻⁶⁴.
constexpr int reduction_levels = 6;

/// Goes once through `count` rows, a vector at a time, with each stage some rows behind the one
/// before it. Stages that wait for the divider then overlap with those that wait for memory, and
/// each finds its input in the first-level cache.
template <typename... Stages>
HWY_INLINE void run_staggered(std::size_t count, const Stages&... stages) {
  // Far enough for the stores to have landed, since a load across two of them cannot be forwarded.
  const std::size_t lag = std::min(4 * max_lanes, (count + lanes - 1) / lanes * lanes);
  for (std::size_t i = 0; i < count + (sizeof...(stages) - 1) * lag; i += lanes) {
    std::size_t row = i + lag;  // It wraps round before a stage's turn has come.
    (((row -= lag) < count ? stages(row) : void()), ...);
  }
}

/// Zeroes what the kernels read past `count` values.
HWY_INLINE void clear_end(std::initializer_list<double*> arrays, std::size_t count) {
  for (double* values : arrays) {
    for (std::size_t i = 0; i < 2 * max_lanes; i += lanes) store(all(0), values + count + i);
  }
}

HWY_INLINE void clear_start(std::initializer_list<double*> arrays) {
  for (double* values : arrays) values[-1] = 0;
}

HWY_INLINE auto chord_stage(Window& window) {
  const auto arrays = [&window] {
    return std::array{window.chord_length.at(0), window.direction.x.at(0),
                      window.direction.y.at(0)};
  };
  clear_start({arrays()[0], arrays()[1], arrays()[2]});
  return [&window, arrays, xy = window.xy, chords = window.count - 1](std::size_t i) HWY_ATTR {
    if (i >= chords) return;
    prefetch(xy + 2 * i, 2, 128);
    const Pair chord = load_chord_vectors(xy + 2 * i);
    const Real length = hn::Sqrt(dot(chord, chord));
    store(length, window.chord_length.at(i));
    store_at((all(1) / length) * chord, window.direction, i);
    if (i + lanes >= chords) clear_end({arrays()[0], arrays()[1], arrays()[2]}, chords);
  };
}

HWY_INLINE System system_of(Window& window) {
  return {window.scratch[0].at(0), window.scratch[1].at(0), window.derivative.x.at(0),
          window.derivative.y.at(0), window.count};
}

HWY_INLINE System spare_system_of(Window& window) {
  return {window.scratch[2].at(0), window.scratch[3].at(0), window.scratch[4].at(0),
          window.scratch[5].at(0), window.count};
}

/// Equal second derivatives at each inner point. `lower + upper` is 1/2 whatever the spacing.
/// The right side is 3/2 of the derivative of the parabola through the point and its neighbours.
HWY_INLINE void set_up(Window& window, std::size_t i) {
  const System system = system_of(window);
  const Real before = load(window.chord_length.at(i) - 1);
  const Real after = load(window.chord_length.at(i));
  const Real scale = all(0.5) / (before + after);
  const Pair mean =
      after * load_at(window.direction, i, -1) + before * load_at(window.direction, i);
  store(after * scale, system.lower + i);
  store(before * scale, system.upper + i);
  store(all(3) * scale * mean, system.x + i, system.y + i);
}

/// If the vector at `i` holds an end row, makes that row say that m is `factor` times the end's
/// derivative, and clears what lies beyond it.
HWY_INLINE void clamp_ends(const System& system, std::size_t i, const EndDerivatives& ends,
                           double factor) {
  const auto clamp = [&](std::size_t row, std::complex<double> derivative) {
    system.lower[row] = system.upper[row] = 0;
    system.x[row] = factor * derivative.real();
    system.y[row] = factor * derivative.imag();
  };
  if (HWY_UNLIKELY(i == 0)) {
    clamp(0, ends.first);
    clear_start({system.lower, system.upper, system.x, system.y});
  }
  if (HWY_UNLIKELY(i + lanes >= system.count)) {
    clamp(system.count - 1, ends.last);
    clear_end({system.lower, system.upper, system.x, system.y}, system.count);
  }
}

/// Every second row, from `row` on.
struct AlternateRows {
  HWY_INLINE AlternateRows(const System& system, std::ptrdiff_t row, bool odd) {
    const auto values = [&](const double* array) HWY_ATTR {
      const Pair both = load_points(array + row);
      return odd ? both.y : both.x;
    };
    lower = values(system.lower);
    upper = values(system.upper);
    right = {values(system.x), values(system.y)};
  }

  Real lower;
  Real upper;
  Pair right;
};

/// Step 2, for the vector of the smaller system at `i`.
HWY_INLINE void reduce(const System& system, const System& half, std::size_t i) {
  const auto row = static_cast<std::ptrdiff_t>(2 * i);
  const AlternateRows before(system, row - 1, false);
  const AlternateRows here(system, row, false);
  const AlternateRows after(system, row, true);
  const Real scale = all(1) / (here.lower * before.upper + here.upper * after.lower - all(1));
  store(scale * (here.lower * before.lower), half.lower + i);
  store(scale * (here.upper * after.upper), half.upper + i);
  store(scale * (here.lower * before.right + here.upper * after.right - here.right), half.x + i,
        half.y + i);
}

/// Solves `system`, which has been reduced to `half`. The smaller systems follow that in memory.
void solve_reduced(const System system, const System half, int level) {
  clear_start({half.lower, half.upper, half.x, half.y});
  clear_end({half.lower, half.upper, half.x, half.y}, half.count);
  if (level < reduction_levels && half.count > 1) {
    const System quarter =
        half.from_row((half.count / max_lanes + 3) * max_lanes, (half.count + 1) / 2);
    for (std::size_t i = 0; i < quarter.count; i += lanes) reduce(half, quarter, i);
    solve_reduced(half, quarter, level + 1);
  }
  for (std::size_t i = 0; i < half.count; i += lanes) {
    const AlternateRows odd(system, static_cast<std::ptrdiff_t>(2 * i), true);
    const Pair even = load(half.x + i, half.y + i);
    const Pair solved =
        odd.right - odd.lower * even - odd.upper * load(half.x + i + 1, half.y + i + 1);
    hn::StoreInterleaved2(even.x, solved.x, tag, system.x + 2 * i);
    hn::StoreInterleaved2(even.y, solved.y, tag, system.y + 2 * i);
  }
}

/// A damped Jacobi sweep, on values that are 3/2 of the derivatives. The entries of a row add up to
/// 3/2, so the weight 2/3 removes an error that is the same at neighbouring points altogether.
HWY_INLINE Pair relaxed(const System& system, const System& from, std::size_t i) {
  const Pair neighbours = load(system.lower + i) * load(from.x + i - 1, from.y + i - 1) +
                          load(system.upper + i) * load(from.x + i + 1, from.y + i + 1);
  return load(system.x + i, system.y + i) +
         all(1.0 / 3) * (load(from.x + i, from.y + i) - neighbours - neighbours);
}

}  // namespace

void solve_smooth_derivatives(Window& window, const EndDerivatives& ends) {
  const System system = system_of(window);
  const System half = spare_system_of(window).from_row(0, (system.count + 1) / 2);
  run_staggered(
      system.count, chord_stage(window),
      [&](std::size_t i) HWY_ATTR {
        set_up(window, i);
        clamp_ends(system, i, ends, 1);
      },
      [&](std::size_t i) HWY_ATTR {
        if (i % (2 * lanes) == 0) reduce(system, half, i / 2);
      });
  solve_reduced(system, half, 1);
}

void estimate_local_derivatives(Window& window, const EndDerivatives& ends) {
  // The right side is the parabola through three points, which each sweep widens by one each way.
  const System system = system_of(window);
  const System swept = spare_system_of(window);
  run_staggered(
      system.count, chord_stage(window),
      [&](std::size_t i) HWY_ATTR {
        set_up(window, i);
        clamp_ends(system, i, ends, 1.5);
      },
      [&](std::size_t i) HWY_ATTR {
        store(relaxed(system, system, i), swept.x + i, swept.y + i);
        clamp_ends(swept, i, ends, 1.5);
      },
      [&](std::size_t i) HWY_ATTR {
        store(all(2.0 / 3) * relaxed(system, swept, i), system.x + i, system.y + i);
        clamp_ends(system, i, ends, 1);
      });
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(solve_smooth_derivatives);
HWY_EXPORT(estimate_local_derivatives);

void solve_smooth_derivatives(Window& window, const EndDerivatives& ends) {
  HWY_DYNAMIC_DISPATCH(solve_smooth_derivatives)(window, ends);
}

void estimate_local_derivatives(Window& window, const EndDerivatives& ends) {
  HWY_DYNAMIC_DISPATCH(estimate_local_derivatives)(window, ends);
}

}  // namespace phspline::simd
#endif
