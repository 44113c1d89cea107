#pragma once

#include <span>

#include "io/drawing/pen.hpp"
#include "io/dxf/records.hpp"
#include "phspline/space/similarity.hpp"

namespace phspline::io::detail {

/// From a block's space to millimetres in the world.
using Placement = Eigen::Matrix4d;

Placement translation_by(const Eigen::Vector3d& shift);

/// From an entity's object coordinates to its block's, by the arbitrary axis algorithm.
Placement object_axes(const DxfGroups& groups);

class SpacePen;

/// Draws single entities as seen from above. With a pen for `space`, lines and splines go to that,
/// and the other entities are drawn in their own `plane`.
class EntityDrawer {
 public:
  EntityDrawer(const Text& text, Pen& pen, SpacePen* space = nullptr)
      : text_(text), pen_(pen), space_(space) {}

  /// Tells whether the entity is a curve. `vertices` are the records that belong to a POLYLINE.
  /// @throws DegenerateItem
  bool draw(std::string_view type, const DxfGroups& groups, std::span<const DxfRecord> vertices,
            const Placement& placement);

  void draw_lines(const std::vector<Eigen::Vector3d>& points, bool closed,
                  const Placement& placement);

  /// Whether some entity does not lie in a level plane.
  [[nodiscard]] bool has_flattened() const { return has_flattened_; }

  /// From what the last entity drew with the planar pen, to space.
  [[nodiscard]] const space::Similarity& plane() const { return plane_; }

 private:
  struct Vertex {
    Eigen::Vector3d point;
    double bulge = 0;
  };

  /// What a SPLINE and a hatch's spline edge keep under different codes.
  struct SplineHead {
    std::size_t degree = 0;
    std::vector<double> weights{};
    bool is_closed = false;  ///< Or periodic.
    bool is_closed_and_periodic = false;
  };

  static std::vector<Vertex> vertices_with_bulges(const DxfGroups& groups);

  void enter_plane(const Placement& placement, double elevation);
  std::vector<Point> project(const std::vector<Eigen::Vector3d>& points,
                             const Placement& placement);
  /// In the world. Without a pen for space, they are projected to z = 0.
  std::vector<Eigen::Vector3d> place(const std::vector<Eigen::Vector3d>& points,
                                     const Placement& placement);
  void draw_b_spline(const BSpline& spline);
  void draw_conic(const Point& centre, const Vector& u, const Vector& v, double from, double to,
                  double whole_turn);
  void draw_ellipse(const DxfGroups& groups, const Placement& placement);
  void draw_bulges(const std::vector<Vertex>& vertices, bool closed);
  void draw_light_polyline(const DxfGroups& groups, const Placement& placement);
  bool draw_polyline(const DxfGroups& groups, std::span<const DxfRecord> records,
                     const Placement& placement);
  void draw_spline(const DxfGroups& groups, const SplineHead& head, const Placement& placement);
  void draw_through_fit_points(const DxfGroups& groups, bool is_closed, const Placement& placement);
  void draw_hatch(const DxfGroups& groups, const Placement& placement);
  void draw_hatch_edge(const DxfGroups& edge, const Placement& plane);

  const Text& text_;
  Pen& pen_;
  SpacePen* space_;
  space::Similarity plane_;
  bool has_flattened_ = false;
};

}  // namespace phspline::io::detail
