#pragma once

#include <array>
#include <vector>

#include "curve/band_matrix.hpp"
#include "fitting/denoise/error_correlation.hpp"
#include "fitting/denoise/uniform_spline.hpp"

namespace phspline::detail {

/// Measured points in their order, each with its place: an estimate of the arc length to it.
template <int D>
struct Samples {
  std::vector<Vec<D>> points{};
  std::vector<double> places{};  ///< They rise only as far as the noise leaves the points in order.
  std::vector<double> weights{};
  double lap = 0;  ///< The length of a closed curve, and 0 for an open one.

  [[nodiscard]] std::size_t size() const { return points.size(); }
  [[nodiscard]] bool is_closed() const { return lap > 0; }

  [[nodiscard]] double length() const {
    if (is_closed()) return lap;
    const auto [least, most] = std::minmax_element(places.begin(), places.end());
    return std::max(*most - *least, 1e-12);
  }
};

/// How many times the usual variance the curve's derivative has along it, from 1 up.
struct RoughnessProfile {
  std::vector<double> variances{};  ///< At equal steps. With none, it is 1 everywhere.
  double first = 0;                 ///< Where the first applies, as a part of the curve's length.
  double step = 1;
  bool closed = false;

  [[nodiscard]] double at(double part) const;
};

/// The terms of -2 log of the marginal likelihood, if the weights are inverse variances.
struct Evidence {
  double squares = 0;     ///< The misfit and the roughness.
  double complexity = 0;  ///< The log determinants. It is infinite if the spline is not determined.
  double freedom = 0;     ///< The number of squares that are expected to average 1.

  [[nodiscard]] double cost() const { return squares + complexity; }
};

/// The penalised least-squares spline through samples whose places are fixed.
template <int D>
class SmoothingProblem {
 public:
  /// The samples must outlive it. `base_width` is a smoothing that is light, but enough to show
  /// the curve's direction.
  SmoothingProblem(const Samples<D>& samples, std::size_t intervals, double base_width);

  /// At first the errors are independent.
  void set_correlation(const ErrorCorrelation& correlation);

  /// Penalises the derivative of this order, from 2 to 5. This must be called before `solve`.
  void set_penalty(int order, const RoughnessProfile& profile);

  /// Makes the spline, or its derivative, take a value at a place. This spoils the evidence.
  void constrain(double place, const Vec<D>& value, bool is_derivative);

  /// Finds the spline that smooths over this width, which the functions below then describe.
  Evidence solve(double width);

  [[nodiscard]] const UniformSpline<D>& spline() const { return spline_; }

  /// From the spline to each sample, across the curve.
  [[nodiscard]] std::vector<Vec<D>> residuals() const;

  /// The penalty on each difference of the control points, as if the profile were 1.
  [[nodiscard]] std::vector<double> roughness() const;

  /// Whether the spline runs further than its places say, as where a high order swings out.
  [[nodiscard]] bool overshoots() const;

  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] const Samples<D>& samples() const { return samples_; }

  /// The widths between which the equations can be solved, and the spline changes.
  [[nodiscard]] std::array<double, 2> width_range() const;

  /// Where difference `row` lies, as a part of the length.
  [[nodiscard]] double part_of_row(std::size_t row) const {
    return (static_cast<double>(row) + 0.5 * order_ - 1) / static_cast<double>(base_.intervals());
  }

 private:
  struct Row {
    std::size_t interval;
    std::array<double, 4> basis;
    double root_weight;
    Vec<D> tangent;     ///< Of the base.
    std::size_t known;  ///< How many rows before it help to predict its error.
  };

  [[nodiscard]] Vec<D> weighted_miss(const UniformSpline<D>& spline, std::size_t i) const;
  [[nodiscard]] std::size_t unknown_of(std::size_t control) const { return unknowns_[control]; }
  [[nodiscard]] std::size_t unknown_count() const;
  [[nodiscard]] Vec<D> difference(const UniformSpline<D>& spline, std::size_t row) const;
  [[nodiscard]] double roughness_at(std::size_t row) const;
  void add_row(std::size_t first, std::span<const double> factors, const Vec<D>& target);
  void assemble();
  void find_spline(double width);

  const Samples<D>& samples_;
  std::vector<Row> rows_;
  std::vector<std::size_t> unknowns_;
  double density_ = 0;  ///< The samples' weight in one knot interval.
  UniformSpline<D> base_;
  UniformSpline<D> spline_;

  ErrorCorrelation correlation_;
  double log_correlation_ = 0;
  std::size_t reach_ = 3;       ///< How far apart two control points of one row can be.
  BandMatrix gram_by_control_;  ///< As `pull_`, it is indexed by control points.
  std::vector<Vec<D>> pull_;

  int order_ = 2;
  std::vector<double> inverse_variances_;
  double log_prior_ = 0;
  double lambda_ = 0;

  bool is_assembled_ = false;
  BandMatrix gram_;
  BandMatrix penalty_;
  BandMatrix factors_;
  std::vector<Vec<D>> data_pull_;
  std::vector<Vec<D>> penalty_pull_;
  std::vector<Vec<D>> change_;
};

/// The cost of the regression line, as `Evidence::cost` gives it in the limit of a wide smoothing
/// of order 2. The samples are of an open curve.
template <int D>
double fit_line(const Samples<D>& samples, UniformSpline<D>& line, std::vector<Vec<D>>& residuals);

}  // namespace phspline::detail
