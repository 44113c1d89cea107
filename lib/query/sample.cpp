// Hands batches of arc lengths to the kernel for the curve's kind.

#include "phspline/query/sample.hpp"

#include <algorithm>

#include "curve/contour_data.hpp"
#include "curve/segment_evaluator.hpp"
#include "curve/spline_data.hpp"
#include "query/batches.hpp"
#include "simd/evaluate.hpp"

namespace phspline {

using namespace detail;

namespace {

static_assert(sizeof(Point) == 2 * sizeof(double), "the kernels take points as plain arrays");

Point point_in(const simd::Batch& batch, std::size_t i) {
  return {batch.xy[2 * i], batch.xy[2 * i + 1]};
}

/// Copies each row's segment into the batch as a quintic, which lines and cubics are too. Returns
/// false if some are arcs or offsets. Those get a start of NaN.
bool copy_quintic_rows(const std::vector<Segment>& segments, simd::Batch& batch) {
  simd::Batch::Rows& rows = batch.rows;
  bool are_polynomial = true;
  for (std::size_t row = 0, count = batch.row_count; row < count; ++row) {
    const auto set = [row](simd::Batch::PairColumn& column, Complex value) {
      column.x[row] = value.real();
      column.y[row] = value.imag();
    };
    const auto index = static_cast<std::size_t>(rows.segment[row]);
#ifdef __GNUC__
    // Where the next batch will read, if the arc lengths go on rising.
    const Segment& ahead = segments[std::min(index + count, segments.size() - 1)];
    __builtin_prefetch(&ahead, 0, 2);
    __builtin_prefetch(&SegmentData::form(ahead).base, 0, 2);
#endif

    const Segment& segment = segments[index];
    const bool fits = is_polynomial(segment);
    const QuinticRoot w = fits ? root_of(segment) : QuinticRoot{1, 1, 1};
    set(rows.point[0], fits ? to_complex(segment.start()) : std::nan(""));
    set(rows.w[0], w.w0);
    set(rows.w[1], w.w1);
    set(rows.w[2], w.w2);
    are_polynomial = are_polynomial && fits;
  }
  return are_polynomial;
}

/// Writes the batch's points to `xy`. Returns false if some may be NaN, on arcs and offsets.
bool run_kernel(const Contour& curve, simd::Batch& batch, double* xy) {
  const std::span<const double> knots = curve.knot_arc_lengths();
  simd::find_rows(knots.data(), knots.size() - 1, batch);
  if (const std::optional<Spline>& spline = curve.as_spline()) {
    simd::evaluate_cubics(SplineData::of(*spline).segments.columns(), batch, xy);
    return true;
  }
  const bool is_complete = copy_quintic_rows(ContourData::of(curve)->segments, batch);
  simd::evaluate_quintics(batch, xy);
  return is_complete;
}

bool has_kernel(const Contour& curve) {
  return curve.as_spline() || curve.has_quintics();
}

/// Fills the start of `out`, as far as the batch's count then says.
void evaluate_batch(const Contour& curve, simd::Batch& batch, std::span<Point> out) {
  if (!has_kernel(curve)) {
    for (std::size_t i = 0; i < batch.count; ++i) out[i] = curve.point_at(batch.arc_length[i]);
    return;
  }
  const bool has_room = out.size() >= batch.count + simd::max_lanes;
  const bool is_complete = run_kernel(curve, batch, has_room ? out[0].data() : batch.xy.data());
  for (std::size_t i = 0; i < batch.count && !has_room; ++i) out[i] = point_in(batch, i);
  for (std::size_t i = 0; i < batch.count && !is_complete; ++i) {
    if (std::isnan(out[i].x())) out[i] = curve.point_at(batch.arc_length[i]);
  }
}

void evaluate_batch(const Contour& curve, simd::Batch& batch, std::span<Frame> out) {
  if (!has_kernel(curve)) {
    for (std::size_t i = 0; i < batch.count; ++i) out[i] = curve.frame_at(batch.arc_length[i]);
    return;
  }
  batch.wants_frames = true;
  run_kernel(curve, batch, batch.xy.data());
  // The kernels give NaN where a straight segment stops, and on arcs and offsets.
  for (std::size_t i = 0, count = batch.count; i < count; ++i) {
    if (std::isunordered(batch.curvature[i], batch.xy[2 * i])) {
      out[i] = curve.frame_at(batch.arc_length[i]);
    } else {
      out[i] = {point_in(batch, i), {batch.tangent_x[i], batch.tangent_y[i]}, batch.curvature[i]};
    }
  }
}

template <typename Places, typename Output>
void sample_places(const Contour& curve, const Places& places, std::span<Output> out) {
  simd::Batch batch;
  for_each_batch(curve, places, out.size(), batch,
                 [&](std::size_t first) { evaluate_batch(curve, batch, out.subspan(first)); });
}

}  // namespace

void sample(const Contour& curve, std::span<const double> arc_lengths, std::span<Point> out) {
  sample_places(curve, arc_lengths, out);
}

void sample(const Contour& curve, std::span<const double> arc_lengths, std::span<Frame> out) {
  sample_places(curve, arc_lengths, out);
}

void sample(const Contour& curve, const Steps& steps, std::span<Point> out) {
  sample_places(curve, steps, out);
}

void sample(const Contour& curve, const Steps& steps, std::span<Frame> out) {
  sample_places(curve, steps, out);
}

void sample_evenly(const Contour& curve, std::span<Point> out) {
  sample(curve, even_steps(curve.length(), out.size()), out);
  if (out.size() > 1) out.back() = curve.point_at(curve.length());
}

void sample_evenly(const Contour& curve, std::span<Frame> out) {
  sample(curve, even_steps(curve.length(), out.size()), out);
  if (out.size() > 1) out.back() = curve.frame_at(curve.length());
}

std::size_t sample_count(const Contour& curve, double step) {
  return count_of_steps(curve.length(), step);
}

}  // namespace phspline
