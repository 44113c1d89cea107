// What a hatch fills: the fills of a drawing as a renderer paints them, without the strokes. So a
// frame round the artwork is no outline, and a shape on another is a hole only if it is white.

#include <algorithm>
#include <map>

#include "io/colour.hpp"
#include "io/drawing/areas.hpp"
#include "io/drawing/fill.hpp"

namespace phspline::io::detail {

bool keep_what_is_filled(std::vector<DrawnPath>& paths, const Sketch& sketch, double hairline) {
  // Elements are numbered in the order in which they are painted.
  std::map<std::size_t, std::vector<Contour>> by_element;
  for (const DrawnPath& path : paths) {
    if (sketch.elements[path.element].filling && has_area(path.contour, hairline))
      by_element[path.element].push_back(path.contour);
  }
  std::vector<PaintStep> steps;
  std::vector<std::size_t> elements;
  for (const auto& [element, outlines] : by_element) {
    const Filling& filling = *sketch.elements[element].filling;
    steps.push_back(
        {filled_region(outlines, filling.rule), filling.colour && is_white(*filling.colour)});
    elements.push_back(element);
  }
  if (std::all_of(steps.begin(), steps.end(), [](const PaintStep& step) { return step.erases; }))
    return false;
  const RegionResult painted = paint(steps);
  if (painted.contours.empty()) return false;
  paths.clear();
  for (std::size_t i = 0; i < painted.contours.size(); ++i) {
    const std::size_t element = elements[painted.sources[i].region];
    paths.push_back({painted.contours[i], element, element});
  }
  return true;
}

}  // namespace phspline::io::detail
