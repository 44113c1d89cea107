#pragma once

#include "phspline/curve/fixed_vector.hpp"
#include "phspline/curve/hermite.hpp"

/// The support-function method of E. Černohorská (2009). Every curved PH cubic is similar to a
/// piece of one curve, the Tschirnhausen cubic, so Hermite interpolation is a search for the piece
/// with the right β and ω. `solve_hermite` finds the same cubics faster, and with more digits when
/// β is tiny; this form shows why they exist.
namespace phspline::tschirnhausen {

/// The Tschirnhausen cubic T(t) = (-t², t³/3 - t).
[[nodiscard]] Point point(double t);

/// The support function h(θ): the signed distance from the origin to the tangent line whose normal
/// is (cos θ, sin θ). It has a pole at θ = ±π.
[[nodiscard]] double support(double theta);
[[nodiscard]] double support_derivative(double theta);

/// The point whose normal is (cos θ, sin θ), from h and h'. It is T(-tan(θ/2)).
[[nodiscard]] Point point_with_normal(double theta);

/// The piece between the normal angles α - β/2 and α + β/2, a loop if they straddle ±π.
/// @throws InvalidArgument if β is 0 or a value is not finite.
[[nodiscard]] PhCubic piece(double alpha, double beta);

/// The ω of that piece, taken between lines, so from -π/2 to π/2.
[[nodiscard]] double omega_of_piece(double alpha, double beta);

/// ω*, the largest |ω| that has an oriented solution. It is π for |β| > 120°.
[[nodiscard]] double max_omega(double beta);

struct Solvability {
  int tangent_lines = 0;  ///< How many cubics touch both tangent lines.
  int oriented = 0;       ///< How many of those follow the tangents.
  int loop_free = 0;      ///< How many of the oriented ones turn the short way round.

  friend bool operator==(const Solvability&, const Solvability&) = default;
};

/// The number of interpolants, from the two angles alone. Both lie in [-π, π].
[[nodiscard]] Solvability solvability(double beta, double omega);

/// The angles α, in [-π, π], on which a piece with this β and ω is centred. Roots whose piece is
/// infinite are left out. There are none for β = 0, since the cubic has no straight piece.
[[nodiscard]] FixedVector<double, 2> centre_angles(double beta, double omega);

struct Interpolant : HermiteSolution {
  double alpha = 0;
};

/// The piece centred on each of the `centre_angles`, moved onto the data, shortest first.
/// Never allocates.
/// @throws InvalidPoint as `solve_hermite` does.
[[nodiscard]] FixedVector<Interpolant, 2> interpolants(const Pose& start, const Pose& end,
                                                       const HermiteOptions& options = {});

}  // namespace phspline::tschirnhausen
