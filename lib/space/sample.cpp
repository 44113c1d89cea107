// Hands batches of arc lengths to the kernel, with the segments that they lie on.

#include "phspline/space/sample.hpp"

#include <algorithm>
#include <type_traits>

#include "query/batches.hpp"
#include "simd/space_evaluate.hpp"
#include "space/frames_data.hpp"

namespace phspline::space {

using namespace detail;

namespace {

static_assert(sizeof(Point) == 3 * sizeof(double), "the kernel takes points as a plain array");

void set_row(simd::SpaceBatch& batch, std::size_t row, const Quintic& quintic) {
  const auto set = [&](std::size_t k, const Spinor& w) {
    batch.rows.w[k].x[row] = w.alpha.real();
    batch.rows.w[k].y[row] = w.alpha.imag();
    batch.beta[k].x[row] = w.beta.real();
    batch.beta[k].y[row] = w.beta.imag();
  };
  set(0, quintic.w0());
  set(1, quintic.w1());
  set(2, quintic.w2());
  batch.rows.point[0].x[row] = quintic.start().x();
  batch.rows.point[0].y[row] = quintic.start().y();
  batch.z[0][row] = quintic.start().z();
}

void set_rows(const Curve& curve, simd::SpaceBatch& batch) {
  const SpaceCurveData& data = SpaceCurveData::of(curve);
  simd::find_rows(data.knots.data(), data.segments.size(), batch);
  for (std::size_t row = 0, count = batch.row_count; row < count; ++row)
    set_row(batch, row, data.segments[static_cast<std::size_t>(batch.rows.segment[row])]);
}

void set_rows(const FramesData& frames, simd::SpaceBatch& batch) {
  const std::vector<Quintic>& segments = SpaceCurveData::of(frames.curve).segments;
  simd::find_rows(frames.knots.data(), frames.parts.size(), batch);
  for (std::size_t row = 0, count = batch.row_count; row < count; ++row) {
    const FramesData::Part& part = frames.parts[static_cast<std::size_t>(batch.rows.segment[row])];
    if (part.from == 0 && part.to == 1) {
      set_row(batch, row, segments[part.segment]);
    } else {
      set_row(batch, row, frames.quintic(part));
    }
    batch.turn.x[row] = part.turn.real();
    batch.turn.y[row] = part.turn.imag();
  }
  batch.twist_rate = frames.twist_rate;
}

/// Fills the start of `out`, as far as the batch's count says.
template <typename Output>
void evaluate_rows(simd::SpaceBatch& batch, std::span<Output> out) {
  using Wanted = simd::SpaceBatch::Wanted;
  const auto at = [](const auto& values, std::size_t i) {
    return Vector(values[3 * i], values[3 * i + 1], values[3 * i + 2]);
  };
  if constexpr (std::is_same_v<Output, Point>) {
    if (out.size() >= batch.count + simd::max_lanes)
      return simd::evaluate_in_space(batch, out[0].data());
    simd::evaluate_in_space(batch, batch.points.data());
    for (std::size_t i = 0; i < batch.count; ++i) out[i] = at(batch.points, i);
  } else {
    batch.wanted = std::is_same_v<Output, Frame> ? Wanted::normals : Wanted::curvatures;
    batch.destination = out[0].point.data();
    simd::evaluate_in_space(batch, batch.points.data());
    for (std::size_t i = 0, count = batch.count; i < count; ++i)
      out[i] = {at(batch.points, i), at(batch.tangents, i), at(batch.sideways, i)};
  }
}

/// `source` is the curve itself, or its frames.
template <typename Source, typename Places, typename Output>
void sample_at(const Curve& curve, const Source& source, const Places& places,
               std::span<Output> out) {
  simd::SpaceBatch batch;
  for_each_batch(curve, places, out.size(), batch, [&](std::size_t first) {
    set_rows(source, batch);
    evaluate_rows(batch, out.subspan(first));
  });
}

}  // namespace

void sample(const Curve& curve, std::span<const double> arc_lengths, std::span<Point> out) {
  sample_at(curve, curve, arc_lengths, out);
}

void sample(const Curve& curve, std::span<const double> arc_lengths, std::span<State> out) {
  sample_at(curve, curve, arc_lengths, out);
}

void sample(const Frames& frames, std::span<const double> arc_lengths, std::span<Frame> out) {
  sample_at(frames.curve(), FramesData::of(frames), arc_lengths, out);
}

void sample(const Curve& curve, const Steps& steps, std::span<Point> out) {
  sample_at(curve, curve, steps, out);
}

void sample(const Curve& curve, const Steps& steps, std::span<State> out) {
  sample_at(curve, curve, steps, out);
}

void sample(const Frames& frames, const Steps& steps, std::span<Frame> out) {
  sample_at(frames.curve(), FramesData::of(frames), steps, out);
}

void sample_evenly(const Curve& curve, std::span<Point> out) {
  sample(curve, even_steps(curve.length(), out.size()), out);
  if (out.size() > 1) out.back() = curve.point_at(curve.length());
}

void sample_evenly(const Curve& curve, std::span<State> out) {
  sample(curve, even_steps(curve.length(), out.size()), out);
  if (out.size() > 1) out.back() = curve.state_at(curve.length());
}

void sample_evenly(const Frames& frames, std::span<Frame> out) {
  sample(frames, even_steps(frames.curve().length(), out.size()), out);
  if (out.size() > 1) out.back() = frames.frame_at(frames.curve().length());
}

std::size_t sample_count(const Curve& curve, double step) {
  return count_of_steps(curve.length(), step);
}

}  // namespace phspline::space
