#pragma once

// All of `phspline::core` and `phspline::cam`. File formats are in "phspline/io/", and the
// Boost.Geometry adaptor is "phspline/boost_geometry.hpp".

#include "phspline/cam/gcode.hpp"
#include "phspline/cam/motion.hpp"
#include "phspline/cam/smooth.hpp"
#include "phspline/cam/toolpath.hpp"
#include "phspline/curve/contour.hpp"
#include "phspline/curve/hermite.hpp"
#include "phspline/curve/nurbs.hpp"
#include "phspline/curve/ph_cubic.hpp"
#include "phspline/curve/spline.hpp"
#include "phspline/curve/tschirnhausen.hpp"
#include "phspline/eigen.hpp"
#include "phspline/error.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/fitting/interpolate.hpp"
#include "phspline/offset/offset.hpp"
#include "phspline/offset/polygons.hpp"
#include "phspline/query/curve_index.hpp"
#include "phspline/query/flatten.hpp"
#include "phspline/query/intersections.hpp"
#include "phspline/query/nesting.hpp"
#include "phspline/query/sample.hpp"
#include "phspline/runtime.hpp"
#include "phspline/threads.hpp"
