// The region that a renderer paints, by SVG's painter's model.
//
// 1. Each fill and each stroke is an area. A stroke is made in its element's user space (see
//    stroke.cpp), so a transform that scales unevenly widens it unevenly.
// 2. Fills and clips are made to share their common curves, and each area is cut down to its clip.
//    The page is the outermost clip.
// 3. A point belongs to the region if the last area that covers it does not erase.
//
// Paint has no degrees here: a gradient, a pattern or a faint colour covers as black does. Masks,
// filters, markers, text and images are not painted, and the reader warns of them.

#include "io/svg/painting.hpp"

#include <algorithm>

#include "io/drawing/areas.hpp"
#include "io/drawing/shared_curves.hpp"
#include "io/svg/shapes.hpp"
#include "io/svg/syntax.hpp"

namespace phspline::io::detail {

namespace {

/// Editors round a rotation's matrix, so it scales a little unevenly. It counts as even if its two
/// stretches agree to this part, which keeps a stroke's width and dashes to as much.
constexpr double even_stretch_error = 1e-6;

/// The lengths in a list. There are none if one cannot be read, as in "none".
std::vector<double> stroke_lengths(const WrittenLength& list, const UserSpace& space) {
  std::vector<double> lengths;
  try {
    for (const std::string_view piece : pieces_between(list.text, ", \t\r\n"))
      lengths.push_back(
          parse_svg_length(piece, space.diagonal(), space.pixels_per_inch, list.font_size)
              .value_or(0));
  } catch (const InvalidArgument&) {
    lengths.clear();
  }
  return lengths;
}

/// With its lengths multiplied by `scale`, and those along the path by `dash_scale`.
StrokeStyle stroke_of(const Presentation& given, const UserSpace& space, double scale,
                      double dash_scale) {
  const auto number = [&](const WrittenLength& text, double fallback) {
    const std::vector<double> lengths = stroke_lengths(text, space);
    return lengths.empty() ? fallback : lengths[0];
  };
  StrokeStyle stroke;
  stroke.width = scale * number(given.stroke_width, stroke.width);
  if (given.stroke_linecap == "round") stroke.cap = Cap::round;
  if (given.stroke_linecap == "square") stroke.cap = Cap::square;
  if (given.stroke_linejoin == "round") stroke.join = Join::round;
  if (given.stroke_linejoin == "bevel") stroke.join = Join::bevel;
  stroke.mitre_limit = std::max(number({given.stroke_miterlimit}, stroke.mitre_limit), 1.0);
  stroke.dash_offset = dash_scale * number(given.stroke_dashoffset, 0);
  const std::vector<double> dashes = stroke_lengths(given.stroke_dasharray, space);
  if (dashes.empty() || *std::max_element(dashes.begin(), dashes.end()) == 0) return stroke;
  // An odd number of lengths is gone through twice.
  for (std::size_t i = 0; i < dashes.size() * (1 + dashes.size() % 2); ++i)
    stroke.dashes.push_back(dash_scale * dashes[i % dashes.size()]);
  return stroke;
}

}  // namespace

void SvgPainter::add(Region region, const Coat& coat) {
  steps_.push_back({std::move(region), coat.erases});
  coats_.push_back(coat);
}

void SvgPainter::fill(const pugi::xml_node& shape, const UserSpace& space,
                      const Presentation& presentation, const Coat& coat) {
  const Outlines outlines = outlines_of(shape, space, options_);
  deviation_ = std::max(deviation_, outlines.deviation);
  fills_.push_back(steps_.size());
  add(filled_region(outlines.paths, fill_rule_of(presentation.fill_rule)), coat);
}

void SvgPainter::stroke(const pugi::xml_node& shape, const UserSpace& space,
                        const Presentation& presentation, const Coat& coat,
                        std::optional<double> fixed_unit) {
  const double stretch = space.transform.most_stretch();
  const bool is_even =
      fixed_unit || space.transform.least_stretch() >= (1 - even_stretch_error) * stretch;
  // An uneven transform is split into an even scaling, and a rest that enlarges nothing. The shape
  // is fitted before the rest and its stroke after it, each within half of the tolerance.
  UserSpace even = space;
  DrawingOptions options = options_;
  if (!is_even) {
    even.transform = Affine::scaling(stretch);
    options.tolerance *= 0.5;
  }
  Outlines outlines = outlines_of(shape, even, options);

  const double scale = fixed_unit.value_or(stretch);
  double length = 0;
  for (const Contour& path : outlines.paths) length += path.length();
  const std::vector<double> stated = stroke_lengths({shape.attribute("pathLength").value()}, space);
  const bool has_own_measure = stated.size() == 1 && stated[0] > 0 && length > 0;
  const StrokeStyle style =
      stroke_of(presentation, space, scale, has_own_measure ? length / stated[0] : scale);
  if (style.width == 0) return;
  dashes_ += dash_count(outlines.paths, style);
  if (!(dashes_ <= max_drawing_dashes) || !std::isfinite(style.dash_offset))
    throw InvalidArgument("the strokes have more dashes than the limit of " +
                          std::to_string(max_drawing_dashes));

  Region region = stroked_region(outlines.paths, outlines.dots, style);
  if (!is_even) {
    Pen pen(options);
    pen.set_transform(space.transform * Affine::scaling(1 / stretch));
    // Pieces that abut would come apart if each were fitted on its own.
    for (const Contour& outline : resolve(region).contours) pen.trace(outline);
    const Outlines mapped = outlines_of(std::move(pen));
    region = filled_region(mapped.paths, FillRule::nonzero);
    outlines.deviation += mapped.deviation;
  }
  deviation_ = std::max(deviation_, outlines.deviation);
  add(std::move(region), coat);
}

Drawing SvgPainter::finish(double deviation) {
  Drawing drawing{{.units = Units::millimetres}, {std::max(deviation_, deviation)}};
  std::vector<std::vector<Contour>*> outlines = clips_.outlines();
  for (const std::size_t step : fills_) outlines.push_back(&steps_[step].region.paths);
  share_fitted_curves(outlines, drawing.report);
  for (std::size_t i = 0; i < steps_.size(); ++i)
    steps_[i].region = clips_.area_within(coats_[i].clip, std::move(steps_[i].region));
  const RegionResult painted = paint(steps_);
  // An edge that white has made has no label, so a contour takes that of its other edges, or
  // failing those of the outline round it, or of the last paint.
  const auto is_paint = [&](const PathSource& source) { return !steps_[source.region].erases; };
  const auto last_paint = std::find_if(steps_.rbegin(), steps_.rend(), [](const PaintStep& step) {
    return !step.erases && !step.region.paths.empty();
  });
  const auto step_of = [&](std::size_t contour) {
    for (std::optional<std::size_t> i = contour; i; i = painted.nesting[*i].parent) {
      if (is_paint(painted.sources[*i])) return painted.sources[*i].region;
      const std::vector<PathSource>& edges = painted.segment_sources[*i];
      if (const auto edge = std::find_if(edges.begin(), edges.end(), is_paint); edge != edges.end())
        return edge->region;
    }
    return static_cast<std::size_t>(steps_.rend() - last_paint) - 1;
  };
  for (std::size_t i = 0; i < painted.contours.size(); ++i)
    drawing.curves.add(painted.contours[i], coats_[step_of(i)].label);
  return drawing;
}

}  // namespace phspline::io::detail
