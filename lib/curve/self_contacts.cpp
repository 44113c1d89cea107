// Finds whether and where a polynomial curve meets itself.
//
// 1. Cut it into monotone chains: runs of segments whose tangents stay in one quadrant. A chain
//    cannot meet itself, and any part of it has the box of its two ends. A segment that leaves its
//    quadrant is a chain of its own, with the box of its control points.
// 2. Join neighbouring chains in pairs, up to a tree. Descend it, and on into the halves of chains,
//    wherever two boxes overlap. Long slanting parts, such as the rays of a star, have boxes that
//    overlap very many others, so each node is also tried in a rectangle that slants with it.
// 3. Two segments are apart if a line separates their control points. If none is found, halve the
//    less flat one, until both are flat to within rounding.
//
// Monotone chains are from W. Burton, "Representation of many-sided polygons and polygonal lines
// for rapid processing", Communications of the ACM 20 (1977).

#include "curve/self_contacts.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "curve/contour_data.hpp"
#include "curve/segment_evaluator.hpp"
#include "curve/spline_data.hpp"

namespace phspline::detail {

namespace {

/// Each halving quarters a height, so these bring two of any size down to rounding.
constexpr int most_hull_halvings = 64;

/// A span of an interpolant has at most six cubics, so this admits any chain of a span or two.
constexpr std::size_t most_segments_a_slanted_chain = 12;

/// A Bézier curve by its control points.
struct Hull {
  explicit Hull(const Segment& segment) {
    const RationalBezier bezier = segment.to_bezier();
    for (const Point& point : bezier.control) points.push_back(to_complex(point));
  }

  [[nodiscard]] Complex front() const { return points[0]; }
  [[nodiscard]] Complex back() const { return points[points.size() - 1]; }
  [[nodiscard]] Complex direction() const { return unit(back() - front()); }

  /// The least and the most that a control point reaches from `origin` along `axis`.
  [[nodiscard]] std::pair<double, double> extent(Complex origin, Complex axis) const {
    std::pair<double, double> range{infinity, -infinity};
    for (const Complex point : points) {
      const double along = dot(point - origin, axis);
      range = {std::min(range.first, along), std::max(range.second, along)};
    }
    return range;
  }

  [[nodiscard]] double height() const {
    if (front() == back()) return 0;
    const auto [low, high] = extent(front(), left_of(direction()));
    return high - low;
  }

  /// By de Casteljau's algorithm, which keeps the bits of the ends.
  [[nodiscard]] std::array<Hull, 2> halves() const {
    std::array both{*this, *this};
    FixedVector<Complex, 6>& rest = both[1].points;
    for (std::size_t step = 1; step < points.size(); ++step) {
      for (std::size_t i = 0; i + step < points.size(); ++i)
        rest[i] = 0.5 * (rest[i] + rest[i + 1]);
      both[0].points[step] = rest[0];
    }
    return both;
  }

  FixedVector<Complex, 6> points;
};

/// A rectangle at any angle.
struct SlantedBox {
  /// The least one along a unit `axis` that holds the points with a margin.
  SlantedBox(std::span<const Complex> points, Complex along, double margin) : axis(along) {
    for (const Complex point : points) extent.extend(to_point(times(std::conj(axis), point)));
    extent = {extent.min - Vector(margin, margin), extent.max + Vector(margin, margin)};
  }

  [[nodiscard]] std::array<Complex, 4> corners() const {
    const Point& low = extent.min;
    const Point& high = extent.max;
    return {times(axis, to_complex(low)), times(axis, {low.x(), high.y()}),
            times(axis, to_complex(high)), times(axis, {high.x(), low.y()})};
  }

  [[nodiscard]] bool has_to_one_side(const SlantedBox& other) const {
    const Box seen = SlantedBox(other.corners(), axis, 0).extent;
    return seen.min.y() > extent.max.y() || seen.max.y() < extent.min.y();
  }

  Complex axis;
  Box extent;  ///< Along the axis, and to the left of it.
};

/// Step 3. Neighbours along the curve may share a joint, and then also their separating line.
std::optional<Complex> hull_contact(const Hull& a, const Hull& b, bool are_neighbours,
                                    double rounding, int halvings = 0) {
  const bool are_joined = are_neighbours && (a.back() == b.front() || b.back() == a.front());
  const double shorter = std::min(magnitude(a.back() - a.front()), magnitude(b.back() - b.front()));
  // A line that doubles back lies on the one before it.
  if (are_joined && a.points.size() + b.points.size() == 4 &&
      shorter * magnitude(a.direction() + b.direction()) <= rounding)
    return a.back() == b.front() ? a.back() : a.front();
  const double least_gap = are_joined ? 0 : rounding;
  // The first axis parts two pieces at their joint, be that smooth or the tip of a wedge.
  for (const Complex axis :
       {a.direction() + b.direction(), left_of(a.direction()), left_of(b.direction())}) {
    if (axis == 0.0 || !is_finite(axis)) continue;
    const auto [a_low, a_high] = a.extent(a.front(), unit(axis));
    const auto [b_low, b_high] = b.extent(a.front(), unit(axis));
    if (std::max(b_low - a_high, a_low - b_high) >= least_gap) return std::nullopt;
  }
  if (std::max(a.height(), b.height()) <= rounding || halvings == most_hull_halvings) {
    // Lines on one line are not parted by any of those axes if they run opposite ways.
    const auto [low, high] = b.extent(a.front(), a.direction());
    if (are_joined || high < -rounding || low > magnitude(a.back() - a.front()) + rounding)
      return std::nullopt;
    return magnitude(a.back() - a.front()) == shorter ? a.back() : b.back();
  }
  const bool halves_a = a.height() > b.height();
  for (const Hull& half : (halves_a ? a : b).halves()) {
    if (const auto found =
            hull_contact(half, halves_a ? b : a, are_neighbours, rounding, halvings + 1))
      return found;
  }
  return std::nullopt;
}

/// Where w stays in one of these eight sectors, the tangent w² stays in one quadrant.
int octant_of(Complex w) {
  return static_cast<int>(w.real() < 0) + 2 * static_cast<int>(w.imag() < 0) +
         4 * static_cast<int>(std::abs(w.real()) < std::abs(w.imag()));
}

/// The quadrant that holds all the tangents, or -1. Opposite octants have the same one.
int quadrant_of(Complex w0, Complex w1, Complex w2) {
  const int octant = octant_of(w0);
  if (octant != octant_of(w1) || octant != octant_of(w2)) return -1;
  return octant % 2 == 0 ? octant : octant ^ 3;
}

class ChainSearch {
 public:
  ChainSearch(const Contour& curve, std::size_t most)
      : curve_(curve), count_(curve.segment_count()), rounding_(curve.rounding()), most_(most) {
    if (curve.as_spline()) {
      table_ = &SplineData::of(*curve.as_spline()).segments;
      find_chains([this](std::size_t i) {
        const PhCubic cubic = (*table_)[i];
        return quadrant_of(cubic.w0(), cubic.w1(), cubic.w1());
      });
    } else {
      segments_ = ContourData::of(curve)->segments.data();
      find_chains([this](std::size_t i) {
        const Segment& segment = segments_[i];
        const Complex middle = segment.is_quintic() ? root_of(segment).w1 : end_root(segment);
        return quadrant_of(start_root(segment), middle, end_root(segment));
      });
    }
  }

  std::vector<SelfContact> find() && {
    slanted_.resize(2 * nodes_.size());
    join_and_search(0, nodes_.size());
    return std::move(found_);
  }

 private:
  /// The segments from `first` up to `end`: a chain or part of one, unless it has children.
  struct Node {
    std::size_t first = 0;
    std::size_t end = 0;
    Box box{};
    std::size_t index = 0;  ///< In `nodes_`. A part of a chain has that of the whole.
    std::size_t chains = 1;
    std::array<std::size_t, 2> children{};

    [[nodiscard]] bool is_chain() const { return chains == 1; }
  };

  [[nodiscard]] Point knot(std::size_t index) const {
    if (table_ != nullptr) return table_->knot(index);
    return index < count_ ? segments_[index].start() : segments_[count_ - 1].end();
  }

  [[nodiscard]] Node chain(std::size_t first, std::size_t end, std::size_t index) const {
    return {first, end, {knot(first).cwiseMin(knot(end)), knot(first).cwiseMax(knot(end))}, index};
  }

  /// Along a chain's chord, or the longer of two children. It is made when it is first needed.
  const SlantedBox& slanted(std::size_t index) {
    std::optional<SlantedBox>& box = slanted_[index];
    if (box) return *box;
    const Node& node = nodes_[index];
    std::vector<Complex> points;
    Complex axis = to_complex(knot(node.end) - knot(node.first));
    if (node.is_chain()) {
      for (std::size_t i = node.first; i < node.end; ++i) {
        const Hull hull(curve_.segment(i));
        points.insert(points.end(), hull.points.begin(), hull.points.end());
      }
    } else {
      const SlantedBox& left = slanted(node.children[0]);
      const SlantedBox& right = slanted(node.children[1]);
      for (const Complex corner : left.corners()) points.push_back(corner);
      for (const Complex corner : right.corners()) points.push_back(corner);
      axis = (left.extent.size().x() > right.extent.size().x() ? left : right).axis;
    }
    return box.emplace(points, axis == 0.0 ? 1 : unit(axis), 2 * rounding_);
  }

  /// Dense chains are better served by the boxes of their halves, which cost nothing to make.
  bool slant_apart(const Node& a, const Node& b) {
    const auto is_sparse = [&](const Node& node) {
      const Node& whole = nodes_[node.index];
      return whole.end - whole.first <= most_segments_a_slanted_chain * whole.chains;
    };
    if (!is_sparse(a) || !is_sparse(b)) return false;
    return slanted(a.index).has_to_one_side(slanted(b.index)) ||
           slanted(b.index).has_to_one_side(slanted(a.index));
  }

  /// Step 1.
  void find_chains(const auto& quadrant_at) {
    for (std::size_t first = 0, end = 0; first < count_; first = end) {
      const int quadrant = quadrant_at(first);
      end = first + 1;
      while (quadrant >= 0 && end < count_ && quadrant_at(end) == quadrant) ++end;
      nodes_.push_back(chain(first, end, nodes_.size()));
      if (quadrant >= 0) continue;
      const Hull hull(curve_.segment(first));
      for (const Complex point : hull.points) nodes_.back().box.extend(to_point(point));
    }
  }

  /// Step 2, within these chains. Returns the node that joins them.
  std::size_t join_and_search(std::size_t first, std::size_t end) {
    if (end - first == 1) return first;
    const std::size_t left = join_and_search(first, (first + end) / 2);
    const std::size_t right = join_and_search((first + end) / 2, end);
    search(nodes_[left], nodes_[right]);
    Node joined{nodes_[left].first, nodes_[right].end, nodes_[left].box,
                nodes_.size(),      end - first,       {left, right}};
    joined.box.extend(nodes_[right].box);
    nodes_.push_back(joined);
    return nodes_.size() - 1;
  }

  [[nodiscard]] std::array<Node, 2> halves(const Node& node) const {
    if (!node.is_chain()) return {nodes_[node.children[0]], nodes_[node.children[1]]};
    const std::size_t middle = (node.first + node.end) / 2;
    return {chain(node.first, middle, node.index), chain(middle, node.end, node.index)};
  }

  /// `a` comes before `b`.
  void search(const Node& a, const Node& b) {
    const bool are_neighbours =
        a.end == b.first || (curve_.is_closed() && a.first == 0 && b.end == count_);
    const double gap = (a.box.min - b.box.max).cwiseMax(b.box.min - a.box.max).maxCoeff();
    // Most neighbouring chains have boxes that only abut, at their joint. A polygon may double back
    // there.
    const bool only_abut = gap == 0 && are_neighbours && a.is_chain() && b.is_chain() &&
                           (table_ != nullptr || curve_.has_quintics());
    if (gap > rounding_ || only_abut || found_.size() == most_) return;
    if (!are_neighbours && slant_apart(a, b)) return;
    if (a.end - a.first > b.end - b.first) {
      for (const Node& half : halves(a)) search(half, b);
    } else if (b.end - b.first > 1) {
      for (const Node& half : halves(b)) search(a, half);
    } else if (const std::optional<Complex> position =
                   hull_contact(Hull(curve_.segment(a.first)), Hull(curve_.segment(b.first)),
                                are_neighbours, rounding_)) {
      found_.push_back({a.first, b.first, to_point(*position)});
    }
  }

  const Contour& curve_;
  std::size_t count_;
  double rounding_;
  std::size_t most_;

  // The curve has one of these two. Going through it would take longer than the search.
  const SegmentTable* table_ = nullptr;
  const Segment* segments_ = nullptr;

  std::vector<Node> nodes_;
  std::vector<std::optional<SlantedBox>> slanted_;
  std::vector<SelfContact> found_;
};

}  // namespace

std::vector<SelfContact> self_contacts(const Contour& curve, std::size_t most) {
  return ChainSearch(curve, most).find();
}

bool segments_meet(const Segment& first, const Segment& second, double rounding) {
  return hull_contact(Hull(first), Hull(second), true, rounding).has_value();
}

}  // namespace phspline::detail
