// Tells of what is left uncut. Each place gets a warning of its own, the largest first, but for two
// sorts that would bury the others. Those are gathered into one count:
//
// - specks, which are hardly larger than the tolerance;
// - sharp corners and small notches, after the first few. Lettering has hundreds.

#include "cam/toolpath/uncut_list.hpp"

#include <algorithm>
#include <cmath>

#include "cam/toolpath/pass.hpp"
#include "curve/number_text.hpp"
#include "phspline/query/flatten.hpp"

namespace phspline::detail {

namespace {

/// At the default tolerance this is 0.1 mm, which is about the least that the eye sees on a part.
constexpr double speck_in_tolerances = 10;

/// Half of a terminal's lines.
constexpr std::size_t most_corners_named = 12;

/// A corner of 30° has walls of r / tan 15° = 3.7 r that the tool does not touch.
constexpr double corner_extent_in_diameters = 2;

/// The length and the width of the least of three rectangles round the path: along the axes, along
/// its longest segment, and along its longest chord. One of them suits any slot.
Vector extent_of(const Contour& path, double tolerance) {
  const std::vector<Point> points =
      flatten(path, std::max(point_size(tolerance), 2 * path.rounding()));
  const auto furthest_from = [&](const Point& from) {
    return *std::max_element(points.begin(), points.end(), [&](const Point& a, const Point& b) {
      return (a - from).squaredNorm() < (b - from).squaredNorm();
    });
  };
  const Point end = furthest_from(points.front());
  Vector longest = Vector::Zero();
  for (const Segment& segment : path.segments()) {
    const Vector chord = segment.end() - segment.start();
    if (chord.squaredNorm() > longest.squaredNorm()) longest = chord;
  }
  Vector least = path.bounding_box().size();
  for (const Vector& axis : {longest, Vector(furthest_from(end) - end)}) {
    if (axis.isZero(0)) continue;
    const Vector along = axis.normalized();
    Box box;
    for (const Point& point : points)
      box.extend(Point(point.dot(along), point.y() * along.x() - point.x() * along.y()));
    if (box.size().prod() < least.prod()) least = box.size();
  }
  return {least.maxCoeff(), least.minCoeff()};
}

/// Digits that the tolerance leaves open are dropped.
std::string length_text(double length, double tolerance) {
  const double step = std::pow(10.0, std::floor(std::log10(tolerance)));
  return length < step ? to_text(length, 1) : to_text(step * std::round(length / step), 4);
}

}  // namespace

void UncutList::add_whole(const UncutPlace& place, std::string message) {
  entries_.push_back({place, std::move(message), true});
}

void UncutList::add_outline(const Contour& outline, const std::string& cause) {
  const Point centre = outline.bounding_box().centre();
  const Vector extent = extent_of(outline, options_.tolerance);
  add_whole({centre, extent.x()}, cause + " the outline at " + to_text(centre, 6) +
                                      ", which is not cut: it is " +
                                      length_text(extent.x(), options_.tolerance) + " by " +
                                      length_text(extent.y(), options_.tolerance) + " mm");
}

void UncutList::add_stretch(const Contour& wall, const Point& position, double miss) {
  // In a neck, the wall is one side of what is left, so it does not tell the width.
  const double length = extent_of(wall, options_.tolerance).x();
  entries_.push_back({{position, length},
                      "the tool cannot enter at " + to_text(position, 6) + ", and stays " +
                          to_text(miss, 3) + " away: the uncut place is " +
                          length_text(length, options_.tolerance) + " mm long",
                      false});
}

void UncutList::add_expected(double miss) {
  if (miss > options_.tolerance) expected_miss_ = std::max(expected_miss_, miss);
}

void UncutList::tell(ToolpathResult& result) && {
  std::stable_sort(entries_.begin(), entries_.end(),
                   [](const Entry& a, const Entry& b) { return a.place.extent > b.place.extent; });
  result.report.expected_miss = expected_miss_;
  std::vector<const Entry*> gathered;
  std::size_t corners = 0;
  for (const Entry& entry : entries_) {
    result.report.uncut.push_back(entry.place);
    const bool is_corner = !entry.is_whole && entry.place.extent <= corner_extent_in_diameters *
                                                                        options_.tool_diameter;
    if (entry.place.extent <= speck_in_tolerances * options_.tolerance ||
        (is_corner && ++corners > most_corners_named)) {
      gathered.push_back(&entry);
    } else {
      result.warnings.push_back({WarningKind::unreachable, entry.place.position, entry.message});
    }
  }
  if (gathered.empty()) return;
  const UncutPlace& largest = gathered.front()->place;
  result.warnings.push_back(
      {WarningKind::unreachable, largest.position,
       gathered.size() == 1
           ? gathered.front()->message
           : counted(gathered.size(), "small place") + " are not cut; the largest is " +
                 to_text(largest.extent, 3) + " mm long, at " + to_text(largest.position, 6)});
}

}  // namespace phspline::detail
