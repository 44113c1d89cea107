#pragma once

// What the readers of drawings draw with.

#include <map>
#include <string>
#include <variant>
#include <vector>

#include "phspline/fitting/fit.hpp"
#include "phspline/io/drawing.hpp"

namespace phspline::io::detail {

struct Affine {
  Eigen::Matrix2d linear = Eigen::Matrix2d::Identity();
  Vector shift = Vector::Zero();

  /// The matrix in the order that SVG writes it.
  static Affine of(double a, double b, double c, double d, double e, double f) {
    return {(Eigen::Matrix2d() << a, c, b, d).finished(), {e, f}};
  }

  Point operator()(const Point& point) const { return linear * point + shift; }
  Affine operator*(const Affine& first) const {
    return {linear * first.linear, (*this)(first.shift)};
  }
};

/// Exact at right angles, where drawings like to be.
inline double cosine_of_degrees(double degrees) {
  const double angle = std::abs(std::remainder(degrees, 360));
  return std::sin((90 - angle) * std::numbers::pi / 180);
}

/// A path of a drawing, before it is chained with others. `name` indexes the pen's names.
struct Strand {
  std::vector<Segment> segments{};
  bool closed = false;
  std::size_t name = 0;
};

/// A rational B-spline of any degree, with its weights in the third coordinate.
struct BSpline {
  std::size_t degree = 0;
  std::vector<Eigen::Vector3d> control{};
  std::vector<double> knots{};
};

/// Takes points through a transform, keeps what is then a line, a circular arc or a PH cubic, and
/// fits the rest. It throws `InvalidArgument` for geometry that cannot be represented.
class Pen {
 public:
  /// @throws InvalidArgument for options that make no sense.
  explicit Pen(const DrawingOptions& options);

  /// For the paths that follow.
  void set_transform(const Affine& transform) { transform_ = transform; }
  void set_name(std::string_view name);

  void move_to(const Point& point);
  void line_to(const Point& point);
  void quadratic_to(const Point& control, const Point& end, double weight = 1);
  void cubic_to(const Point& first, const Point& second, const Point& end);

  /// Along centre + u cos t + v sin t from t = `from`, where the pen is.
  void ellipse_to(const Point& centre, const Vector& u, const Vector& v, double from, double sweep,
                  const Point& end);

  /// A circular arc whose tangent turns by `turn`, of less than a whole turn.
  void arc_to(const Point& end, double turn);

  /// A path of its own.
  void draw(const BSpline& spline);

  void close_path();

  /// Ends the path. It is closed all the same if it has come back to its start.
  void end_path();

  /// The drawing, chained if there is a `gap`.
  [[nodiscard]] Drawing finish(std::optional<double> gap) &&;

 private:
  using Stroke = std::variant<Segment, ParametricCurve>;

  [[nodiscard]] Point placed(const Point& point) const;
  void add_line(const Point& end);
  void add_curve(ParametricCurve curve, const Box& hull, const Point& end);
  void draw_spans(const BSpline& spline);
  [[nodiscard]] std::optional<Vector> shared_tangent(std::size_t before, std::size_t after) const;
  void finish_path(bool closed);

  double tolerance_;
  double negligible_;  ///< A stroke or a gap this small is no part of the design.
  Affine transform_;
  Point local_ = Point::Zero();  ///< Where the pen is, before the transform.
  Point start_ = Point::Zero();
  Point here_ = Point::Zero();
  std::vector<Stroke> strokes_;
  std::vector<Strand> strands_;
  std::vector<std::string> names_{""};
  std::map<std::string, std::size_t> name_indices_{{"", 0}};
  std::size_t name_ = 0;
  double deviation_ = 0;
};

/// Counts what a reader passes over, for one warning.
class SkippedItems {
 public:
  void add(std::string_view what);
  void report(const std::string& file, std::vector<Warning>& warnings) const;

 private:
  std::map<std::string, std::size_t, std::less<>> counts_;
};

}  // namespace phspline::io::detail
