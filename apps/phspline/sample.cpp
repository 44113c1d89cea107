#include "phspline/query/sample.hpp"

#include <algorithm>

#include "curve_output.hpp"
#include "messages.hpp"
#include "phspline/io/sample_table.hpp"
#include "phspline/query/flatten.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

/// More rows than this, some 100 GB, can only be a slip of the finger.
constexpr std::size_t most_samples = 1'000'000'000;

/// The arc lengths to sample on one path, made on demand so that memory stays small.
struct Stations {
  std::size_t count;
  std::function<double(std::size_t)> at;
};

Stations listed(std::vector<double> arc_lengths) {
  const std::size_t count = arc_lengths.size();
  return {count, [list = std::move(arc_lengths)](std::size_t i) { return list[i]; }};
}

/// The last is the end itself.
Stations stepped(std::size_t count, double step, double length) {
  if (count > most_samples)
    throw Error(fmt::format("that would be {} samples, over the limit of {}", count, most_samples));
  return {count, [=](std::size_t i) {
            return i > 0 && i + 1 == count ? length : static_cast<double>(i) * step;
          }};
}

class SampleCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.optional("--step", step_, positive_length(),
                       "Every so far along each path, and at its end");
    arguments.optional("--count", count_, whole_number(1),
                       "So many, evenly from the start to the end");
    arguments.optional("--at", arc_lengths_, list_of(length()), "At these arc lengths");
    arguments.flag("--frames", with_frames_, "With --3d, add the normal that does not twist");
    arguments.optional("--first-normal", first_normal_, list_of(number()),
                       "With --frames, its direction at the start (default: level, to the left)");
    arguments.optional("-o,--output", output_, output_file(Format::csv),
                       "Where the CSV goes (default -, standard output)");
    declare_plot(arguments, plot_);
    declare_output_units(arguments, units_);
    input_.declare_space(arguments);
    input_.declare(arguments, "Alone: at the vertices of a polyline this near the input");
  }

  void run() override {
    const int chosen = (step_ ? 1 : 0) + (count_ ? 1 : 0) + (arc_lengths_ ? 1 : 0);
    if (chosen > 1 || (chosen == 0 && !input_.tolerance()))
      throw UsageError("sample needs exactly one of --step, --count, --at and --tolerance");
    if (with_frames_ && !input_.is_in_space()) throw UsageError("--frames needs --3d");
    if (first_normal_ && (!with_frames_ || first_normal_->size() != 3))
      throw UsageError("--first-normal takes three numbers, and needs --frames");
    const double share = chosen == 0 ? 0.25 : 1;
    if (input_.is_in_space()) return write(input_.load_in_space(share));
    write(input_.load(share));
  }

 private:
  template <typename Loaded>
  void write(const Loaded& loaded) const {
    std::vector<Stations> stations;
    std::size_t total = 0;
    for (const auto& path : loaded.curves.paths) {
      stations.push_back(stations_on(path, loaded.tolerance_left()));
      total += stations.back().count;
    }
    write_outputs({{output_, [&](std::ostream& out) { write_table(out, loaded.curves, stations); }},
                   plot_of(plot_, input_, loaded)},
                  input_.name());
    print_summary(fmt::format("{} on {}", counted(total, "sample"), describe(loaded.curves)));
  }

  template <typename Path>
  [[nodiscard]] Stations stations_on(const Path& path, double tolerance) const {
    const double length = path.length();
    if (!step_ && !count_ && !arc_lengths_) return listed(flattening_arc_lengths(path, tolerance));
    if (count_)
      return stepped(*count_, length / std::max(static_cast<double>(*count_ - 1), 1.0), length);
    if (arc_lengths_) {
      for (const double s : *arc_lengths_)
        std::ignore = path.locate(s);  // Fails before any row is written.
      return listed(*arc_lengths_);
    }
    const std::size_t whole_steps = sample_count(path, *step_) - 1;
    const bool ends_on_a_step =
        whole_steps > 0 &&
        length - static_cast<double>(whole_steps) * *step_ <= 1e-9 * *step_ + path.rounding();
    return stepped(whole_steps + (ends_on_a_step ? 1 : 2), *step_, length);
  }

  /// Calls `write(path, arc_lengths)` for each block of rows, in the units of `curves`.
  template <typename AnyCurves, typename Write>
  static void write_blocks(const AnyCurves& loaded, const AnyCurves& curves,
                           const std::vector<Stations>& stations, const Write& write) {
    const double unit = millimetres_per(curves.units);
    constexpr std::size_t block_size = 4096;
    std::vector<double> block;
    for (std::size_t path = 0; path < stations.size(); ++path) {
      for (std::size_t i = 0; i < stations[path].count; ++i) {
        const double s = stations[path].at(i);
        block.push_back(s == loaded.paths[path].length() ? curves.paths[path].length() : s / unit);
        if (block.size() < block_size && i + 1 < stations[path].count) continue;
        write(path, block);
        block.clear();
      }
    }
  }

  void write_table(std::ostream& out, const io::Curves& loaded,
                   const std::vector<Stations>& stations) const {
    const io::Curves curves = in_units(loaded, units_);
    io::write_sample_header(out);
    write_blocks(loaded, curves, stations, [&](std::size_t path, const std::vector<double>& block) {
      io::write_samples(out, path, curves.paths[path], block);
    });
  }

  void write_table(std::ostream& out, const io::SpaceCurves& loaded,
                   const std::vector<Stations>& stations) const {
    const io::SpaceCurves curves = space_curves_in_units(loaded, units_);
    space::FramesOptions options;
    if (first_normal_) options.first_normal = space::Vector(first_normal_->data());
    std::vector<std::optional<space::Frames>> frames(curves.paths.size());
    for (std::size_t i = 0; i < frames.size() && with_frames_; ++i)
      frames[i].emplace(curves.paths[i], options);
    io::write_space_sample_header(out, with_frames_);
    write_blocks(loaded, curves, stations, [&](std::size_t path, const std::vector<double>& block) {
      io::write_space_samples(out, path, curves.paths[path], block, frames[path]);
    });
  }

  CurveInput input_{Purpose::measure};
  std::optional<double> step_;
  std::optional<std::size_t> count_;
  std::optional<std::vector<double>> arc_lengths_;
  bool with_frames_ = false;
  std::optional<std::vector<double>> first_normal_;
  std::optional<Units> units_;
  std::string output_ = "-";
  std::string plot_;
};

}  // namespace

Subcommand sample_subcommand() {
  return {"sample", "Write points, tangents and curvature along curves",
          std::make_unique<SampleCommand>()};
}

}  // namespace phspline::cli
