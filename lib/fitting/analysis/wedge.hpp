#pragma once

// The model of a corner among noisy points, and its tests. The search is in noisy_corners.cpp.
//
//   group   The mean of neighbouring points (point_groups.hpp).
//   side    A line or circle that was fitted to the groups before a corner, or to those after it.
//   wedge   Two sides, and the apex at which they meet.
//   tip     The group nearest the apex. It may straddle the apex, so it belongs to neither side.

#include <optional>
#include <span>
#include <vector>

#include "fitting/analysis/circle_fit.hpp"

namespace phspline::detail {

/// An index of a group. On a closed curve it may be up to a lap out of range.
using GroupIndex = std::ptrdiff_t;

struct WedgeSide : CircleFit {
  GroupIndex size = 0;   ///< The number of groups that it was fitted to.
  bool is_long = false;  ///< As for `NoisyCorner::has_long_sides`.

  [[nodiscard]] bool fits() const {
    return is_within_errors(chi_square, static_cast<double>(size) - parameters());
  }
};

struct Wedge {
  WedgeSide before;
  WedgeSide after;
  GroupIndex tip = 0;
  Complex apex{};
  Complex arriving{};  ///< The unit tangent of `before` at the apex.
  Complex leaving{};   ///< That of `after`.

  [[nodiscard]] double turn() const { return angle_between(arriving, leaving); }
  [[nodiscard]] Complex outwards() const { return unit(arriving - leaving); }
};

/// Makes wedges on the groups of one curve, and tests them against the errors.
class WedgeFitter {
 public:
  WedgeFitter(std::span<const PointGroup> groups, bool closed, const Precision& precision);

  [[nodiscard]] std::span<const PointGroup> slice(GroupIndex first, GroupIndex size) const {
    return std::span(groups_).subspan(static_cast<std::size_t>(first + (closed_ ? count_ : 0)),
                                      static_cast<std::size_t>(size));
  }
  [[nodiscard]] const PointGroup& group(GroupIndex i) const { return slice(i, 1).front(); }
  [[nodiscard]] Complex at(GroupIndex i) const { return group(i).point; }

  /// The wedge of two sides, if they meet within `reach` groups of `place`.
  [[nodiscard]] std::optional<Wedge> meet(const WedgeSide& before, const WedgeSide& after,
                                          GroupIndex place, GroupIndex reach) const;

  /// What a group near the apex adds to the wedge's chi-square.
  [[nodiscard]] double chi_square_of_group(const Wedge& wedge, GroupIndex i) const;

  /// Whether the wedge explains its groups significantly better than a smooth curve does.
  [[nodiscard]] bool is_sharp(const Wedge& wedge) const;

  /// Whether the groups round the tip lie significantly inside sides that leave out `skip` groups.
  [[nodiscard]] bool falls_short(const Wedge& wedge, GroupIndex skip) const;

 private:
  /// How far short of a true apex the group that straddles it may fall: because a grid has no point
  /// there, and by the averaging itself.
  [[nodiscard]] double apex_allowance(GroupIndex tip) const;

  /// Whether the points come as near to the apex as they are to each other.
  [[nodiscard]] bool is_reached(const Wedge& wedge) const;

  /// Of a quartic through the wedge's groups, as a graph over the axis across the wedge.
  [[nodiscard]] double smooth_chi_square(const Wedge& wedge) const;

  std::vector<PointGroup> groups_;  ///< Three laps of a closed curve.
  GroupIndex count_;
  bool closed_;
  Precision precision_;
};

}  // namespace phspline::detail
