// Checking a fit against the caller's own points, whatever was done to them on the way.
//
// The fit's bound is proven in steps, each of which trusts the one before. This check shares
// nothing with them. It flattens the result, and gives each point the earliest place on it that is
// near enough and not before the last point's. If the points can be matched in order at all, they
// can be matched so, since an earlier place never rules out a later point.

#include "fitting/approximate/order_check.hpp"

#include "curve/flattening.hpp"

namespace phspline::detail {

namespace {

constexpr double check_flattening_share = 1.0 / 40;

class OrderCheck {
 public:
  OrderCheck(const FittedCurve& curve, double tolerance)
      : reach_(curve.report.deviation + check_flattening_share * tolerance + 4 * curve.rounding),
        vertices_(flattened(curve.to_contour(), check_flattening_share * tolerance)) {
    if (curve.closed && vertices_.back() != vertices_.front())
      vertices_.push_back(vertices_.front());
    edges_ = vertices_.size() - 1;
  }

  [[nodiscard]] bool passes(std::span<const Point> points, bool closed) const {
    if (!closed) return passes_from(points, 0, edges_);
    // The first point may be matched on any pass of the curve, and the last a lap after it.
    for (std::size_t first = 0; first < edges_; ++first) {
      if (!earliest_on(first, 0, points.front())) continue;
      std::size_t end = first + 1;
      while (end < first + edges_ && earliest_on(end, 0, points.front())) ++end;
      if (passes_from(points, first, end + edges_)) return true;
      first = end;
    }
    return false;
  }

 private:
  /// The least part of the edge, from `from` on, at which it is within reach of the point.
  [[nodiscard]] std::optional<double> earliest_on(std::size_t edge, double from,
                                                  const Point& point) const {
    while (edge >= edges_) edge -= edges_;
    const Vector along = vertices_[edge + 1] - vertices_[edge];
    const Vector ray = point - vertices_[edge];
    if ((ray - from * along).squaredNorm() <= reach_ * reach_) return from;
    const double square = along.squaredNorm();
    const double nearest = ray.dot(along) / square;
    const double spare = reach_ * reach_ - (ray - nearest * along).squaredNorm();
    if (!(nearest > from && spare >= 0)) return std::nullopt;
    const double part = std::max(nearest - std::sqrt(spare / square), from);
    return part <= 1 ? std::optional(part) : std::nullopt;
  }

  [[nodiscard]] bool passes_from(std::span<const Point> points, std::size_t edge,
                                 std::size_t end) const {
    std::optional<double> part = 0;
    for (const Point& point : points) {
      for (part = earliest_on(edge, *part, point); !part; part = earliest_on(edge, 0, point)) {
        if (++edge == end) return false;
      }
    }
    return true;
  }

  double reach_;
  std::vector<Point> vertices_;
  std::size_t edges_ = 0;
};

}  // namespace

bool holds_for_points(const FittedCurve& curve, std::span<const Point> points, double tolerance) {
  return OrderCheck(curve, tolerance).passes(points, curve.closed);
}

}  // namespace phspline::detail
