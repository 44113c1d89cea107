#include "curve_output.hpp"
#include "messages.hpp"
#include "phspline/io/plot.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

template <typename Loaded>
std::string describe_residuals(const Loaded& loaded) {
  double sum = 0;
  double count = 0;
  double largest = 0;
  for (std::size_t i = 0; i < loaded.report.fits.size(); ++i) {
    const FitReport& fit = loaded.report.fits[i];
    const auto used = static_cast<double>(loaded.points[i].size() - fit.outliers.size());
    sum += used * fit.mean_residual;
    count += used;
    largest = std::max(largest, fit.largest_residual);
  }
  return fmt::format("mean residual {:.3g}, largest {:.3g}", sum / count, largest);
}

class FitCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    output_.declare(arguments);
    declare_plot(arguments, plot_);
    input_.declare_space(arguments);
    input_.declare(arguments);
  }

  void run() override {
    if (input_.is_in_space()) {
      const io::SpaceLoadResult loaded = input_.load_in_space(output_.space_input_share());
      return write(loaded, plot_of(plot_, input_, loaded));
    }
    const LoadedCurves loaded = input_.load(output_.input_share(input_.makes_quintics()));
    const io::LoadReport& report = loaded.report;
    const bool is_denoised = input_.options().curves.denoise;
    const auto plot = [&](std::ostream& out) {
      is_denoised
          ? io::plot_residuals(out, input_.title(), loaded.curves.paths, loaded.points, report.fits)
          : io::plot_fit(out, input_.title(), loaded.curves.paths, loaded.points, report.as,
                         report.tolerance);
    };
    write(loaded, {plot_, plot});
  }

 private:
  template <typename Loaded>
  void write(const Loaded& loaded, const Output& plot) const {
    const io::LoadReport& report = loaded.report;
    const bool is_denoised = input_.options().curves.denoise;
    write_outputs({output_.of(loaded.curves, loaded.tolerance_left()), plot}, input_.name());
    print_summary(describe(loaded.curves) + ", " +
                  (is_denoised ? describe_residuals(loaded)
                               : fmt::format("deviation {:.3g} of {:.3g} allowed", report.deviation,
                                             report.tolerance)));
  }

  CurveInput input_{Purpose::fit};
  CurveOutput output_;
  std::string plot_;
};

}  // namespace

Subcommand fit_subcommand() {
  return {"fit", "Fit few segments within a tolerance, or through noise",
          std::make_unique<FitCommand>()};
}

}  // namespace phspline::cli
