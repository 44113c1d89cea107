#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "phspline/curve/fixed_vector.hpp"
#include "phspline/curve/ph_cubic.hpp"

namespace phspline {

/// Where G1 Hermite data lies in the (β, ω) plane. ω* is `tschirnhausen::max_omega(β)`.
/// A boundary is recognised up to the rounding of the data.
enum class HermiteCase {
  two_solutions,     ///< |β| < 120° and |ω| < ω*: two, both oriented.
  double_root,       ///< |β| < 120° and |ω| is ω* or 180° - ω*: one, oriented for ω*.
  out_of_reach,      ///< |β| < 120° and |ω| lies between those: none.
  against_tangents,  ///< |β| < 120° and |ω| > 180° - ω*: two, neither oriented.
  critical_turn,     ///< |β| = 120°: one, oriented if |ω| < 90°. The other is infinite.
  wide_turn,         ///< |β| > 120°: two, one of them oriented.
  half_turn,         ///< |β| = 180°: as `wide_turn`, bending to the chord's side.
  vanishing_leg,     ///< One tangent lies along the chord: a root has no tangent, and is dropped.
  straight,          ///< Both lie along it, the same way: a line, oriented if they follow it.
  parallel,          ///< β = 0 with the chord off to one side: none.
  coincident_ends,   ///< The two points are equal: none.
};

/// The enumerator's name, such as "two_solutions".
[[nodiscard]] std::string_view to_string(HermiteCase hermite_case);

/// How to choose between two solutions.
enum class Choose {
  length,  ///< The shorter.
  energy,  ///< The one of less bending energy. Energy falls with size, so a big loop can win.
};

struct HermiteOptions {
  /// Take the tangents as lines: also return the cubics that run against both of them.
  bool tangent_lines = false;
};

struct HermiteSolution {
  PhCubic cubic{};
  bool oriented = true;  ///< It follows the tangents. Only such a cubic fits into a G1 spline.
  bool loop = false;     ///< It turns the long way round.
};

/// The solutions, shortest first, and the description of the data.
struct HermiteSolutions : FixedVector<HermiteSolution, 2> {
  double beta = 0;   ///< The signed angle from the first tangent to the second.
  double omega = 0;  ///< The signed angle from the tangents' bisector to the chord.
  HermiteCase hermite_case = HermiteCase::out_of_reach;

  /// The index of the best solution, unless there is none.
  [[nodiscard]] std::optional<std::size_t> choose(Choose rule) const;
};

/// Every PH cubic that leaves `start` and reaches `end` along their tangents. Never allocates.
///
/// The ratio of w1 to w0 solves one real quadratic, taken in its stable form. Control points are
/// good to about 1e-14 of the length, except beside a double root or |β| = 120°, where the problem
/// itself is ill-conditioned.
/// @throws InvalidPoint (0 for the start, 1 for the end) for a zero tangent or a value that is not
/// finite.
[[nodiscard]] HermiteSolutions solve_hermite(const Pose& start, const Pose& end,
                                             const HermiteOptions& options = {});

}  // namespace phspline
