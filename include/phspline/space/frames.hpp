#pragma once

#include <memory>
#include <optional>
#include <span>

#include "phspline/space/curve.hpp"
#include "phspline/space/sample.hpp"

namespace phspline::detail {
struct FramesData;
}

namespace phspline::space {

struct FramesOptions {
  /// The normal at the start is this vector's part across the tangent. If not set, it is level and
  /// to the left, as in the plane, or along y where the curve starts upright.
  std::optional<Vector> first_normal{};

  /// On a closed curve, undo the `Frames::twist` evenly along the length, so that the last normal
  /// is the first.
  bool close_up = true;
};

/// The rotation-minimising frames of a curve: their normal never turns about the tangent, so what
/// is swept along them does not twist. Unlike the Frenet frame, they pass through straight parts
/// and inflections. At a corner they turn by the least rotation that takes one tangent to the next.
///
/// It is an immutable value that holds its curve. Building takes linear time, and the normals are
/// right to 1e-9.
class Frames {
 public:
  /// @throws InvalidArgument if the first normal is not finite, or has no part across the tangent.
  explicit Frames(const Curve& curve, const FramesOptions& options = {});

  // Moving copies, so that it is never empty.
  Frames(const Frames&) = default;
  Frames& operator=(const Frames&) = default;

  [[nodiscard]] const Curve& curve() const;

  /// The angle about the tangent, from -π to π, by which a normal has turned once it has been
  /// carried round a closed curve. It is 0 for an open one.
  [[nodiscard]] double twist() const;

  [[nodiscard]] Frame frame_at(double arc_length) const;
  [[nodiscard]] Vector normal_at(double arc_length) const { return frame_at(arc_length).normal; }

 private:
  friend struct detail::FramesData;

  std::shared_ptr<const detail::FramesData> data_;
};

// The batch forms of `frame_at`.
void sample(const Frames& frames, std::span<const double> arc_lengths, std::span<Frame> out);
void sample(const Frames& frames, const Steps& steps, std::span<Frame> out);
void sample_evenly(const Frames& frames, std::span<Frame> out);

}  // namespace phspline::space
