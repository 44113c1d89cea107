#include "io/drawing/selection.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/text.hpp"
#include "phspline/io/file.hpp"
#include "phspline/io/space.hpp"

namespace phspline::io::detail {

namespace {

// These keep the list of what there is to a few lines.
constexpr std::size_t most_listed_colours = 30;
constexpr std::size_t longest_choices = 400;

std::string colour_in_words(const Colour& colour) {
  return colour.dxf_index != 0 && colour == dxf_colour(colour.dxf_index)
             ? fmt::format("{} (DXF {})", to_hex(colour), colour.dxf_index)
             : to_hex(colour);
}

template <typename Names>
std::string choices_among(const Names& names) {
  if (names.empty()) return "none";
  return printable(fmt::format("{}", fmt::join(names, ", ")).substr(0, longest_choices));
}

}  // namespace

Selection::Selection(const DrawingOptions& options)
    : options_(options), is_colour_found_(options.colours.size()) {
  for (const std::string& layer : options.layers) wanted_keys_.insert(lower_case(layer));
}

bool Selection::names(std::string_view layer) {
  return !takes_every_layer() && !layer.empty() &&
         wanted_keys_.contains(*seen_keys_.insert(lower_case(layer)).first);
}

bool Selection::takes(const std::optional<Colour>& colour) {
  if (takes_every_colour()) return true;
  if (!colour) return false;
  if (seen_colours_.size() < most_listed_colours &&
      std::find(seen_colours_.begin(), seen_colours_.end(), *colour) == seen_colours_.end())
    seen_colours_.push_back(*colour);
  bool is_taken = false;
  for (std::size_t i = 0; i < options_.colours.size(); ++i) {
    if (!matches(*colour, options_.colours[i])) continue;
    is_colour_found_[i] = true;
    is_taken = true;
  }
  return is_taken;
}

std::vector<Warning> Selection::check_found(const std::string& file) const {
  std::vector<Warning> warnings;
  const auto report = [&](const std::vector<std::string>& absent, std::size_t wanted) {
    for (const std::string& cause : absent) {
      if (absent.size() == wanted) throw FileError(file, 0, cause);
      warnings.push_back({WarningKind::ignored_option, {}, FileError(file, 0, cause).what()});
    }
  };
  std::vector<std::string> layers;
  for (const std::string& layer : options_.layers) {
    if (seen_keys_.contains(lower_case(layer))) continue;
    layers.push_back(fmt::format("nothing is on a layer {}; there are {}", quote(layer),
                                 choices_among(seen_keys_)));
  }
  report(layers, options_.layers.size());
  std::vector<std::string> seen(seen_colours_.size());
  std::transform(seen_colours_.begin(), seen_colours_.end(), seen.begin(), colour_in_words);
  std::vector<std::string> colours;
  for (std::size_t i = 0; i < options_.colours.size(); ++i) {
    if (is_colour_found_[i]) continue;
    colours.push_back(fmt::format("nothing{} has the colour {}; there are {}",
                                  takes_every_layer() ? "" : " on these layers",
                                  colour_in_words(options_.colours[i]), choices_among(seen)));
  }
  report(colours, options_.colours.size());
  return warnings;
}

template <typename AnyCurves>
AnyCurves select_paths(AnyCurves curves, const DrawingOptions& options, const std::string& file,
                       std::vector<Warning>& warnings) {
  Selection selection(options);
  if (selection.takes_every_layer() && selection.takes_every_colour()) return curves;
  AnyCurves selected{.units = curves.units};
  if constexpr (requires { curves.page; }) selected.page = curves.page;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    const Label& label = curves.label(i);
    if ((selection.takes_every_layer() || selection.names(label.layer)) &&
        selection.takes(label.colour))
      selected.add(curves.paths[i], label, std::string(curves.name(i)));
  }
  for (Warning& absent : selection.check_found(file)) warnings.push_back(std::move(absent));
  return selected;
}

template Curves select_paths(Curves, const DrawingOptions&, const std::string&,
                             std::vector<Warning>&);
template SpaceCurves select_paths(SpaceCurves, const DrawingOptions&, const std::string&,
                                  std::vector<Warning>&);

}  // namespace phspline::io::detail
