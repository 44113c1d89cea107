#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace phspline::bench {

/// One piece of work, done by phspline and by a peer.
struct Contest {
  std::string id;
  std::string peer_name;
  std::string item;        ///< What the time is divided by, such as "point".
  std::size_t item_count;  ///< How many of them one call handles.
  std::function<void()> ours;
  std::function<void()> peer;
  std::size_t peer_item_count = item_count;
};

using Contests = std::vector<Contest>;

/// A fast wrong answer is no result, so each contest checks both sides before it is timed.
inline void require(bool holds, const std::string& claim) {
  if (!holds) throw std::runtime_error("it is not true that " + claim);
}

void add_interpolate_contests(Contests& contests);
void add_sample_contests(Contests& contests);
void add_fit_contests(Contests& contests);
void add_nearest_contests(Contests& contests);
void add_offset_contests(Contests& contests);
void add_motion_contests(Contests& contests);
void add_space_contests(Contests& contests);
void add_medial_contests(Contests& contests);

}  // namespace phspline::bench
