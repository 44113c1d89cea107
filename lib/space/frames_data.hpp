#pragma once

#include <cstddef>
#include <vector>

#include "phspline/space/frames.hpp"
#include "space/curve_data.hpp"
#include "space/spinor.hpp"

namespace phspline::detail {

/// The curve in parts on which w is nearly constant.
struct FramesData {
  static const FramesData& of(const space::Frames& frames) { return *frames.data_; }

  struct Part {
    std::size_t segment;
    double from;
    double to;

    /// At its start the normal is along `normal_of(w, turn)`, before the frames are closed up.
    Complex turn;
  };

  [[nodiscard]] space::Quintic quintic(const Part& part) const {
    return SpaceCurveData::of(curve).segments[part.segment].part(part.from, part.to);
  }

  space::Curve curve;
  std::vector<Part> parts{};
  std::vector<double> knots{};  ///< The arc length at each part's start, and then the whole.
  double twist = 0;
  double twist_rate = 0;  ///< The angle that closes the frames up, per arc length.
};

}  // namespace phspline::detail
