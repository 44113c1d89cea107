#include "phspline/io/operation_settings.hpp"

#include "phspline/io/job.hpp"

namespace phspline::io {

void declare_offset_settings(Settings& settings, OffsetOptions& options) {
  using namespace values;
  settings.optional(
      "--join", options.join,
      one_of<Join>({{"round", Join::round}, {"mitre", Join::mitre}, {"bevel", Join::bevel}}),
      "What goes round a corner (default round)");
  settings.optional("--mitre-limit", options.mitre_limit, positive_number(),
                    "Cut a mitre off at so many distances (default 4)");
  settings.optional(
      "--ends", options.ends,
      one_of<Ends>({{"open", Ends::open}, {"round", Ends::round}, {"flat", Ends::flat}}),
      "One side of an open path, or both with such ends (default open)");
  settings.flag("--band", options.band,
                "Take closed paths as lines, and give the band along both sides");
}

void declare_smooth_settings(Settings& settings, SmoothOptions& options) {
  using namespace values;
  settings.optional("--tolerance", options.tolerance, positive_length(),
                    "Between the old moves and the new (default 0.01)");
  declare_machine_settings(settings, options.machine, options.moves);
  settings.optional("--arc-chord", options.arc_chord, positive_length(),
                    "The machine cuts arcs into chords this long (default 1 for klipper)");
  settings.optional(
      "--continuity", options.continuity,
      one_of<MoveContinuity>({{"g0", MoveContinuity::g0}, {"g1", MoveContinuity::g1}}),
      "g0 lets moves meet at a slight angle, for the fewest (default g1, or g0 for klipper)");
  settings.flag("--3d", options.three_dimensional,
                "Also replace moves that change Z: by ramps, helices and arcs in XZ and YZ");
  settings.optional("--effort", options.effort,
                    one_of<Effort>({{"fast", Effort::fast}, {"best", Effort::best}}),
                    "(default best for 10,000 moves, and then fast)");
  settings.optional("--corner-angle", options.corner_angle, degrees(0, 180),
                    "A sharper turn stays a corner (default 25)");
}

}  // namespace phspline::io
