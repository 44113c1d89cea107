#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "phspline/curve/box.hpp"

namespace phspline::io::detail {

/// Told apart by people with any common colour blindness.
namespace colours {
inline constexpr std::string_view ink = "#1f2933";
inline constexpr std::string_view grey = "#7b8794";
inline constexpr std::string_view blue = "#0b62a4";
inline constexpr std::string_view sky = "#7fbfe6";
inline constexpr std::string_view orange = "#e08a00";
inline constexpr std::string_view red = "#c8372d";
inline constexpr std::string_view green = "#00876c";
}  // namespace colours

struct Stroke {
  std::string_view colour = colours::ink;
  double width = 1.5;  ///< In pixels.
  bool dashed = false;
};

struct Marker {
  enum class Shape { dot, ring, square };
  Shape shape = Shape::dot;
  std::string_view colour = colours::ink;
  double radius = 2;  ///< In pixels.
};

/// A graph below the picture. Each of `values` is an x and a y, in rising x.
struct Chart {
  std::string y_label{};
  std::string x_label{};
  std::vector<Point> values{};
  std::vector<double> limits{};  ///< Heights of dashed lines.
};

/// A picture of a part of the plane, with a title, a legend, a scale bar and perhaps charts. What
/// is finer than a pixel is left out, so the file stays small however large the data.
class Canvas {
 public:
  /// `margin` is the room, in pixels, to keep clear round `box`.
  Canvas(const Box& box, double margin, std::string_view title, std::string_view subtitle);

  /// The size of a pixel in the plane.
  [[nodiscard]] double pixel() const { return pixel_; }

  void polyline(std::span<const Point> points, const Stroke& stroke);

  /// A line from each point of even index to the next.
  void lines(std::span<const Point> ends, const Stroke& stroke);

  /// A heading just above the point.
  void caption(const Point& point, std::string_view text);

  /// `rgba` has four bytes for each pixel, in rows from the top left `corner`.
  void image(const Point& corner, int width, std::string_view rgba);

  void arrow(const Pose& pose, double pixels, const Stroke& stroke);
  void markers(std::span<const Point> points, const Marker& marker);
  void legend(std::string_view label, const Stroke& stroke);
  void legend(std::string_view label, const Marker& marker);
  void add_chart(const Chart& chart);

  void write(std::ostream& out) const;

 private:
  [[nodiscard]] Point to_pixels(const Point& point) const;
  [[nodiscard]] Point add_legend_label(std::string_view label);
  void add_scale_bar();

  Point centre_;
  double pixel_;
  double picture_height_;
  double height_;
  double legend_x_;
  std::string body_;
};

}  // namespace phspline::io::detail
