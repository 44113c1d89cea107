// The structure of an SVG document: groups, uses, viewports, layers, clips and what is hidden.

#include "io/colour.hpp"
#include "io/drawing/areas.hpp"
#include "io/drawing/selection.hpp"
#include "io/drawing/shared_curves.hpp"
#include "io/drawing/skipped_items.hpp"
#include "io/svg/clip_path.hpp"
#include "io/svg/layers.hpp"
#include "io/svg/painting.hpp"
#include "io/svg/presentation.hpp"
#include "io/svg/shapes.hpp"
#include "io/svg/syntax.hpp"
#include "io/text/gzip.hpp"
#include "phspline/io/svg.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Whether the element's conditions hold for a reader of English that has no extensions. The
/// language is fixed, so that a file gives the same part on every machine.
bool meets_conditions(const pugi::xml_node& element) {
  if (!trim(element.attribute("requiredExtensions").value()).empty()) return false;
  const pugi::xml_attribute languages = element.attribute("systemLanguage");
  if (!languages) return true;
  const std::string list = lower_case(languages.value());
  const std::vector<std::string_view> tags = pieces_between(list, ",");
  return std::any_of(tags.begin(), tags.end(),
                     [](std::string_view tag) { return tag == "en" || tag.starts_with("en-"); });
}

bool is_svg_container(std::string_view name) {
  return name == "g" || name == "a" || name == "switch" || name == "svg" || name == "symbol" ||
         name == "use";
}

/// What shows on the page, but has no outline to read.
bool is_other_content(std::string_view name) {
  return name == "text" || name == "image" || name == "foreignObject" || name == "flowRoot";
}

bool is_in_effect(std::string_view value) {
  return !value.empty() && value != "none";
}

/// White that is fainter than this leaves what is under it to be seen.
constexpr double least_erasing_opacity = 0.5;

class SvgReader {
 public:
  SvgReader(const File& file, const DrawingOptions& options)
      : file_(file),
        options_(options),
        pen_(options),
        document_(file),
        layers_(document_),
        selection_(options),
        clipper_(document_, options, clips_, skipped_),
        painter_(options, clips_) {}

  Drawing read() && {
    const pugi::xml_node root = document_.root();
    guarded(root, [&] {
      page_ = page_of(document_, options_);
      Context context{page_.space};
      if (paints() && page_.box)
        context.clip =
            clipper_.add_rectangle(no_clip, {.shift = page_.box->min}, page_.box->size());
      const ElementStyle style = document_.styles().of(root);
      context.apply(style);
      enter_layer(root, context);
      apply_effects(style, context, [&] {
        return box_in_user_space(context, [&](const Context& bare) { draw_children(root, bare); });
      });
      draw_children(root, context);
    });
    const std::vector<Warning> absent = selection_.check_found(file_.name);
    Drawing drawing = paints() ? painter_.finish(clipper_.deviation()) : finish_outlines();
    if (drawing.curves.paths.empty())
      skipped_.refuse(file_.name,
                      paints() ? "it paints nothing on its page" : "it draws no paths or shapes");
    drawing.curves.page = page_.box;
    if (!page_.note.empty()) drawing.report.notes.insert(drawing.report.notes.begin(), page_.note);
    drawing.warnings.insert(drawing.warnings.end(), absent.begin(), absent.end());
    skipped_.report(file_.name, drawing.warnings);
    if (document_.styles().misses_layout() || document_.styles().misses_paint()) {
      drawing.warnings.push_back(document_.text().warning(
          WarningKind::suspect_input, 0,
          "a style rule that hides, moves or paints elements has too complex a selector, and was "
          "not applied"));
    }
    return drawing;
  }

 private:
  /// What an element takes from those round it.
  struct Context {
    UserSpace space;
    Presentation presentation{};
    std::string layer{};
    bool is_wanted = false;  ///< It lies in a layer that was asked for.
    std::size_t clip = no_clip;

    /// If set, shapes are not drawn, but only extend this box.
    Box* extent = nullptr;

    void apply(const ElementStyle& style) {
      presentation.apply(style, space.pixels_per_inch);
      space.font_size = presentation.font_size;
    }
  };

  [[nodiscard]] bool paints() const { return options_.fill == Fill::painted; }

  Drawing finish_outlines() {
    Sketch sketch = std::move(pen_).take_sketch();
    if (sketch.strands.empty()) return {};
    sketch.page = page_.box;
    sketch.clips = std::move(clips_);
    return finish_drawing(std::move(sketch), options_, options_.gap);
  }

  /// Puts the element's line on what goes wrong in it.
  template <typename Action>
  void guarded(const pugi::xml_node& element, Action action) {
    try {
      action();
    } catch (const DegenerateItem& error) {
      skipped_.add_degenerate([&] { return document_.fault(element, error.what()); });
    } catch (const InvalidArgument& error) {
      throw document_.fault(element, error.what());
    }
  }

  /// Returns whether the element is a layer that was asked for by name.
  bool enter_layer(const pugi::xml_node& element, Context& context) {
    const std::optional<std::string> layer = layers_.name_of(element);
    if (!layer) return false;
    context.layer = *layer;
    const bool is_named = selection_.names(*layer);
    context.is_wanted = context.is_wanted || is_named;
    return is_named;
  }

  void draw_children(const pugi::xml_node& parent, const Context& context) {
    for (const pugi::xml_node& child : parent.children()) {
      const std::string_view name = svg_name(child);
      const bool is_graphic =
          is_svg_shape(name) || is_svg_container(name) || is_other_content(name);
      if (!is_graphic || !meets_conditions(child)) continue;
      guarded(child, [&] { draw(child, context, {}); });
      if (svg_name(parent) == "switch") break;
    }
  }

  /// `use` is the element through which this one is reached, if any.
  void draw(const pugi::xml_node& element, Context context, const pugi::xml_node& use) {
    const std::string_view name = svg_name(element);
    if (name == "symbol" && !use) return;
    const ElementStyle style = document_.styles().of(element);
    // As in a DXF, a layer that is asked for is read though it is switched off.
    const bool is_named_layer = !use && enter_layer(element, context);
    if (style["display"] == "none" && !is_named_layer) return;
    context.apply(style);
    if (is_named_layer) context.presentation.visibility = "visible";
    if (context.presentation.opacity == 0) return skip("of opacity 0", context);
    Affine& transform = context.space.transform;
    transform = transform * parse_svg_transform(style["transform"]);
    if (transform.least_stretch() == 0) throw DegenerateItem("the transform leaves no area");
    if (name == "use")
      transform = transform * Affine{.shift = context.space.pair(element, "x", "y")};
    const auto draw_inside = [&](const Context& own) { draw_content(element, style, own, use); };
    apply_effects(style, context, [&] { return box_in_user_space(context, draw_inside); });
    draw_inside(context);
  }

  /// Takes on the element's clip, and counts the effects that are not followed.
  void apply_effects(const ElementStyle& style, Context& context, const std::function<Box()>& box) {
    for (const char* effect : {"mask", "transform-origin"}) {
      if (is_in_effect(style[effect])) skip(effect, context);
    }
    if (paints()) {
      for (const char* effect : {"filter", "marker", "marker-start", "marker-mid", "marker-end"}) {
        if (is_in_effect(style[effect])) skip(effect, context);
      }
      for (const char* length : {"stroke-width", "stroke-dasharray", "stroke-dashoffset"}) {
        if (style[length].ends_with(')')) skip(std::string("computed ") + length, context);
      }
    }
    if (is_in_effect(style["clip-path"]) && context.extent == nullptr)
      context.clip = clipper_.add_clip_path(context.clip, style["clip-path"], context.space, box);
  }

  void draw_content(const pugi::xml_node& element, const ElementStyle& style,
                    const Context& context, const pugi::xml_node& use) {
    const std::string_view name = svg_name(element);
    if (name == "svg" || name == "symbol") return draw_viewport(element, style, context, use);
    if (name == "use") {
      const pugi::xml_node target = document_.target_of(element);
      if (!target) return skip("use of something that is not in the file", context);
      return guarded(target, [&] { draw(target, context, element); });
    }
    if (is_svg_container(name)) return draw_children(element, context);
    if (context.extent != nullptr && is_svg_shape(name))
      return context.extent->extend(bounds_of(outlines_of(element, context.space, options_).paths));
    if (context.presentation.visibility != "visible" || !is_selected(context)) return;
    if (is_other_content(name)) skip(name, context);
    if (!is_svg_shape(name)) return;
    const std::optional<Paint> fill =
        name == "line" ? std::nullopt : context.presentation.fill_paint(document_);
    const std::optional<Paint> stroke = context.presentation.stroke_paint(document_);
    paints() ? paint_shape(element, style, context, fill, stroke)
             : draw_outlines(element, context, fill, stroke);
  }

  void draw_viewport(const pugi::xml_node& element, const ElementStyle& style, Context context,
                     const pugi::xml_node& use) {
    UserSpace outer = context.space;
    outer.transform = outer.transform * Affine{.shift = outer.pair(element, "x", "y")};
    const auto side = [&](const char* name, double whole) {
      return outer.length(use, name, whole, outer.length(element, name, whole, whole));
    };
    const Vector size(side("width", outer.viewport.x()), side("height", outer.viewport.y()));
    context.space = outer.inside(element, size);
    // On a page of unknown size, a viewport may be of unknown size too.
    if (style["overflow"] != "visible" && style["overflow"] != "auto" &&
        (page_.box || size.minCoeff() > 0))
      context.clip = clipper_.add_rectangle(context.clip, outer.transform, size);
    draw_children(element, context);
  }

  static Box box_in_user_space(Context context, const std::function<void(const Context&)>& draw) {
    // It is measured at the scale of the page, where the tolerance applies.
    const double scale = context.space.transform.most_stretch();
    Box box;
    context.space.transform = Affine::scaling(scale);
    context.extent = &box;
    draw(context);
    return {box.min / scale, box.max / scale};
  }

  /// Its colour is that of its stroke, unless it has none, or only its fill was asked for.
  void draw_outlines(const pugi::xml_node& shape, const Context& context,
                     const std::optional<Paint>& fill, const std::optional<Paint>& stroke) {
    const bool takes_fill = fill && selection_.takes(fill->colour);
    const bool takes_stroke = stroke && selection_.takes(stroke->colour);
    if (!takes_fill && !takes_stroke && !selection_.takes_every_colour()) return;
    Element element{printable(shape.attribute("id").value()), {context.layer}};
    if (takes_fill) element.label.colour = fill->colour;
    if (takes_stroke) element.label.colour = stroke->colour;
    // A rule that was not understood may be what strokes it.
    element.is_stroked = stroke || document_.styles().misses_paint();
    if (fill) element.filling = {fill->colour, fill_rule_of(context.presentation.fill_rule)};
    element.clip = context.clip;
    pen_.set_element(std::move(element));
    draw_svg_shape(shape, context.space, pen_);
  }

  /// Where colours were asked for, the region is what shows in them, so all others erase.
  std::optional<SvgPainter::Coat> coat_of(const std::optional<Paint>& paint,
                                          const Context& context) {
    if (!paint) return std::nullopt;
    const bool erases = selection_.takes_every_colour() ? paint->colour && is_white(*paint->colour)
                                                        : !selection_.takes(paint->colour);
    if (erases && paint->opacity < least_erasing_opacity) return std::nullopt;
    return SvgPainter::Coat{{context.layer, paint->colour}, erases, context.clip};
  }

  void paint_shape(const pugi::xml_node& shape, const ElementStyle& style, const Context& context,
                   const std::optional<Paint>& fill, const std::optional<Paint>& stroke) {
    const Presentation& presentation = context.presentation;
    const std::string order = lower_case(presentation.paint_order);
    const bool fills_last = order.find("stroke") < order.find("fill");
    const std::optional<SvgPainter::Coat> fill_coat = coat_of(fill, context);
    if (fill_coat && !fills_last) painter_.fill(shape, context.space, presentation, *fill_coat);
    if (const std::optional<SvgPainter::Coat> coat = coat_of(stroke, context)) {
      const bool is_fixed = style["vector-effect"] == "non-scaling-stroke";
      painter_.stroke(shape, context.space, presentation, *coat,
                      is_fixed ? std::optional(page_.pixel) : std::nullopt);
    }
    if (fill_coat && fills_last) painter_.fill(shape, context.space, presentation, *fill_coat);
  }

  [[nodiscard]] bool is_selected(const Context& context) const {
    return context.is_wanted || selection_.takes_every_layer();
  }

  void skip(std::string_view what, const Context& context) {
    if (is_selected(context) && context.extent == nullptr) skipped_.add(what);
  }

  const File& file_;
  const DrawingOptions& options_;
  Pen pen_;
  SvgDocument document_;
  SvgLayers layers_;
  SvgPage page_;
  Selection selection_;
  SkippedItems skipped_;
  Clips clips_;
  SvgClipper clipper_;
  SvgPainter painter_;
};

}  // namespace

Drawing read_svg(const File& file, const DrawingOptions& options) {
  const bool is_packed = is_gzip(file.bytes);
  const File unpacked = is_packed ? gunzip(file, max_unpacked_bytes) : File();
  return read_with_room_to_share(options, [&](const DrawingOptions& settled) {
    return SvgReader(is_packed ? unpacked : file, settled).read();
  });
}

}  // namespace phspline::io
