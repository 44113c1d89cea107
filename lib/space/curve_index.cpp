// The nearest point of curves in space.
//
// 1. Walk a binary tree of boxes, the nearer child first. Each segment's capsule bounds its
//    distance from both sides, so the walk needs no exact distance to narrow down.
// 2. Measure the segments that are left, the most promising first. The distance from p is
//    stationary at the roots of (r(t) - p) · r'(t), a polynomial of degree 9.

#include "phspline/space/curve_index.hpp"

#include <algorithm>
#include <numeric>

#include "curve/bernstein.hpp"
#include "curve/checks.hpp"
#include "space/capsule.hpp"
#include "space/checks.hpp"
#include "space/curve_data.hpp"

namespace phspline::detail {

class SpaceTree {
 public:
  explicit SpaceTree(std::span<const space::Curve> paths) : paths_(paths.begin(), paths.end()) {
    if (paths.empty()) throw InvalidArgument("an index needs at least one path");
    for (std::size_t path = 0; path < paths.size(); ++path) {
      for (std::size_t i = 0; i < paths[path].segment_count(); ++i)
        items_.push_back({SpaceCapsule(paths[path].segment(i)), path, i});
    }
    boxes_.resize(4 * (items_.size() / leaf_items + 1));
    build(1, items_);
    check_moderate_size(largest_coordinate(boxes_[1].size()));
  }

  [[nodiscard]] std::span<const space::Curve> paths() const { return paths_; }

  [[nodiscard]] space::Nearest nearest(const Vec<3>& query, std::size_t index) const {
    // The squares of distances, times those of sizes up to 1e60, must stay in range.
    if (largest_coordinate(checked_space_point(query, index)) > 1e90)
      throw InvalidPoint(index, "it is too far away to be measured");
    Search search{query};
    walk(1, items_, search);
    measure_candidates(search);
    const space::Curve& path = paths_[search.item->path];
    return {search.item->path, path.arc_length({search.item->segment, search.parameter}),
            segment_of(*search.item).point(search.parameter), search.distance};
  }

 private:
  static constexpr std::size_t leaf_items = 4;

  struct Item {
    SpaceCapsule capsule;
    std::size_t path;
    std::size_t segment;
  };

  struct Candidate {
    double least_distance;
    const Item* item;
  };

  struct Search {
    Vec<3> query;
    double reach = infinity;  ///< Nothing further off can be the nearest.
    std::size_t count = 0;
    std::array<Candidate, 16> candidates{};

    // The nearest point that has been measured.
    const Item* item = nullptr;
    double parameter = 0;
    double distance = infinity;
  };

  [[nodiscard]] const space::Quintic& segment_of(const Item& item) const {
    return SpaceCurveData::of(paths_[item.path]).segments[item.segment];
  }

  /// Node n has the children 2 n and 2 n + 1, which share its items at the median of its longest
  /// axis.
  void build(std::size_t node, std::span<Item> items) {
    space::Box& box = boxes_[node];
    if (items.size() <= leaf_items) {
      for (const Item& item : items) {
        for (const Vec<3>& point : segment_of(item).to_bezier()) box.extend(point);
      }
      return;
    }
    const auto centre = [](const Item& item) -> Vec<3> {
      return item.capsule.start + 0.5 * item.capsule.length * item.capsule.direction;
    };
    space::Box centres;
    for (const Item& item : items) centres.extend(centre(item));
    Eigen::Index axis = 0;
    centres.size().maxCoeff(&axis);
    const std::size_t half = items.size() / 2;
    std::nth_element(
        items.data(), &items[half], items.data() + items.size(),
        [&](const Item& a, const Item& b) { return centre(a)[axis] < centre(b)[axis]; });
    build(2 * node, items.first(half));
    build(2 * node + 1, items.subspan(half));
    box = boxes_[2 * node];
    box.extend(boxes_[2 * node + 1]);
  }

  /// Step 1.
  void walk(std::size_t node, std::span<const Item> items, Search& search) const {
    if (items.size() <= leaf_items) {
      for (const Item& item : items) {
        const double middle = item.capsule.distance_to_chord(search.query);
        if (middle - item.capsule.radius > search.reach) continue;
        search.reach = std::min(search.reach, middle + item.capsule.radius);
        if (search.count == search.candidates.size()) drop_far_candidates(search);
        if (search.count == search.candidates.size()) measure_candidates(search);
        search.candidates[search.count++] = {middle - item.capsule.radius, &item};
      }
      return;
    }
    const auto squared_distance = [&](const space::Box& box) {
      return (box.min - search.query).cwiseMax(search.query - box.max).cwiseMax(0.0).squaredNorm();
    };
    const std::array squares{squared_distance(boxes_[2 * node]),
                             squared_distance(boxes_[2 * node + 1])};
    const std::array halves{items.first(items.size() / 2), items.subspan(items.size() / 2)};
    const std::size_t nearer = squares[1] < squares[0] ? 1 : 0;
    for (const std::size_t child : {nearer, 1 - nearer}) {
      if (squares[child] <= search.reach * search.reach)
        walk(2 * node + child, halves[child], search);
    }
  }

  static void drop_far_candidates(Search& search) {
    Candidate* const first = search.candidates.data();
    const auto is_far = [&](const Candidate& other) { return other.least_distance > search.reach; };
    search.count =
        static_cast<std::size_t>(std::remove_if(first, first + search.count, is_far) - first);
  }

  /// Step 2.
  void measure_candidates(Search& search) const {
    for (Candidate* const first = search.candidates.data(); search.count > 0;) {
      Candidate& best = *std::min_element(first, first + search.count,
                                          [](const Candidate& a, const Candidate& b) {
                                            return a.least_distance < b.least_distance;
                                          });
      if (best.least_distance >= search.distance) break;
      measure(*best.item, search);
      best = first[--search.count];
    }
    search.count = 0;
    search.reach = std::min(search.reach, search.distance);
  }

  void measure(const Item& item, Search& search) const {
    const space::Quintic& segment = segment_of(item);
    const auto offer = [&](const Vec<3>& point, double t) {
      const double distance = magnitude(point - search.query);
      if (distance >= search.distance) return;
      search.item = &item;
      search.parameter = t;
      search.distance = distance;
    };
    const std::array<Vec<3>, 5> legs = root_of(segment).hodograph();
    std::array<Vec<3>, 6> control;
    control[0] = segment.start() - search.query;
    for (std::size_t i = 0; i < legs.size(); ++i) control[i + 1] = control[i] + 0.2 * legs[i];
    offer(segment.start(), 0);
    offer(segment.end(), 1);
    const auto product = [](const Vec<3>& a, const Vec<3>& b) { return dot(a, b); };
    for (const double t : sign_changes(bernstein_product(control, legs, product)))
      offer(segment.point(t), t);
  }

  std::vector<space::Curve> paths_;
  std::vector<Item> items_;
  std::vector<space::Box> boxes_;
};

}  // namespace phspline::detail

namespace phspline::space {

CurveIndex::CurveIndex(std::span<const Curve> paths)
    : tree_(std::make_shared<const detail::SpaceTree>(paths)) {}

std::span<const Curve> CurveIndex::paths() const {
  return tree_->paths();
}

Nearest CurveIndex::nearest(const Point& query) const {
  return tree_->nearest(query, 0);
}

void CurveIndex::nearest(std::span<const Point> queries, std::span<Nearest> out,
                         Threads threads) const {
  detail::check_buffer(out.size(), queries.size());
  // Enough queries to outweigh handing them to a thread.
  constexpr std::size_t block_size = 256;
  const auto answer = [&](std::size_t block) {
    const std::size_t end = std::min(queries.size(), (block + 1) * block_size);
    for (std::size_t i = block * block_size; i < end; ++i) out[i] = tree_->nearest(queries[i], i);
  };
  for_each_index((queries.size() + block_size - 1) / block_size, answer, threads);
}

}  // namespace phspline::space
