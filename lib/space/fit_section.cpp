// What a fit needs to know of PH quintics in space. The method is that of the plane, and begins at
// fitting/approximate/section_stages.hpp.
//
// Between two knots, a quintic in space has four freedoms: the sizes of w at its ends, and their
// phases. With the phases left out, a fit needs up to twice as many segments.

#include "space/fit_section.hpp"

#include "fitting/approximate/quintic_span.hpp"
#include "fitting/approximate/section_stages.hpp"
#include "space/hermite.hpp"

namespace phspline::detail {

using SpaceSpan = BasicQuinticSpan<3, SpinorRoot>;

// The stages find these three through the namespace of their arguments.

bool solve_form(const BasicFitTarget<3>& target, SpaceSpan& span) {
  const Vec<3> chord = span.to.point - span.from.point;
  const double length = magnitude(chord);
  if (!(length > target.shortest_chord() && span.shape.head<2>().minCoeff() > -1)) return false;
  const Spinor along = any_root(chord);
  const Spinor u0 = root_near(length * span.from.tangent, along);
  const Spinor u2 = root_near(length * span.to.tangent, along);
  const Spinor w0 = Complex(1 + span.shape[0], span.shape[2]) * u0;
  const Spinor w2 = Complex(1 + span.shape[1], span.shape[3]) * u2;
  // Against w0 + w2 a phase common to both would change nothing, and one freedom would be lost.
  span.form = {w0, spinor_middle(w0, w2, chord, u0 + u2), w2};
  return true;
}

std::array<SpinorRoot, 3> g2_pieces_of(const SpaceSpan& span) {
  return g2_spinor_pieces(span.form, span.from.curvature, span.to.curvature);
}

space::Quintic segment_of(const SpaceSpan& span) {
  return quintic_of(span.from.point, span.form, span.to.point);
}

namespace {

/// The line between the knots, if it has their tangents and is within the tolerance.
SpaceSectionFit fit_space_line(const BasicFitTarget<3>& target, SpaceKnot& from, SpaceKnot& to) {
  if (!lay_along_chord(target, from, to)) return {};
  const double length = magnitude(to.point - from.point);
  const Spinor w0 = any_root(length * from.tangent);
  const Spinor w2 = to.tangent == from.tangent ? w0 : root_near(length * to.tangent, w0);
  std::vector<SpaceSpan> line{{from, to, {w0, 0.5 * (w0 + w2), w2}}};
  return prove_spans(target, line) ? fit_of(line) : SpaceSectionFit();
}

}  // namespace

std::vector<SpaceSectionFit> fit_sections(const BasicFitTarget<3>& target,
                                          std::span<const BasicFitSection<3>> sections,
                                          const FitOptions& options) {
  return fit_in_stages<SpaceSpan>(target, sections, options.effort, options.threads,
                                  fit_space_line);
}

}  // namespace phspline::detail
