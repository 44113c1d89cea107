#include "io/plot/canvas.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_set>
#include <utility>

#include "io/plot/png.hpp"
#include "io/text/text.hpp"
#include "io/text/text_writer.hpp"

namespace phspline::io::detail {

namespace {

constexpr double page_width = 1100;
constexpr double page_edge = 28;
constexpr double header_height = 104;
constexpr double legend_y = 86;
constexpr double footer_height = 34;
constexpr double tallest_picture = 900;

std::string svg_text(const Point& at, std::string_view text, std::string_view style = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at.x(), at.y(), style,
                     escape_xml(text));
}

std::string svg_stroke(std::string_view data, const Stroke& stroke) {
  return fmt::format(R"(<path fill="none" stroke="{}" stroke-width="{:.2f}" {}d="{}"/>)"
                     "\n",
                     stroke.colour, stroke.width, stroke.dashed ? R"(stroke-dasharray="5 5" )" : "",
                     data);
}

void append_step(std::string& data, char command, const Point& at) {
  // Some XML parsers refuse very long lines.
  data +=
      fmt::format("{}{}{:.2f} {:.2f}", data.size() % 128 < 16 ? "\n" : "", command, at.x(), at.y());
}

std::string svg_line(const Point& from, const Point& to, const Stroke& stroke) {
  std::string data;
  append_step(data, 'M', from);
  append_step(data, 'L', to);
  return svg_stroke(data, stroke);
}

std::string svg_marker(const Point& at, const Marker& marker) {
  const std::string paint = marker.shape == Marker::Shape::dot
                                ? fmt::format(R"(fill="{}")", marker.colour)
                                : fmt::format(R"(fill="white" stroke="{}" stroke-width="{:.2f}")",
                                              marker.colour, 0.5 * marker.radius);
  if (marker.shape == Marker::Shape::square) {
    return fmt::format(R"(<rect x="{0:.2f}" y="{1:.2f}" width="{2:.2f}" height="{2:.2f}" {3}/>)"
                       "\n",
                       at.x() - marker.radius, at.y() - marker.radius, 2 * marker.radius, paint);
  }
  return fmt::format(R"(<circle cx="{:.2f}" cy="{:.2f}" r="{:.2f}" {}/>)"
                     "\n",
                     at.x(), at.y(), marker.radius, paint);
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `limit`.
double round_step(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

std::vector<double> ticks(double low, double high, double least_count) {
  const double step = round_step((high - low) / least_count);
  std::vector<double> values;
  for (int i = 0; i < 30 && (std::ceil(low / step) + i) * step <= high; ++i)
    values.push_back((std::ceil(low / step) + i) * step + 0.0);
  return values;
}

/// Keeps the lowest and the highest point in each pixel's width, so that no spike is lost.
std::string graph_data(const std::vector<Point>& pixels) {
  std::string data;
  for (auto first = pixels.begin(); first != pixels.end();) {
    const auto last = std::find_if(first + 1, pixels.end(),
                                   [&](const Point& at) { return at.x() > first->x() + 0.5; });
    const auto [low, high] = std::minmax_element(
        first, last, [](const Point& a, const Point& b) { return a.y() < b.y(); });
    append_step(data, data.empty() ? 'M' : 'L', *std::min(low, high));
    if (low != high) append_step(data, 'L', *std::max(low, high));
    first = last;
  }
  return data;
}

}  // namespace

Canvas::Canvas(const Box& box, double margin, std::string_view title, std::string_view subtitle)
    : centre_(box.empty() ? Point::Zero() : box.centre()), legend_x_(page_edge) {
  const Vector size = box.empty() || box.size().isZero(0) ? Vector::Ones() : box.size();
  pixel_ = std::max(size.x() / (page_width - 2 * (page_edge + margin)),
                    size.y() / (tallest_picture - 2 * margin));
  picture_height_ = std::ceil(size.y() / pixel_ + 2 * margin);
  height_ = header_height + picture_height_ + footer_height;
  body_ = svg_text({page_edge, 36}, title,
                   fmt::format(R"(font-size="20" font-weight="bold" fill="{}")", colours::ink)) +
          svg_text({page_edge, 60}, subtitle, R"(font-size="14")");
  add_scale_bar();
}

Point Canvas::to_pixels(const Point& point) const {
  const Vector offset = (point - centre_) / pixel_;
  return {0.5 * page_width + offset.x(), header_height + 0.5 * picture_height_ - offset.y()};
}

void Canvas::add_scale_bar() {
  const double length = round_step(180 * pixel_);
  const Point start(page_edge, height_ - 16);
  const Point end = start + Vector(length / pixel_, 0);
  const Stroke stroke{colours::grey, 1.2};
  body_ += svg_line(start, end, stroke);
  for (const Point& at : {start, end})
    body_ += svg_line(at - Vector(0, 4), at + Vector(0, 4), stroke);
  body_ += svg_text(end + Vector(8, 4), fmt::format("{:g}", length));
}

void Canvas::polyline(std::span<const Point> points, const Stroke& stroke) {
  std::string data;
  Point drawn = Point::Zero();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point at = to_pixels(points[i]);
    if (i > 0 && i + 1 < points.size() && (at - drawn).squaredNorm() < 0.25) continue;
    append_step(data, data.empty() ? 'M' : 'L', at);
    drawn = at;
    if (data.size() < 100'000) continue;
    body_ += svg_stroke(data, stroke);
    data.clear();
    append_step(data, 'M', at);
  }
  if (!data.empty()) body_ += svg_stroke(data, stroke);
}

void Canvas::lines(std::span<const Point> ends, const Stroke& stroke) {
  std::string data;
  for (std::size_t i = 0; i < ends.size(); ++i)
    append_step(data, i % 2 == 0 ? 'M' : 'L', to_pixels(ends[i]));
  if (!data.empty()) body_ += svg_stroke(data, stroke);
}

void Canvas::caption(const Point& point, std::string_view text) {
  body_ += svg_text(to_pixels(point) - Vector(0, 10), text, R"(font-weight="bold")");
}

void Canvas::image(const Point& corner, int width, std::string_view rgba) {
  const Point at = to_pixels(corner);
  const auto columns = static_cast<std::size_t>(width);
  body_ +=
      fmt::format(R"(<image x="{:.2f}" y="{:.2f}" width="{}" height="{}" href="{}"/>)"
                  "\n",
                  at.x(), at.y(), width, rgba.size() / (4 * columns), png_data_url(columns, rgba));
}

void Canvas::arrow(const Pose& pose, double pixels, const Stroke& stroke) {
  const Vector along = pixel_ * pose.tangent.stableNormalized();
  const Vector across(-along.y(), along.x());
  const Point tip = pose.point + pixels * along;
  lines(std::array<Point, 6>{pose.point, tip, tip, tip - 9 * along + 4 * across, tip,
                             tip - 9 * along - 4 * across},
        stroke);
}

void Canvas::markers(std::span<const Point> points, const Marker& marker) {
  std::unordered_set<std::int64_t> taken_cells;
  for (const Point& point : points) {
    const Point at = to_pixels(point);
    const Point cell = at / marker.radius;
    if (taken_cells.insert(std::llround(cell.x()) * 100'000 + std::llround(cell.y())).second)
      body_ += svg_marker(at, marker);
  }
}

Point Canvas::add_legend_label(std::string_view label) {
  constexpr double character_width = 7;
  const double x = std::exchange(
      legend_x_, legend_x_ + 46 + character_width * static_cast<double>(label.size()));
  body_ += svg_text({x + 26, legend_y + 4}, label);
  return {x + 10, legend_y};
}

void Canvas::legend(std::string_view label, const Stroke& stroke) {
  const Point at = add_legend_label(label);
  body_ += svg_line(at - Vector(10, 0), at + Vector(10, 0),
                    {stroke.colour, std::clamp(stroke.width, 1.5, 9.0), stroke.dashed});
}

void Canvas::legend(std::string_view label, const Marker& marker) {
  const Point at = add_legend_label(label);
  body_ += svg_marker(at, {marker.shape, marker.colour, std::max(marker.radius, 3.0)});
}

void Canvas::add_chart(const Chart& chart) {
  if (chart.values.empty()) return;
  const Box frame{{page_edge + 62, height_ + 30}, {page_width - page_edge, height_ + 160}};
  height_ = frame.max.y() + 46;

  Box range;
  for (const Point& value : chart.values) range.extend(value);
  range.extend(Point(range.min.x(), 0));
  for (const double limit : chart.limits) range.extend(Point(range.min.x(), 1.08 * limit));
  if (range.size().x() == 0) range.max.x() += 1;
  if (range.size().y() == 0) range = {{range.min.x(), -1}, {range.max.x(), 1}};
  const auto place = [&](const Point& value) {
    const Vector part = (value - range.min).cwiseQuotient(range.size());
    return Point(frame.min.x() + part.x() * frame.size().x(),
                 frame.max.y() - part.y() * frame.size().y());
  };
  const auto level = [&](double y, const Stroke& stroke) {
    body_ += svg_line(place({range.min.x(), y}), place({range.max.x(), y}), stroke);
  };

  const Stroke grid{"#e1e5ea", 1};
  for (const double x : ticks(range.min.x(), range.max.x(), 6)) {
    body_ += svg_line(place({x, range.min.y()}), place({x, range.max.y()}), grid) +
             svg_text(place({x, range.min.y()}) + Vector(0, 17), fmt::format("{:g}", x),
                      R"(text-anchor="middle")");
  }
  for (const double y : ticks(range.min.y(), range.max.y(), 2.5)) {
    level(y, y == 0 ? Stroke{colours::grey, 1} : grid);
    body_ += svg_text(place({range.min.x(), y}) + Vector(-8, 4), fmt::format("{:g}", y),
                      R"(text-anchor="end")");
  }
  for (const double limit : chart.limits) level(limit, {colours::red, 1, true});

  std::vector<Point> pixels;
  pixels.reserve(chart.values.size());
  for (const Point& value : chart.values) pixels.push_back(place(value));
  body_ += svg_stroke(graph_data(pixels), {colours::blue, 1.2}) +
           svg_text({page_edge, frame.min.y() - 12}, chart.y_label, R"(font-weight="bold")") +
           svg_text(frame.max + Vector(0, 35), chart.x_label, R"(text-anchor="end")");
}

void Canvas::write(std::ostream& out) const {
  TextWriter svg(out);
  svg.print(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}")"
      R"( font-family="DejaVu Sans, Verdana, sans-serif" font-size="12" fill="#52606d")"
      R"( stroke-linecap="round" stroke-linejoin="round">)"
      "\n"
      R"(<rect width="{0}" height="{1}" fill="white"/>)"
      "\n{2}</svg>\n",
      page_width, height_, body_);
  svg.flush();
}

}  // namespace phspline::io::detail
