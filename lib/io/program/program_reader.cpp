// Following a whole program in three axes. `GcodeState` knows where each line leaves the machine.
// This adds how fast it may get there, and where it has to stop.

#include "io/program/program_reader.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "curve/dimension.hpp"
#include "io/program/move_shapes.hpp"
#include "io/program/parameters.hpp"
#include "io/text/text.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// In millimetres. A smaller change of a coordinate is the rounding of a sum of relative moves.
constexpr double least_program_step = 1e-9;

/// In radians. Under G61, a slighter turn is a tangent joint with rounded numbers.
constexpr double least_exact_corner = 0.01;

/// A dwell of so many seconds was more likely meant in milliseconds.
constexpr double suspect_dwell = 100;

bool has_code(const auto& codes, std::initializer_list<int> wanted) {
  return std::find_first_of(codes.begin(), codes.end(), wanted.begin(), wanted.end()) !=
         codes.end();
}

/// Homing, moves in the machine's own coordinates, and probing.
bool leaves_the_program(const GcodeLine& line) {
  return has_code(line.g_codes, {28_g, 29_g, 30_g, 53_g, 38.2_g, 38.3_g, 38.4_g, 38.5_g});
}

void check_g_code(int code) {
  if (code == 73_g || code == 74_g || code == 76_g || (code > 80_g && code <= 89_g))
    throw InvalidArgument(
        fmt::format("G{:g} is a canned cycle, which cannot be planned", code / 10.0));
  const bool is_known =
      (code >= 38.2_g && code <= 38.5_g) || (code >= 52_g && code <= 59.3_g) ||
      (code >= 90_g && code <= 99_g) ||
      has_code(std::array{code},
               {0_g,    1_g,  2_g,    3_g,  4_g,  5_g,  5.1_g,  8_g,  9_g,  10_g, 11_g,   15_g,
                17_g,   18_g, 19_g,   20_g, 21_g, 28_g, 29_g,   30_g, 40_g, 41_g, 41.1_g, 42_g,
                42.1_g, 43_g, 43.1_g, 49_g, 50_g, 61_g, 61.1_g, 64_g, 69_g, 80_g});
  if (!is_known && code != unknown_code)
    throw InvalidArgument(fmt::format("G{:g} cannot be followed", code / 10.0));
}

void check_program_words(const GcodeLine& line) {
  for (const int code : line.g_codes) check_g_code(code);
  if (has_code(line.g_codes, {28_g, 29_g})) return;
  for (const char letter : std::string_view("XYZIJKRPQF")) {
    if (std::isnan(line.value(letter)))
      throw InvalidArgument(
          fmt::format("{} is an expression, and those are not evaluated", letter));
  }
  if (has_code(line.g_codes, {4_g, 10_g, 30_g, 92_g})) return;
  for (const char letter : std::string_view("ABCUVW")) {
    if (line.has(letter))
      throw InvalidArgument(
          fmt::format("{} is a fourth axis, and only X, Y and Z are planned", letter));
  }
}

/// The firmware of printers takes a dwell in milliseconds, and a G0 at the feed.
bool is_for_printer_firmware(const Text& text) {
  for (LineReader reader(text.view()); reader.next();) {
    const GcodeLine line(reader.line());
    if (!line.is_foreign &&
        ((line.has('E') && line.has_g(1_g)) || has_code(line.m_codes, {82, 83, 104, 109, 400})))
      return true;
  }
  return false;
}

class ProgramReader {
 public:
  ProgramReader(const File& file, bool blends)
      : text_(file), blends_(blends), is_printer_(is_for_printer_firmware(text_)) {}

  ProgramMoves read() && {
    PlainParameters parameters;
    for (LineReader reader(text_.view()); reader.next() && !has_ended_;) {
      number_ = reader.number();
      try {
        read_line(GcodeLine(parameters.resolved(reader.line())));
      } catch (const InvalidArgument& error) {
        text_.fail(number_, error.what());
      }
    }
    if (path().segments.empty()) text_.fail(0, "it has no move between two places that it gives");
    for (const auto& [unit, decimals] : decimals_by_unit_)
      moves_.resolution = std::max(moves_.resolution, resolution_of(decimals, unit));
    return std::move(moves_);
  }

 private:
  ProgramPath& path() { return moves_.paths.back(); }

  /// Only the first line with each cause gets a warning.
  void warn(const std::string& cause, WarningKind kind = WarningKind::suspect_input) {
    if (causes_.insert(cause).second)
      moves_.warnings.push_back(text_.warning(kind, number_, cause));
  }

  void stop(double dwell = 0) {
    const std::size_t index = path().segments.size();
    if (path().stops.empty() || path().stops.back().first != index)
      path().stops.emplace_back(index, 0);
    path().stops.back().second += dwell;
  }

  void read_line(const GcodeLine& line) {
    const bool has_coordinates =
        !(line.text('X').empty() && line.text('Y').empty() && line.text('Z').empty());
    if (line.is_foreign && (has_coordinates || !line.g_codes.empty()))
      throw InvalidArgument("this line cannot be read");
    if (!line.is_foreign) check_program_words(line);
    Vec<3> before(state_.position.data());
    const std::size_t system = state_.work_system;
    const double feed = state_.feed;
    const bool moves = state_.apply(line);
    if (state_.has_called || state_.is_transformed)
      throw InvalidArgument(
          "subroutines, loops and rotated or scaled coordinates are not followed");
    if (line.is_foreign) {
      warn("lines that are no G-code, such as this, are passed over", WarningKind::skipped_input);
      state_.feed = feed;
      return stop();
    }
    has_ended_ = has_code(line.m_codes, {2, 30}) && !state_.is_in_subroutine_body();
    if (state_.is_in_subroutine_body()) return;
    if (state_.work_system != system &&
        !(state_.is_work_system_set.at(system) && state_.is_work_system_set.at(state_.work_system)))
      forget_place(line, before);

    read_commands(line);
    if (leaves_the_program(line) || (moves && state_.motion >= 38.2_g && state_.motion <= 38.5_g)) {
      leave_out();
    } else if (moves) {
      read_move(line, before);
    }
    if (line.has_g(9_g) || (moves && path_mode_ == 61.1_g) || has_code(line.m_codes, {0, 1, 60}))
      stop();
  }

  /// Only the machine knows how far apart two work systems are.
  void forget_place(const GcodeLine& line, Vec<3>& before) {
    before.fill(GcodeState::unknown);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (!line.has("XYZ"[axis]) || state_.is_relative == true)
        state_.position.at(axis) = GcodeState::unknown;
    }
  }

  /// What acts before the line's move.
  void read_commands(const GcodeLine& line) {
    for (const int code : line.g_codes) {
      if (code == 61_g || code == 61.1_g || code == 64_g) path_mode_ = code;
      if (code == 93_g || code == 94_g || code == 95_g) feed_mode_ = code;
    }
    if (blends_ && has_code(line.g_codes, {61_g, 61.1_g})) {
      warn("G61 makes the machine stop at corners, so none is blended until a G64",
           WarningKind::ignored_option);
    }
    // The spindle, the tool and the coolant; and a printer's waits and changes of filament.
    if (has_code(line.m_codes, {3, 4, 5, 6, 7, 8, 9, 109, 116, 190, 191, 226, 400, 600})) stop();
    if (!line.has_g(4_g)) return;
    const double dwell = line.has('P') ? line.value('P') / (is_printer_ ? 1000 : 1)
                                       : line.value('X', line.value('U', line.value('S')));
    if (!(dwell >= 0)) throw InvalidArgument("a dwell needs a time that is not negative");
    if (line.has('P') && !is_printer_ && dwell >= suspect_dwell)
      warn("this dwell is taken in seconds, though some controllers take milliseconds");
    stop(dwell);
  }

  void leave_out() {
    moves_.left_out_lines.push_back(number_);
    stop();
  }

  /// In millimetres a second, for a move of this length.
  double speed_of(const GcodeLine& line, double length) {
    if (state_.motion == 0_g && (!is_printer_ || std::isnan(state_.feed))) return infinity;
    if (std::isnan(state_.feed)) {
      warn("moves that have no feed yet, such as this, run at the top speed");
      return infinity;
    }
    if (feed_mode_ == 93_g && !line.has('F'))
      throw InvalidArgument("under G93, each move needs an F");
    const double per_minute = feed_mode_ == 93_g   ? length
                              : feed_mode_ == 95_g ? *state_.unit * state_.power
                                                   : *state_.unit;
    if (!(state_.feed > 0)) throw InvalidArgument("the feed must be positive");
    if (!(per_minute > 0)) throw InvalidArgument("a feed per turn needs the spindle's speed");
    return state_.feed * per_minute / 60;
  }

  void read_move(const GcodeLine& line, const Vec<3>& before) {
    if (state_.motion > 5.1_g || state_.motion == unknown_code)
      throw InvalidArgument("this move has no G0, G1, G2 or G3 in force");
    // An axis is taken to start at 0 for as long as the program has never said where it is.
    Vec<3> start = before;
    Vec<3> end(state_.position.data());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto i = static_cast<Eigen::Index>(axis);
      if (std::isnan(start[i]) && !is_given_.at(axis)) {
        start[i] = here_[i];
        end[i] = here_[i] + state_.step.at(axis);
      }
      is_given_.at(axis) = is_given_.at(axis) || !std::isnan(state_.position.at(axis));
      if (std::abs(start[i] - here_[i]) < least_program_step) start[i] = here_[i];
      if (std::abs(end[i] - start[i]) < least_program_step) end[i] = start[i];
    }
    if (!line.has_any(letters("XYZ")) && state_.motion <= 1_g) return extrude(line);
    if (start.hasNaN() || end.hasNaN()) return leave_out();
    if (start == end && state_.motion <= 1_g) return extrude(line);

    if (start != here_ && !path().segments.empty()) moves_.paths.emplace_back();
    here_ = end;
    std::vector<space::Quintic>& segments = path().segments;
    std::vector<space::Quintic> added;
    shapes_.append(line, state_, start, end, added);
    if (path_mode_ == 61_g && !segments.empty() &&
        turn_between(segments.back().tangent(1), added.front().tangent(0)) > least_exact_corner)
      stop();
    double length = 0;
    for (const space::Quintic& segment : added) length += segment.length();
    segments.insert(segments.end(), added.begin(), added.end());
    path().speeds.resize(segments.size(), speed_of(line, length));
    ++moves_.move_count;
    int& decimals = decimals_by_unit_[*state_.unit];
    decimals = std::max(decimals, line.decimals("XYZIJK"));
    if (state_.compensates) warn("cutter compensation is left out: the programmed path is planned");
  }

  /// A printer stands still while it only draws back its filament, or feeds it again.
  void extrude(const GcodeLine& line) {
    const double length = std::abs(state_.extruded) * *state_.unit;
    if (length > 0) stop(length / speed_of(line, length));
  }

  Text text_;
  bool blends_;
  bool is_printer_;
  GcodeState state_ = GcodeState::for_reading();
  MoveShapes shapes_;
  ProgramMoves moves_{.paths = {{}}};
  std::set<std::string> causes_;
  std::map<double, int> decimals_by_unit_;  ///< The most that any move has.
  std::size_t number_ = 0;                  ///< Of the line.
  Vec<3> here_ = Vec<3>::Zero();            ///< Where the last planned move ended.
  std::array<bool, 3> is_given_{};
  int path_mode_ = 64_g;
  int feed_mode_ = 94_g;
  bool has_ended_ = false;
};

}  // namespace

ProgramMoves read_program_moves(const File& file, bool blends) {
  return ProgramReader(file, blends).read();
}

}  // namespace phspline::io::detail
