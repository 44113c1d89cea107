#include <array>
#include <cmath>

#include <fmt/format.h>

#include "curve/rounding.hpp"
#include "curve/segment_evaluator.hpp"
#include "io/source.hpp"
#include "io/space/space_writers.hpp"
#include "io/text/json.hpp"
#include "phspline/io/saved_curve.hpp"

namespace phspline::io {

using namespace detail;
using namespace phspline::detail;

namespace {

/// Control points from another program may have been rounded to eight digits or so.
constexpr double foreign_control_tolerance = 1e-7;

/// A length that is off by more than any printing of it explains shows that segments were lost.
constexpr double stated_length_tolerance = 1e-3;

FixedVector<Point, 10> read_pairs(const JsonValue& list, std::size_t most) {
  if (list.size() < 2 || list.size() > most) {
    list.fail(fmt::format("2{} pairs of numbers should stand here, not {}",
                          most > 2 ? fmt::format(" to {}", most) : "", list.size()));
  }
  FixedVector<Point, 10> pairs;
  for (const JsonValue entry : list) {
    if (entry.size() != 2) entry.fail("a pair of numbers should stand here");
    pairs.push_back({(*entry.begin()).number(), (*++entry.begin()).number()});
  }
  return pairs;
}

GeneralBezier read_bezier(const JsonValue& segment) {
  GeneralBezier bezier{read_pairs(segment["control"], 10)};
  if (const auto weights = segment.find("weights")) {
    if (weights->size() != bezier.control.size())
      weights->fail("there should be one weight for each control point");
    for (const JsonValue weight : *weights) {
      if (!(weight.number() > 0)) weight.fail("a weight must be positive");
      bezier.weights.push_back(weight.number());
    }
  }
  return bezier;
}

/// Whether the segment has the control points and, in effect, the weights that are given.
bool is_drawn_by(const Segment& segment, const GeneralBezier& given, double relative_tolerance) {
  GeneralBezier implied = segment.to_general_bezier();
  if (given.control.size() == 4 && segment.is_straight()) {
    implied = {};
    const SegmentForm& form = segment.form();
    for (const Point& point : PhCubic(form.start, form.w0, form.w1, form.end).to_bezier())
      implied.control.push_back(point);
  }
  if (implied.control.size() != given.control.size() ||
      implied.weights.size() != given.weights.size())
    return false;
  for (std::size_t i = 0; i < given.control.size(); ++i) {
    const double allowed = relative_tolerance * segment.length() +
                           8 * coordinate_rounding(largest_part(to_complex(given.control[i])) +
                                                   std::abs(distance_of(segment)));
    if (!(magnitude(to_complex(implied.control[i] - given.control[i])) <= allowed)) return false;
  }
  // Weights that differ by a geometric series give the same curve.
  const std::size_t count = given.weights.size();
  const auto ratio = [&](std::size_t i) { return given.weights[i] / implied.weights[i]; };
  for (std::size_t i = 1; i + 1 < count; ++i) {
    if (!(std::abs(ratio(i) * ratio(i) / (ratio(i - 1) * ratio(i + 1)) - 1) <=
          foreign_control_tolerance))
      return false;
  }
  return true;
}

/// From the Bézier curve alone, as another program would write it.
std::optional<Segment> segment_like(const GeneralBezier& bezier) {
  const auto& p = bezier.control;
  std::optional<Segment> found;
  if (p.size() == 2) found = Segment::line(p[0], p[1]);
  if (p.size() == 3 && !bezier.weights.empty())
    found =
        Segment::arc(p[0], p[2], angle_between(to_complex(p[1] - p[0]), to_complex(p[2] - p[1])));
  if (p.size() == 4 && bezier.weights.empty())
    found = PhCubic::from_bezier({p[0], p[1], p[2], p[3]});
  // The PH test is the whole check here, since a straight quintic becomes a line of two points.
  if (p.size() == 6 && bezier.weights.empty())
    return PhQuintic::from_bezier({p[0], p[1], p[2], p[3], p[4], p[5]});
  return found && is_drawn_by(*found, bezier, foreign_control_tolerance) ? found : std::nullopt;
}

/// From the numbers that define it to the bit.
Segment segment_of_roots(const JsonValue& segment, const GeneralBezier& bezier) {
  const FixedVector<Point, 10> w = read_pairs(segment["w"], 3);
  const std::size_t count = bezier.control.size();
  SegmentForm form{bezier.control[0], bezier.control[count - 1], to_complex(w[0]), to_complex(w[1]),
                   count == 3 ? 0 : 1};
  if (const auto distance = segment.find("distance")) {
    form.distance = distance->number();
    form.base = segment["base"].number() < 0 ? -1 : 1;
  }
  if (w.size() == 2) return Segment(form);
  return Segment::quintic(
      {form.start, form.end, form.w0, form.w1, to_complex(w[2]), form.base, form.distance});
}

Segment read_segment(const JsonValue& segment, std::size_t index) {
  const GeneralBezier bezier = read_bezier(segment);
  if (!segment.find("w")) {
    const std::optional<Segment> found = segment_like(bezier);
    if (found) return *found;
    segment.fail(
        fmt::format("segment {} is not a PH cubic or quintic, a line or a circular arc", index));
  }
  Segment exact = segment_of_roots(segment, bezier);
  // Whoever edits the control points must not be overruled in silence by a stale "w".
  if (!is_drawn_by(exact, bezier, smooth_joint_angle))
    segment.fail(fmt::format(R"(the "control" and "w" of segment {} disagree)", index));
  return exact;
}

Contour assemble_path(const JsonValue& path) {
  SplineOptions options{.closed = path["closed"].boolean()};
  if (const auto rounding = path.find("rounding")) options.rounding = rounding->number();
  std::vector<Segment> segments;
  segments.reserve(path["segments"].size());
  for (const JsonValue segment : path["segments"])
    segments.push_back(read_segment(segment, segments.size()));
  const std::optional<JsonValue> type = path.find("type");
  const auto is_no_cubic = [](const Segment& segment) {
    return segment.is_quintic() || base_of(segment) != 1 || distance_of(segment) != 0;
  };
  if ((type && type->string() == "contour") ||
      std::any_of(segments.begin(), segments.end(), is_no_cubic)) {
    return Contour(std::move(segments), {options.closed, options.rounding});
  }

  if (const auto corners = path.find("corners")) {
    for (const JsonValue corner : *corners) options.corners.push_back(corner.whole_number());
  }
  std::vector<PhCubic> cubics;
  cubics.reserve(segments.size());
  for (const Segment& segment : segments)
    cubics.emplace_back(segment.start(), segment.form().w0, segment.form().w1, segment.end());
  return Spline(cubics, options);
}

/// The numbers of a list whose entries have so many each.
std::vector<double> read_rows(const JsonValue& list, std::size_t width) {
  std::vector<double> numbers;
  for (const JsonValue entry : list) {
    if (entry.size() != width) entry.fail(fmt::format("{} numbers should stand here", width));
    for (const JsonValue number : entry) numbers.push_back(number.number());
  }
  return numbers;
}

space::Quintic read_space_segment(const JsonValue& segment, std::size_t index) {
  const std::vector<double> xyz = read_rows(segment["control"], 3);
  std::vector<space::Point> given;
  for (std::size_t i = 0; i < xyz.size(); i += 3)
    given.emplace_back(xyz[i], xyz[i + 1], xyz[i + 2]);
  if (given.size() < 2 || given.size() > 6 || segment.find("weights"))
    segment.fail("a segment in space has 2 to 6 control points, and no weights");
  const space::BezierPoints control = raised_to_quintic(given);
  if (!segment.find("w")) {
    if (const auto found = space::Quintic::from_bezier(control)) return *found;
    segment.fail(fmt::format("segment {} is not a PH cubic or quintic, or a line", index));
  }
  const std::vector<double> w = read_rows(segment["w"], 4);
  if (w.size() != 12) segment["w"].fail("three spinors should stand here");
  const auto spinor = [&](std::size_t i) {
    return space::Spinor{{w[i], w[i + 1]}, {w[i + 2], w[i + 3]}};
  };
  space::Quintic exact(control[0], spinor(0), spinor(4), spinor(8), control[5]);
  const space::BezierPoints implied = exact.to_bezier();
  // A line's inner control points follow from its ends, which `Curve` checks.
  for (std::size_t i = 1; i < 5 && !(given.size() == 2 && is_plain_line(exact)); ++i) {
    if (!((implied[i] - control[i]).stableNorm() <=
          smooth_joint_angle * exact.length() +
              8 * coordinate_rounding(control[i].cwiseAbs().sum())))
      segment.fail(fmt::format(R"(the "control" and "w" of segment {} disagree)", index));
  }
  return exact;
}

space::Curve assemble_space_path(const JsonValue& path) {
  space::CurveOptions options{.closed = path["closed"].boolean()};
  if (const auto rounding = path.find("rounding")) options.rounding = rounding->number();
  std::vector<space::Quintic> segments;
  for (const JsonValue segment : path["segments"])
    segments.push_back(read_space_segment(segment, segments.size()));
  return space::Curve(std::move(segments), options);
}

template <typename Path>
Path of_stated_length(Path curve, const JsonValue& path) {
  const auto length = path.find("length");
  if (length &&
      !(std::abs(length->number() - curve.length()) <= stated_length_tolerance * curve.length())) {
    length->fail(fmt::format("the length is given as {}, but the segments add up to {}",
                             length->number(), curve.length()));
  }
  return curve;
}

Label read_label(const JsonValue& path) {
  Label label;
  if (const auto layer = path.find("layer")) label.layer = printable(layer->string());
  if (const auto colour = path.find("colour")) label.colour = parse_colour(colour->string());
  if (const auto index = path.find("dxf_colour")) {
    const Colour entry =
        dxf_colour(static_cast<int>(std::min<std::size_t>(index->whole_number(), 256)));
    label.colour = label.colour.value_or(entry);
    label.colour->dxf_index = entry.dxf_index;
  }
  return label;
}

Box read_page(const JsonValue& page) {
  const auto corners = read_pairs(page, 2);
  if (!((corners[1] - corners[0]).minCoeff() > 0))
    page.fail("a page is its lower left corner and its upper right one");
  return {corners[0], corners[1]};
}

Units read_units(const JsonValue& units) {
  if (units.is(JsonType::null) || units.string() == "none") return Units::none;
  if (units.string() == "mm") return Units::millimetres;
  if (units.string() == "in") return Units::inches;
  units.fail("the units " + quote(units.string()) + R"( are none of "mm", "in" and "none")");
}

}  // namespace

Curves read_saved_curves(const File& file) {
  return read_any_saved_curves(file, nullptr);
}

Curves detail::read_any_saved_curves(const File& file, SpaceCurves* in_space) {
  const Text text(file);
  const JsonDocument document(text);
  const JsonValue root = document.root();
  const auto format = root.is(JsonType::object) ? root.find("format") : std::nullopt;
  if (!format || format->string() != "phspline")
    root.fail(R"(this is no saved curve: it lacks "format": "phspline")");
  const JsonValue version = root["version"];
  if (version.whole_number() == 0) version.fail("there is no format version 0");
  if (version.whole_number() > space_curve_version) {
    version.fail(
        fmt::format("it has format version {}, but this phspline reads only up to version {}",
                    version.whole_number(), space_curve_version));
  }
  const bool has_z = version.whole_number() == space_curve_version;
  if (has_z && in_space == nullptr)
    text.fail(0, "its curves are in space, and planar ones are needed here" + std::string(see_3d));

  Curves curves;
  std::size_t count = 0;
  if (const auto units = root.find("units")) curves.units = read_units(*units);
  if (const auto page = root.find("page")) curves.page = read_page(*page);
  for (const JsonValue path : root["paths"]) {
    try {
      const std::optional<JsonValue> given = path.find("name");
      const std::string name = given ? printable(given->string()) : "";
      if (has_z) {
        in_space->add(of_stated_length(assemble_space_path(path), path), read_label(path), name);
      } else {
        curves.add(of_stated_length(assemble_path(path), path), read_label(path), name);
      }
      ++count;
    } catch (const InvalidArgument& error) {
      path.fail(fmt::format("in path {}, {}", count, error.what()));
    }
  }
  return curves;
}

}  // namespace phspline::io
