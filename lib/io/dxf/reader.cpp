// Which entities of a DXF are drawn, and where: units, layers and block references.

#include <fmt/format.h>

#include "io/drawing/areas.hpp"
#include "io/drawing/chaining.hpp"
#include "io/drawing/expansion.hpp"
#include "io/drawing/selection.hpp"
#include "io/drawing/shared_curves.hpp"
#include "io/drawing/skipped_items.hpp"
#include "io/dxf/binary.hpp"
#include "io/dxf/block_clips.hpp"
#include "io/dxf/entities.hpp"
#include "io/space/space_pen.hpp"
#include "phspline/io/dxf.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// Millimetres for each value of $INSUNITS from 1: inches, feet, miles, millimetres, and so on to
/// the four US survey units.
constexpr std::array<double, 24> insertion_unit_sizes{25.4,
                                                      304.8,
                                                      1609344,
                                                      1,
                                                      10,
                                                      1e3,
                                                      1e6,
                                                      25.4e-6,
                                                      25.4e-3,
                                                      914.4,
                                                      1e-7,
                                                      1e-6,
                                                      1e-3,
                                                      100,
                                                      1e4,
                                                      1e5,
                                                      1e12,
                                                      1.495978707e14,
                                                      9.4607304725808e18,
                                                      3.08567758149137e19,
                                                      1.2e6 / 3937,
                                                      1e5 / 3937,
                                                      3.6e6 / 3937,
                                                      6.336e9 / 3937};

/// A vertex takes some forty bytes of text, and a whole line a hundred.
constexpr std::size_t dxf_bytes_per_element = 128;

/// What the entities of a block take from the reference to it.
struct BlockContext {
  Placement placement;
  const DxfLayer* layer;
  Colour colour = dxf_foreground;
  bool is_wanted = false;  ///< A reference to this block is on a layer that was asked for.
  std::size_t clip = no_clip;
};

class DxfReader {
 public:
  DxfReader(const File& file, const DrawingOptions& options, SpacePen* space = nullptr)
      : space_(space),
        file_(file),
        options_(options),
        text_(file, dxf_code_page(file.bytes)),
        pen_(options),
        sections_(text_),
        drawer_(text_, pen_),
        selection_(options) {}

  Drawing read() && {
    const unsigned code = sections_.insertion_units;
    if (code > insertion_unit_sizes.size() && !options_.unit)
      text_.fail(0, fmt::format("$INSUNITS is {}, which is no known unit", code));
    const double scale = options_.scale * (options_.unit ? *options_.unit
                                           : code == 0   ? 1
                                                         : insertion_unit_sizes.at(code - 1));
    weigh(sections_.entities);
    const BlockContext model_space{Eigen::Vector4d(scale, scale, scale, 1).asDiagonal(),
                                   &layer_named("0")};
    // A hatch usually repeats outlines that are there too, so only one of the two is read.
    draws_hatches_ = options_.prefers_fills && options_.fill == Fill::automatic;
    const bool wants_hatches = draws_hatches_;
    draw_all(sections_.entities, model_space);
    if (space_ != nullptr) return finish_in_space();
    if (!pen_.has_drawn() && (wants_hatches || has_hatches_)) {
      draws_hatches_ = !wants_hatches;
      skipped_ = {};
      points_.clear();
      draw_all(sections_.entities, model_space);
    }
    const std::vector<Warning> absent = selection_.check_found(file_.name);
    if (!pen_.has_drawn() && points_.empty()) skipped_.refuse(file_.name, "it draws no curves");

    Sketch sketch = std::move(pen_).take_sketch();
    sketch.clips = std::move(clips_);
    Drawing drawing =
        finish_drawing(std::move(sketch), options_, options_.gap.value_or(rounding_gap));
    drawing.curves.points = std::move(points_);
    if (drawing.curves.paths.empty() && drawing.curves.points.empty())
      skipped_.refuse(file_.name, "its clips hide all its curves");
    drawing.report.lacks_units = code == 0 && !options_.unit;
    if (draws_hatches_ && has_hatches_) {
      drawing.report.notes.emplace_back(
          wants_hatches ? "Only the HATCH entities are filled, so their boundaries were read; "
                          "--fill even-odd takes the other outlines"
                        : "There are no curves but hatches, so their boundaries were read");
    }
    drawing.warnings.insert(drawing.warnings.end(), absent.begin(), absent.end());
    skipped_.report(file_.name, drawing.warnings);
    if (drawer_.has_flattened()) {
      drawing.warnings.push_back(
          text_.warning(WarningKind::suspect_input, 0,
                        "some entities are not level, and were projected onto the XY plane" +
                            std::string(see_3d)));
    }
    return drawing;
  }

 private:
  Drawing finish_in_space() {
    Drawing drawing{.warnings = selection_.check_found(file_.name)};
    if (!space_->has_drawn()) skipped_.refuse(file_.name, "it draws no curves");
    drawing.report.lacks_units = sections_.insertion_units == 0 && !options_.unit;
    skipped_.report(file_.name, drawing.warnings);
    return drawing;
  }

  /// Tells whether the entity is a curve.
  bool draw_entity(const DxfRecord& record, const DxfGroups& groups,
                   std::span<const DxfRecord> vertices, const Placement& placement,
                   Element element) {
    if (space_ == nullptr) {
      pen_.set_element(std::move(element));
      return drawer_.draw(record.type, groups, vertices, placement);
    }
    space_->set_element(element);
    // Ellipses are fitted in their plane, and leave the other half to the lifting of arcs.
    Pen pen({.tolerance = 0.5 * options_.tolerance, .degree = 5});
    EntityDrawer drawer(text_, pen, space_);
    if (!drawer.draw(record.type, groups, vertices, placement)) return false;
    const Outlines outlines = outlines_of(std::move(pen));
    for (const Contour& path : outlines.paths)
      space_->draw_lifted(path, drawer.plane(), outlines.deviation);
    return true;
  }

  [[nodiscard]] const DxfBlock& block_of(const DxfGroups& insert) const {
    const auto block = sections_.blocks.find(dxf_key(insert.string(2)));
    if (block == sections_.blocks.end())
      insert.fail("there is no block " + quote(insert.string(2)));
    return block->second;
  }

  static Eigen::Array2d array_size(const DxfGroups& insert) {
    return Eigen::Array2d(insert.flags(70), insert.flags(71)).max(1);
  }

  /// Refuses cycles and vast expansions before anything is drawn.
  Expansion weigh(const std::vector<DxfRecord>& entities) {
    Expansion size{1};
    for (const DxfRecord& record : entities) {
      size.elements += 1 + record.body.size() / dxf_bytes_per_element;
      if (record.type != "INSERT") continue;
      const DxfGroups insert(text_, record);
      try {
        const DxfBlock& block = block_of(insert);
        Expansion copy = expansions_.of(&block, [&] { return weigh(block.entities); });
        if (const auto boundary = clip_boundary_of(insert, sections_, text_))
          copy.elements += boundary->size();
        size.add(copy, array_size(insert).prod());
      } catch (const InvalidArgument& error) {
        insert.fail(fmt::format("of block {}, {}", quote(insert.string(2)), error.what()));
      }
    }
    return size;
  }

  /// A layer that the table lacks is added to it, in the spelling that comes first.
  const DxfLayer& layer_named(std::string_view name) {
    return sections_.layers.try_emplace(dxf_key(name), DxfLayer{dxf_name(name)}).first->second;
  }

  void draw_all(std::span<const DxfRecord> entities, const BlockContext& context) {
    while (!entities.empty()) {
      const DxfRecord& record = entities.front();
      std::size_t count = 1;
      while (record.type == "POLYLINE" && count < entities.size() &&
             entities[count].type == "VERTEX")
        ++count;
      if (record.type != "SEQEND") draw(record, entities.subspan(1, count - 1), context);
      entities = entities.subspan(count);
    }
  }

  void draw(const DxfRecord& record, std::span<const DxfRecord> vertices,
            const BlockContext& outer) {
    const DxfGroups groups(text_, record);
    // Inside a block, layer 0 stands for the layer of the reference.
    const DxfLayer& layer =
        groups.string(8, "0") == "0" ? *outer.layer : layer_named(groups.string(8));
    const bool is_named = selection_.names(layer.name);
    const LayerState state = is_named ? LayerState::on : layer.state;
    // Of a reference on a layer that is only off, the parts on other layers show.
    const bool is_hidden =
        state == LayerState::frozen || (state == LayerState::off && record.type != "INSERT");
    if (groups.flags(67) == 1) return skipped_.add("in paper space");
    if (groups.flags(60) == 1 || is_hidden) return skipped_.add("hidden");
    BlockContext context = outer;
    context.layer = &layer;
    context.colour = groups.colour(layer.colour, outer.colour);
    context.is_wanted = outer.is_wanted || is_named;
    if (record.type == "INSERT") return insert(groups, context);
    if (!(context.is_wanted || selection_.takes_every_layer()) || !selection_.takes(context.colour))
      return;
    has_hatches_ = has_hatches_ || record.type == "HATCH";
    if (record.type == "HATCH" && !draws_hatches_) return skipped_.add(record.type);
    // Dimensions keep their own points on the layer Defpoints, which is never plotted.
    if (record.type == "POINT" && options_.with_points &&
        (is_named || dxf_key(layer.name) != dxf_key("Defpoints")))
      return add_point(groups, context);
    if (record.type != "HATCH" && draws_hatches_ && options_.prefers_fills) return;
    if (record.type == "ARC" && groups.number(50) == groups.number(51))
      return skipped_.add("ARC of no angle");
    const std::string name = printable(layer.name);
    Element element{
        .name = name == "0" ? "" : name, .label = {name, context.colour}, .clip = context.clip};
    if (record.type == "HATCH") element.filling = {context.colour};
    try {
      if (!draw_entity(record, groups, vertices, context.placement, std::move(element)))
        skipped_.add(record.type);
    } catch (const DegenerateItem& error) {
      skipped_.add_degenerate([&] { return groups.fault(error.what()); });
    } catch (const InvalidArgument& error) {
      groups.fail(error.what());
    }
  }

  void add_point(const DxfGroups& groups, const BlockContext& context) {
    const Point point = context.placement.topLeftCorner<2, 3>() * groups.point(10) +
                        context.placement.block<2, 1>(0, 3);
    try {
      const Contour dot({Segment::line(point, point + Vector(rounding_gap, 0))});
      if (clips_.line_within(context.clip, dot).empty()) return skipped_.add("hidden");
    } catch (const InvalidArgument& error) {
      groups.fail(error.what());
    }
    points_.push_back(point);
  }

  std::size_t add_clip(std::size_t outer, const std::vector<Eigen::Vector3d>& boundary,
                       const Placement& placement, const DxfGroups& insert) {
    try {
      Pen pen(options_);
      EntityDrawer(text_, pen).draw_lines(boundary, true, placement);
      return clips_.add(outer,
                        {filled_region(outlines_of(std::move(pen)).paths, FillRule::even_odd)});
    } catch (const InvalidArgument& error) {
      insert.fail(error.what());
    }
  }

  void insert(const DxfGroups& groups, BlockContext context) {
    const DxfBlock& block = block_of(groups);
    if (block.is_external) skipped_.add("external reference");
    if (block.is_redefined) skipped_.add("second definition of a block");
    const double degrees = groups.number(50, 0);
    Placement rotation = Placement::Identity();
    rotation.topLeftCorner<2, 2>() << cosine_of_degrees(degrees), -cosine_of_degrees(degrees - 90),
        cosine_of_degrees(degrees - 90), cosine_of_degrees(degrees);
    const Placement outer =
        context.placement * object_axes(groups) *
        translation_by({groups.number(10, 0), groups.number(20, 0), groups.number(30, 0)}) *
        rotation;
    const Placement inner =
        Eigen::Vector4d(groups.number(41, 1), groups.number(42, 1), groups.number(43, 1), 1)
            .asDiagonal() *
        translation_by(-block.base);
    const Eigen::Array2i copies = array_size(groups).cast<int>();
    const std::size_t outer_clip = context.clip;
    const auto boundary = clip_boundary_of(groups, sections_, text_);
    for (int row = 0; row < copies.y(); ++row) {
      for (int column = 0; column < copies.x(); ++column) {
        context.placement =
            outer * translation_by({column * groups.number(44, 0), row * groups.number(45, 0), 0}) *
            inner;
        if (boundary && space_ != nullptr) skipped_.add("clip of a block");
        if (boundary && space_ == nullptr)
          context.clip = add_clip(outer_clip, *boundary, context.placement, groups);
        draw_all(block.entities, context);
      }
    }
  }

  SpacePen* space_;  ///< If there is one, all is drawn with it.
  const File& file_;
  const DrawingOptions& options_;
  Text text_;
  Pen pen_;
  DxfSections sections_;
  EntityDrawer drawer_;
  Selection selection_;
  Expansions expansions_;
  SkippedItems skipped_;
  Clips clips_;
  std::vector<Point> points_;
  bool has_hatches_ = false;
  bool draws_hatches_ = false;
};

/// The text of a binary DXF, or nothing if it is text already.
std::optional<File> text_of_binary(const File& file) {
  if (file.bytes.starts_with("AC1") || file.bytes.starts_with("AC2"))
    throw FileError(file.name, 0, "this is a DWG: save it as DXF");
  return is_binary_dxf(file) ? std::optional(dxf_as_text(file)) : std::nullopt;
}

}  // namespace

Drawing read_dxf(const File& file, const DrawingOptions& options) {
  const std::optional<File> text = text_of_binary(file);
  return read_with_room_to_share(options, [&](const DrawingOptions& settled) {
    return DxfReader(text ? *text : file, settled).read();
  });
}

Drawing detail::trace_dxf(const File& file, const DrawingOptions& options, SpacePen& pen) {
  const std::optional<File> text = text_of_binary(file);
  return DxfReader(text ? *text : file, options, &pen).read();
}

}  // namespace phspline::io
