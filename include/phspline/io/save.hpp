#pragma once

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <vector>

#include "phspline/io/curves.hpp"
#include "phspline/io/format.hpp"
#include "phspline/warning.hpp"

// Curves, to a file of any format: the counterpart of `load`.

namespace phspline::io {

struct SaveOptions {
  /// If not set, the extension decides. A stream, or a name without one, gets saved curves.
  std::optional<Format> format{};

  /// What lengths are written in. If not set, the curves' own units.
  std::optional<Units> units{};

  /// For what the format cannot hold exactly, in the curves' own units. If not set it is 0.01 mm,
  /// or without units 1e-4 of the diagonal of the bounding box.
  std::optional<double> tolerance{};
};

struct SaveResult {
  Format format = Format::json;
  std::vector<Warning> warnings{};
};

/// @throws InvalidArgument for a format that holds no curves, or a bad tolerance that is used.
/// @throws Error if the stream fails, as does every writer of curves.
SaveResult save(std::ostream& out, const Curves& curves, const SaveOptions& options = {});

/// The file is not touched until all of its content is made.
/// @throws InvalidArgument also for an extension that no writer has.
/// @throws FileError if the file cannot be written.
SaveResult save(const std::filesystem::path& path, const Curves& curves,
                const SaveOptions& options = {});

/// The format that `save` takes for this name, if it takes the name.
[[nodiscard]] std::optional<Format> format_to_save(const std::filesystem::path& name);

/// The `LoadOptions::tolerance_share` that leaves this format the error that it needs: 1 if it is
/// exact, and a half if not. `has_offsets` says whether offsets of curves or PH quintics will be
/// written, which SVG cannot hold.
[[nodiscard]] double tolerance_share_before(Format format, bool has_offsets = false);

/// The curves in these units, or as they are if none are given. Bare numbers count as millimetres.
[[nodiscard]] Curves in_units(Curves curves, const std::optional<Units>& units);

}  // namespace phspline::io
