#pragma once

// The Hermite solvers in space, on unchecked data. hermite.cpp explains them.

#include <array>

#include "space/spinor.hpp"

namespace phspline::detail {

/// The roots of the two end derivatives that are nearest to one root of the chord.
std::array<Spinor, 2> hermite_end_roots(const Vec<3>& chord, const Vec<3>& start_derivative,
                                        const Vec<3>& end_derivative);

/// The w1 with which `w0` and `w2` span the chord. They all have 3 w0 + 4 w1 + 3 w2 as a root of
/// one vector, and this is the one for which that root is nearest to `near`, as a rule w0 + w2.
inline Spinor spinor_middle(const Spinor& w0, const Spinor& w2, const Vec<3>& chord,
                            const Spinor& near) {
  const Vec<3> square = 120 * chord - 15 * (square_of(w0) + square_of(w2)) + 10 * times(w0, w2);
  return 0.25 * (root_near(square, near) - 3.0 * (w0 + w2));
}

/// The chord must not be zero in any of these.
SpinorRoot c1_hermite_spinors(const Vec<3>& chord, const Vec<3>& start_derivative,
                              const Vec<3>& end_derivative);

/// The tangents are of unit length.
SpinorRoot g1_hermite_spinors(const Vec<3>& chord, const Vec<3>& start_tangent,
                              const Vec<3>& end_tangent);

/// Three quintics near `w`, with its chord and its end tangents, these curvature vectors at the two
/// ends, and continuous curvature between. They always exist. The outer two take at most this part
/// of the parameter each.
std::array<SpinorRoot, 3> g2_spinor_pieces(const SpinorRoot& w, const Vec<3>& start_curvature,
                                           const Vec<3>& end_curvature,
                                           double longest_outer_part = 0.2);

/// The pieces end to end, from exactly `start` to exactly `end`.
std::array<space::Quintic, 3> placed_pieces(const Vec<3>& start,
                                            const std::array<SpinorRoot, 3>& pieces,
                                            const Vec<3>& end);

}  // namespace phspline::detail
