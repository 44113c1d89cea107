// One curve in space: making it, its measures, its samples and its frames. Fits and files are with
// their planar forms.

#include "space.hpp"

#include <algorithm>

#include "phspline/space.hpp"

namespace phspline::python {

std::vector<space::Point> space_points_from(py::handle array) {
  const std::vector<double> numbers = numbers_from(array);
  std::vector<space::Point> points(numbers.size() / 3);
  if (!points.empty()) std::copy_n(numbers.data(), 3 * points.size(), points.front().data());
  return points;
}

space::Point space_point_from(py::handle array) {
  const std::vector<space::Point> points = space_points_from(array);
  if (points.size() != 1) throw InvalidArgument("one point is needed");
  return points.front();
}

std::optional<space::Vector> space_direction_from(py::handle array) {
  return array.is_none() ? std::nullopt : std::optional(space_point_from(array));
}

py::object space_object(const space::Curve& curve) {
  return py::cast(curve, py::return_value_policy::copy);
}

py::object space_array_of(std::span<const space::Point> points) {
  const NewArray array = NewArray::of<space::Point>(points.size());
  std::copy(points.begin(), points.end(), array.rows<space::Point>().begin());
  return array.object();
}

namespace {

/// A curve from points, from a planar curve, round an axis, or between two ends.
py::object make_space_curve(const py::dict& options) {
  const Keywords given(options);
  const auto point = [&](const char* name) { return space_point_from(given[name]); };
  if (!given["points"].is_none())
    return space_object(
        space::Curve::polyline(space_points_from(given["points"]), given.flag("closed")));
  if (!given["planar"].is_none()) {
    space::LiftOptions lifting{.z = given.number("z")};
    given.read("tolerance", lifting.tolerance);
    return space_object(space::lift(given["planar"].cast<const Contour&>(), lifting));
  }
  if (!given["axis"].is_none()) {
    return space_object(space::helix({point("centre"), point("axis")}, point("start"),
                                     given.number("turn"), given.number("rise"),
                                     given.number("tolerance")));
  }
  const space::Pose start{point("start"), point("start_tangent")};
  const space::Pose end{point("end"), point("end_tangent")};
  const std::size_t match = given.choice("continuity", {"g1", "c1", "g2"}).value_or(0);
  std::vector<space::Quintic> pieces;
  if (match == 2) {
    const auto three =
        space::solve_quintic_g2({start.point, start.tangent, point("start_curvature")},
                                {end.point, end.tangent, point("end_curvature")});
    pieces.assign(three.begin(), three.end());
  } else if (const auto one =
                 (match == 0 ? space::solve_quintic_g1 : space::solve_quintic_c1)(start, end)) {
    pieces.push_back(*one);
  }
  return pieces.empty() ? py::none() : space_object(space::Curve(pieces));
}

/// A part of the curve, or its image under a similarity.
py::object change_space_curve(const space::Curve& curve, const py::dict& options) {
  const Keywords given(options);
  const auto has = [&](const char* name) { return !given[name].is_none(); };
  const auto point = [&](const char* name) { return space_point_from(given[name]); };
  if (has("start")) return space_object(curve.part(given.number("start"), given.number("end")));
  space::Similarity map;
  if (has("shift")) {
    map = space::Similarity::translation(point("shift"));
  } else if (has("normal")) {
    map = space::Similarity::reflection(point("normal"), point("centre"));
  } else if (has("axis")) {
    map = space::Similarity::rotation(given.number("angle"), point("axis"), point("centre"));
  } else if (has("columns")) {
    const std::vector<space::Point> columns = space_points_from(given["columns"]);
    const space::Vector& shift = columns.at(3);
    map = {Eigen::Matrix3d(columns.front().data()), shift};
  } else {
    map = space::Similarity::scaling(given.number("factor"), point("centre"));
  }
  return space_object(without_lock([&] { return curve.transformed(map); }));
}

template <typename Source, typename Row>
py::object space_rows_at(const Source& source, const py::object& array) {
  const std::vector<double> arc_lengths = numbers_from(array);
  const NewArray out = NewArray::of<Row>(arc_lengths.size());
  without_lock([&] { space::sample(source, arc_lengths, out.rows<Row>()); });
  return out.object();
}

py::object space_torsions_at(const space::Curve& curve, const py::object& array) {
  std::vector<double> values = numbers_from(array);
  without_lock([&] {
    for (double& value : values) value = curve.torsion_at(value);
  });
  return array_of(values);
}

py::object count_space_steps(const space::Curve& curve, const py::dict& options) {
  return to_python(space::sample_count(curve, Keywords(options).number("step")));
}

py::object flatten_space_curve(const space::Curve& curve, const py::dict& options) {
  const double tolerance = Keywords(options).number("tolerance");
  return space_array_of(without_lock([&] { return space::flatten(curve, tolerance); }));
}

py::object make_space_frames(const space::Curve& curve, const py::dict& options) {
  const Keywords given(options);
  const space::FramesOptions chosen{space_direction_from(given["first_normal"]),
                                    given.flag("close_up")};
  return py::cast(without_lock([&] { return space::Frames(curve, chosen); }));
}

py::object make_space_index(const space::Curve& curve) {
  return py::cast(without_lock([&] { return space::CurveIndex(curve); }));
}

py::object find_space_nearest(const space::CurveIndex& index, const py::object& array) {
  const std::vector<space::Point> points = space_points_from(array);
  std::vector<space::Nearest> found(points.size());
  without_lock([&] { index.nearest(points, found); });
  using Row = std::array<double, 5>;
  const NewArray out = NewArray::of<Row>(points.size());
  std::transform(
      found.begin(), found.end(), out.rows<Row>().begin(), [](const space::Nearest& near) {
        return Row{near.point.x(), near.point.y(), near.point.z(), near.arc_length, near.distance};
      });
  return out.object();
}

py::object are_equal_in_space(const space::Curve& curve, const py::object& other) {
  return to_python(curve == other.cast<const space::Curve&>());
}

void define_space_types(py::module_& module) {
  using Curve = const space::Curve&;
  py::class_<space::Curve> type(module, "SpaceCurve", "The library's curve in space.");
  const auto property = [&](const char* name, py::object (*get)(Curve)) {
    type.def_property_readonly(name, get);
  };
  property("length", [](Curve curve) { return to_python(curve.length()); });
  property("is_closed", [](Curve curve) { return to_python(curve.is_closed()); });
  property("segment_count", [](Curve curve) { return to_python(curve.segment_count()); });
  property("rounding", [](Curve curve) { return to_python(curve.rounding()); });
  property("knots", [](Curve curve) { return array_of(curve.knot_arc_lengths()); });
  property("corners", [](Curve curve) {
    return to_python(std::vector(curve.corners().begin(), curve.corners().end()));
  });
  property("end",
           [](Curve curve) { return space_array_of(std::array{curve.point_at(curve.length())}); });
  property("box", [](Curve curve) {
    const space::Box box = without_lock([&] { return curve.bounding_box(); });
    return space_array_of(std::array{box.min, box.max});
  });
  property("control", [](Curve curve) {
    const NewArray out = NewArray::of<space::BezierPoints>(curve.segment_count());
    for (std::size_t i = 0; i < curve.segment_count(); ++i)
      out.rows<space::BezierPoints>()[i] = curve.segment(i).to_bezier();
    return out.object();
  });
  property("tightest_bend", [](Curve curve) -> py::object {
    const Bend bend = without_lock([&] { return curve.tightest_bend(); });
    return py::make_tuple(bend.radius, bend.arc_length);
  });
  property("reversed", [](Curve curve) { return space_object(curve.reversed()); });
  property("closed", [](Curve curve) { return space_object(curve.closed()); });
  py::class_<space::Frames>(module, "SpaceFrames", "The frames of a curve in space.")
      .def_property_readonly("twist", &space::Frames::twist);
  const py::class_<space::CurveIndex> index(module, "SpaceIndex", "The index of a curve in space.");
}

}  // namespace

void define_space(py::module_& module) {
  define_space_types(module);
  define(module, "space_make", make_space_curve, "options", "A curve in space, or None.");
  define(module, "space_change", change_space_curve, "curve, options", "A part, or an image.");
  define(module, "space_equal", are_equal_in_space, "curve, other", "Whether they are the same.");
  define(module, "space_points_at", space_rows_at<space::Curve, space::Point>, "curve, arc_lengths",
         "Rows of x, y and z.");
  define(module, "space_states_at", space_rows_at<space::Curve, space::State>, "curve, arc_lengths",
         "Rows of point, tangent and curvature vector.");
  define(module, "space_frames_at", space_rows_at<space::Frames, space::Frame>,
         "frames, arc_lengths", "Rows of point, tangent and normal.");
  define(module, "space_torsions_at", space_torsions_at, "curve, arc_lengths", "The torsions.");
  define(module, "space_count_steps", count_space_steps, "curve, options", "How many steps fit.");
  define(module, "space_flatten", flatten_space_curve, "curve, options", "A polyline near it.");
  define(module, "space_frames", make_space_frames, "curve, options", "Its frames.");
  define(module, "space_index", make_space_index, "curve", "Its spatial index.");
  define(module, "space_nearest", find_space_nearest, "index, points",
         "Rows of point, arc length and distance.");
}

}  // namespace phspline::python
