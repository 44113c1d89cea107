// From measured points to the polyline of their fair curve. The model is in shape_model.cpp.
//
// 1. Leave out an overrun and bursts (analysis/irregularities.cpp).
// 2. Put the rest in a standard order, position and size. The model's searches are greedy, so on
//    ambiguous points their result would otherwise depend on the direction and the start.
// 3. Fit the model.
// 4. Flatten each side. Across a long gap the spline says nothing and may swing wide, so the cubic
//    with the same end tangents takes its place there.

#include "fitting/denoise/fair_curve.hpp"

#include <numeric>

#include "curve/plane.hpp"
#include "fitting/analysis/irregularities.hpp"
#include "fitting/analysis/sampling.hpp"
#include "fitting/denoise/robust_weights.hpp"
#include "fitting/denoise/shape_model.hpp"

namespace phspline::detail {

namespace {

/// The part of the tolerance that the polyline may be from the spline.
constexpr double fair_flattening_share = 1.0 / 16;

/// A gap is this many times the smoothing's width, and as many times the usual step.
constexpr double shortest_bridged_gap = 8;

/// In rms radii. A smaller standard error means that the curve passes through every point, and says
/// nothing of how well it is known between them.
constexpr double least_fair_tolerance = 3e-6;

/// Places are close to arc lengths. Where the curve runs this many times as far, it swings out
/// between its samples, which is a detour once it adds up to one of their steps.
constexpr double most_fair_speed = 2;

/// The interval of two or more rising values that holds `value`, and how far along it that is.
std::pair<std::size_t, double> locate_among(std::span<const double> values, double value) {
  const auto first = static_cast<std::size_t>(
      std::upper_bound(values.begin() + 1, values.end() - 1, value) - values.begin() - 1);
  const double part = (value - values[first]) / (values[first + 1] - values[first]);
  return {first, part > 0 ? std::min(part, 1.0) : 0};
}

double interpolated(std::span<const double> from, std::span<const double> to, double value) {
  const auto [first, part] = locate_among(from, value);
  return std::lerp(to[first], to[first + 1], part);
}

template <int D>
class FairCurveMaker {
  using Side = typename ShapeModel<D>::Side;

 public:
  explicit FairCurveMaker(const Measurements<D>& given)
      : given_(given), size_(given.points.size()) {}

  FairCurve<D> make() && {
    curve_.closed = given_.closed;
    choose_points();
    put_in_standard_order();
    problem_ = standard_problem();
    const ShapeModel<D> model = fit_shape_model(problem_);
    curve_.points_worth_one = model.noise.correlation.samples_worth_one();
    curve_.degrees_of_freedom = model.degrees_of_freedom;
    curve_.standard_error = radius_ * model.standard_error;
    curve_.tolerance = given_.tolerance.value_or(infinity);
    if (!given_.is_for_every_point) {
      curve_.tolerance = std::min(
          curve_.tolerance,
          radius_ * std::max(conversion_share * model.standard_error, least_fair_tolerance));
    }
    curve_.places.assign(size_, std::nan(""));
    curve_.weights.resize(size_);
    for (std::size_t k = 0; k < model.sides.size(); ++k)
      add_side(model, model.sides[k], model.sides[(k + 1) % model.sides.size()].corner);
    measure_noise(model);
    curve_.makes_detours = !(radius_ * detour_ <
                             curve_.lengths.back() / static_cast<double>(size_) + 4 * curve_.noise);
    if (given_.closed) close_curve();
    const std::size_t first = model.sides.front().first;
    curve_.first_point = order_[is_reversed_ ? (first + order_.size() - 1) % order_.size() : first];
    if (!given_.closed) curve_.first_point = 0;
    if (is_reversed_) reverse_curve();
    place_other_points();
    std::sort(curve_.outliers.begin(), curve_.outliers.end());
    return std::move(curve_);
  }

 private:
  [[nodiscard]] bool has_tangent(std::size_t point) const {
    return (point == 0 && given_.start_tangent) || (point == last_point() && given_.end_tangent);
  }
  [[nodiscard]] std::size_t last_point() const { return given_.closed ? 0 : size_ - 1; }

  [[nodiscard]] bool is_named(std::size_t point) const {
    return given_.pinned.contains(point) || given_.corners.contains(point) || has_tangent(point);
  }

  /// Step 1.
  void choose_points() {
    IndexRange named{size_, 0};
    for (std::size_t point = 0; point < size_; ++point) {
      if (is_named(point)) named = {std::min(named.first, point), point + 1};
    }
    lap_ = given_.closed && !given_.is_for_every_point ? find_one_lap<D>(given_.points, named)
                                                       : IndexRange{0, size_};
    curve_.overrun = size_ - lap_.size();
    const std::vector<bool> in_burst =
        find_bursts(std::span(given_.points).subspan(lap_.first, lap_.size()), given_.closed,
                    given_.prior.resolution);
    for (std::size_t point = lap_.first; point < lap_.end; ++point) {
      if (in_burst[point - lap_.first] && !is_named(point)) {
        curve_.outliers.push_back(point);
      } else {
        order_.push_back(point);
      }
    }
  }

  /// Step 2. The order depends only on the distances from the centre.
  void put_in_standard_order() {
    std::vector<Vec<D>> points;
    for (const std::size_t point : order_) points.push_back(given_.points[point]);
    const Spread<D> spread = spread_of<D>(points);
    centre_ = spread.mean;
    radius_ = spread.rms_radius;
    const auto square = [&](std::size_t point) {
      return (given_.points[point] - centre_).squaredNorm();
    };
    auto rest = order_.begin();
    if (given_.closed)
      std::rotate(rest++, order_.begin() + static_cast<std::ptrdiff_t>(spread.outermost),
                  order_.end());
    double moment = 0;
    for (auto early = rest, late = order_.end() - 1; early < late; ++early, --late)
      moment += static_cast<double>(late - early) * (square(*late) - square(*early));
    is_reversed_ = moment < 0;
    if (is_reversed_) std::reverse(rest, order_.end());
  }

  [[nodiscard]] ShapeProblem<D> standard_problem() {
    std::vector<double> weights = given_.weights;
    if (!weights.empty()) typical_weight_ = median_of(weights);
    ShapeProblem<D> problem{.closed = given_.closed,
                            .prior = {std::nullopt, given_.prior.resolution / radius_,
                                      given_.prior.cutoff / radius_, given_.prior.is_random},
                            .corners = {given_.corner_angle}};
    if (given_.prior.deviation)
      problem.prior.deviation = *given_.prior.deviation / (radius_ * std::sqrt(typical_weight_));
    const std::size_t lap_size = lap_.size();
    const double way = is_reversed_ ? -1 : 1;
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const std::size_t point = order_[i];
      problem.points.emplace_back((given_.points[point] - centre_) / radius_);
      problem.weights.push_back(weights.empty() ? 1 : given_.weights[point] / typical_weight_);
      const std::size_t since_first =
          (is_reversed_ ? order_[0] + lap_size - point : point + lap_size - order_[0]) % lap_size;
      problem.times.push_back(static_cast<double>(since_first));
      if (!is_named(point)) continue;
      const bool is_end = !given_.closed && (i == 0 || i + 1 == order_.size());
      if (given_.corners.contains(point) && !is_end) problem.corners.given.insert(i);
      if (given_.pinned.contains(point) || given_.corners.contains(point)) problem.pinned.insert(i);
      if (point == 0 && given_.start_tangent)
        (is_reversed_ ? problem.arriving : problem.leaving).emplace(i, way * *given_.start_tangent);
      if (point == last_point() && given_.end_tangent)
        (is_reversed_ ? problem.leaving : problem.arriving).emplace(i, way * *given_.end_tangent);
    }
    return problem;
  }

  [[nodiscard]] Vec<D> restored(const Vec<D>& standard) const {
    return centre_ + radius_ * standard;
  }

  [[nodiscard]] std::size_t index_of(const Side& side, std::size_t sample) const {
    return (side.first + sample) % order_.size();
  }

  /// A place at which the polyline must have a vertex.
  struct Stop {
    double place;
    std::optional<std::size_t> point{};  ///< The named one that it stands for.
    bool ends_gap = false;
  };

  [[nodiscard]] std::vector<Stop> stops_of(const Side& side) const {
    const SmoothFit<D>& fit = side.fit;
    const double step = fit.samples.length() / static_cast<double>(fit.samples.size());
    const double gap = shortest_bridged_gap * std::max(fit.smoothing.width, step);
    std::vector<Stop> stops{{side.from}};
    double reached = side.from;
    const auto go_to = [&](double place) {
      if (place - reached > gap && !fit.is_line) {
        stops.push_back({reached});
        stops.push_back({place, std::nullopt, true});
      }
      reached = std::max(reached, place);
    };
    for (std::size_t i = 0; i < fit.samples.size(); ++i) {
      go_to(fit.samples.places[i]);
      if (const std::size_t point = order_[index_of(side, i)]; is_named(point))
        stops.push_back({std::max(fit.samples.places[i], stops.back().place), point});
    }
    go_to(side.to);
    stops.push_back({side.to});
    return stops;
  }

  /// Adds the vertices after the start of the cubic that has the spline's ends and derivatives.
  void add_cubic(const SmoothFit<D>& fit, double from, double to, bool is_gap) {
    const UniformSpline<D>& spline = fit.spline;
    HermiteCubic<D> cubic{restored(spline.point(from)),
                          radius_ * (spline.point(to) - spline.point(from)),
                          radius_ * (to - from) * spline.derivative(from),
                          radius_ * (to - from) * spline.derivative(to)};
    if (is_gap) {
      // Where samples end, a direction is three times as uncertain as elsewhere. The bridge is
      // drawn tight as far as that, three times over, explains the angles with its chord.
      const double doubt = 9 * curve_.standard_error / (radius_ * fit.smoothing.width);
      const double angle =
          std::max(turn_between(cubic.first, cubic.chord), turn_between(cubic.last, cubic.chord));
      const double slack = std::max(angle * angle / (angle * angle + doubt * doubt), 0.25);
      cubic.take_speeds_of_arc();
      cubic.first *= slack;
      cubic.last *= slack;
      curve_.gaps.push_back(cubic);
    }
    const double steps =
        std::fmin(cubic.steps_within(fair_flattening_share * curve_.tolerance), 1e4);
    for (int step = 1; step <= steps; ++step) {
      const double t = step / steps;
      curve_.vertices.push_back(cubic.point(t));
      vertex_places_.push_back(std::lerp(from, to, t));
    }
  }

  /// Step 4.
  void add_side(const ShapeModel<D>& model, const Side& side,
                const std::optional<Vec<D>>& end_corner) {
    const UniformSpline<D>& spline = side.fit.spline;
    std::vector<Vec<D>>& vertices = curve_.vertices;
    if (vertices.empty())
      vertices.push_back(restored(side.corner.value_or(spline.point(side.from))));
    const std::size_t start = vertices.size() - 1;
    if (side.corner) curve_.corners.push_back(start);
    vertex_places_ = {side.from};
    const std::vector<Stop> stops = stops_of(side);
    for (std::size_t k = 1; k < stops.size(); ++k) {
      const double from = stops[k - 1].place;
      const double length = stops[k].place - from;
      const double pieces =
          stops[k].ends_gap || side.fit.is_line ? 1 : std::ceil(length / spline.spacing - 1e-6);
      for (double piece = 0; piece < pieces && length > 0; ++piece)
        add_cubic(side.fit, from + length * piece / pieces, from + length * (piece + 1) / pieces,
                  stops[k].ends_gap);
      if (stops[k].point) mark(*stops[k].point, stops[k].place);
    }
    const bool ends_at_pin = !marked_.empty() && *marked_.rbegin() == vertices.size() - 1;
    if (end_corner && vertices.size() - 1 == start) {
      vertices.push_back(restored(*end_corner));
      vertex_places_.push_back(side.to);
    } else if (end_corner && !ends_at_pin) {
      vertices.back() = restored(*end_corner);
    }
    curve_.lengths.resize(vertices.size());
    for (std::size_t i = start + 1; i < vertices.size(); ++i)
      curve_.lengths[i] = curve_.lengths[i - 1] + (vertices[i] - vertices[i - 1]).norm();
    for (std::size_t i = 1; i < vertex_places_.size(); ++i) {
      const double length = (curve_.lengths[start + i] - curve_.lengths[start + i - 1]) / radius_;
      detour_ +=
          std::max(length - most_fair_speed * (vertex_places_[i] - vertex_places_[i - 1]), 0.0);
    }
    record_samples(model, side, start);
  }

  /// Makes the latest vertex stand for a point, or another at its place if it is taken.
  void mark(std::size_t point, double place) {
    std::vector<Vec<D>>& vertices = curve_.vertices;
    const bool is_exact = given_.pinned.contains(point) || given_.corners.contains(point);
    if (is_exact && marked_.contains(vertices.size() - 1) &&
        vertices.back() != given_.points[point]) {
      vertices.emplace_back();
      vertex_places_.push_back(place);
    }
    if (is_exact) vertices.back() = given_.points[point];
    marked_.insert(vertices.size() - 1);
    curve_.vertex_of_point.emplace(point, vertices.size() - 1);
  }

  void record_samples(const ShapeModel<D>& model, const Side& side, std::size_t start) {
    const Samples<D>& samples = side.fit.samples;
    const std::span<const double> lengths = std::span(curve_.lengths).subspan(start);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const std::size_t index = index_of(side, i);
      const std::size_t point = order_[index];
      if (!std::isnan(curve_.places[point])) continue;
      curve_.places[point] = lengths.size() > 1
                                 ? interpolated(vertex_places_, lengths, samples.places[i])
                                 : lengths[0];
      curve_.weights[point] = samples.weights[i] / (radius_ * radius_);
      // Beside a corner, a point may have been set aside for an earlier curve's misfit.
      const double limit =
          outlier_distance(size_) * std::sqrt(model.noise.variance() / problem_.weights[index]);
      if (model.is_outlier[index] && side.fit.residuals[i].norm() > limit)
        curve_.outliers.push_back(point);
    }
  }

  /// The model's own estimate is of weighted errors, and so a little low. The residuals tell
  /// better, unless the curve has used up most of them.
  void measure_noise(const ShapeModel<D>& model) {
    double squares = 0;
    std::vector<double> sizes;
    for (const Side& side : model.sides) {
      for (std::size_t i = 0; i < side.fit.residuals.size(); ++i) {
        const std::size_t index = index_of(side, i);
        if (model.is_outlier[index]) continue;
        squares += problem_.weights[index] * side.fit.residuals[i].squaredNorm();
        sizes.push_back(radius_ * side.fit.residuals[i].norm());
        curve_.largest_residual = std::max(curve_.largest_residual, sizes.back());
      }
    }
    curve_.median_residual = median_of(sizes);
    const auto count = static_cast<double>(sizes.size());
    const double spare = count - curve_.points_worth_one * model.degrees_of_freedom;
    const double variance =
        2 * spare > count ? squares / ((D - 1) * spare) : model.noise.variance();
    curve_.noise = radius_ * std::sqrt(typical_weight_ * variance);
  }

  /// The two ends become one vertex. If both stand for points, an edge joins them.
  void close_curve() {
    std::vector<Vec<D>>& vertices = curve_.vertices;
    if (!marked_.contains(vertices.size() - 1)) {
      vertices.back() = vertices.front();
    } else if (!marked_.contains(0)) {
      vertices.front() = vertices.back();
    } else if (vertices.back() != vertices.front()) {
      curve_.lengths.push_back(curve_.lengths.back() + (vertices.back() - vertices.front()).norm());
      vertices.push_back(vertices.front());
    }
  }

  /// A point of a burst is placed with the one before it, and one of the overrun with the point a
  /// lap away.
  void place_other_points() {
    std::vector<double>& places = curve_.places;
    for (std::size_t k = 0, last = curve_.first_point; k < size_; ++k) {
      const std::size_t point = (curve_.first_point + k) % size_;
      if (std::isnan(places[point])) places[point] = k > 0 ? places[last] : 0;
      last = point;
    }
    for (std::size_t point = 0; point < lap_.first; ++point)
      places[point] = places[std::min(point + lap_.size(), lap_.end - 1)];
    for (std::size_t point = lap_.end; point < size_; ++point)
      places[point] = places[point - lap_.size()];
  }

  void reverse_curve() {
    const std::size_t last = curve_.vertices.size() - 1;
    const double length = curve_.lengths.back();
    std::reverse(curve_.vertices.begin(), curve_.vertices.end());
    std::reverse(curve_.lengths.begin(), curve_.lengths.end());
    for (std::vector<double>* values : {&curve_.lengths, &curve_.places}) {
      for (double& value : *values) value = length - value;
    }
    for (std::size_t& corner : curve_.corners) corner = (last - corner) % last;
    for (auto& [point, vertex] : curve_.vertex_of_point) vertex = last - vertex;
  }

  const Measurements<D>& given_;
  std::size_t size_;
  std::vector<std::size_t> order_;  ///< The points that the model is given, in its order.
  IndexRange lap_;
  bool is_reversed_ = false;
  Vec<D> centre_ = Vec<D>::Zero();
  double radius_ = 1;
  double typical_weight_ = 1;
  double detour_ = 0;  ///< In rms radii.
  ShapeProblem<D> problem_;
  std::vector<double> vertex_places_;  ///< Of the present side's vertices, on its spline.
  std::set<std::size_t> marked_;       ///< The vertices that stand for points.
  FairCurve<D> curve_;
};

}  // namespace

template <int D>
Vec<D> FairCurve<D>::point_at(double length) const {
  const auto [first, part] = locate_among(lengths, length);
  return vertices[first] + part * (vertices[first + 1] - vertices[first]);
}

template <int D>
FairCurve<D> fit_fair_curve(const Measurements<D>& measurements) {
  return FairCurveMaker<D>(measurements).make();
}

template struct FairCurve<2>;
template struct FairCurve<3>;
template FairCurve<2> fit_fair_curve(const Measurements<2>&);
template FairCurve<3> fit_fair_curve(const Measurements<3>&);

}  // namespace phspline::detail
