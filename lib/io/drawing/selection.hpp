#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "phspline/io/drawing.hpp"

namespace phspline::io::detail {

/// The layers and colours that were asked for. It remembers those that it is asked about, to tell
/// a user who names another what there is.
class Selection {
 public:
  explicit Selection(const DrawingOptions& options);

  [[nodiscard]] bool takes_every_layer() const { return wanted_keys_.empty(); }
  [[nodiscard]] bool takes_every_colour() const { return options_.colours.empty(); }

  /// Whether the layer was asked for by name, in any case.
  bool names(std::string_view layer);

  /// Whether the colour was asked for, or no colour was.
  bool takes(const std::optional<Colour>& colour);

  /// Warns of each layer and colour that was asked for and never came up.
  /// @throws FileError if none of the layers did, or none of the colours.
  [[nodiscard]] std::vector<Warning> check_found(const std::string& file) const;

 private:
  const DrawingOptions& options_;
  std::set<std::string> wanted_keys_;
  std::set<std::string> seen_keys_;
  std::vector<bool> is_colour_found_;
  std::vector<Colour> seen_colours_;
};

/// The paths whose labels are on these layers and of these colours.
/// @throws FileError as `Selection::check_found` does.
template <typename AnyCurves>
[[nodiscard]] AnyCurves select_paths(AnyCurves curves, const DrawingOptions& options,
                                     const std::string& file, std::vector<Warning>& warnings);

}  // namespace phspline::io::detail
