#pragma once

#include <optional>

#include "phspline/curve/fixed_vector.hpp"
#include "phspline/space/quintic.hpp"

// PH quintics between two given ends. There are none if the points are equal. The results commute
// with similarities and with reversal, and data in one plane give a curve in that plane.
//
// None of these allocates. Each throws `InvalidPoint` (0 for the start, 1 for the end) for a zero
// tangent or a value that is not finite.

namespace phspline::space {

/// The quintic whose derivatives at the ends are the two tangents, lengths included. Among the
/// solutions, which have two free angles, it is one whose error falls with the fourth power of the
/// length. There is none if that would stop on its way.
[[nodiscard]] std::optional<Quintic> solve_quintic_c1(const Pose& start, const Pose& end);

/// A quintic that leaves `start` and reaches `end` along their tangents, at a nearly even speed.
[[nodiscard]] std::optional<Quintic> solve_quintic_g1(const Pose& start, const Pose& end);

/// Three quintics end to end that stay near that one, and have the curvatures of `start` and `end`
/// too, with continuous curvature between. A curvature's part along its tangent is ignored.
[[nodiscard]] FixedVector<Quintic, 3> solve_quintic_g2(const State& start, const State& end);

}  // namespace phspline::space
