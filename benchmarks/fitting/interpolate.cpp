#include "phspline/fitting/interpolate.hpp"

#include <memory>

#include <benchmark/benchmark.h>
#include <gsl/gsl_interp.h>

#include "contest.hpp"
#include "workloads.hpp"

namespace phspline::bench {

namespace {

/// GSL's C2 cubic in x and in y, over cumulative chord length. It measures no arc length.
class GslCurve {
 public:
  explicit GslCurve(const std::vector<Point>& points)
      : chord_(points.size()), x_(points.size()), y_(points.size()) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      x_[i] = points[i].x();
      y_[i] = points[i].y();
      if (i > 0) chord_[i] = chord_[i - 1] + (points[i] - points[i - 1]).norm();
    }
    x_spline_ = spline_of(x_);
    y_spline_ = spline_of(y_);
  }

  [[nodiscard]] Point middle_of_span(std::size_t span) const {
    const double at = 0.5 * (chord_[span] + chord_[span + 1]);
    return {gsl_interp_eval(x_spline_.get(), chord_.data(), x_.data(), at, nullptr),
            gsl_interp_eval(y_spline_.get(), chord_.data(), y_.data(), at, nullptr)};
  }

 private:
  [[nodiscard]] std::shared_ptr<gsl_interp> spline_of(const std::vector<double>& values) const {
    std::shared_ptr<gsl_interp> spline(gsl_interp_alloc(gsl_interp_cspline, values.size()),
                                       gsl_interp_free);
    gsl_interp_init(spline.get(), chord_.data(), values.data(), values.size());
    return spline;
  }

  std::vector<double> chord_;
  std::vector<double> x_;
  std::vector<double> y_;
  std::shared_ptr<gsl_interp> x_spline_;
  std::shared_ptr<gsl_interp> y_spline_;
};

}  // namespace

void add_interpolate_contests(Contests& contests) {
  const std::vector<Point> points = spiral(100'000);
  const GslCurve peer(points);
  for (const Tangents tangents : {Tangents::smooth, Tangents::local}) {
    const InterpolateResult ours = interpolate(points, {.tangents = tangents});
    for (std::size_t span = 20; span + 20 < points.size(); ++span) {
      const Point middle =
          ours.spline.point_at(0.5 * (ours.arc_length_of(span) + ours.arc_length_of(span + 1)));
      require((middle - peer.middle_of_span(span)).norm() < 1e-5,
              "both splines are the same curve");
    }
    contests.push_back(
        {tangents == Tangents::smooth ? "build-smooth" : "build-local", "GSL cspline", "point",
         points.size(),
         [=] { benchmark::DoNotOptimize(interpolate(points, {.tangents = tangents})); },
         [=] { benchmark::DoNotOptimize(GslCurve(points)); }});
  }
}

}  // namespace phspline::bench
