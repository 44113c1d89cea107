#pragma once

#include <vector>

#include "phspline/io/space_motion.hpp"

namespace phspline::io::detail {

/// Moves that follow on from each other, in millimetres.
struct ProgramPath {
  std::vector<space::Quintic> segments{};
  std::vector<double> speeds{};  ///< For each segment. It is infinite for a rapid.

  /// The index of the segment before which the machine stops, and for how long. They rise.
  std::vector<std::pair<std::size_t, double>> stops{};
};

struct ProgramMoves {
  std::vector<ProgramPath> paths{};
  double resolution = 0;
  std::size_t move_count = 0;
  std::vector<std::size_t> left_out_lines{};
  std::vector<Warning> warnings{};
};

/// Every move of a program. `blends` is whether corners are to be rounded, which G61 forbids.
/// @throws FileError as `plan_program` does.
ProgramMoves read_program_moves(const File& file, bool blends);

}  // namespace phspline::io::detail
