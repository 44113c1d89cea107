#pragma once

#include <cstddef>
#include <vector>

#include "fitting/interpolate/stretches.hpp"
#include "fitting/interpolate/tension.hpp"
#include "space/spinor.hpp"

namespace phspline::detail {

/// The C2 spline of PH quintics through the vertices of one curved stretch in space, with tension
/// wherever a span would turn by more than 180°. A periodic stretch is taken from vertex 0.
class SpinorSpline {
 public:
  SpinorSpline(const BasicPolyline<3>& polyline, const BasicStretch<3>& stretch);

  [[nodiscard]] std::size_t span_count() const { return spans_.size() - 2; }

  [[nodiscard]] SpinorRoot root(std::size_t span) const {
    return unit_root(span + 1).scaled(std::sqrt(spans_[span + 1].length));
  }

  /// The spans on which a tangent may be more than 0.3 radians from the chord, in rising order.
  [[nodiscard]] const std::vector<std::size_t>& steep_spans() const { return steep_; }

 private:
  struct Span {
    Vec<3> direction;
    double length;
    Spinor chord_root;  ///< Of the direction, and nearest to that of the span before.
    Spinor z;
    KnotWeights start;
    KnotWeights end;
  };

  // These take an index into `spans_`.
  [[nodiscard]] SpinorRoot unit_root(std::size_t i) const {
    const Span& span = spans_[i];
    return {span.start.own * span.z + span.start.other * spans_[i - 1].z, span.z,
            span.end.own * span.z + span.end.other * spans_[i + 1].z};
  }
  [[nodiscard]] Spinor end_value(const Vec<3>& derivative, std::size_t i, std::size_t inner) const;

  void load_chords(const BasicPolyline<3>& polyline);
  void join_across_seam();
  std::vector<std::size_t> relax();
  [[nodiscard]] bool is_small_miss(double square, std::size_t i) const;
  [[nodiscard]] std::vector<std::size_t> spans_near(const std::vector<std::size_t>& chosen,
                                                    Vertex reach) const;
  template <typename Block>
  void take_step(const std::vector<std::size_t>& chosen);
  template <typename Block>
  bool solve(std::vector<std::size_t> suspects, double least_gain);
  bool raise_tension(std::vector<std::size_t>& knots);
  std::vector<std::size_t> knots_of_wide_spans();

  const BasicStretch<3>& stretch_;
  double rounding_;

  /// One more at each end stands for the given value of w there, or for the span across the seam.
  std::vector<Span> spans_;
  Complex seam_phase_ = 1;
  std::vector<int> tensions_;  ///< Empty while all are 0.
  std::vector<std::size_t> steep_;
};

}  // namespace phspline::detail
