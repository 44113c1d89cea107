#pragma once

namespace phspline {

enum class Units {
  none,  ///< Bare numbers, as in a point list. Machines take them as millimetres.
  millimetres,
  inches,
};

[[nodiscard]] constexpr double millimetres_per(Units units) {
  return units == Units::inches ? 25.4 : 1;
}

}  // namespace phspline
