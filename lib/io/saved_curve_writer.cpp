#include <algorithm>
#include <cmath>

#include <fmt/ranges.h>

#include "io/space/space_writers.hpp"
#include "io/text/text.hpp"
#include "io/text/text_writer.hpp"
#include "phspline/io/saved_curve.hpp"

namespace phspline::io {

using namespace detail;

namespace {

std::string_view units_name(Units units) {
  return units == Units::millimetres ? "mm" : units == Units::inches ? "in" : "none";
}

void write_numbers(TextWriter& json, std::string_view before,
                   std::initializer_list<double> values) {
  json.print("{}", before);
  char mark = '[';
  // Parsers read "-0" as the integer 0, and lose its sign.
  for (const double value : values)
    json.print("{}{}{}", std::exchange(mark, ','), value,
               value == 0 && std::signbit(value) ? ".0" : "");
  json.print("]");
}

void write_pair(TextWriter& json, std::string_view before, double x, double y) {
  write_numbers(json, before, {x, y});
}

void write_segment(TextWriter& json, const space::Quintic& segment, bool /*in_spline*/) {
  std::string_view before = R"({"control": [)";
  const space::BezierPoints control = segment.to_bezier();
  for (std::size_t i = 0; i < control.size(); i += is_plain_line(segment) ? 5U : 1U)
    write_numbers(json, std::exchange(before, ","),
                  {control[i].x(), control[i].y(), control[i].z()});
  before = R"(], "w": [)";
  for (const space::Spinor& w : {segment.w0(), segment.w1(), segment.w2()}) {
    write_numbers(json, std::exchange(before, ","),
                  {w.alpha.real(), w.alpha.imag(), w.beta.real(), w.beta.imag()});
  }
  json.print("]}}");
}

void write_segment(TextWriter& json, const Segment& segment, bool in_spline) {
  GeneralBezier bezier = segment.to_general_bezier();
  // Every segment of a spline is a cubic, straight or not.
  if (in_spline && segment.is_straight()) {
    bezier = {};
    const SegmentForm& form = segment.form();
    for (const Point& point : PhCubic(form.start, form.w0, form.w1, form.end).to_bezier())
      bezier.control.push_back(point);
  }
  std::string_view before = R"({"control": [)";
  for (const Point& point : bezier.control)
    write_pair(json, std::exchange(before, ","), point.x(), point.y());
  if (!bezier.weights.empty())
    json.print(R"(], "weights": [{})",
               fmt::join(bezier.weights.begin(), bezier.weights.end(), ","));
  before = R"(], "w": [)";
  const auto write_form = [&](const auto& form, std::initializer_list<std::complex<double>> roots) {
    for (const std::complex<double> w : roots)
      write_pair(json, std::exchange(before, ","), w.real(), w.imag());
    json.print("]");
    if (form.distance != 0) json.print(R"(, "distance": {}, "base": {})", form.distance, form.base);
  };
  if (segment.is_quintic()) {
    const QuinticForm form = segment.quintic_form();
    write_form(form, {form.w0, form.w1, form.w2});
  } else {
    write_form(segment.form(), {segment.form().w0, segment.form().w1});
  }
  json.print("}}");
}

/// The oldest version that can hold the curves, so that as many readers as possible can open them.
int version_for(const Curves& curves) {
  const auto has_quintics = [](const Contour& path) { return path.has_quintics(); };
  return std::any_of(curves.paths.begin(), curves.paths.end(), has_quintics) ? 2 : 1;
}

/// The members that tell a path from the others, each followed by a comma.
std::string naming_members(std::string_view name, const Label& label) {
  std::string members;
  if (!name.empty()) members += fmt::format(R"("name": {}, )", json_string(name));
  if (!label.layer.empty()) members += fmt::format(R"("layer": {}, )", json_string(label.layer));
  if (label.colour) members += fmt::format(R"("colour": "{}", )", to_hex(*label.colour));
  if (label.colour && label.colour->dxf_index != 0)
    members += fmt::format(R"("dxf_colour": {}, )", label.colour->dxf_index);
  return members;
}

template <typename Path>
void write_path(TextWriter& json, const Path& path, std::string_view name, const Label& label) {
  bool is_spline = false;
  if constexpr (std::is_same_v<Path, Contour>) is_spline = path.as_spline().has_value();
  json.print(
      R"({{"type": "{}", {}"closed": {}, "length": {}, "rounding": {}, "corners": [{}], "segments": [)",
      is_spline ? "spline" : "contour", naming_members(name, label), path.is_closed(),
      path.length(), path.rounding(), fmt::join(path.corners(), ", "));
  for (std::size_t i = 0; i < path.segment_count(); ++i) {
    json.print("{}\n  ", i > 0 ? "," : "");
    write_segment(json, path.segment(i), is_spline);
  }
  json.print("]}}");
}

template <typename AnyCurves>
void write_document(std::ostream& out, const AnyCurves& curves, int version,
                    const std::optional<Box>& page) {
  TextWriter json(out);
  json.print(R"({{"format": "phspline", "version": {}, "units": "{}", )", version,
             units_name(curves.units));
  if (page) {
    write_pair(json, R"("page": [)", page->min.x(), page->min.y());
    write_pair(json, ",", page->max.x(), page->max.y());
    json.print("], ");
  }
  json.print(R"("paths": [)");
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    json.print("{}\n ", i > 0 ? "," : "");
    write_path(json, curves.paths[i], curves.name(i), curves.label(i));
  }
  json.print("]}}\n");
  json.flush();
}

}  // namespace

void write_saved_curves(std::ostream& out, const Curves& curves) {
  write_document(out, curves, version_for(curves), curves.page);
}

void detail::write_saved_space_curves(std::ostream& out, const SpaceCurves& curves) {
  write_document(out, curves, space_curve_version, std::nullopt);
}

}  // namespace phspline::io
