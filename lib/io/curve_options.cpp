#include "phspline/io/curve_options.hpp"

namespace phspline::io {

FitOptions to_fit_options(const CurveOptions& options) {
  return {.closed = options.closed,
          .as = options.as.value_or(FitOptions().as),
          .effort = options.effort.value_or(Effort::fast),
          .start_tangent = options.start_tangent,
          .end_tangent = options.end_tangent,
          .pinned = options.pinned,
          .corners = options.corners,
          .corner_angle = options.corner_angle.value_or(FitOptions().corner_angle),
          .resolution = options.resolution,
          .noise = options.noise,
          .denoise = options.denoise,
          .cutoff = options.cutoff};
}

InterpolateOptions to_interpolate_options(const CurveOptions& options) {
  return {.closed = options.closed,
          .tangents = options.tangents.value_or(Tangents::smooth),
          .start_tangent = options.start_tangent,
          .end_tangent = options.end_tangent,
          .corners = options.corners,
          .corner_angle = options.corner_angle.value_or(InterpolateOptions().corner_angle),
          .split = options.split,
          .choose = options.choose,
          .raise_order = options.raise_order,
          .resolution = options.resolution,
          .noise = options.noise};
}

}  // namespace phspline::io
