// The members of `CurveOptions` by name, for the program's flags and the keys of a job.

#include "io/source.hpp"
#include "phspline/io/settings.hpp"

namespace phspline::io::detail {

namespace {

void declare_precision_settings(Settings& settings, CurveOptions& options) {
  const ValueType<double> length = values::not_negative(values::length());
  const auto state_noise = [&options, length](const std::string& text) {
    const double noise = length.parse(text);
    if (options.noise.value_or(noise) != noise)
      throw InvalidArgument("--noise and --point-noise disagree");
    options.noise = noise;
  };
  settings.optional("--resolution", options.resolution, length,
                    "The step that the points were rounded to (default: estimated)");
  settings.add({.name = "--point-noise",
                .type = length.name,
                .help = "The standard deviation of their errors (default: estimated)",
                .store = state_noise});
  if (options.purpose != Purpose::fit) return;
  settings.add({.name = "--noise",
                .type = "auto|SIGMA",
                .help = "Recover the shape behind noisy points, in place of a bound on each",
                .store = [&options, state_noise](const std::string& text) {
                  options.denoise = true;
                  if (!values::is_same_word(text, "auto")) state_noise(text);
                }});
  settings.add({.name = "--cutoff",
                .type = length.name,
                .help = "Take detail that is shorter than this for noise; implies --noise auto",
                .store = [&options](const std::string& text) {
                  options.denoise = true;
                  options.cutoff = values::positive_length().parse(text);
                }});
}

void declare_tangent(Settings& settings, const std::string& name, std::optional<Vector>& tangent,
                     std::optional<double>& z, const std::string& help) {
  const auto store = [&tangent, &z](const std::string& text) {
    const std::vector<double> parts = values::list_of(values::number()).parse(text);
    const bool is_in_space = parts.size() == 3 && (parts[0] != 0 || parts[1] != 0 || parts[2] != 0);
    tangent = is_in_space ? Vector(parts[0], parts[1]) : values::direction().parse(text);
    if (is_in_space) z = parts[2];
  };
  settings.add({.name = name, .type = "DX,DY[,DZ]", .help = help, .store = store});
}

}  // namespace

void declare_curve_settings(Settings& settings, CurveOptions& options) {
  using namespace values;
  settings.group("Making curves");
  settings.optional("--as", options.as,
                    one_of<FitAs>({{"points", FitAs::points}, {"polyline", FitAs::polyline}}),
                    "Samples of a smooth curve, or edges that are meant (default by format)");
  settings.flag("--closed", options.closed, "Join the last point to the first");
  declare_tangent(settings, "--start-tangent", options.start_tangent, options.start_tangent_z,
                  "The direction at the first point");
  declare_tangent(settings, "--end-tangent", options.end_tangent, options.end_tangent_z,
                  "The direction at the last point");
  settings.optional("--corners", options.corners, list_of(whole_number(0)),
                    "Points that are corners, counted from 0");
  settings.optional("--corner-angle", options.corner_angle, degrees(0, 180),
                    "A sharper turn is a corner (default 135, or 25 when fitting)");
  declare_precision_settings(settings, options);
  settings.optional("--effort", options.effort,
                    one_of<Effort>({{"fast", Effort::fast}, {"best", Effort::best}}),
                    "How hard to try for few segments");
  settings.optional("--degree", options.degree, one_of<int>({{"3", 3}, {"5", 5}}),
                    "PH cubics (default), or PH quintics, whose curvature can be continuous");
  if (options.purpose != Purpose::measure) {
    settings.optional("--continuity", options.continuity,
                      one_of<Continuity>({{"g1", Continuity::g1}, {"g2", Continuity::g2}}),
                      "With --degree 5, g2 makes a fit's curvature continuous (default g1)");
  }
  if (options.purpose == Purpose::fit) {
    settings.optional("--pin", options.pinned, list_of(whole_number(0)),
                      "Points to pass through exactly, counted from 0");
    settings.flag("--arcs", options.arcs, "Lines and circular arcs, in place of PH curves");
    return;
  }
  settings.optional("--tangents", options.tangents,
                    one_of<Tangents>({{"smooth", Tangents::smooth},
                                      {"local", Tangents::local},
                                      {"shape", Tangents::shape},
                                      {"g2", Tangents::g2},
                                      {"given", Tangents::given}}),
                    "Where tangents come from (default smooth, or shape for airfoils)");
  settings.optional(
      "--split", options.split,
      one_of<Split>(
          {{"auto", Split::automatic}, {"needed", Split::needed}, {"never", Split::never}}),
      "When a span gets more than one segment (default auto)");
  settings.optional("--choose", options.choose,
                    one_of<Choose>({{"length", Choose::length}, {"energy", Choose::energy}}),
                    "Which of two solutions to take (default length)");
  settings.flag("--raise-order", options.raise_order,
                "With --degree 5: more accuracy on dense, exact points");
}

}  // namespace phspline::io::detail
