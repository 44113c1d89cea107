#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/io/curves.hpp"
#include "phspline/warning.hpp"

namespace phspline::io {

/// The most elements and vertices that a drawing may have once its blocks or `use`s are expanded.
inline constexpr std::size_t max_drawing_elements = 20'000'000;

/// The deepest that groups, blocks and `use`s may lie within each other.
inline constexpr std::size_t max_drawing_depth = 200;

/// The most that a compressed SVG may unpack to.
inline constexpr std::size_t max_unpacked_bytes = std::size_t{1} << 30U;

/// The most dashes that the strokes of a drawing may have under `Fill::painted`.
inline constexpr std::size_t max_drawing_dashes = 100'000;

/// What a drawing's outlines enclose. Whichever is chosen, the paths that are read give that region
/// by the even-odd rule, which is what `offset` and `make_toolpath` use.
enum class Fill {
  /// A filled element obeys its own rule. Elements nest as outlines and holes, but filled ones of
  /// one colour that cross are united. An outline that is drawn twice counts once. What paints
  /// nothing and a white page background are left out, unless nothing else is there. A filled path
  /// is closed if its element has closed ones. A note says what was changed.
  automatic,

  even_odd,  ///< Every outline as it is.
  nonzero,   ///< All closed paths together, by the nonzero rule.

  /// What a renderer paints of an SVG, in order: white erases, strokes have their widths, and clips
  /// and the page cut. A DXF has no paint, so there it is `automatic` with the clips applied.
  painted,
};

/// Lengths are in millimetres.
struct DrawingOptions {
  /// For curves that are no lines, circular arcs or PH cubics. Those stay exact.
  double tolerance = 0.01;

  /// Open paths whose ends are this near are chained. If not set it is 0.001 for DXF, and the paths
  /// of an SVG are left as they are.
  std::optional<double> gap{};

  /// The size of the file's unit, or of an SVG's user unit, in place of what the file says.
  std::optional<double> unit{};

  /// Applied on top of the units.
  double scale = 1;

  /// The layers to read, in any case. If empty, all that are shown.
  std::vector<std::string> layers{};

  /// The colours to read, as `matches` compares them. If empty, all.
  std::vector<Colour> colours{};

  /// Chain paths, and drop duplicates, only within one layer and colour. If false, an outline that
  /// is on several layers is taken once, and layers are mixed where that closes an outline.
  bool keep_layers_apart = false;

  Fill fill = Fill::even_odd;

  /// The paths are to bound a region. `Fill::automatic` then closes every filled path, and leaves
  /// out closed paths without area.
  bool for_region = false;

  /// Of the PH curves that are fitted: 3, or 5 for fewer. `continuity` applies to quintics, within
  /// each smooth run of Bézier curves, ellipses and splines.
  int degree = 3;
  Continuity continuity = Continuity::g1;

  /// The region is to be filled in, as by a hatch. If anything is filled in a colour other than
  /// white, `Fill::automatic` then takes just what the fills paint, in order: white erases.
  bool prefers_fills = false;

  /// Read the POINT entities of a DXF too, as for a drill.
  bool with_points = false;
};

struct DrawingReport {
  double deviation = 0;        ///< A bound on the distance from the drawing, gaps apart.
  std::size_t duplicates = 0;  ///< Entities that were dropped because they repeat another.
  bool lacks_units = false;    ///< The file names none, and was taken as millimetres.

  /// The step of the last decimal that coordinates are printed with, or 0 if it is not known.
  double resolution = 0;

  /// What was assumed, and what was changed, in sentences for the user.
  std::vector<std::string> notes{};

  /// The furthest apart that two fits of a shared curve were, before they were made one.
  double largest_snap = 0;
};

/// In millimetres, with y up.
struct Drawing {
  Curves curves{};
  DrawingReport report{};
  std::vector<Warning> warnings{};
};

}  // namespace phspline::io
