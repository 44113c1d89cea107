#pragma once

// The curves that quintic_blend.cpp puts into a path. Only these differ between the plane and
// space.

#include <vector>

#include "cam/motion/blend.hpp"
#include "phspline/space/curve.hpp"
#include "phspline/threads.hpp"

namespace phspline::detail {

/// The quintic that turns a corner between two lines with no curvature at its ends. With the
/// setback l and c = cos(φ/2), its root has the middle value 0 and ends of size √(30cl / (6c + 1)).
std::vector<Segment> corner_quintic(const Contour& path, double from, double to);
std::vector<space::Quintic> corner_quintic(const space::Curve& path, double from, double to);

/// The G2 Hermite interpolant of the path at two arc lengths, or nothing.
std::vector<Segment> hermite_quintics(const Contour& path, double from, double to);
std::vector<space::Quintic> hermite_quintics(const space::Curve& path, double from, double to);

/// A G2 fit to a part of the path, and how far it is from that.
template <typename Path>
struct FittedRun {
  BlendOf<Path> blend;
  double deviation;
};

/// It is within `tolerance` of a polyline that is within `flattening` of the path.
FittedRun<Contour> fit_run(const Contour& path, double from, double to, double tolerance,
                           double flattening, Threads threads);
FittedRun<space::Curve> fit_run(const space::Curve& path, double from, double to, double tolerance,
                                double flattening, Threads threads);

}  // namespace phspline::detail
