// A line and an arc that were drawn tangent meet at a slight angle once their numbers are printed.
// However slight, such a kink would need an infinite acceleration or a stop. So it is taken out:
//
// 1. Decide whether rounding alone can explain the kink. If not, it is a corner, and stays.
// 2. Cut the same length off both segments, as much as the tolerance allows.
// 3. Join the new ends by a biarc, which is two tangent arcs, here with equal chords. Between lines
//    and arcs it keeps their curvatures, and adds only the kink's angle spread over its length.

#include "cam/motion/rounding_kinks.hpp"

#include "curve/plane.hpp"

namespace phspline::detail {

namespace {

/// In radians. Segments so short that rounding could explain more have no direction to speak of.
constexpr double largest_rounding_kink = 0.1;

/// In radians, on either side of the kink. See `setback_at`.
constexpr double most_setback_turn = 0.05;

/// A segment may be cut at both of its ends, and some of it must be left.
constexpr double most_setback_fraction = 0.45;

/// In units of the path's own `rounding`: shorter arcs would bring new kinks of their own.
constexpr double least_setback_in_roundings = 1e6;

double arc_curvature(const Segment& segment) {
  return segment.kind() == SegmentKind::arc ? std::abs(segment.curvature(0)) : 0;
}

/// The length r to cut off either side of the corner, or 0 if it stays.
///
/// With the kink φ and curvatures up to K, all tangents of the part that is cut out lie within
/// β = φ + 2 r K of its chord, and so do the biarc's. Both curves are then within r tan β of the
/// chord, and within 2 r tan β of each other. The two limits above keep β under 0.2, where
/// tan β < 1.02 β. Half of the tolerance goes to each of the terms 2 r φ and 4 r² K.
double setback_at(const Contour& path, std::size_t corner, double resolution, double tolerance) {
  constexpr double tangent_over_angle = 1.02;
  const Segment before = path.segment(corner - 1);
  const Segment after = path.segment(corner);
  const double kink =
      std::abs(angle_between(to_complex(before.tangent(1)), to_complex(after.tangent(0))));
  const std::array chords{(before.end() - before.start()).norm(),
                          (after.end() - after.start()).norm()};
  const double room = most_setback_fraction * std::min(before.length(), after.length());
  const double least = least_setback_in_roundings * path.rounding();
  if (!is_rounding_kink(kink, resolution, chords, arc_curvature(before) + arc_curvature(after)) ||
      room <= least)
    return 0;

  const double place = path.knot_arc_lengths()[corner];
  const double curvature = path.part(place - room, place + room).max_curvature();
  const double half = 0.5 * tolerance / tangent_over_angle;
  const double setback = std::min(
      {room, half / (2 * kink), std::sqrt(half / (4 * curvature)), most_setback_turn / curvature});
  return setback > least ? setback : 0;
}

/// From the end of `before` to the start of `after`.
void append_equal_chord_biarc(const Segment& before, const Segment& after,
                              std::vector<Segment>& segments) {
  const Complex chord = to_complex(after.start() - before.end());
  const double first = angle_between(chord, to_complex(before.tangent(1)));
  const double last = angle_between(chord, to_complex(after.tangent(0)));
  // The two chords lean by this angle, one to either side.
  const double lean = 0.25 * (first - last);
  const Point joint = before.end() + to_point(0.5 * (chord + std::tan(lean) * left_of(chord)));
  segments.push_back(Segment::arc(before.end(), joint, 2 * (lean - first)));
  segments.push_back(Segment::arc(joint, after.start(), 2 * (last + lean)));
}

}  // namespace

/// Two rounded points are off from each other by up to √2 steps across a line. That turns a chord,
/// and an arc's radius to its printed centre.
bool is_rounding_kink(double kink, double resolution, const std::array<double, 2>& chords,
                      double curvatures) {
  const double explained =
      std::numbers::sqrt2 * resolution * (1 / chords[0] + 1 / chords[1] + curvatures);
  return kink <= std::min(explained, largest_rounding_kink);
}

Contour without_rounding_kinks(const Contour& path, double resolution, double tolerance) {
  std::vector<double> setbacks(path.segment_count() + 1);
  for (const std::size_t corner : path.corners()) {
    if (corner > 0) setbacks[corner] = setback_at(path, corner, resolution, tolerance);
  }
  if (*std::max_element(setbacks.begin(), setbacks.end()) == 0) return path;

  std::vector<Segment> segments;
  Segment last;
  for (std::size_t i = 0; i < path.segment_count(); ++i) {
    Segment segment = path.segment(i);
    if (setbacks[i] > 0 || setbacks[i + 1] > 0) {
      segment = segment.part(
          setbacks[i] > 0 ? segment.parameter_at(setbacks[i]) : 0,
          setbacks[i + 1] > 0 ? segment.parameter_at(segment.length() - setbacks[i + 1]) : 1);
    }
    if (setbacks[i] > 0) append_equal_chord_biarc(last, segment, segments);
    segments.push_back(last = segment);
  }
  return Contour(std::move(segments), {path.is_closed(), path.rounding()});
}

}  // namespace phspline::detail
