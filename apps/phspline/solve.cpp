#include <cmath>
#include <numbers>
#include <ostream>

#include <fmt/ranges.h>

#include "curve_output.hpp"
#include "formats.hpp"
#include "messages.hpp"
#include "phspline/curve/tschirnhausen.hpp"
#include "phspline/io/plot.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

double in_degrees(double angle) {
  return angle * 180 / std::numbers::pi;
}

/// What both methods say of one problem.
struct Answer {
  HermiteSolutions solutions;
  std::optional<std::size_t> chosen;
  tschirnhausen::Solvability solvability;
  FixedVector<tschirnhausen::Interpolant, 2> pieces;  ///< Those against the tangents too.

  /// The angle on which the same cubic is centred, if it is curved.
  [[nodiscard]] std::optional<double> alpha_of(const HermiteSolution& solution) const {
    const auto distance = [&](const HermiteSolution& other) {
      return std::abs(other.cubic.speed(0) - solution.cubic.speed(0)) +
             std::abs(other.cubic.speed(1) - solution.cubic.speed(1)) +
             (other.oriented == solution.oriented ? 0 : solution.cubic.length());
    };
    if (pieces.empty()) return std::nullopt;
    return pieces[pieces.size() == 2 && distance(pieces[1]) < distance(pieces[0]) ? 1 : 0].alpha;
  }
};

std::string solution_as_json(const HermiteSolution& solution, std::optional<double> alpha) {
  std::vector<std::string> control;
  for (const Point& point : solution.cubic.to_bezier())
    control.push_back(fmt::format("[{}, {}]", point.x(), point.y()));
  return fmt::format(
      "\n  "
      R"({{"control": [{}], "length": {}, "energy": {}, "loop": {}, "oriented": {}, "alpha": {}, "arc_length_polynomial": [{}]}})",
      fmt::join(control, ", "), solution.cubic.length(),
      json_number(solution.cubic.bending_energy()), solution.loop, solution.oriented,
      alpha ? json_number(*alpha) : "null",
      fmt::join(solution.cubic.arc_length_polynomial(), ", "));
}

std::string answer_as_json(const Answer& answer) {
  const HermiteSolutions& solutions = answer.solutions;
  std::vector<std::string> entries;
  for (const HermiteSolution& solution : solutions)
    entries.push_back(solution_as_json(solution, answer.alpha_of(solution)));
  std::vector<double> alphas;
  for (const auto& piece : answer.pieces) alphas.push_back(piece.alpha);
  return fmt::format(
      R"({{"beta": {}, "omega": {}, "case": "{}", "max_omega": {},)"
      "\n"
      R"( "solvability": {{"tangent_lines": {}, "oriented": {}, "loop_free": {}}}, "alphas": [{}],)"
      "\n"
      R"( "chosen": {}, "solutions": [{}]}})"
      "\n",
      solutions.beta, solutions.omega, to_string(solutions.hermite_case),
      tschirnhausen::max_omega(solutions.beta), answer.solvability.tangent_lines,
      answer.solvability.oriented, answer.solvability.loop_free, fmt::join(alphas, ", "),
      answer.chosen ? std::to_string(*answer.chosen) : "null", fmt::join(entries, ","));
}

std::string remarks_on(const HermiteSolution& solution) {
  return std::string(solution.oriented ? "" : ", against the tangents") +
         (solution.loop ? ", a loop" : "");
}

std::string answer_as_text(const Answer& answer) {
  const HermiteSolutions& solutions = answer.solutions;
  std::string text;
  const auto row = [&](std::string_view label, const std::string& value) {
    text += fmt::format("{:<18}{}\n", label, value);
  };
  const auto angle = [](double radians) {
    return fmt::format("{:.4f} rad = {:.6g} deg", radians, in_degrees(radians));
  };
  row("beta", angle(solutions.beta));
  row("omega", angle(solutions.omega));
  row("largest |omega|", angle(tschirnhausen::max_omega(solutions.beta)));
  row("case", std::string(to_string(solutions.hermite_case)));
  row("solvability", fmt::format("{} for the tangent lines, {} oriented, {} free of loops",
                                 answer.solvability.tangent_lines, answer.solvability.oriented,
                                 answer.solvability.loop_free));
  for (const auto& piece : answer.pieces) {
    row("alpha",
        fmt::format("{:.4f} rad: the Tschirnhausen cubic from t = {:.6g} to {:.6g}{}", piece.alpha,
                    -std::tan(0.5 * piece.alpha - 0.25 * solutions.beta),
                    -std::tan(0.5 * piece.alpha + 0.25 * solutions.beta), remarks_on(piece)));
  }
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    const PhCubic& cubic = solutions[i].cubic;
    text += fmt::format("\nsolution {}{}{}\n", i, remarks_on(solutions[i]),
                        answer.chosen == i ? " (chosen)" : "");
    std::vector<std::string> control;
    for (const Point& point : cubic.to_bezier())
      control.push_back(fmt::format("({:.7g}, {:.7g})", point.x(), point.y()));
    const auto polynomial = cubic.arc_length_polynomial();
    row("  control points", fmt::format("{}", fmt::join(control, " ")));
    row("  length", fmt::format("{:.7g}", cubic.length()));
    row("  arc length", fmt::format("{:.7g} t {:+.7g} t^2 {:+.7g} t^3", polynomial[1],
                                    polynomial[2], polynomial[3]));
    row("  bending energy", fmt::format("{:.7g}", cubic.bending_energy()));
    row("  peak curvature", fmt::format("{:.7g}", cubic.curvature_extremes().peak));
  }
  return text;
}

class SolveCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    declare_pose(arguments, start_, "0", "start");
    declare_pose(arguments, end_, "1", "end");
    arguments.optional("--choose", rule_, choice_rule(),
                       "Which of two solutions to take (default length)");
    arguments.flag("--tangent-lines", options_.tangent_lines,
                   "Also the solutions that run against the tangents");
    arguments.flag("--json", json_, "Print JSON");
    arguments.optional("-o,--output,--plot", picture_, output_file(Format::svg),
                       "Draw the solutions");
  }

  void run() override {
    const HermiteSolutions solutions = solve_hermite(start_, end_, options_);
    const bool has_chord = solutions.hermite_case != HermiteCase::coincident_ends;
    const Answer answer{solutions, solutions.choose(rule_),
                        has_chord ? tschirnhausen::solvability(solutions.beta, solutions.omega)
                                  : tschirnhausen::Solvability{},
                        tschirnhausen::interpolants(start_, end_, {.tangent_lines = true})};
    const auto print = [&](std::ostream& out) {
      out << (json_ ? answer_as_json(answer) : answer_as_text(answer));
    };
    const auto draw = [&](std::ostream& out) {
      io::plot_hermite(out, start_, end_, solutions, rule_);
    };
    write_outputs({{picture_ == "-" && !solutions.empty() ? "" : "-", print},
                   {solutions.empty() ? "" : picture_, draw}});
    if (solutions.empty()) {
      throw Error(
          fmt::format("no solution: no PH cubic fits beta = {:.6g} and omega = {:.6g} degrees ({})",
                      in_degrees(solutions.beta), in_degrees(solutions.omega),
                      to_string(solutions.hermite_case)));
    }
  }

 private:
  static void declare_pose(Arguments& arguments, Pose& pose, const std::string& digit,
                           const std::string& which) {
    arguments.required("X" + digit, pose.point.x(), coordinate(), "The " + which + " point");
    arguments.required("Y" + digit, pose.point.y(), coordinate(), "");
    arguments.required("DX" + digit, pose.tangent.x(), coordinate(),
                       "The tangent there, of any length");
    arguments.required("DY" + digit, pose.tangent.y(), coordinate(), "");
  }

  Pose start_;
  Pose end_;
  Choose rule_ = Choose::length;
  HermiteOptions options_;
  bool json_ = false;
  std::string picture_;
};

}  // namespace

Subcommand solve_subcommand() {
  return {"solve", "Find the PH cubics between two points with tangents",
          std::make_unique<SolveCommand>()};
}

}  // namespace phspline::cli
