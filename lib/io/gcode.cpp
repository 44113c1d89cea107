#include "phspline/io/gcode.hpp"

#include <map>
#include <set>

#include <fmt/format.h>

#include "cam/gcode/gcode_arc.hpp"
#include "curve/plane.hpp"
#include "io/drawing/pen.hpp"
#include "io/drawing/skipped_items.hpp"
#include "io/program/move_shapes.hpp"
#include "io/space/space_pen.hpp"
#include "io/text/text.hpp"

namespace phspline::io {

using namespace detail;
using namespace phspline::detail;

namespace {

double programmed_z(const GcodeState& state) {
  return state.position[2] - state.shift(2);
}

/// Whether the line turns a printer's fan, which drives the laser of some, on or off.
std::optional<bool> fan_switch(const GcodeLine& line, std::string_view text) {
  if (line.m_codes.size() != 1 || (line.m_codes[0] != 106 && line.m_codes[0] != 107))
    return std::nullopt;
  return line.m_codes[0] == 106 &&
         GcodeLine(text.substr(std::min(text.find("106"), text.size() - 3) + 3)).value('S', 255) >
             0;
}

/// What the program as a whole tells about which moves cut.
struct ProgramTraits {
  explicit ProgramTraits(const Text& text) {
    GcodeState state = GcodeState::for_reading();
    for (LineReader reader(text.view()); reader.next();) {
      const GcodeLine line(reader.line());
      const bool feeds = state.apply(line) && state.motion > 0_g && line.has_any(letters("XYIJ"));
      extrudes = extrudes || (feeds && !(state.extruded <= 0));
      goes_under_zero = goes_under_zero || (feeds && programmed_z(state) < 0);
      moves_in_z = moves_in_z || (!line.is_foreign && line.has('Z'));
      uses_fan = uses_fan || fan_switch(line, reader.line()) == true;
      switches_on = switches_on || state.is_switched_on == true;
      names_units = names_units || (!line.is_foreign && (line.has_g(20_g) || line.has_g(21_g)));
    }
  }

  bool extrudes = false;
  bool goes_under_zero = false;
  bool moves_in_z = false;
  bool switches_on = false;
  bool uses_fan = false;
  bool names_units = false;
};

class GcodeReader {
 public:
  GcodeReader(const File& file, const DrawingOptions& options, SpacePen* space = nullptr)
      : space_(space), file_(file), options_(options), text_(file), traits_(text_), pen_(options) {}

  Drawing read() && {
    for (LineReader reader(text_.view()); reader.next();) {
      try {
        const GcodeLine line(reader.line());
        is_fan_on_ = fan_switch(line, reader.line()).value_or(is_fan_on_);
        read_line(line);
      } catch (const InvalidArgument& error) {
        text_.fail(reader.number(), error.what());
      }
    }
    Drawing drawing = std::move(pen_).finish(options_.gap);
    drawing.report.lacks_units = !traits_.names_units && !options_.unit;
    drawing.report.resolution = resolution();
    skipped_.report(file_.name, drawing.warnings);
    for (const std::string& doubt : doubts_)
      drawing.warnings.push_back(text_.warning(WarningKind::suspect_input, 0, doubt));
    if (space_ != nullptr && !space_->has_drawn()) text_.fail(0, "it has no cutting moves");
    if (space_ == nullptr && drawing.curves.paths.empty())
      text_.fail(0, "it has no cutting moves in XY");
    return drawing;
  }

 private:
  void read_line(const GcodeLine& line) {
    if (line.is_foreign && line.has_any(letters("XY")))
      throw InvalidArgument("this move cannot be read");
    if (line.is_foreign) return skipped_.add("lines that are no G-code");
    // A program that only ever moves relatively starts at its own origin.
    const std::size_t axes = space_ != nullptr ? 3 : 2;
    for (std::size_t axis = 0; axis < axes && state_.is_relative == true && !origin_; ++axis) {
      if (std::isnan(state_.position.at(axis))) state_.position.at(axis) = 0;
    }
    const std::array<double, 3> before = state_.position;
    const double z_before = programmed_z(state_);
    const bool moves = state_.apply(line);
    if (state_.motion == 5.2_g) throw InvalidArgument("G5.2, a NURBS, is not read");
    if (state_.has_called || state_.is_transformed)
      throw InvalidArgument(
          "subroutines, loops and rotated or scaled coordinates are not followed");
    if (!moves || state_.is_in_subroutine()) return;
    for (const char letter : std::string_view(space_ != nullptr ? "XYZIJKRPQ" : "XYIJRPQ")) {
      if (std::isnan(line.value(letter)))
        throw InvalidArgument(
            fmt::format("{} is an expression, and those are not evaluated", letter));
    }

    const bool is_arc = state_.motion == 2_g || state_.motion == 3_g;
    const bool is_feed =
        state_.motion == 1_g || state_.motion == 5_g || state_.motion == 5.1_g || is_arc;
    if (space_ != nullptr) return trace(line, before, is_feed);
    const Point start(before[0], before[1]);
    const Point end(state_.position[0], state_.position[1]);
    if (start == end && !is_arc && state_.step[2] == 0) return;
    const bool is_known = !start.hasNaN() && !end.hasNaN();
    if (is_feed && !is_known && line.has_any(letters("XY")) && cuts(z_before))
      skipped_.add("feed moves from an unknown position");
    if (!is_feed || !is_known || (start == end && !is_arc) || !cuts(z_before)) {
      if (is_feed && start != end && state_.step[2] == 0 && is_working() && is_above(z_before))
        skipped_.add("feed moves above Z0");
      is_drawing_ = false;
      return;
    }
    const double scale = note_cut(line);
    pen_.set_transform(
        Affine::of(scale, 0, 0, scale, -scale * origin_->x(), -scale * origin_->y()));
    if (!std::exchange(is_drawing_, true)) pen_.move_to(start);
    draw(line, start, end);
  }

  /// In space, every feed move of a working tool is drawn, at any height.
  void trace(const GcodeLine& line, const std::array<double, 3>& before, bool is_feed) {
    const auto place = [&](const std::array<double, 3>& at) {
      return space::Point(at[0], at[1], traits_.moves_in_z ? at[2] : 0);
    };
    const space::Point start = place(before);
    const space::Point end = place(state_.position);
    if (start == end && state_.motion <= 1_g) return;
    const bool is_known = !start.hasNaN() && !end.hasNaN();
    if (!is_feed && state_.motion != 0_g) skipped_.add("canned cycles and probes");
    if (is_feed && !is_known && is_working()) skipped_.add("feed moves from an unknown position");
    if (!is_feed || !is_known || !is_working() || start != reached_) space_->end_path();
    if (!is_feed || !is_known || !is_working()) return;
    if (!traits_.extrudes && line.has_any(letters("ABC"))) skipped_.add("turns of a rotary axis");
    const double scale = note_cut(line);
    std::vector<space::Quintic> segments;
    shapes_.append(line, state_, start, reached_ = end, segments);
    const space::Similarity map(scale * Eigen::Matrix3d::Identity(),
                                -scale * space::Vector(origin_->x(), origin_->y(), origin_z_));
    for (space::Quintic& segment : segments) segment = segment.transformed(map);
    space_->append(segments, state_.motion == 1_g ? 0 : scale * move_tolerance);
  }

  /// The coarser, if the program cuts in both units.
  [[nodiscard]] double resolution() const {
    double step = 0;
    for (const auto& [unit, decimals] : decimals_by_unit_)
      step = std::max(step, resolution_of(decimals, unit) * options_.unit.value_or(unit) / unit);
    return std::abs(options_.scale) * step;
  }

  [[nodiscard]] bool is_working() const {
    if (traits_.extrudes) return !(state_.extruded <= 0);
    return state_.power != 0 &&
           (traits_.switches_on ? state_.is_switched_on == true : is_fan_on_ || !traits_.uses_fan);
  }

  [[nodiscard]] bool is_above(double z_before) const {
    return !traits_.extrudes && traits_.goes_under_zero && !(z_before <= 0) &&
           programmed_z(state_) > 0;
  }

  [[nodiscard]] bool cuts(double z_before) const { return is_working() && !is_above(z_before); }

  /// Returns what its lengths are to be multiplied by.
  double note_cut(const GcodeLine& line) {
    if (state_.compensates) skipped_.add("moves' cutter compensation");
    int& decimals = decimals_by_unit_[*state_.unit];
    decimals = std::max(decimals, line.decimals(space_ != nullptr ? "XYZIJK" : "XYIJ"));
    note_work_system();
    return options_.scale * options_.unit.value_or(*state_.unit) / *state_.unit;
  }

  void note_work_system() {
    if (!origin_) {
      origin_z_ = state_.work_offset(2);
      origin_ = Point(state_.work_offset(0), state_.work_offset(1));
      first_system_ = state_.work_system;
    }
    if (state_.work_system != first_system_ && !state_.is_work_system_set.at(state_.work_system))
      doubts_.insert(
          "it cuts in several work systems without setting them, so they were given one origin");
    if (space_ != nullptr || traits_.extrudes || traits_.goes_under_zero || state_.step[2] != 0)
      return;
    const double z = programmed_z(state_);
    if (std::abs(z - std::exchange(last_level_, z)) > 0)
      doubts_.insert(
          "it feeds at several heights and never under Z0, so travel may have been read as cuts");
  }

  void draw(const GcodeLine& line, const Point& start, const Point& end) {
    const auto pair = [&](char x, char y) {
      return Vector(*state_.unit * line.value(x), *state_.unit * line.value(y));
    };
    if (state_.motion == 5_g) {
      // Without I and J, a spline carries on as the last one ended.
      const Vector first = line.has_any(letters("IJ")) ? pair('I', 'J') : Vector(-last_handle_);
      last_handle_ = pair('P', 'Q');
      return pen_.cubic_to(start + first, end + last_handle_, end);
    }
    if (state_.motion == 5.1_g) {
      const Point apex = start + pair('I', 'J');
      return pen_.cubic_to((start + 2 * apex) / 3, (end + 2 * apex) / 3, end);
    }
    if (state_.motion == 1_g || state_.plane != 17_g) {
      if (state_.motion != 1_g) skipped_.add("bulges of arcs in an upright plane");
      return pen_.line_to(end);
    }
    const GcodeArc arc(line, state_, {start.x(), start.y(), 0}, {end.x(), end.y(), 0});
    if (line.has('R')) return pen_.arc_to(end, arc.sweep);
    const Point centre = to_point(arc.centre);
    const Vector ray = start - centre;
    const Vector ahead(-ray.y(), ray.x());
    // However often a helix goes round, it covers its circle.
    if (line.value('P') >= 2 && std::abs(arc.sweep) < 2 * pi)
      pen_.ellipse_to(centre, ray, ahead, 0, std::copysign(2 * pi, arc.sweep), start);
    pen_.ellipse_to(centre, ray, ahead, 0, arc.sweep, end);
  }

  SpacePen* space_;  ///< If there is one, all is drawn with it.
  MoveShapes shapes_;
  double origin_z_ = 0;
  space::Point reached_ = space::Point::Zero();
  const File& file_;
  const DrawingOptions& options_;
  Text text_;
  ProgramTraits traits_;
  Pen pen_;
  GcodeState state_ = GcodeState::for_reading();
  SkippedItems skipped_;
  std::set<std::string> doubts_;
  std::map<double, int> decimals_by_unit_;  ///< The most that any cut has.
  std::optional<Point> origin_;             ///< Of the work system of the first cut.
  std::size_t first_system_ = 0;
  double last_level_ = GcodeState::unknown;
  bool is_fan_on_ = false;
  bool is_drawing_ = false;
  Vector last_handle_ = Vector::Zero();
};

}  // namespace

Drawing detail::trace_gcode(const File& file, const DrawingOptions& options, SpacePen& pen) {
  return GcodeReader(file, options, &pen).read();
}

Drawing read_gcode(const File& file, const DrawingOptions& options) {
  return GcodeReader(file, options).read();
}

}  // namespace phspline::io
