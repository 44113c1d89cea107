#pragma once

// What the readers of drawings draw with.

#include <utility>
#include <vector>

#include "io/drawing/affine.hpp"
#include "io/drawing/path_fitting.hpp"
#include "io/drawing/sketch.hpp"

namespace phspline::io::detail {

/// A rational B-spline of any degree, with its weights in the fourth coordinate.
struct BSpline {
  std::size_t degree = 0;
  std::vector<Eigen::Vector4d> control{};
  std::vector<double> knots{};
};

/// @throws DegenerateItem if the degree, the knots and the control points do not go together.
void check_spline(const BSpline& spline);

/// Whether it is Bézier curves end to end.
bool has_bezier_spans(const BSpline& spline);
bool is_rational(const BSpline& spline);

/// The point and the derivative of a spline whose control points are multiplied by their weights.
std::pair<Eigen::Vector3d, Eigen::Vector3d> evaluate_spline(const BSpline& spline, double t);

/// Takes points through a transform, keeps what is then a line, a circular arc or a PH cubic, and
/// fits the rest. It throws `InvalidArgument` for geometry that cannot be represented.
class Pen {
 public:
  /// @throws InvalidArgument for options that make no sense.
  explicit Pen(const DrawingOptions& options);

  /// For the paths that follow.
  void set_transform(const Affine& transform) { transform_ = transform; }
  void set_element(Element element);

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
  /// @throws DegenerateItem if the degree, the knots and the control points do not go together.
  void draw(const BSpline& spline);

  /// A path of its own, which is the image of this one.
  void trace(const Contour& path);

  void close_path();

  /// Ends the path. It is closed all the same if it has come back to its start.
  void end_path();

  [[nodiscard]] bool has_drawn() const { return !sketch_.strands.empty(); }
  [[nodiscard]] Sketch take_sketch() &&;

  /// The drawing, chained if there is a `gap`, for a format that has no labels and no fills.
  [[nodiscard]] Drawing finish(std::optional<double> gap) &&;

 private:
  [[nodiscard]] Point placed(const Point& point) const;
  void add_line(const Point& end);
  void add_curve(ParametricCurve curve, const Box& hull, const Point& end);
  void draw_spans(const BSpline& spline);
  void finish_path(bool closed);

  double tolerance_;
  double negligible_;  ///< A piece or a gap this small is no part of the design.
  int degree_;
  Continuity continuity_;
  Affine transform_;
  Point local_ = Point::Zero();  ///< Where the pen is, before the transform.
  Point start_ = Point::Zero();
  Point here_ = Point::Zero();
  bool is_down_ = false;           ///< The path has been drawn on, if only by a line of no length.
  std::vector<PathPiece> pieces_;  ///< Of the path under way.
  Sketch sketch_;
};

/// What a pen has drawn, as it is.
struct Outlines {
  std::vector<Contour> paths{};
  std::vector<Point> dots{};
  double deviation = 0;
};

[[nodiscard]] Outlines outlines_of(Pen&& pen);

}  // namespace phspline::io::detail
