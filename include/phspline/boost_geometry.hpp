#pragma once

// Boost.Geometry is slow to compile, so the umbrella header leaves this one out.

#include <algorithm>
#include <type_traits>
#include <vector>

#include <boost/geometry/algorithms/append.hpp>
#include <boost/geometry/core/access.hpp>
#include <boost/geometry/core/closure.hpp>
#include <boost/geometry/core/coordinate_dimension.hpp>
#include <boost/geometry/core/exterior_ring.hpp>
#include <boost/geometry/core/interior_rings.hpp>
#include <boost/geometry/core/point_order.hpp>
#include <boost/geometry/core/tag.hpp>
#include <boost/geometry/core/tags.hpp>
#include <boost/geometry/util/range.hpp>
#include <boost/range/value_type.hpp>

#include "phspline/error.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/fitting/interpolate.hpp"
#include "phspline/fitting/interpolate_quintic.hpp"
#include "phspline/offset/polygons.hpp"
#include "phspline/query/flatten.hpp"
#include "phspline/space/fit.hpp"
#include "phspline/space/interpolate.hpp"

namespace phspline {

namespace detail {

template <typename Geometry, typename Tag>
inline constexpr bool has_tag = std::is_same_v<typename boost::geometry::tag<Geometry>::type, Tag>;

template <typename Range>
using RangeElement = std::remove_cvref_t<decltype(*std::begin(std::declval<Range&>()))>;

template <typename UserPoint>
UserPoint to_user_point(const Point& point) {
  using Coordinate = typename boost::geometry::coordinate_type<UserPoint>::type;
  static_assert(std::is_floating_point_v<Coordinate>, "integers would break the tolerance");
  UserPoint result{};
  boost::geometry::set<0>(result, static_cast<Coordinate>(point.x()));
  boost::geometry::set<1>(result, static_cast<Coordinate>(point.y()));
  return result;
}

/// A ring's vertices are given closed, with the inside on their left.
template <typename Geometry>
void append_vertices(Geometry& geometry, std::vector<Point> vertices) {
  namespace bg = boost::geometry;
  if constexpr (!has_tag<Geometry, bg::linestring_tag>) {
    if (bg::point_order<Geometry>::value == bg::clockwise)
      std::reverse(vertices.begin(), vertices.end());
    if (bg::closure<Geometry>::value == bg::open) vertices.pop_back();
  }
  for (const Point& vertex : vertices)
    bg::append(geometry, to_user_point<typename bg::point_type<Geometry>::type>(vertex));
}

}  // namespace detail

/// A linestring, a ring, or any other range of points that are registered with Boost.Geometry.
template <typename Range>
concept PointRange = detail::has_tag<detail::RangeElement<Range>, boost::geometry::point_tag>;

template <PointRange Range>
[[nodiscard]] std::vector<Point> to_points(const Range& range) {
  static_assert(boost::geometry::dimension<detail::RangeElement<Range>>::value == 2,
                "these points are not planar: see phspline::space");
  std::vector<Point> points;
  for (const auto& point : range) {
    points.emplace_back(static_cast<double>(boost::geometry::get<0>(point)),
                        static_cast<double>(boost::geometry::get<1>(point)));
  }
  return points;
}

/// Interpolates the points in their order. A ring gives a closed spline.
template <PointRange Range>
[[nodiscard]] InterpolateResult interpolate(const Range& range, InterpolateOptions options = {}) {
  options.closed = options.closed || detail::has_tag<Range, boost::geometry::ring_tag>;
  const std::vector<Point> points = to_points(range);
  return interpolate(std::span<const Point>(points), options);
}

/// Fits them likewise.
template <PointRange Range>
[[nodiscard]] FitResult fit(const Range& range, FitOptions options = {}) {
  options.closed = options.closed || detail::has_tag<Range, boost::geometry::ring_tag>;
  const std::vector<Point> points = to_points(range);
  return fit(std::span<const Point>(points), options);
}

/// The same two with PH quintics.
template <PointRange Range>
[[nodiscard]] InterpolateQuinticResult interpolate_quintic(const Range& range,
                                                           InterpolateOptions options = {}) {
  options.closed = options.closed || detail::has_tag<Range, boost::geometry::ring_tag>;
  const std::vector<Point> points = to_points(range);
  return interpolate_quintic(std::span<const Point>(points), options);
}

template <PointRange Range>
[[nodiscard]] ContourFitResult fit_quintic(const Range& range, FitOptions options = {},
                                           Continuity continuity = Continuity::g1) {
  options.closed = options.closed || detail::has_tag<Range, boost::geometry::ring_tag>;
  const std::vector<Point> points = to_points(range);
  return fit_quintic(std::span<const Point>(points), options, continuity);
}

/// The rings of a polygon or a multi-polygon, or the lines of a linestring or a multi-linestring,
/// as contours of straight edges: the input to `offset`.
template <typename Geometry>
[[nodiscard]] std::vector<Contour> to_contours(const Geometry& geometry) {
  namespace bg = boost::geometry;
  std::vector<Contour> contours;
  const auto add = [&](const auto& part) {
    for (const Contour& contour : to_contours(part)) contours.push_back(contour);
  };
  if constexpr (detail::has_tag<Geometry, bg::polygon_tag>) {
    add(bg::exterior_ring(geometry));
    for (const auto& hole : bg::interior_rings(geometry)) add(hole);
  } else if constexpr (PointRange<Geometry>) {
    const std::vector<Point> points = to_points(geometry);
    if (!points.empty())
      contours.push_back(Contour::polyline(points, detail::has_tag<Geometry, bg::ring_tag>));
  } else {
    for (const auto& part : geometry) add(part);
  }
  return contours;
}

/// `flatten`, into a linestring, a ring or a polygon. The last two get the orientation and the
/// closure that their type declares.
/// @throws InvalidArgument if a ring or polygon is asked of an open curve.
template <typename Geometry>
[[nodiscard]] Geometry flatten_to(const Contour& curve, double tolerance) {
  namespace bg = boost::geometry;
  std::vector<Point> vertices = flatten(curve, tolerance);
  if constexpr (detail::has_tag<Geometry, bg::ring_tag> ||
                detail::has_tag<Geometry, bg::polygon_tag>) {
    if (curve.signed_area() < 0) std::reverse(vertices.begin(), vertices.end());
  } else {
    static_assert(detail::has_tag<Geometry, bg::linestring_tag>,
                  "one curve flattens to a linestring, a ring or a polygon");
  }
  Geometry geometry;
  detail::append_vertices(geometry, std::move(vertices));
  return geometry;
}

/// `flatten_region`, into a multi-polygon that passes `boost::geometry::is_valid`.
template <typename MultiPolygon>
[[nodiscard]] MultiPolygon flatten_to(std::span<const Contour> region, double tolerance) {
  namespace bg = boost::geometry;
  static_assert(detail::has_tag<MultiPolygon, bg::multi_polygon_tag>,
                "a region flattens to a multi-polygon");
  MultiPolygon multi;
  for (Polygon& polygon : flatten_region(region, tolerance)) {
    typename boost::range_value<MultiPolygon>::type part;
    detail::append_vertices(bg::exterior_ring(part), std::move(polygon.outer));
    for (std::vector<Point>& hole : polygon.holes) {
      typename bg::ring_type<decltype(part)>::type ring;
      detail::append_vertices(ring, std::move(hole));
      bg::range::push_back(bg::interior_rings(part), std::move(ring));
    }
    bg::range::push_back(multi, std::move(part));
  }
  return multi;
}

namespace space {

/// The same for points with three coordinates.
template <PointRange Range>
[[nodiscard]] std::vector<Point> to_points(const Range& range) {
  namespace bg = boost::geometry;
  static_assert(bg::dimension<detail::RangeElement<Range>>::value == 3, "these points have no z");
  std::vector<Point> points;
  for (const auto& point : range) {
    points.emplace_back(static_cast<double>(bg::get<0>(point)),
                        static_cast<double>(bg::get<1>(point)),
                        static_cast<double>(bg::get<2>(point)));
  }
  return points;
}

template <PointRange Range>
[[nodiscard]] InterpolateResult interpolate(const Range& range, InterpolateOptions options = {}) {
  options.closed = options.closed || detail::has_tag<Range, boost::geometry::ring_tag>;
  const std::vector<Point> points = space::to_points(range);
  return space::interpolate(std::span<const Point>(points), options);
}

template <PointRange Range>
[[nodiscard]] FitResult fit(const Range& range, FitOptions options = {}) {
  options.closed = options.closed || detail::has_tag<Range, boost::geometry::ring_tag>;
  const std::vector<Point> points = space::to_points(range);
  return space::fit(std::span<const Point>(points), options);
}

}  // namespace space

}  // namespace phspline
