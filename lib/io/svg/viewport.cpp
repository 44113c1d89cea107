#include "io/svg/viewport.hpp"

#include <fmt/format.h>

#include "curve/read_double.hpp"
#include "io/drawing/skipped_items.hpp"
#include "io/svg/syntax.hpp"

namespace phspline::io::detail {

namespace {

struct PixelSize {
  double per_inch;
  std::string_view source;
};

/// "Save As" leaves a comment. "Export As" leaves none, and is known by what it names: the root
/// after the only layer, each layer in `data-name`, and its classes from cls-1 on.
bool is_from_illustrator(const SvgDocument& document) {
  const auto has = [&](std::string_view text) {
    return document.text().view().find(text) != std::string_view::npos;
  };
  const pugi::xml_node root = document.root();
  return has("Generator: Adobe Illustrator") || has(".cls-1") || has("data-name=\"Layer ") ||
         (root.attribute("id") && root.attribute("data-name"));
}

/// CSS fixes 96 pixels to the inch, but two editors had their own number before it did, and
/// Illustrator has kept it. Inkscape keeps Illustrator's comment when it saves such a file, and by
/// then the user has seen it at Inkscape's scale, so Inkscape's version is looked at first.
PixelSize pixel_size_of(const SvgDocument& document) {
  constexpr double first_inkscape_with_96 = 0.92;
  const PixelSize standard{96, "the standard"};
  const std::string_view inkscape = document.root().attribute("inkscape:version").value();
  double version = 0;
  phspline::detail::read_double(inkscape.data(), inkscape.data() + inkscape.size(), version);
  if (version > 0)
    return version < first_inkscape_with_96 ? PixelSize{90, "as Inkscape before 0.92 wrote it"}
                                            : standard;
  if (is_from_illustrator(document)) return {72, "as Illustrator writes it"};
  return standard;
}

std::vector<double> view_box_of(const pugi::xml_node& element) {
  std::vector<double> box = parse_svg_numbers(element.attribute("viewBox").value());
  if (!box.empty() && (box.size() != 4 || !(std::min(box[2], box[3]) > 0)))
    throw DegenerateItem("the viewBox needs four numbers, the last two positive");
  return box;
}

/// The root's width or height. A style may hold what means nothing here, such as "100vw".
std::string_view side_of_page(const SvgDocument& document, const char* name) {
  const std::string_view value = document.styles().of(document.root())[name];
  const bool is_length = !value.empty() && SvgScanner(value).has_number();
  return is_length ? value : trim(document.root().attribute(name).value());
}

bool is_physical_length(std::string_view length) {
  const std::string text = lower_case(length);
  return text.ends_with("mm") || text.ends_with("cm") || text.ends_with("in") ||
         text.ends_with("pt") || text.ends_with("pc") || text.ends_with('q');
}

}  // namespace

double UserSpace::length(const pugi::xml_node& element, const char* name, double whole,
                         double fallback) const {
  return parse_svg_length(element.attribute(name).value(), whole, pixels_per_inch, font_size)
      .value_or(fallback);
}

UserSpace UserSpace::inside(const pugi::xml_node& element, const Vector& size) const {
  const std::vector<double> box = view_box_of(element);
  if (box.empty()) return {transform, size, pixels_per_inch, font_size};
  return {
      transform * view_box_transform(box, size, element.attribute("preserveAspectRatio").value()),
      {box[2], box[3]},
      pixels_per_inch,
      font_size};
}

SvgPage page_of(const SvgDocument& document, const DrawingOptions& options) {
  const pugi::xml_node root = document.root();
  const std::vector<double> box = view_box_of(root);
  const PixelSize pixel = pixel_size_of(document);
  const std::string_view width = side_of_page(document, "width");
  const std::string_view height = side_of_page(document, "height");
  // A percentage of an unknown window says nothing.
  const double unknown = std::nan("");
  Vector size(parse_svg_length(width, unknown, pixel.per_inch).value_or(unknown),
              parse_svg_length(height, unknown, pixel.per_inch).value_or(unknown));
  if (size.x() < 0 || size.y() < 0) throw InvalidArgument("a size is negative");
  if (!box.empty() && (options.unit || size.array().isNaN().all())) size = {box[2], box[3]};
  if (std::isnan(size.x())) size.x() = box.empty() ? 0 : size.y() * box[2] / box[3];
  if (std::isnan(size.y())) size.y() = box.empty() ? 0 : size.x() * box[3] / box[2];

  const double scale =
      options.scale * options.unit.value_or(1 / (pixel.per_inch / millimetres_per(Units::inches)));
  const Affine to_page = Affine::of(scale, 0, 0, -scale, 0, scale * size.y()) *
                         parse_svg_transform(document.styles().of(root)["transform"]);
  SvgPage page{UserSpace{to_page, size, pixel.per_inch}.inside(root, size)};
  page.pixel = scale;
  // `write_svg` says where the origin is, for curves that do not lie above and right of it.
  const std::vector<double> origin =
      parse_svg_numbers(root.attribute("data-phspline-origin").value());
  Point corner = Point::Zero();
  if (origin.size() == 2) {
    corner -= page.space.transform({origin[0], origin[1]});
    page.space.transform.shift += corner;
  }
  const Box extent{corner, corner + scale * size};
  if (extent.size().allFinite() && extent.size().minCoeff() > 0) page.box = extent;

  const bool has_true_size =
      !box.empty() && (is_physical_length(width) || is_physical_length(height));
  if (!has_true_size && !options.unit)
    page.note = fmt::format(
        "The SVG's size is in pixels, taken at {} to the inch, {}; --units says otherwise",
        pixel.per_inch, pixel.source);
  return page;
}

}  // namespace phspline::io::detail
