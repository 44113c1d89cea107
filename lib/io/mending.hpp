#pragma once

// What is done to the paths of any format, once they are read. See mending.cpp for the steps.

#include <string>
#include <vector>

#include "io/drawing/conflation.hpp"
#include "io/source.hpp"

namespace phspline::io::detail {

/// Leaves out the paths of points that are a single place, unless all are.
void leave_out_specks(Source& source);

class Mender {
 public:
  /// `tolerance` is the whole one. What is done or found goes to `notes` and `warnings`.
  Mender(const LoadOptions& options, double tolerance, std::vector<std::string>& notes,
         std::vector<Warning>& warnings)
      : options_(options), tolerance_(tolerance), notes_(notes), warnings_(warnings) {}

  [[nodiscard]] bool has_work() const { return options_.reading.gap || is_for_region(); }

  /// Takes all the steps, and returns whether any changed the curves.
  bool mend(Curves& curves, Format format, bool will_be_fitted);

  /// Steps 3 and 6 alone, for the slivers that pass the test.
  void close_cracks(Curves& curves, const NearEdgesTest& is_crack);
  void warn_of_cracks(const Conflation& cracks);

 private:
  [[nodiscard]] bool is_for_region() const { return options_.for_region && !options_.keep_open; }

  void chain(Curves& curves);
  void warn_of_gaps(const Curves& curves);
  void cut_out_holes(Curves& curves);
  void unite_polygons(Curves& curves);
  void drop_shared_edges(Curves& curves);

  const LoadOptions& options_;
  double tolerance_;
  std::vector<std::string>& notes_;
  std::vector<Warning>& warnings_;
};

}  // namespace phspline::io::detail
