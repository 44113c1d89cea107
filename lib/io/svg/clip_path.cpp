#include "io/svg/clip_path.hpp"

#include "io/drawing/areas.hpp"
#include "io/svg/presentation.hpp"
#include "io/svg/shapes.hpp"
#include "io/svg/syntax.hpp"

namespace phspline::io::detail {

std::size_t SvgClipper::add_rectangle(std::size_t outer, const Affine& transform,
                                      const Vector& size) {
  if (!(size.minCoeff() > 0)) return clips_.add(outer, {});
  Pen pen(options_);
  pen.set_transform(transform);
  pen.move_to({0, 0});
  for (const Point& corner : {Point(size.x(), 0), size, Point(0, size.y())}) pen.line_to(corner);
  pen.close_path();
  return clips_.add(outer, {filled_region(outlines_of(std::move(pen)).paths, FillRule::even_odd)});
}

std::size_t SvgClipper::add_clip_path(std::size_t outer, std::string_view link,
                                      const UserSpace& space, const std::function<Box()>& box) {
  pugi::xml_node clip_path = document_.clip_path_at(link);
  if (!clip_path) skipped_.add("clip-path that names no clipPath");
  std::optional<Box> bounds;
  // A clipPath may be clipped in its turn. The document has made sure that this ends.
  while (clip_path) {
    const ElementStyle style = document_.styles().of(clip_path);
    UserSpace own = space;
    Affine& map = own.transform;
    map = map * parse_svg_transform(style["transform"]);
    if (trim(clip_path.attribute("clipPathUnits").value()) == "objectBoundingBox") {
      if (!bounds) bounds = box();
      if (bounds->empty()) return outer;
      map = map * Affine::of(bounds->size().x(), 0, 0, bounds->size().y(), bounds->min.x(),
                             bounds->min.y());
    }
    if (!map.linear.allFinite() || !map.shift.allFinite() || !own.viewport.allFinite())
      throw InvalidArgument("a clip's transform is not finite");
    const std::array<double, 8> numbers{map.linear(0, 0), map.linear(0, 1), map.linear(1, 0),
                                        map.linear(1, 1), map.shift.x(),    map.shift.y(),
                                        own.viewport.x(), own.viewport.y()};
    const auto [entry, is_new] = known_.try_emplace({clip_path, outer, numbers}, outer);
    if (is_new) {
      std::optional<std::vector<Region>> shapes = shapes_of(clip_path, own);
      if (shapes) entry->second = clips_.add(outer, std::move(*shapes));
      if (!shapes) skipped_.add("clipPath with text");
    }
    outer = entry->second;
    clip_path = document_.clip_path_at(style["clip-path"]);
  }
  return outer;
}

std::optional<std::vector<Region>> SvgClipper::shapes_of(const pugi::xml_node& clip_path,
                                                         const UserSpace& space) {
  std::vector<Region> shapes;
  Presentation of_clip_path;
  // It inherits from where it stands, and not from what it clips.
  std::vector<pugi::xml_node> ancestors;
  for (pugi::xml_node node = clip_path; node.type() == pugi::node_element; node = node.parent())
    ancestors.push_back(node);
  for (; !ancestors.empty(); ancestors.pop_back())
    of_clip_path.apply(document_.styles().of(ancestors.back()), space.pixels_per_inch);
  for (pugi::xml_node element : clip_path.children()) {
    UserSpace own = space;
    Presentation presentation = of_clip_path;
    bool is_displayed = true;
    const auto enter = [&] {
      const ElementStyle style = document_.styles().of(element);
      presentation.apply(style, space.pixels_per_inch);
      own.font_size = presentation.font_size;
      own.transform = own.transform * parse_svg_transform(style["transform"]);
      is_displayed = is_displayed && style["display"] != "none";
      if (!style["clip-path"].empty() && style["clip-path"] != "none")
        skipped_.add("clip-path within a clipPath");
    };
    // Only shapes and text may stand here, and `use`s that name one directly.
    if (svg_name(element) == "use") {
      enter();
      own.transform = own.transform * Affine{.shift = own.pair(element, "x", "y")};
      element = document_.target_of(element);
    }
    if (svg_name(element) == "text") return std::nullopt;
    if (!is_svg_shape(svg_name(element))) continue;
    enter();
    if (!is_displayed || presentation.visibility != "visible") continue;
    const Outlines outlines = outlines_of(element, own, options_);
    shapes.push_back(filled_region(outlines.paths, fill_rule_of(presentation.clip_rule)));
    deviation_ = std::max(deviation_, outlines.deviation);
  }
  return shapes;
}

}  // namespace phspline::io::detail
