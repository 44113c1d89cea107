#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "curve/quintic_hodograph.hpp"
#include "fitting/interpolate/stretches.hpp"
#include "fitting/interpolate/tension.hpp"
#include "simd/quintic_spans.hpp"

namespace phspline::detail {

/// One PH quintic for each span of a curved stretch, with continuous curvature between them. Spans
/// and knots are counted from the start of the stretch, and span i begins at knot i.
class QuinticSpline {
 public:
  /// The C2 spline, with tension wherever a span would turn by more than 180°.
  QuinticSpline(const Polyline& polyline, const Stretch& stretch);

  [[nodiscard]] std::size_t span_count() const { return count_; }

  /// On a periodic stretch, the last span ends at knot 0.
  [[nodiscard]] std::size_t knot_count() const {
    return stretch_.is_periodic ? count_ : count_ + 1;
  }
  [[nodiscard]] std::size_t knot_after(std::size_t span) const { return (span + 1) % knot_count(); }

  /// It is no span, and past `knot_count`, at the start of an open stretch.
  [[nodiscard]] std::size_t span_before(std::size_t knot) const {
    return (knot == 0 && stretch_.is_periodic ? count_ : knot) - 1;
  }

  [[nodiscard]] const Stretch& stretch() const { return stretch_; }
  [[nodiscard]] const simd::QuinticColumns& columns() const { return rows_; }

  /// The span's w, divided by the square root of its chord's length.
  [[nodiscard]] QuinticRoot unit_root(std::size_t span) const {
    const Complex z = middle(span);
    const Complex before(*(rows_.z_x + span - 1), *(rows_.z_y + span - 1));
    return {rows_.start_previous[span] * before + rows_.start_own[span] * z, z,
            rows_.end_own[span] * z + rows_.end_next[span] * middle(span + 1)};
  }

  [[nodiscard]] QuinticRoot root(std::size_t span) const {
    return unit_root(span).scaled(std::sqrt(rows_.length[span]));
  }

  /// Raises the tension by one step at those of the knots where it is under `limit`, and solves
  /// again. Returns false if there is no such knot.
  bool raise_tension(std::vector<std::size_t> knots, int limit);

  /// Goes back to the spline that the constructor made.
  void release_tension();

 private:
  [[nodiscard]] Complex middle(std::size_t span) const {
    return {rows_.z_x[span], rows_.z_y[span]};
  }

  /// The square root of the chord's direction that lies on the same side as the span's w.
  [[nodiscard]] Complex chord_root(std::size_t span) const {
    return {rows_.root_x[span], rows_.root_y[span]};
  }

  void start_from_chords();
  void set_weights(std::size_t knot);
  bool step_up(std::vector<std::size_t> knots, int limit);
  [[nodiscard]] std::vector<std::size_t> knots_of_wide_spans() const;
  void solve();

  Stretch stretch_;
  std::size_t count_;
  std::unique_ptr<double[]> memory_;  // NOLINT(*-avoid-c-arrays): a vector would zero it
  simd::QuinticColumns rows_{};
  std::vector<std::uint8_t> tensions_;
};

}  // namespace phspline::detail
