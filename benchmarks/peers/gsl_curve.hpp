#pragma once

#include <array>
#include <memory>
#include <vector>

#include <gsl/gsl_interp.h>

#include "phspline/curve/point.hpp"

namespace phspline::bench {

/// GSL's C2 cubic in each coordinate, over cumulative chord length. It measures no arc length. It
/// is periodic if the last point repeats the first.
template <typename Place>
class GslCurve {
 public:
  explicit GslCurve(const std::vector<Place>& points) : chord_(points.size()) {
    for (std::vector<double>& values : values_) values.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (std::size_t axis = 0; axis < axes; ++axis) values_[axis][i] = points[i].data()[axis];
      if (i > 0) chord_[i] = chord_[i - 1] + (points[i] - points[i - 1]).norm();
    }
    for (std::size_t axis = 0; axis < axes; ++axis)
      splines_[axis] = spline_of(values_[axis], points.front() == points.back());
  }

  /// The point at a part, from 0 to 1, of a span's parameter interval.
  [[nodiscard]] Place point(std::size_t span, double part) const {
    const double at = (1 - part) * chord_[span] + part * chord_[span + 1];
    Place place;
    for (std::size_t axis = 0; axis < axes; ++axis) {
      place.data()[axis] =
          gsl_interp_eval(splines_[axis].get(), chord_.data(), values_[axis].data(), at, nullptr);
    }
    return place;
  }

 private:
  static constexpr std::size_t axes = Place::RowsAtCompileTime;

  struct Free {
    void operator()(gsl_interp* spline) const { gsl_interp_free(spline); }
  };
  using Coordinate = std::unique_ptr<gsl_interp, Free>;

  [[nodiscard]] Coordinate spline_of(const std::vector<double>& values, bool is_closed) const {
    Coordinate spline(gsl_interp_alloc(is_closed ? gsl_interp_cspline_periodic : gsl_interp_cspline,
                                       values.size()));
    gsl_interp_init(spline.get(), chord_.data(), values.data(), values.size());
    return spline;
  }

  std::vector<double> chord_;
  std::array<std::vector<double>, axes> values_;
  std::array<Coordinate, axes> splines_;
};

}  // namespace phspline::bench
