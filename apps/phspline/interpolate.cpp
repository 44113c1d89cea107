#include "curve_output.hpp"
#include "messages.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

class InterpolateCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    output_.declare(arguments);
    declare_plot(arguments, plot_);
    input_.declare_space(arguments);
    input_.declare(arguments);
  }

  void run() override {
    if (input_.is_in_space()) return write(input_.load_in_space(output_.space_input_share()));
    write(input_.load(output_.input_share(input_.makes_quintics())));
  }

 private:
  template <typename Loaded>
  void write(const Loaded& loaded) const {
    write_outputs(
        {output_.of(loaded.curves, loaded.tolerance_left()), plot_of(plot_, input_, loaded)},
        input_.name());

    print_summary(describe(loaded.curves));
  }

  CurveInput input_{Purpose::measure};
  CurveOutput output_;
  std::string plot_;
};

}  // namespace

Subcommand interpolate_subcommand() {
  return {"interpolate", "Build a spline that passes through points",
          std::make_unique<InterpolateCommand>()};
}

}  // namespace phspline::cli
