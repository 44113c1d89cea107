// The structure of an SVG document: viewports, groups, uses and what is hidden.

#include <cstring>
#include <unordered_map>

#include <fmt/format.h>

#include "io/drawing/expansion.hpp"
#include "io/svg/shapes.hpp"
#include "io/svg/style.hpp"
#include "io/svg/syntax.hpp"
#include "io/text/text.hpp"
#include "phspline/io/svg.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Replaces the entities that a DOCTYPE declares, as Illustrator's do. One within another stays.
std::string with_entities_expanded(const Text& text) {
  constexpr std::size_t npos = std::string_view::npos;
  const std::string_view xml = text.view();
  std::unordered_map<std::string_view, std::string_view> entities;
  std::size_t at = 0;
  for (std::size_t start = xml.find("<!ENTITY"); start != npos; start = xml.find("<!ENTITY", at)) {
    const std::size_t open = xml.find_first_of("\"'", start);
    at = open == npos ? npos : xml.find(xml[open], open + 1);
    if (at == npos) return {};
    entities.try_emplace(trim(xml.substr(start + 8, open - start - 8)),
                         xml.substr(open + 1, at - open - 1));
  }
  if (entities.empty()) return {};
  std::string expanded(xml.substr(0, at));
  while (at < xml.size()) {
    const std::string_view piece = xml.substr(at, xml.find('&', at + 1) - at);
    const std::size_t end = piece.starts_with('&') ? piece.find(';') : npos;
    const auto entity = end == npos ? entities.end() : entities.find(piece.substr(1, end - 1));
    if (entity != entities.end()) expanded += entity->second;
    expanded += piece.substr(entity == entities.end() ? 0 : end + 1);
    at += piece.size();
    if (expanded.size() > 100 * xml.size()) text.fail(0, "its entities expand over a hundredfold");
  }
  return expanded;
}

class SvgReader {
 public:
  SvgReader(const File& file, const DrawingOptions& options)
      : file_(file), options_(options), text_(file), pen_(options) {}

  Drawing read() && {
    const std::string expanded = with_entities_expanded(text_);
    const std::string_view xml = expanded.empty() ? text_.view() : expanded;
    const pugi::xml_parse_result parsed =
        document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      text_.fail(text_.line_at(static_cast<std::size_t>(parsed.offset)),
                 std::string("this is not valid XML: ") + lower_case(parsed.description()));
    const pugi::xml_node root = document_.document_element();
    if (svg_name(root) != "svg") fail(root, "this is no SVG");
    document_.find_node([&](const pugi::xml_node& node) {
      if (const pugi::xml_attribute id = node.attribute("id")) by_id_.try_emplace(id.value(), node);
      if (svg_name(node) == "style") {
        for (const pugi::xml_node& text : node.children()) style_.add(text.value());
      }
      return false;
    });
    weigh(root);
    guarded(root, [&] { draw_children(root, page_of(root)); });

    Drawing drawing = std::move(pen_).finish(options_.gap);
    skipped_.report(file_.name, drawing.warnings);
    if (style_.is_incomplete()) {
      drawing.warnings.push_back(text_.warning(WarningKind::suspect_input, 0,
                                               "a style rule that hides or moves elements has too "
                                               "complex a selector, and was not applied"));
    }
    if (drawing.curves.paths.empty())
      text_.fail(0, "it draws no paths or shapes" +
                        (drawing.warnings.empty() ? "" : "; " + drawing.warnings.front().message));
    return drawing;
  }

 private:
  struct Context {
    Affine transform;
    Vector viewport;
    bool is_visible = true;
  };

  [[noreturn]] void fail(const pugi::xml_node& node, const std::string& cause) const {
    text_.fail(
        text_.line_at(static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 0))),
        fmt::format("in <{}>, {}", printable(svg_name(node).substr(0, 40)), cause));
  }

  template <typename Action>
  void guarded(const pugi::xml_node& node, Action action) const {
    try {
      action();
    } catch (const InvalidArgument& error) {
      fail(node, error.what());
    }
  }

  [[nodiscard]] pugi::xml_node target_of(const pugi::xml_node& use) const {
    for (const pugi::xml_attribute& attribute : use.attributes()) {
      const std::string_view name = attribute.name();
      const std::string_view link = trim(attribute.value());
      if ((name != "href" && !name.ends_with(":href")) || !link.starts_with('#')) continue;
      if (const auto entry = by_id_.find(link.substr(1)); entry != by_id_.end())
        return entry->second;
    }
    return {};
  }

  /// Refuses cycles and vast expansions before anything is drawn.
  Expansion weigh(const pugi::xml_node& element) {
    Expansion size;
    guarded(element, [&] {
      size = expansions_.of(element.internal_object(), [&] {
        Expansion own{1 + (std::strlen(element.attribute("d").value()) +
                           std::strlen(element.attribute("points").value())) /
                              8};
        if (const pugi::xml_node target =
                svg_name(element) == "use" ? target_of(element) : pugi::xml_node())
          own.add(weigh(target), 1);
        for (const pugi::xml_node& child : element.children()) {
          if (child.type() == pugi::node_element && svg_name(child) != "defs" &&
              svg_name(child) != "symbol")
            own.add(weigh(child), 1);
        }
        return own;
      });
    });
    return size;
  }

  static std::vector<double> view_box_of(const pugi::xml_node& element) {
    std::vector<double> box = parse_svg_numbers(element.attribute("viewBox").value());
    if (!box.empty() && (box.size() != 4 || !(std::min(box[2], box[3]) > 0)))
      throw InvalidArgument("the viewBox needs four numbers, the last two positive");
    return box;
  }

  static Context inside_viewport(const pugi::xml_node& element, const Vector& size,
                                 Context context) {
    const std::vector<double> box = view_box_of(element);
    context.viewport = box.empty() ? size : Vector(box[2], box[3]);
    if (!box.empty())
      context.transform =
          context.transform *
          view_box_transform(box, size, element.attribute("preserveAspectRatio").value());
    return context;
  }

  [[nodiscard]] Context page_of(const pugi::xml_node& root) const {
    const std::vector<double> box = view_box_of(root);
    // A percentage of an unknown window says nothing.
    const double unknown = std::nan("");
    const auto side = [&](const char* name) {
      const std::string_view value = style_.property(root, name);
      return !value.empty() && (is_digit(value[0]) || value[0] == '.') && !value.ends_with("vw") &&
                     !value.ends_with("vh")
                 ? parse_svg_length(value, unknown)
                 : svg_length(root, name, unknown, unknown);
    };
    Vector size(side("width"), side("height"));
    if (size.x() < 0 || size.y() < 0) throw InvalidArgument("a size is negative");
    if (!box.empty() && (options_.unit || size.array().isNaN().all())) size = {box[2], box[3]};
    if (std::isnan(size.x())) size.x() = box.empty() ? 0 : size.y() * box[2] / box[3];
    if (std::isnan(size.y())) size.y() = box.empty() ? 0 : size.x() * box[3] / box[2];
    const double scale = options_.scale * options_.unit.value_or(1 / pixels_per_millimetre);
    const Affine page = Affine::of(scale, 0, 0, -scale, 0, scale * size.y()) *
                        parse_svg_transform(style_.property(root, "transform"));
    return inside_viewport(root, size,
                           {page, size, style_.property(root, "visibility") != "hidden"});
  }

  void draw_children(const pugi::xml_node& parent, const Context& context) {
    for (const pugi::xml_node& child : parent.children()) {
      const bool is_for_others =
          svg_name(parent) == "switch" && !child.attribute("requiredExtensions").empty();
      if (child.type() != pugi::node_element || is_for_others) continue;
      guarded(child, [&] { draw(child, context, {}); });
      if (svg_name(parent) == "switch") break;
    }
  }

  /// `use` is the element through which this one is reached, if any.
  void draw(const pugi::xml_node& element, Context context, const pugi::xml_node& use) {
    const std::string_view name = svg_name(element);
    if (style_.property(element, "display") == "none" || (name == "symbol" && !use)) return;
    if (style_.property(element, "opacity") == "0") return skipped_.add("of opacity 0");
    const std::string_view visibility = style_.property(element, "visibility");
    if (!visibility.empty() && visibility != "inherit")
      context.is_visible = visibility == "visible";
    context.transform =
        context.transform * parse_svg_transform(style_.property(element, "transform"));
    for (const char* effect : {"clip-path", "mask", "transform-origin"}) {
      const std::string_view value = style_.property(element, effect);
      if (!value.empty() && value != "none") skipped_.add(effect);
    }

    const Vector viewport = context.viewport;
    if (name == "use" || name == "svg" || name == "symbol") {
      context.transform =
          context.transform * Affine::of(1, 0, 0, 1, svg_length(element, "x", viewport.x()),
                                         svg_length(element, "y", viewport.y()));
    }
    if (name == "g" || name == "a" || name == "switch") return draw_children(element, context);
    if (name == "svg" || name == "symbol") {
      const auto side = [&](const char* attribute, double whole) {
        return svg_length(use, attribute, whole, svg_length(element, attribute, whole, whole));
      };
      return draw_children(
          element,
          inside_viewport(element, {side("width", viewport.x()), side("height", viewport.y())},
                          context));
    }
    if (name == "use") {
      const pugi::xml_node target = target_of(element);
      if (!target) return skipped_.add("use of something that is not in the file");
      return guarded(target, [&] { draw(target, context, element); });
    }
    if (!context.is_visible) return;
    pen_.set_transform(context.transform);
    pen_.set_name(element.attribute("id").value());
    if (draw_svg_shape(element, viewport, pen_)) return;
    if (name == "text" || name == "image" || name == "foreignObject" || name == "flowRoot")
      skipped_.add(name);
  }

  const File& file_;
  const DrawingOptions& options_;
  Text text_;
  Pen pen_;
  pugi::xml_document document_;
  StyleSheet style_;
  std::unordered_map<std::string_view, pugi::xml_node> by_id_;
  Expansions expansions_;
  SkippedItems skipped_;
};

}  // namespace

Drawing read_svg(const File& file, const DrawingOptions& options) {
  return SvgReader(file, options).read();
}

}  // namespace phspline::io
