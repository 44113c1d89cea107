// Inscribed discs, by shrinking.
//
// The disc that touches at p, where the inward normal is n, has its centre at p + r n. While the
// boundary's nearest point q to that centre is nearer than r, shrink the disc until it passes
// through q: r = |q - p|² / (2 (q - p) · n). This is Newton's method on the least such r, so a few
// steps are enough.

#include "medial/boundary.hpp"

#include <algorithm>
#include <cmath>

namespace phspline::detail {

namespace {

/// In tolerances of the index, which allow for rounding. The margin is how much too large a disc is
/// tried, so that its second point of contact stands out from the first by more than the noise.
constexpr double disc_noise = 4;
constexpr double disc_margin = 32;

/// The right-hand edge of what a disc sweeps, as its centre and radius change evenly.
class HullEdge {
 public:
  /// Between centres that are nearer than `least_length`, left cannot be told from right.
  HullEdge(const Disc& from, const Disc& to, double least_length) : start_(from) {
    const double length = magnitude(to.centre - from.centre);
    is_directed_ = length > least_length;
    if (!(length > std::abs(to.radius - from.radius))) {
      if (to.radius > from.radius) start_ = to;
      return;
    }
    length_ = length;
    axis_ = (to.centre - from.centre) / length;
    sine_ = (to.radius - from.radius) / length;
    cosine_ = std::sqrt((1 - sine_) * (1 + sine_));
  }

  /// Negative inside.
  [[nodiscard]] double distance(Complex point) const {
    const Complex local = times(point - start_.centre, std::conj(axis_));
    const double along = local.real() + std::abs(local.imag()) * sine_ / cosine_;
    if (is_directed_ && along > 0 && along < length_)
      return -local.real() * sine_ - local.imag() * cosine_ - start_.radius;
    const double nearest = std::clamp(along, 0.0, length_);
    return magnitude(local - nearest) - start_.radius - nearest * sine_;
  }

  /// Of its straight part.
  [[nodiscard]] Vector direction() const {
    return to_point(times(axis_, Complex(cosine_, -sine_)));
  }

 private:
  Disc start_;
  Complex axis_ = 1;
  double length_ = 0;
  double sine_ = 0;
  double cosine_ = 1;
  bool is_directed_ = false;
};

}  // namespace

double furthest_along(const Contour& loop, const Vector& direction) {
  std::pair<double, double> best{-infinity, 0};
  for (std::size_t i = 0; i < loop.segment_count(); ++i) {
    const Segment segment = loop.segment(i);
    const auto offer = [&](double t) {
      best = std::max(best, {segment.point(t).dot(direction), static_cast<double>(i) + t});
    };
    offer(0);
    for (const double t : segment.all_parameters_parallel_to({-direction.y(), direction.x()}))
      offer(t);
  }
  return std::fmod(best.second, static_cast<double>(loop.segment_count()));
}

Boundary::Boundary(std::span<const Contour> loops)
    : list_(loops), noise_(disc_noise * list_.tolerance), margin_(disc_margin * list_.tolerance) {}

double Boundary::lap(std::size_t loop) const {
  return static_cast<double>(list_.first_segments[loop + 1] - list_.first_segments[loop]);
}

const Segment& Boundary::segment_at(std::size_t loop, double whole) const {
  const double count = lap(loop);
  while (whole >= count) whole -= count;
  return list_.index[list_.first_segments[loop] + static_cast<std::size_t>(whole)];
}

BoundaryPoint Boundary::at(const LoopPlace& place) const {
  const double whole = std::floor(place.u);
  const Segment& segment = segment_at(place.loop, whole);
  return {place.u, to_complex(segment.point(place.u - whole)),
          to_complex(segment.normal(place.u - whole))};
}

Complex Boundary::normal_before(const LoopPlace& joint) const {
  return to_complex(segment_at(joint.loop, joint.u + lap(joint.loop) - 1).normal(1));
}

std::pair<Disc, LoopPlace> Boundary::largest_disc(const LoopPlace& place,
                                                  const LoopPlace& guess) const {
  const BoundaryPoint here = at(place);
  const auto radius_through = [&](Complex point) {
    const double height = dot(point - here.point, here.normal);
    return height > 0 ? 0.5 * std::norm(point - here.point) / height : infinity;
  };
  LoopPlace mate = guess;
  double radius = list_.index.tree().bounds().size().minCoeff();
  if (const Complex point = at(guess).point; dot(point - here.point, here.normal) > margin_)
    radius = std::min(radius, radius_through(point));
  for (double before = infinity; radius < before - margin_;) {
    before = radius;
    const double tried = radius + margin_;
    const SegmentIndex::Hit hit =
        list_.index.nearest(to_point(here.point + tried * here.normal), tried - noise_);
    if (hit.squared_distance == infinity) {
      // The two contacts are too near for the margin to tell. The radius is right, but on a tight
      // bend the mate may not be, so it is sought again, short of half the way to the place.
      const double apart = std::abs(std::remainder(mate.u - place.u, lap(place.loop)));
      const double reach = mate.loop == place.loop ? std::min(0.5 * apart, 1.0) : 1;
      const double u = mate.u < 1 ? mate.u + lap(mate.loop) : mate.u;
      const Complex centre = here.point + radius * here.normal;
      const BoundaryPoint foot = nearest({mate.loop, u - reach, u + reach}, centre);
      if (magnitude(foot.point - centre) < radius) mate.u = std::fmod(foot.u, lap(mate.loop));
      break;
    }
    mate.loop = list_.path_of(hit.segment);
    mate.u = static_cast<double>(hit.segment - list_.first_segments[mate.loop]) + hit.parameter;
    radius = std::min(tried, radius_through(at(mate).point));
  }
  return {{here.point + radius * here.normal, radius}, mate};
}

bool Boundary::is_clear(const Disc& disc) const {
  return !list_.index.is_nearer_than(to_point(disc.centre), disc.radius - noise_);
}

BoundaryPoint Boundary::nearest(const LoopStretch& stretch, Complex point) const {
  return extreme(stretch, point, 1);
}

BoundaryPoint Boundary::furthest(const LoopStretch& stretch, Complex point) const {
  return extreme(stretch, point, -1);
}

BoundaryPoint Boundary::extreme(const LoopStretch& stretch, Complex point, double sign) const {
  double least = infinity;
  double best_whole = 0;
  double best_t = 0;
  double whole = std::floor(stretch.from);
  do {
    const Segment& segment = segment_at(stretch.loop, whole);
    const auto offer = [&](double t) {
      const double square = sign * std::norm(to_complex(segment.point(t)) - point);
      if (!(square < least)) return;
      least = square;
      best_whole = whole;
      best_t = t;
    };
    const double low = std::max(stretch.from - whole, 0.0);
    const double high = std::min(stretch.to - whole, 1.0);
    offer(low);
    offer(high);
    for (const double t : stationary_parameters(segment, to_point(point))) {
      if (t > low && t < high) offer(t);
    }
  } while (++whole < stretch.to);
  const Segment& segment = segment_at(stretch.loop, best_whole);
  return {best_whole + best_t, to_complex(segment.point(best_t)),
          to_complex(segment.normal(best_t))};
}

/// The distance from the hull is extreme at a joint, where the stretch is parallel to the hull's
/// edge, or where its distance from one of the two centres is. The last costs most to find.
bool Boundary::follows_hull(const LoopStretch& stretch, const Disc& from, const Disc& to,
                            double tolerance) const {
  const HullEdge hull(from, to, tolerance);
  double whole = std::floor(stretch.from);
  do {
    const Segment& segment = segment_at(stretch.loop, whole);
    const double low = std::max(stretch.from - whole, 0.0);
    const double high = std::min(stretch.to - whole, 1.0);
    const auto is_near = [&](double t) {
      return t < low || t > high ||
             std::abs(hull.distance(to_complex(segment.point(t)))) <= tolerance;
    };
    const auto are_near = [&](const auto& all) {
      return std::all_of(all.begin(), all.end(), is_near);
    };
    if (!(is_near(0.5 * (low + high)) && is_near(low) && is_near(high) &&
          are_near(segment.all_parameters_parallel_to(hull.direction())) &&
          are_near(stationary_parameters(segment, to_point(from.centre))) &&
          are_near(stationary_parameters(segment, to_point(to.centre)))))
      return false;
  } while (++whole < stretch.to);
  return true;
}

}  // namespace phspline::detail
