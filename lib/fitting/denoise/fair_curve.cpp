// Recovering the shape behind noisy points. Start reading the denoiser here.
//
// That shape is called the fair curve: it is as smooth as the points allow, except at its corners.
// It is returned as a fine polyline. Here a section is its part between two joints, and a joint is
// a corner, an end, or a gap in the points that a spline cannot be trusted across.
//
// 1. Set aside the points that look like outliers beside their neighbours (outlier_screen.cpp).
// 2. Average the rest into groups that advance along the curve (analysis/point_groups.cpp). From
//    here on, no length is measured along the noisy polyline.
// 3. Find the corners that the errors cannot explain (analysis/noisy_corners.cpp,
//    corner_check.cpp).
// 4. Fit each section between corners by penalised least squares on orthogonal distances, with the
//    smoothing chosen from the data (fair_section.cpp, smoothing_spline.cpp).
// 5. From the residuals, estimate the noise again, and judge every point afresh as an outlier or
//    not. If either has changed, or a section has shown a new gap, repeat from step 2.
//
// Time and memory are linear in the points, but for a logarithm in the search for corners. They
// must be in order along the curve, as far as their noise allows, and that noise must be
// independent from point to point and of one size, unless weights say otherwise. Detail smaller
// than the noise is lost, as it must be.

#include "fitting/denoise/fair_curve.hpp"

#include <set>

#include "curve/checks.hpp"
#include "curve/rounding.hpp"
#include "fitting/analysis/sampling.hpp"
#include "fitting/denoise/corner_check.hpp"
#include "fitting/denoise/outlier_screen.hpp"

namespace phspline::detail {

namespace {

/// In diagonals. The normal equations keep about nine digits, and exact points need some noise to
/// be weighed by.
constexpr double least_noise = 1e-6;

/// The noise is taken as found when a round changes it by less than this factor.
constexpr double settled_noise_ratio = 1.2;

/// Two rounds do as a rule. Points near the limit for outliers may go in and out for ever.
constexpr int most_fair_rounds = 6;

/// The chance that the limit for outliers rejects any point of Gaussian noise is below this.
constexpr double false_alarm_chance = 0.01;

/// In standard deviations: points that wander within this radius are pausing.
constexpr double pause_radius_in_deviations = 12;

/// Without `denoise`, these two are parts of the tolerance: that radius, and how far the polyline
/// may be from the smooth curve that it stands for.
constexpr double pause_radius_in_tolerances = 0.75;
constexpr double sagitta_in_tolerances = 1.0 / 256;

/// A first guess at the noise above this part of the spacing would merge the few points of a coarse
/// shape.
constexpr double most_guessed_noise_in_spacings = 0.1;

/// A residual of five standard deviations has this many times the median square.
constexpr double outlying_square_in_medians = 55;

/// In steps of the grid: a residual that is put down to rounding. It is about twice the 0.71 by
/// which rounding can move a point.
constexpr double most_rounding_residual = 1.5;

double typical_weight_of(std::vector<double> weights) {
  std::erase(weights, 0.0);
  return weights.empty() ? 1 : median_of(weights);
}

class FairCurveFitter {
 public:
  FairCurveFitter(std::span<const Point> points, const FitOptions& options,
                  const Precision& precision, double diagonal, double tolerance)
      : points_(points),
        options_(options),
        origin_(points.front()),
        scale_(std::ldexp(1.0, std::ilogb(diagonal))),
        tolerance_(tolerance / scale_),
        precision_{precision.resolution / scale_, precision.noise / scale_},
        typical_weight_(typical_weight_of(options.weights)),
        closed_(options.closed) {
    const double rounding = coordinate_rounding(origin_.cwiseAbs().maxCoeff() + diagonal);
    while (points_.size() > 1 && (points_.back() - origin_).norm() <= rounding) {
      points_ = points_.first(points_.size() - 1);
      closed_ = true;
    }
    count_ = points_.size();
    // A second lap lets a section run through the seam.
    observations_.reserve((closed_ ? 2 : 1) * count_);
    for (std::size_t i = 0; i < (closed_ ? 2 : 1) * count_; ++i)
      observations_.push_back(
          {to_complex((points_[i % count_] - origin_) / scale_), weight_of(i % count_)});
    take_constraints();
    if (!options.noise && precision.noise == 0 && options.denoise) guess_noise();
    if (options.noise) precision_.noise /= std::sqrt(typical_weight_);
    set_noise(precision_.noise);
  }

  FairCurve fit() && {
    set_outliers(screen_for_outliers(std::span(observations_).first(count_), closed_,
                                     standard_deviation(precision_)));
    for (int round = 1;; ++round) {
      FairCurve curve = fit_sections();
      const std::size_t known_gaps = gaps_.size();
      gaps_.insert(curve.after_gaps.begin(), curve.after_gaps.end());
      const double before = standard_deviation(precision_);
      if (!options_.noise) set_noise(noise_in(curve));
      const double change = standard_deviation(precision_) / before;
      std::vector<std::size_t> outliers = outliers_in(curve);
      const bool is_settled = gaps_.size() == known_gaps && outliers == outliers_ &&
                              change < settled_noise_ratio && change > 1 / settled_noise_ratio;
      if (is_settled || round == most_fair_rounds) return in_callers_units(std::move(curve));
      set_outliers(std::move(outliers));
    }
  }

 private:
  /// Where one section ends and the next begins: a corner with its apex, or else a gap.
  struct Joint {
    std::optional<Complex> apex{};
    bool is_pinned = false;  ///< The apex is the first observation after the joint.
  };

  /// Each is keyed by the first observation after it.
  using Joints = std::map<std::size_t, Joint>;

  [[nodiscard]] double weight_of(std::size_t point) const {
    return options_.weights.empty() ? 1 : options_.weights[point] / typical_weight_;
  }

  void take_constraints() {
    const auto pin = [&](std::size_t point) {
      point = point < count_ ? point : 0;
      pins_[point].point = observations_[point].point;
      return point;
    };
    for (const std::size_t point : options_.pinned) pin(point);
    for (const std::size_t point : options_.corners) given_corners_.insert(pin(point));
    if (options_.start_tangent) start_tangent_ = checked_tangent(*options_.start_tangent, 0);
    if (options_.end_tangent) end_tangent_ = checked_tangent(*options_.end_tangent, count_ - 1);
    if (!closed_) {
      if (!options_.denoise) pin(0), pin(count_ - 1);
      given_corners_.erase(0);
      given_corners_.erase(count_ - 1);
    } else if (start_tangent_ || end_tangent_) {
      pins_[pin(0)].tangent = start_tangent_ ? start_tangent_ : end_tangent_;
      if (start_tangent_ && end_tangent_ &&
          magnitude(*start_tangent_ - *end_tangent_) > smooth_joint_angle)
        given_corners_.insert(0);
    }
  }

  /// For points whose noise could not be told from their shape. The scatter of both together is too
  /// high, but the rounds of step 5 bring it down.
  void guess_noise() {
    const double scatter =
        std::min(measure_scatter(points_, scale_ * precision_.resolution).deviation,
                 most_guessed_noise_in_spacings * typical_spacing(points_));
    precision_.noise = noise_beyond_rounding(scatter / scale_, precision_.resolution);
  }

  void set_noise(double noise) {
    precision_.noise = found_noise_ = noise;
    if (standard_deviation(precision_) < least_noise) precision_.noise = least_noise;
  }

  void set_outliers(std::vector<std::size_t> outliers) {
    std::erase_if(outliers, [&](std::size_t i) { return pins_.contains(i); });
    const auto set_weight = [&](std::size_t i, double weight) {
      for (; i < observations_.size(); i += count_) observations_[i].weight = weight;
    };
    for (const std::size_t i : outliers_) set_weight(i, weight_of(i));
    outliers_ = std::move(outliers);
    for (const std::size_t i : outliers_) set_weight(i, 0);
  }

  [[nodiscard]] double pause_radius() const {
    return options_.denoise ? pause_radius_in_deviations * standard_deviation(precision_)
                            : pause_radius_in_tolerances * tolerance_;
  }

  /// Steps 2 and 3, for the observations from `first` on, which have no given corner inside.
  void add_corners(std::size_t first, std::size_t size, bool closed, Joints& joints) const {
    const std::span<const Observation> chain = std::span(observations_).subspan(first, size);
    const std::vector<PointGroup> groups = group_points(chain, precision_, pause_radius());
    std::vector<NoisyCorner> corners =
        find_noisy_corners(chain, groups, closed, precision_, options_.corner_angle);
    drop_corners_that_are_bends(corners, groups, closed);
    for (const NoisyCorner& corner : corners) {
      const std::size_t next = (first + corner.next) % count_;
      // A pin that the errors cannot tell from the apex is the apex.
      auto pin = pins_.lower_bound(next);
      const auto is_apex = [&] {
        return pin != pins_.end() &&
               magnitude(*pin->second.point - corner.apex) < 2 * largest_error(precision_);
      };
      if (!is_apex() && !pins_.empty()) pin = std::prev(pin == pins_.begin() ? pins_.end() : pin);
      if (is_apex() && (closed_ || (pin->first > 0 && pin->first + 1 < count_))) {
        joints[pin->first] = {pin->second.point, true};
      } else if (closed_ || next > 0) {
        joints.emplace(next, Joint{corner.apex});
      }
    }
  }

  [[nodiscard]] Joints find_joints() const {
    Joints joints;
    for (const std::size_t corner : given_corners_)
      joints[corner] = {observations_[corner].point, true};
    std::vector<std::size_t> ends(given_corners_.begin(), given_corners_.end());
    if (!closed_) ends.insert(ends.begin(), 0);
    if (ends.empty()) add_corners(0, count_, true, joints);
    if (!ends.empty()) ends.push_back(closed_ ? ends.front() + count_ : count_ - 1);
    for (std::size_t i = 0; i + 1 < ends.size(); ++i)
      add_corners(ends[i], ends[i + 1] - ends[i] + 1, false, joints);
    for (const std::size_t gap : gaps_) joints.emplace(gap, Joint{});
    return joints;
  }

  /// The observations from `first` up to `end`, which lie between these joints.
  [[nodiscard]] SectionProblem section(std::size_t first, std::size_t end, const Joint& from,
                                       const Joint& to) const {
    SectionProblem problem{
        .observations = std::span(observations_).subspan(first, end - first),
        .start = {from.apex},
        .end = {to.apex},
        .precision = precision_,
        .pause_radius = pause_radius(),
        .most_sagitta = options_.denoise ? infinity : sagitta_in_tolerances * tolerance_};
    if (first == 0 && (!closed_ || from.is_pinned)) problem.start.tangent = start_tangent_;
    if (end == count_ && (!closed_ || to.is_pinned)) problem.end.tangent = end_tangent_;
    const std::size_t inner_first = first + (from.is_pinned ? 1 : 0);
    const std::size_t inner_end = end - (!closed_ && end == count_ && to.is_pinned ? 1 : 0);
    for (const std::size_t lap : {std::size_t{0}, count_}) {
      for (auto pin = pins_.lower_bound(std::max(inner_first, lap) - lap);
           pin != pins_.end() && pin->first + lap < inner_end; ++pin)
        problem.pins.emplace(pin->first + lap - first, pin->second);
    }
    return problem;
  }

  void append(FairPolyline part, std::size_t first, const Joint& from, FairCurve& curve) const {
    if (from.apex && !curve.vertices.empty()) curve.vertices.pop_back();
    const std::size_t offset = curve.vertices.size();
    const bool follows_gap = !from.apex && !gaps_.empty();
    if (part.has_chords || follows_gap) curve.has_chords = true;
    if (from.apex) curve.corners.push_back(offset);
    if (from.is_pinned) curve.pinned_vertices[first] = offset;
    curve.vertices.insert(curve.vertices.end(), part.vertices.begin(), part.vertices.end());
    for (const double place : part.places)
      curve.places.push_back(place + static_cast<double>(offset));
    curve.residuals.insert(curve.residuals.end(), part.residuals.begin(), part.residuals.end());
    for (const auto& [observation, vertex] : part.pinned_vertices)
      curve.pinned_vertices[(first + observation) % count_] = offset + vertex;
    for (const std::size_t gap : part.after_gaps)
      curve.after_gaps.push_back((first + gap) % count_);
    curve.degrees_of_freedom += part.degrees_of_freedom;
    curve.information += part.information;
  }

  /// Steps 2 to 4.
  [[nodiscard]] FairCurve fit_sections() const {
    FairCurve curve;
    curve.closed = closed_;
    Joints joints = find_joints();
    if (closed_ && joints.empty()) {
      SectionProblem lap = section(0, count_, {}, {});
      lap.closed = true;
      append(fit_fair_section(lap), 0, {}, curve);
      return curve;
    }
    const auto open_end = [&](std::size_t point) {
      return pins_.contains(point) ? Joint{observations_[point].point, true} : Joint{};
    };
    if (!closed_) joints[0] = open_end(0);
    curve.first_point = joints.begin()->first;
    const Joint last = closed_ ? joints.begin()->second : open_end(count_ - 1);
    joints[curve.first_point + count_] = last;
    for (auto from = joints.begin(), to = std::next(from); to != joints.end(); from = to++) {
      append(fit_fair_section(section(from->first, to->first, from->second, to->second)),
             from->first, from->second, curve);
    }
    if (closed_ && !last.apex) curve.vertices.push_back(curve.vertices.front());
    if (!closed_ && last.is_pinned) curve.pinned_vertices[count_ - 1] = curve.vertices.size() - 1;
    return curve;
  }

  /// Step 5. The variance is the sum of the squared residuals, over the degrees of freedom that the
  /// fit has left them.
  [[nodiscard]] double noise_in(const FairCurve& curve) const {
    std::vector<double> squares;
    for (std::size_t k = 0; k < count_; ++k) {
      const double weight = observations_[curve.point_of(k)].weight;
      if (weight > 0) squares.push_back(weight * curve.residuals[k] * curve.residuals[k]);
    }
    // Outliers that have not been set aside yet are left out here.
    const double most = std::max(outlying_square_in_medians * median_of(squares),
                                 std::pow(precision_.resolution, 2));
    double sum = 0;
    double freedom = -curve.degrees_of_freedom;
    for (const double square : squares) {
      if (square > most) continue;
      sum += square;
      ++freedom;
    }
    // One made-up residual of the size believed so far keeps a few points from going to extremes.
    const double variance =
        (sum + std::pow(standard_deviation(precision_), 2)) / (std::max(freedom, 0.0) + 1);
    return noise_beyond_rounding(std::sqrt(variance), precision_.resolution);
  }

  [[nodiscard]] std::vector<std::size_t> outliers_in(const FairCurve& curve) const {
    // A Gaussian exceeds z with a chance under exp(-z² / 2) / z, and z is about 5.
    const double limit =
        std::sqrt(2 * std::log(static_cast<double>(count_) / (5 * false_alarm_chance)));
    std::vector<std::size_t> outliers;
    for (std::size_t k = 0; k < count_; ++k) {
      const std::size_t i = curve.point_of(k);
      if (weight_of(i) > 0 && !pins_.contains(i) &&
          curve.residuals[k] > limit * precision_.noise / std::sqrt(weight_of(i)) +
                                   most_rounding_residual * precision_.resolution)
        outliers.push_back(i);
    }
    // If a third of the points miss the curve, they are too sparse to check each other.
    if (3 * outliers.size() > count_) outliers.clear();
    std::sort(outliers.begin(), outliers.end());
    return outliers;
  }

  FairCurve in_callers_units(FairCurve curve) {
    for (Complex& vertex : curve.vertices) vertex = to_complex(origin_) + scale_ * vertex;
    for (const auto& [point, vertex] : curve.pinned_vertices)
      curve.vertices[vertex] = to_complex(points_[point]);
    if (closed_) curve.vertices.back() = curve.vertices.front();
    for (double& residual : curve.residuals) residual *= scale_;
    curve.information /= scale_ * scale_;
    curve.outliers = std::move(outliers_);
    const double noise = scale_ * found_noise_ * std::sqrt(typical_weight_);
    curve.precision = {scale_ * precision_.resolution, options_.noise.value_or(noise)};
    return curve;
  }

  std::span<const Point> points_;
  const FitOptions& options_;

  // The work is done near the origin and at a size near 1, since the penalty has a seventh power.
  Point origin_;
  double scale_;
  double tolerance_;
  Precision precision_;
  double found_noise_ = 0;  ///< It may be under the least that is worked with.
  double typical_weight_;   ///< Weights are divided by it, so the noise is that of a typical point.

  bool closed_;
  std::size_t count_ = 0;
  std::vector<Observation> observations_;
  std::map<std::size_t, Constraint> pins_;
  std::set<std::size_t> given_corners_;
  std::optional<Complex> start_tangent_;
  std::optional<Complex> end_tangent_;
  std::set<std::size_t> gaps_;  ///< The observation after each.
  std::vector<std::size_t> outliers_;
};

}  // namespace

FairCurve fit_fair_curve(std::span<const Point> points, const FitOptions& options,
                         const Precision& precision, double diagonal, double tolerance) {
  return FairCurveFitter(points, options, precision, diagonal, tolerance).fit();
}

}  // namespace phspline::detail
