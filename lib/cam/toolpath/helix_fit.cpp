// The moves along a branch of the medial axis: lines and arcs, with an even change of depth.
//
// Each is the longest that fits, from one disc of the branch to a later one. An arc also passes
// through the disc that is half way. Two discs differ by the distance of their centres plus the
// difference of their radii, which bounds how far either stands out of the other. Against a line,
// that is greatest at an end of each edge. Against an arc, its height over the edge is added.

#include "cam/toolpath/helix_fit.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "medial/longest_run.hpp"

namespace phspline::detail {

namespace {

/// A flatter arc is hardly better than a line, and its centre is too far off to measure by.
constexpr double least_helix_turn = 1e-4;

class HelixFitter {
 public:
  HelixFitter(const Skeleton& skeleton, std::span<const std::size_t> run, double tolerance)
      : skeleton_(skeleton), run_(run), tolerance_(tolerance) {}

  [[nodiscard]] bool fits_line() const {
    const Complex chord = centre(run_.size() - 1) - centre(0);
    for (std::size_t i = 1; i + 1 < run_.size(); ++i) {
      const double share =
          std::clamp(dot(centre(i) - centre(0), chord) / std::norm(chord), 0.0, 1.0);
      if (!(error(i, magnitude(centre(i) - centre(0) - share * chord), share) <= tolerance_))
        return false;
    }
    return true;
  }

  /// The centre and the turn of an arc that fits.
  [[nodiscard]] std::optional<std::pair<Complex, double>> arc() const {
    const std::size_t last = run_.size() - 1;
    const bool is_closed = run_.front() == run_.back();
    const Complex inner = centre(index_at(is_closed ? 1.0 / 3 : 0.5)) - centre(0);
    const Complex outer = centre(is_closed ? index_at(2.0 / 3) : last) - centre(0);
    const Complex axis = centre(0) + left_of(std::norm(outer) * inner - std::norm(inner) * outer) /
                                         (2 * cross(inner, outer));
    const double radius = magnitude(centre(0) - axis);
    std::vector<double> angles{0};
    for (std::size_t i = 1; i <= last; ++i)
      angles.push_back(angles.back() + angle_between(centre(i - 1) - axis, centre(i) - axis));
    const double turn = angles.back();
    if (!(std::abs(turn) >= least_helix_turn)) return std::nullopt;
    double before = 0;
    for (std::size_t i = 1; i <= last; ++i) {
      const double share = angles[i] / turn;
      const double step = angles[i] - angles[i - 1];
      const double here = error(i, std::abs(magnitude(centre(i) - axis) - radius), share);
      const double height = radius * step * step / 8;
      if (!(share >= 0 && share <= 1 && std::max(before, here) + height <= tolerance_))
        return std::nullopt;
      before = here;
    }
    return std::pair(axis, turn);
  }

 private:
  [[nodiscard]] Complex centre(std::size_t i) const { return skeleton_.discs[run_[i]].centre; }

  /// Of disc i, which is so far `aside` from the piece at this `share` of its length.
  [[nodiscard]] double error(std::size_t i, double aside, double share) const {
    const double first = skeleton_.discs[run_.front()].radius;
    const double radius = first + share * (skeleton_.discs[run_.back()].radius - first);
    return aside + std::abs(skeleton_.discs[run_[i]].radius - radius) +
           skeleton_.overhangs[run_[i]];
  }

  /// The inner disc that is nearest to this share of the length.
  [[nodiscard]] std::size_t index_at(double share) const {
    const auto edge = [&](std::size_t i) { return magnitude(centre(i + 1) - centre(i)); };
    double left = 0;
    for (std::size_t i = 0; i + 1 < run_.size(); ++i) left += share * edge(i);
    std::size_t index = 1;
    for (left -= edge(0); index + 2 < run_.size() && left > 0.5 * edge(index); ++index)
      left -= edge(index);
    return index;
  }

  const Skeleton& skeleton_;
  std::span<const std::size_t> run_;
  double tolerance_;
};

/// As `Contour::arc_about`, but to the bit at both ends, which the moves beside it share.
Contour arc_between(Complex start, Complex end, Complex axis, double turn) {
  const int count = 1 + static_cast<int>(std::abs(turn) / (0.5 * pi) - least_helix_turn);
  std::vector<Segment> arcs;
  for (int i = 1; i <= count; ++i) {
    const Complex to = i == count ? end : axis + (start - axis) * std::polar(1.0, turn * i / count);
    arcs.push_back(Segment::arc(arcs.empty() ? to_point(start) : arcs.back().end(), to_point(to),
                                turn / count));
  }
  return Contour(std::move(arcs));
}

}  // namespace

std::vector<HelicalPiece> fit_helices(const Skeleton& skeleton, std::span<const std::size_t> branch,
                                      double tolerance) {
  std::vector<HelicalPiece> pieces;
  while (branch.size() > 1) {
    // A turn of 0 stands for a line.
    const auto fit = [&](std::size_t count) {
      const HelixFitter fitter(skeleton, branch.first(count + 1), tolerance);
      return fitter.fits_line() ? std::pair(Complex(), 0.0) : fitter.arc();
    };
    const auto [count, arc] = longest_run(branch.size() - 1, fit);
    const Complex start = skeleton.discs[branch.front()].centre;
    const Complex end = skeleton.discs[branch[count]].centre;
    HelicalPiece& piece = pieces.emplace_back(HelicalPiece{branch.front(), branch[count]});
    if (arc.second != 0) {
      piece.path = arc_between(start, end, arc.first, arc.second);
    } else if (start != end) {
      piece.path = Contour({Segment::line(to_point(start), to_point(end))});
    }
    branch = branch.subspan(count);
  }
  return pieces;
}

}  // namespace phspline::detail
