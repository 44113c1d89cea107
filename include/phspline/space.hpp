#pragma once

// Curves in space, in the namespace `phspline::space`. They are part of `phspline::core`.

#include "phspline/space/curve.hpp"
#include "phspline/space/curve_index.hpp"
#include "phspline/space/eigen.hpp"
#include "phspline/space/fit.hpp"
#include "phspline/space/frames.hpp"
#include "phspline/space/hermite.hpp"
#include "phspline/space/interpolate.hpp"
#include "phspline/space/lift.hpp"
#include "phspline/space/sample.hpp"
