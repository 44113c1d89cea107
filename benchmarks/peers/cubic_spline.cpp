#include "peers/cubic_spline.hpp"

#include <cmath>

namespace phspline::bench {

namespace {

/// The first derivatives of the natural spline through every second value, by Thomas's algorithm.
std::vector<double> natural_slopes(const double* values, const std::vector<double>& chords) {
  const std::size_t last = chords.size();
  const auto secant = [&](std::size_t i) {
    return (values[2 * i + 2] - values[2 * i]) / chords[i];
  };
  std::vector<double> upper(last + 1, 0.5);
  std::vector<double> slopes(last + 1, 1.5 * secant(0));
  for (std::size_t i = 1; i <= last; ++i) {
    const double lower = i == last ? 1 : chords[i] / (chords[i - 1] + chords[i]);
    const double right = 3 * (lower * secant(i - 1) + (i == last ? 0 : (1 - lower) * secant(i)));
    const double pivot = 2 - lower * upper[i - 1];
    upper[i] = (1 - lower) / pivot;
    slopes[i] = (right - lower * slopes[i - 1]) / pivot;
  }
  for (std::size_t i = last; i-- > 0;) slopes[i] -= upper[i] * slopes[i + 1];
  return slopes;
}

}  // namespace

inline double CubicSpline::Segment::speed(double t) const {
  return std::sqrt(x.slope(t) * x.slope(t) + y.slope(t) * y.slope(t));
}

inline double CubicSpline::Segment::length_to(double t) const {
  constexpr double node = 0.1127016653792583;
  return t * (5.0 / 18 * (speed(node * t) + speed((1 - node) * t)) + 8.0 / 18 * speed(0.5 * t));
}

CubicSpline::CubicSpline(const double* xy, std::size_t count) : arc_lengths_{0} {
  std::vector<double> chords;
  for (std::size_t i = 0; i + 1 < count; ++i)
    chords.push_back(std::hypot(xy[2 * i + 2] - xy[2 * i], xy[2 * i + 3] - xy[2 * i + 1]));
  const std::vector<double> x_slopes = natural_slopes(xy, chords);
  const std::vector<double> y_slopes = natural_slopes(xy + 1, chords);
  for (std::size_t i = 0; i + 1 < count; ++i) {
    const auto hermite = [&](const double* values, const std::vector<double>& slopes) {
      const double rise = values[2 * i + 2] - values[2 * i];
      const double start = chords[i] * slopes[i];
      const double end = chords[i] * slopes[i + 1];
      return Polynomial{values[2 * i], start, 3 * rise - 2 * start - end, start + end - 2 * rise};
    };
    segments_.push_back({hermite(xy, x_slopes), hermite(xy + 1, y_slopes)});
    arc_lengths_.push_back(arc_lengths_.back() + segments_.back().length_to(1));
  }
}

inline CubicSpline::Place CubicSpline::taylor_step(int order, double step, Place place) const {
  const Segment& segment = segments_[place.index];
  const double t = place.t;
  const double speed = segment.speed(t);
  const double change = step / speed;
  place.t += change;
  if (order == 2)
    place.t -= 0.5 * change * change *
               (segment.x.slope(t) * segment.x.bend(t) + segment.y.slope(t) * segment.y.bend(t)) /
               (speed * speed);
  if (place.t < 1 || place.index + 1 == segments_.size()) return place;
  return {place.index + 1, (place.t - 1) * segment.speed(1) / segments_[place.index + 1].speed(0)};
}

void CubicSpline::taylor_steps(int order, double step, double* xy, std::size_t count) const {
  Place place;
  for (std::size_t i = 0; i < count; ++i, place = taylor_step(order, step, place)) {
    xy[2 * i] = segments_[place.index].x.value(place.t);
    xy[2 * i + 1] = segments_[place.index].y.value(place.t);
  }
}

double CubicSpline::taylor_step_error(int order, double step, std::size_t count) const {
  const auto arc_length = [&](const Place& place) {
    return arc_lengths_[place.index] + segments_[place.index].length_to(place.t);
  };
  double error = 0;
  Place place;
  for (std::size_t i = 0; i < count; ++i) {
    const double before = arc_length(place);
    place = taylor_step(order, step, place);
    error = std::fmax(error, std::abs((arc_length(place) - before) / step - 1));
  }
  return error;
}

void CubicSpline::sample(double step, double* xy, std::size_t count) const {
  std::size_t index = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double s = static_cast<double>(i) * step;
    while (index + 1 < segments_.size() && arc_lengths_[index + 1] <= s) ++index;
    const Segment& segment = segments_[index];
    const double distance = s - arc_lengths_[index];
    double t = distance / (arc_lengths_[index + 1] - arc_lengths_[index]);
    // Newton's method squares the error, so a step this small leaves under 1e-9.
    for (double change = 1; std::abs(change) > 1e-4; t -= change)
      change = (segment.length_to(t) - distance) / segment.speed(t);
    xy[2 * i] = segment.x.value(t);
    xy[2 * i + 1] = segment.y.value(t);
  }
}

}  // namespace phspline::bench
