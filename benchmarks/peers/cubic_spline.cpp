#include "peers/cubic_spline.hpp"

#include <cmath>

namespace phspline::bench {

namespace {

/// The first derivatives of the natural spline through every `stride`-th value, by Thomas's
/// algorithm.
std::vector<double> natural_slopes(const double* values, std::size_t stride,
                                   const std::vector<double>& chords) {
  const std::size_t last = chords.size();
  const auto secant = [&](std::size_t i) {
    return (values[stride * (i + 1)] - values[stride * i]) / chords[i];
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

template <std::size_t D>
inline double BasicCubicSpline<D>::Segment::speed(double t) const {
  double square = axes[0].slope(t) * axes[0].slope(t);
  for (std::size_t k = 1; k < D; ++k) square += axes[k].slope(t) * axes[k].slope(t);
  return std::sqrt(square);
}

template <std::size_t D>
inline double BasicCubicSpline<D>::Segment::length_to(double t) const {
  constexpr double node = 0.1127016653792583;
  return t * (5.0 / 18 * (speed(node * t) + speed((1 - node) * t)) + 8.0 / 18 * speed(0.5 * t));
}

template <std::size_t D>
BasicCubicSpline<D>::BasicCubicSpline(const double* xy, std::size_t count)
    : segments_(count - 1), arc_lengths_{0} {
  const auto rise = [&](std::size_t i, std::size_t k) {
    return xy[D * (i + 1) + k] - xy[D * i + k];
  };
  std::vector<double> chords(count - 1);
  for (std::size_t i = 0; i + 1 < count; ++i) {
    for (std::size_t k = 0; k < D; ++k) chords[i] = std::hypot(chords[i], rise(i, k));
  }
  for (std::size_t k = 0; k < D; ++k) {
    const std::vector<double> slopes = natural_slopes(xy + k, D, chords);
    for (std::size_t i = 0; i + 1 < count; ++i) {
      const double start = chords[i] * slopes[i];
      const double end = chords[i] * slopes[i + 1];
      segments_[i].axes[k] = {xy[D * i + k], start, 3 * rise(i, k) - 2 * start - end,
                              start + end - 2 * rise(i, k)};
    }
  }
  for (const Segment& segment : segments_)
    arc_lengths_.push_back(arc_lengths_.back() + segment.length_to(1));
}

template <std::size_t D>
inline void BasicCubicSpline<D>::write_point(const Place& place, double* point) const {
  for (std::size_t k = 0; k < D; ++k) point[k] = segments_[place.index].axes[k].value(place.t);
}

template <std::size_t D>
inline auto BasicCubicSpline<D>::taylor_step(int order, double step, Place place) const -> Place {
  const Segment& segment = segments_[place.index];
  const double t = place.t;
  const double speed = segment.speed(t);
  const double change = step / speed;
  place.t += change;
  if (order == 2) {
    double along = segment.axes[0].slope(t) * segment.axes[0].bend(t);
    for (std::size_t k = 1; k < D; ++k) along += segment.axes[k].slope(t) * segment.axes[k].bend(t);
    place.t -= 0.5 * change * change * along / (speed * speed);
  }
  if (place.t < 1 || place.index + 1 == segments_.size()) return place;
  return {place.index + 1, (place.t - 1) * segment.speed(1) / segments_[place.index + 1].speed(0)};
}

template <std::size_t D>
void BasicCubicSpline<D>::taylor_steps(int order, double step, double* xy,
                                       std::size_t count) const {
  Place place;
  for (std::size_t i = 0; i < count; ++i, place = taylor_step(order, step, place))
    write_point(place, xy + D * i);
}

template <std::size_t D>
double BasicCubicSpline<D>::taylor_step_error(int order, double step, std::size_t count) const {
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

template <std::size_t D>
inline auto BasicCubicSpline<D>::place_at(double s, std::size_t least_index) const -> Place {
  std::size_t index = least_index;
  while (index + 1 < segments_.size() && arc_lengths_[index + 1] <= s) ++index;
  const Segment& segment = segments_[index];
  const double distance = s - arc_lengths_[index];
  double t = distance / (arc_lengths_[index + 1] - arc_lengths_[index]);
  // Newton's method squares the error, so a step this small leaves under 1e-9.
  for (double change = 1; std::abs(change) > 1e-4; t -= change)
    change = (segment.length_to(t) - distance) / segment.speed(t);
  return {index, t};
}

template <std::size_t D>
void BasicCubicSpline<D>::sample(double step, double* xy, std::size_t count) const {
  Place place;
  for (std::size_t i = 0; i < count; ++i) {
    place = place_at(static_cast<double>(i) * step, place.index);
    write_point(place, xy + D * i);
  }
}

template <std::size_t D>
void BasicCubicSpline<D>::sample_frames(double step, const double* first_normal, double* frames,
                                        std::size_t count) const {
  // The points and tangents come first, since they do not wait for each other.
  Place place;
  for (std::size_t i = 0; i < count; ++i) {
    place = place_at(static_cast<double>(i) * step, place.index);
    double* const frame = frames + 3 * D * i;
    write_point(place, frame);
    const Segment& segment = segments_[place.index];
    const double scale = 1 / segment.speed(place.t);
    for (std::size_t k = 0; k < D; ++k) frame[D + k] = scale * segment.axes[k].slope(place.t);
  }
  using Triple = std::array<double, D>;
  const auto reflect = [](Triple& v, const Triple& mirror) {
    double along = 0;
    double square = 0;
    for (std::size_t k = 0; k < D; ++k) {
      along += v[k] * mirror[k];
      square += mirror[k] * mirror[k];
    }
    for (std::size_t k = 0; k < D; ++k) v[k] -= along * (2 / square * mirror[k]);
  };
  Triple normal{};
  for (std::size_t k = 0; k < D; ++k) frames[2 * D + k] = normal[k] = first_normal[k];
  for (double* frame = frames; frame < frames + 3 * D * (count - 1); frame += 3 * D) {
    double* const next = frame + 3 * D;
    Triple mirror{};
    Triple tangent{};
    for (std::size_t k = 0; k < D; ++k) {
      mirror[k] = next[k] - frame[k];
      tangent[k] = frame[D + k];
    }
    reflect(normal, mirror);
    reflect(tangent, mirror);
    for (std::size_t k = 0; k < D; ++k) mirror[k] = next[D + k] - tangent[k];
    reflect(normal, mirror);
    for (std::size_t k = 0; k < D; ++k) next[2 * D + k] = normal[k];
  }
}

template class BasicCubicSpline<2>;
template class BasicCubicSpline<3>;

}  // namespace phspline::bench
