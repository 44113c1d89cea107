// Makes the curvature of a spline of PH cubics continuous, by turning the tangents at its joints.
//
// 1. Cut the spline into convex runs: sequences of segments that all bend the same way. A PH cubic
//    cannot change the sign of its curvature, so the joints between runs stay as they are.
// 2. Match the curvatures on each run by Newton's method (simd/curvature_newton.cpp).
// 3. If the result has a loop or a spike, the segments at fault keep their old shape, and the parts
//    of the run between them are solved again. If Newton's method fails, the whole run keeps it.
//
// The equations are those of Jaklič, Kozak, Krajnc, Vitrih and Žagar, "On interpolation by planar
// cubic G² Pythagorean-hodograph spline curves", Mathematics of Computation. The form in which we
// solve them and step 3 are our own. A solution may be missing or spiky where the polygon turns
// sharply or unevenly, which is why step 3 is needed.

#include "fitting/interpolate/convex_runs.hpp"

#include <algorithm>
#include <utility>

#include "fitting/interpolate/split_span.hpp"
#include "simd/curvature_newton.hpp"

namespace phspline::detail {

namespace {

/// Under this half turn, a segment's curvature has fewer than nine digits.
constexpr double least_half_turn = 2e-7;

/// A segment has a spike if its speed varies by more than the first factor, and so its curvature by
/// 40, and if that also exceeds the run's former peak by the second. Beside an inflection,
/// unevenness alone is harmless.
constexpr double even_speed_ratio = 6.3245553;
constexpr double spike_peak_growth = 1.3;

/// How often a run is solved and cut at its spikes. The limit keeps the time linear.
constexpr int matching_attempts = 4;

/// 1 if the cubic bends left, -1 if right, and 0 if it belongs to no convex run.
int bending_side(const SpanPiece& cubic) {
  const double turn = cross(cubic.w0, cubic.w1);
  const double least = least_half_turn * std::abs(dot(cubic.w0, cubic.w1));
  return cubic.is_loop() ? 0 : static_cast<int>(turn > least) - static_cast<int>(turn < -least);
}

double peak_curvature(const SpanPiece& cubic) {
  const double speed = least_speed(cubic.w0, cubic.w1);
  return 2 * (std::abs(cross(cubic.w0, cubic.w1)) / speed) / speed;
}

/// A run is given by its first segment and the one after its last. On a closed curve it may go on
/// past the seam, and the numbers with it.
class CurvatureMatcher {
 public:
  CurvatureMatcher(SegmentTable& segments, double size)
      : table_(segments.columns()), count_(segments.size()) {
    run_.root_scale = std::ldexp(1.0, std::ilogb(size) / 2);
  }

  /// A run begins at each of the `starts`, and wherever the side changes.
  std::vector<std::size_t> match(std::vector<std::size_t> starts) && {
    int before = bending_side(cubic(count_ - 1));
    for (std::size_t i = 0; i < count_; ++i) {
      const int side = bending_side(cubic(i));
      if (side * before <= 0) starts.push_back(i);
      before = side;
    }
    std::sort(starts.begin(), starts.end());
    if (starts.empty()) match_run(0, count_, true, matching_attempts);
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const std::size_t end = i + 1 < starts.size() ? starts[i + 1] : starts[0] + count_;
      match_run(starts[i], end, false, matching_attempts);
    }
    std::sort(failures_.begin(), failures_.end());
    return std::move(failures_);
  }

 private:
  [[nodiscard]] std::size_t row_of(std::size_t segment) const {
    return segment < count_ ? segment : segment - count_;
  }

  [[nodiscard]] SpanPiece cubic(std::size_t segment) const {
    const std::size_t row = row_of(segment);
    return {0.0, {table_.w0x[row], table_.w0y[row]}, {table_.w1x[row], table_.w1y[row]}};
  }

  /// Steps 2 and 3.
  void match_run(std::size_t first, std::size_t end, bool is_cycle, int attempts) {
    if (end - first < 2) return;
    run_.is_cycle = is_cycle;
    run_.w0.resize(end - first);
    run_.w1.resize(end - first);
    for (std::size_t i = first; i < end; ++i) {
      run_.w0[i - first] = cubic(i).w0;
      run_.w1[i - first] = cubic(i).w1;
    }
    if (attempts == 0 || !simd::match_curvatures(run_)) {
      for (std::size_t i = is_cycle ? first : first + 1; i < end; ++i)
        failures_.push_back(row_of(i));
      return;
    }
    std::vector<std::size_t> cuts = cuts_round_spikes(first, end);
    if (cuts.empty()) return accept(first, end);
    if (is_cycle) failures_.push_back(first);
    cuts.push_back(end);
    for (const std::size_t cut : cuts) {
      if (cut > first && cut < end) failures_.push_back(row_of(cut));
      match_run(first, cut, false, attempts - 1);
      first = cut;
    }
  }

  /// The joints before and after each cubic of the solution that has a loop or a spike.
  [[nodiscard]] std::vector<std::size_t> cuts_round_spikes(std::size_t first,
                                                           std::size_t end) const {
    std::vector<std::size_t> cuts;
    // The former peak is looked for only as far as it takes to excuse a cubic.
    double allowed = 0;
    for (std::size_t i = first, seen = first; i < end; ++i) {
      const SpanPiece matched{0.0, run_.w0[i - first], run_.w1[i - first]};
      if (!matched.is_loop() && matched.is_even(even_speed_ratio)) continue;
      const double peak = peak_curvature(matched);
      for (; seen < end && !(peak < allowed); ++seen)
        allowed = std::max(allowed, spike_peak_growth * peak_curvature(cubic(seen)));
      if (matched.is_loop() || !(peak < allowed)) cuts.insert(cuts.end(), {i, i + 1});
    }
    return cuts;
  }

  void accept(std::size_t first, std::size_t end) const {
    for (std::size_t i = first; i < end; ++i) {
      const Complex w0 = run_.w0[i - first];
      const Complex w1 = run_.w1[i - first];
      const std::size_t row = row_of(i);
      table_.w0x[row] = w0.real();
      table_.w0y[row] = w0.imag();
      table_.w1x[row] = w1.real();
      table_.w1y[row] = w1.imag();
      table_.arc_length[row + 1] = length_of(w0, w1);
    }
  }

  simd::Columns table_;
  std::size_t count_;
  simd::ConvexRun run_;
  std::vector<std::size_t> failures_;
};

}  // namespace

std::vector<std::size_t> match_curvatures(SegmentTable& segments,
                                          std::vector<std::size_t> fixed_joints, double size) {
  return CurvatureMatcher(segments, size).match(std::move(fixed_joints));
}

}  // namespace phspline::detail
