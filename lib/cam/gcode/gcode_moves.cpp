// 1. Consecutive arcs of one circle are put together, up to half a turn.
// 2. An arc's ends are rounded first, and its centre is then placed to suit them, because a
//    controller checks the two radii that the printed numbers give.
// 3. A curve that a controller might refuse or misread is flattened.
// 4. Consecutive lines become one G1 for as long as it passes near all their vertices, in order.

#include "cam/gcode/gcode_moves.hpp"

#include <charconv>

#include "curve/arc_runs.hpp"
#include "curve/flattening.hpp"
#include "curve/number_text.hpp"
#include "phspline/error.hpp"

namespace phspline::detail {

namespace {

// In millimetres. LinuxCNC refuses a radius under 0.00127, and GRBL radii that differ by 0.005,
// which its single precision could bring about beyond the largest here.
constexpr double least_radius = 0.004;
constexpr double largest_radius = 10'000;
constexpr double most_radius_mismatch = 0.002;

/// A controller may take an arc that turns less, or whose ends are nearer, for a full circle.
constexpr double least_arc_turn = 1e-4;
constexpr double least_chord_in_steps = 4;

// In steps of the last decimal, like the next four. An arc that stands less than this above its
// chord is a line, and arcs whose centres are this near are one circle.
constexpr double least_sagitta_in_steps = 0.05;
constexpr double same_centre_in_steps = 0.01;

/// The drawn centre is kept, so that a circle stays one, unless its radii then differ by more than
/// the first, or it moves the arc by more than the second, which is what rounding a centre can.
constexpr double drawn_centre_mismatch_in_steps = 0.5;
constexpr double drawn_centre_shift_in_steps = 0.71;

/// LinuxCNC divides by zero on a G5 that rounding has made straight.
constexpr double least_spline_sagitta_in_steps = 2;

/// Rounding changes the length of half a turn by under π times `rounding_error`, and that may cost
/// it one of the machine's chords.
constexpr double arc_length_error_in_steps = 6;

/// Each new vertex is checked with all before it, so this bounds the time for a vertex.
constexpr std::size_t most_vertices_in_a_line = 256;

// The decimals of most CAM programs, and the most that a controller can tell apart.
constexpr int usual_metric_decimals = 4;
constexpr int usual_inch_decimals = 5;
constexpr int most_useful_decimals = 7;

/// A double holds whole numbers exactly up to 9e15.
constexpr double most_steps = 1e15;

class SegmentConverter {
 public:
  SegmentConverter(const GridPoint& start, const Grid& grid, const MoveTolerances& tolerances)
      : grid_(grid), tolerances_(tolerances), position_(start) {}

  std::vector<GcodeMove> make(std::span<const Segment> segments) && {
    while (!segments.empty()) {
      const Segment& first = segments.front();
      const std::size_t count =
          first.kind() == SegmentKind::arc
              ? leading_arc_run(segments, pi, same_centre_in_steps * grid_.quantum()).count
              : 1;
      const double before = length_;
      for (const Segment& segment : segments.first(count)) length_ += segment.length();
      if (first.is_straight()) {
        add_vertex(first.start(), first.end(), length_);
      } else if (!(first.kind() == SegmentKind::arc
                       ? add_arc(segments.first(count), length_ - before)
                       : first.kind() == SegmentKind::cubic && add_spline(first))) {
        add_as_lines(segments.first(count), before);
      }
      segments = segments.subspan(count);
    }
    end_line();
    return std::move(moves_);
  }

 private:
  void add(const GcodeMove& move) {
    if (move.end == position_) return;
    position_ = move.end;
    moves_.push_back(move);
  }

  /// Lines are held back while one G1 can still stand for all of them.
  void add_vertex(const Point& from, const Point& to, double length) {
    if (line_.empty()) line_.push_back(from);
    const Complex chord = to_complex(to - line_.front());
    double reached = 0;
    const auto is_passed = [&](const Point& vertex) {
      const Complex away = to_complex(vertex - line_.front());
      reached = std::clamp(chord == 0.0 ? 0 : dot(away, chord) / std::norm(chord), reached, 1.0);
      return magnitude(away - reached * chord) <= tolerances_.lines;
    };
    if (line_.size() > most_vertices_in_a_line ||
        !std::all_of(line_.begin(), line_.end(), is_passed)) {
      end_line();
      line_.push_back(from);
    }
    line_.push_back(to);
    line_length_ = length;
  }

  void end_line() {
    if (!line_.empty()) add({.end = grid_.round(line_.back()), .length = line_length_});
    line_.clear();
  }

  void add_as_lines(std::span<const Segment> segments, double length) {
    for (const Segment& segment : segments) {
      Point last = segment.start();
      auto visit = [&](double t) {
        add_vertex(std::exchange(last, segment.point(t)), segment.point(t),
                   length + segment.arc_length(t));
      };
      flatten_part(segment, 0, 1, std::max(tolerances_.curves, tolerances_.chords), visit);
      length += segment.length();
    }
  }

  [[nodiscard]] bool do_chords_follow(double radius, double length) const {
    if (tolerances_.arc_chord == 0) return true;
    const double least_length = length - arc_length_error_in_steps * grid_.quantum();
    const double chords = std::max(std::floor(least_length / tolerances_.arc_chord), 1.0);
    return radius * (1 - std::cos(0.5 * length / (radius * chords))) <= tolerances_.chords;
  }

  bool add_arc(std::span<const Segment> pieces, double length) {
    const double radius = pieces.front().radius();
    const double turn = std::copysign(length / radius, pieces.front().curvature(0));
    const GridPoint start = grid_.round(pieces.front().start());
    const GridPoint end = grid_.round(pieces.back().end());
    const Complex chord = to_complex((end - start).cast<double>());
    if (!is_printable_arc(radius, turn, magnitude(chord) * grid_.quantum(), grid_) ||
        !do_chords_follow(radius, length))
      return false;
    end_line();
    if (position_ != start) return false;

    // The drawn centre if it suits the rounded ends, and otherwise one placed to suit them.
    const auto mismatch = [&](const GridPoint& centre) {
      return std::abs(centre.cast<double>().norm() - (start + centre - end).cast<double>().norm());
    };
    const Point ideal = to_point(0.5 * (chord + left_of(chord) / std::tan(0.5 * turn)));
    GridPoint centre = grid_.round(pieces.front().centre()) - start;
    if (mismatch(centre) > drawn_centre_mismatch_in_steps ||
        (centre.cast<double>() - ideal).norm() * std::min(turn * turn / 4, 1.0) >
            drawn_centre_shift_in_steps) {
      centre = ideal.array().round().cast<std::int64_t>();
    }
    if (!is_allowed_radius_mismatch(mismatch(centre) * grid_.quantum(), grid_)) return false;
    add({turn > 0 ? 3 : 2, end, {centre, GridPoint::Zero()}, length_});
    return true;
  }

  bool add_spline(const Segment& cubic) {
    const RationalBezier bezier = cubic.to_bezier();
    const GridPoint start = grid_.round(cubic.start());
    const GridPoint end = grid_.round(cubic.end());
    const std::array<GridPoint, 2> handles{grid_.round(bezier.control[1]) - start,
                                           grid_.round(bezier.control[2]) - end};
    if (SegmentEvaluator(cubic).sagitta_factor() <
            least_spline_sagitta_in_steps * grid_.quantum() ||
        handles[0].isZero() || handles[1].isZero() || start == end)
      return false;
    end_line();
    if (position_ != start) return false;
    add({5, end, handles, length_});
    return true;
  }

  const Grid& grid_;
  MoveTolerances tolerances_;
  GridPoint position_;
  double length_ = 0;
  std::vector<Point> line_;
  double line_length_ = 0;
  std::vector<GcodeMove> moves_;
};

}  // namespace

Grid::Grid(int decimals, double millimetres_per_unit)
    : decimals_(decimals),
      quantum_(std::pow(10.0, -decimals)),
      millimetre_(1 / millimetres_per_unit) {}

int Grid::decimals_for(double tolerance, double millimetres_per_unit) {
  int decimals = millimetres_per_unit == 1 ? usual_metric_decimals : usual_inch_decimals;
  while (decimals < most_useful_decimals &&
         Grid(decimals, 1).rounding_error() * millimetres_per_unit > tolerance / 6)
    ++decimals;
  return decimals;
}

std::int64_t Grid::round(double value) const {
  if (!(std::abs(value) < most_steps * quantum_))
    throw InvalidArgument("the number " + to_text(value) + " is too large for G-code");
  return std::llround(value / quantum_);
}

void Grid::append_word(std::string& line, char letter, std::int64_t steps) const {
  std::array<char, 40> text{};
  const std::string_view digits(
      text.data(), std::to_chars(text.data(), text.data() + text.size(), std::abs(steps)).ptr);
  const auto decimals = static_cast<std::size_t>(decimals_);
  const std::size_t whole = digits.size() - std::min(digits.size(), decimals);
  line += {' ', letter};
  if (steps < 0) line += '-';
  line += whole > 0 ? digits.substr(0, whole) : "0";
  const std::size_t last = digits.find_last_not_of('0');
  if (last == std::string_view::npos || last < whole) return;
  line.append(1, '.')
      .append(decimals - (digits.size() - whole), '0')
      .append(digits.substr(whole, last + 1 - whole));
}

bool is_printable_arc(double radius, double turn, double chord, const Grid& grid) {
  return radius >= least_radius * grid.millimetre() &&
         radius <= largest_radius * grid.millimetre() && std::abs(turn) >= least_arc_turn &&
         chord >= least_chord_in_steps * grid.quantum() &&
         radius * turn * turn / 8 >= least_sagitta_in_steps * grid.quantum();
}

bool is_allowed_radius_mismatch(double mismatch, const Grid& grid) {
  return mismatch <= most_radius_mismatch * grid.millimetre();
}

std::vector<GcodeMove> to_gcode_moves(std::span<const Segment> segments, const GridPoint& start,
                                      const Grid& grid, const MoveTolerances& tolerances) {
  return SegmentConverter(start, grid, tolerances).make(segments);
}

void append_move(std::string& line, const GcodeMove& move, const Grid& grid,
                 const GridPoint& origin, const GridPoint& centre_origin) {
  const auto append_pair = [&](char letter, const GridPoint& pair) {
    grid.append_word(line, letter, pair.x());
    grid.append_word(line, static_cast<char>(letter + 1), pair.y());
  };
  line += {'G', static_cast<char>('0' + move.code)};
  if (move.code == 5) {
    append_pair('I', move.handles[0]);
    append_pair('P', move.handles[1]);
  }
  append_pair('X', move.end - origin);
  if (move.code == 2 || move.code == 3) append_pair('I', move.handles[0] + centre_origin);
}

}  // namespace phspline::detail
