// The relief of a V-carving, as a picture.
//
// Each pixel is shaded by the cone that cuts deepest there. The tips of the cones are put into the
// pixels along the moves, and handed on from pixel to pixel in two sweeps, as in a distance
// transform. So the time does not grow with the size of the cones.

#include "io/plot/relief.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace phspline::io::detail {

namespace {

/// The colour of a wall that faces the light, at the surface. It is that of pale wood.
constexpr std::array<double, 3> relief_colour{255, 228, 180};

/// How much darker a wall is that faces away from the light, and the deepest place.
constexpr double relief_shadow = 0.42;
constexpr double relief_dimming = 0.22;

/// Lengths are in pixels, from the top left, with y down.
class Relief {
 public:
  Relief(int width, int height)
      : width_(width), height_(height), owners_(static_cast<std::size_t>(width * height)) {}

  void add_cone(const Point& tip, double depth, double slope) {
    const int x = std::clamp(static_cast<int>(tip.x()), 0, width_ - 1);
    const int y = std::clamp(static_cast<int>(tip.y()), 0, height_ - 1);
    cones_.push_back({tip.x(), tip.y(), depth, slope});
    if (!offer(x, y, cones_.size() - 1)) cones_.pop_back();
    deepest_ = std::max(deepest_, depth);
  }

  /// Hands the cones on down the picture, for a `step` of 1, or up it.
  void sweep(int step) {
    for (int y = step > 0 ? 0 : height_ - 1; y >= 0 && y < height_; y += step) {
      for (int x = 0; x < width_; ++x) {
        for (int from = x - 1; from <= x + 1; ++from) offer(x, y, cone_at(from, y - step));
        offer(x, y, cone_at(x - 1, y));
      }
      for (int x = width_ - 1; x >= 0; --x) offer(x, y, cone_at(x + 1, y));
    }
  }

  [[nodiscard]] std::string rgba() const {
    std::string bytes(4 * owners_.size(), '\0');
    for (int y = 0; y < height_; ++y) {
      for (int x = 0; x < width_; ++x) {
        const Owner& owner = owners_[index(x, y)];
        if (owner.cone == 0) continue;
        const Cone& cone = cones_[owner.cone];
        // A wall faces the tip of its cone.
        const Vector facing = Vector(cone.x - x - 0.5, cone.y - y - 0.5).normalized();
        const double away = 0.5 + 0.5 * facing.dot(Vector(0.6, 0.8));
        const double light = (1 - relief_shadow * away) *
                             (1 - relief_dimming * std::max(owner.depth, 0.0) / deepest_);
        const auto set = [&](std::size_t channel, double value) {
          bytes[4 * index(x, y) + channel] = static_cast<char>(std::lround(value));
        };
        for (std::size_t i = 0; i < 3; ++i) set(i, light * relief_colour.at(i));
        set(3, 255 * std::clamp(owner.depth * cone.slope + 0.5, 0.0, 1.0));
      }
    }
    return bytes;
  }

 private:
  struct Cone {
    double x = 0;
    double y = 0;
    double depth = 0;
    double slope = 0;  ///< The radius that it gains for each unit of height.
  };

  struct Owner {
    std::size_t cone = 0;
    double depth = 0;
  };

  [[nodiscard]] std::size_t index(int x, int y) const {
    return static_cast<std::size_t>(y) * static_cast<std::size_t>(width_) +
           static_cast<std::size_t>(x);
  }

  [[nodiscard]] std::size_t cone_at(int x, int y) const {
    return x >= 0 && x < width_ && y >= 0 && y < height_ ? owners_[index(x, y)].cone : 0;
  }

  /// Returns whether the cone takes the pixel. It may be up to a pixel from cutting there.
  bool offer(int x, int y, std::size_t number) {
    Owner& owner = owners_[index(x, y)];
    if (number == 0 || number == owner.cone) return false;
    const Cone& cone = cones_[number];
    const double right = x + 0.5 - cone.x;
    const double down = y + 0.5 - cone.y;
    const double depth = cone.depth - std::sqrt(right * right + down * down) / cone.slope;
    if (depth <= (owner.cone == 0 ? -1 / cone.slope : owner.depth)) return false;
    owner = {number, depth};
    return true;
  }

  int width_;
  int height_;
  std::vector<Owner> owners_;
  std::vector<Cone> cones_{Cone()};  ///< The first stands for none.
  double deepest_ = 1;
};

}  // namespace

void draw_relief(Canvas& canvas, const Box& box, std::span<const PlottedCarving> carvings) {
  const double pixel = canvas.pixel();
  const Point corner(box.min.x(), box.max.y());
  const int width = 1 + static_cast<int>(box.size().x() / pixel);
  const int height = 1 + static_cast<int>(box.size().y() / pixel);
  Relief relief(width, height);
  for (const PlottedCarving& carving : carvings) {
    const double slope = std::tan(0.5 * carving.tool_angle);
    double z = 0;
    for (const Move& move : carving.moves) {
      const double length = move.path ? move.path->length() : 0;
      const int count = 1 + static_cast<int>(2 * length / pixel);
      for (int i = 1; i <= count && move.kind != MoveKind::rapid; ++i) {
        const Vector at = (move.path ? move.path->point_at(length * i / count) : move.end) - corner;
        relief.add_cone(Point(at.x(), -at.y()) / pixel, -(z + (move.z - z) * i / count) / pixel,
                        slope);
      }
      z = move.z;
    }
  }
  relief.sweep(1);
  relief.sweep(-1);
  canvas.image(corner, width, relief.rgba());
  canvas.legend("carved", Stroke{"#d0ba93", 9});
}

}  // namespace phspline::io::detail
