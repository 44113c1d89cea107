// The steps of fill.cpp that take booleans: an element's nonzero rule, and uniting the elements
// that cross.
//
// Two elements cross if each has a part outside the other, and they have a part in common. That is
// a matter of areas and not of how their outlines meet: two bars of one height overlap without any
// edge passing through another, and a rounded circle pokes out of the plate that it only touches.
// Outlines that meet just tell which pairs are worth the booleans.

#include <map>
#include <set>

#include "curve/disjoint_sets.hpp"
#include "io/colour.hpp"
#include "io/drawing/areas.hpp"
#include "io/drawing/fill.hpp"
#include "phspline/query/intersections.hpp"

namespace phspline::io::detail {

namespace {

using PathPlaces = std::vector<std::size_t>;

/// Collects replacements for some paths, and keeps the order of the drawing.
class PathReplacements {
 public:
  explicit PathReplacements(std::vector<DrawnPath>& paths)
      : paths_(paths), is_replaced_(paths.size()) {}

  [[nodiscard]] Region region_of(const PathPlaces& places,
                                 FillRule rule = FillRule::even_odd) const {
    Region region{.rule = rule};
    for (const std::size_t place : places) region.paths.push_back(paths_[place].contour);
    return region;
  }

  /// `operands` are the places of the paths of each region that `result` was made from.
  void replace(const std::vector<PathPlaces>& operands, const RegionResult& result) {
    for (const PathPlaces& places : operands) {
      for (const std::size_t place : places) is_replaced_[place] = true;
    }
    for (std::size_t i = 0; i < result.contours.size(); ++i) {
      const DrawnPath& source = paths_[operands[result.sources[i].region][result.sources[i].path]];
      new_paths_.emplace(operands.front().front(),
                         DrawnPath{result.contours[i], source.element, source.labelled_as});
    }
  }

  void apply() {
    std::vector<DrawnPath> paths;
    auto next = new_paths_.begin();
    for (std::size_t place = 0; place < paths_.size(); ++place) {
      if (!is_replaced_[place]) paths.push_back(paths_[place]);
      for (; next != new_paths_.end() && next->first == place; ++next)
        paths.push_back(next->second);
    }
    paths_ = std::move(paths);
  }

 private:
  std::vector<DrawnPath>& paths_;
  std::vector<bool> is_replaced_;
  std::multimap<std::size_t, DrawnPath> new_paths_;  ///< By the place where they go.
};

double area_of_result(const RegionResult& result) {
  double area = 0;
  for (const Contour& contour : result.contours) area += contour.signed_area();
  return area;
}

/// For each kind of element that may be united, the closed paths of each element of that kind.
std::vector<std::vector<PathPlaces>> elements_by_kind(const std::vector<DrawnPath>& paths,
                                                      const Sketch& sketch,
                                                      const DrawingOptions& options) {
  using Kind = std::tuple<std::optional<std::uint32_t>, std::string_view, std::size_t>;
  std::map<Kind, std::map<std::size_t, PathPlaces>> kinds;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const Element& element = sketch.elements[paths[i].element];
    if (!element.filling || !paths[i].contour.is_closed()) continue;
    Kind kind;
    auto& [colour, layer, clip] = kind;
    if (element.filling->colour) colour = number_of_colour(*element.filling->colour);
    if (options.keep_layers_apart) layer = element.label.layer;
    if (options.fill == Fill::painted) clip = element.clip;
    kinds[kind][paths[i].element].push_back(i);
  }
  std::vector<std::vector<PathPlaces>> lists;
  for (auto& [kind, elements] : kinds) {
    if (elements.size() < 2) continue;
    lists.emplace_back();
    for (auto& [element, places] : elements) lists.back().push_back(std::move(places));
  }
  return lists;
}

/// The pairs of regions whose outlines meet.
std::set<std::pair<std::size_t, std::size_t>> pairs_that_meet(const std::vector<Region>& regions) {
  std::vector<Contour> outlines;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < regions.size(); ++i) {
    outlines.insert(outlines.end(), regions[i].paths.begin(), regions[i].paths.end());
    owners.resize(outlines.size(), i);
  }
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  for (const Intersection& meeting : self_intersections(CurveIndex(outlines))) {
    if (owners[meeting.first.path] != owners[meeting.second.path])
      pairs.emplace(owners[meeting.first.path], owners[meeting.second.path]);
  }
  return pairs;
}

struct BoxedRegion {
  const Region& region;
  const Box& box;
};

bool regions_cross(const BoxedRegion& one, const BoxedRegion& other, double least_overlap,
                   double sliver) {
  // Tiles side by side need no boolean at all.
  const Vector common = one.box.max.cwiseMin(other.box.max) - one.box.min.cwiseMax(other.box.min);
  if (common.minCoeff() <= least_overlap) return false;
  // A hole that touches its outline needs only the first.
  const bool is_smaller = one.box.size().sum() < other.box.size().sum();
  const Region& small = is_smaller ? one.region : other.region;
  const Region& large = is_smaller ? other.region : one.region;
  return place_wider_than(combine(small, large, BooleanOp::subtract), sliver) &&
         place_wider_than(combine(small, large, BooleanOp::intersect), least_overlap) &&
         place_wider_than(combine(large, small, BooleanOp::subtract), sliver);
}

}  // namespace

std::size_t apply_nonzero_rule(std::vector<DrawnPath>& paths, const std::vector<PathPlaces>& groups,
                               double hairline) {
  PathReplacements replacements(paths);
  std::size_t count = 0;
  for (const PathPlaces& group : groups) {
    if (group.empty() ||
        (group.size() == 1 && self_intersections(CurveIndex(paths[group[0]].contour)).empty()))
      continue;
    const RegionResult nonzero = resolve(replacements.region_of(group, FillRule::nonzero));
    const RegionResult even_odd = resolve(replacements.region_of(group));
    if (area_of_result(nonzero) - area_of_result(even_odd) <= hairline * hairline) continue;
    replacements.replace({group}, nonzero);
    ++count;
  }
  replacements.apply();
  return count;
}

std::size_t unite_crossing_elements(std::vector<DrawnPath>& paths, const Sketch& sketch,
                                    const DrawingOptions& options, double sliver) {
  // Parts side by side may overlap by a sliver and are still two parts. In a region that sliver
  // would become a slit between them, so there any overlap counts.
  const double least_overlap = options.for_region ? 0 : sliver;
  PathReplacements replacements(paths);
  std::size_t count = 0;
  for (const std::vector<PathPlaces>& elements : elements_by_kind(paths, sketch, options)) {
    std::vector<Region> regions;
    std::vector<Box> boxes;
    for (const PathPlaces& places : elements) {
      regions.push_back(replacements.region_of(places));
      boxes.push_back(bounds_of(regions.back().paths));
    }
    phspline::detail::MergingSets sets(regions.size());
    for (const auto& [one, other] : pairs_that_meet(regions)) {
      if (sets.set_of(one) != sets.set_of(other) &&
          regions_cross({regions[one], boxes[one]}, {regions[other], boxes[other]}, least_overlap,
                        sliver))
        sets.merge(one, other);
    }
    std::vector<std::vector<PathPlaces>> unions(regions.size());
    for (std::size_t i = 0; i < regions.size(); ++i) unions[sets.set_of(i)].push_back(elements[i]);
    for (const std::vector<PathPlaces>& members : unions) {
      if (members.size() < 2) continue;
      std::vector<Region> operands;
      operands.reserve(members.size());
      for (const PathPlaces& places : members) operands.push_back(replacements.region_of(places));
      replacements.replace(members, unite(operands));
      count += members.size();
    }
  }
  replacements.apply();
  return count;
}

}  // namespace phspline::io::detail
