// What a drawing's outlines enclose. All that follows a reader takes closed paths by the even-odd
// rule, so a fill is resolved here by changing the paths. `Fill::automatic` takes these steps:
//
// 1. Leave out a white page background, and what paints nothing.
// 2. Close the filled paths that are open, as a renderer does to fill them.
// 3. For a region, leave out closed paths without area, which would be walls.
// 4. Take an outline that is drawn twice once. The copies would cancel.
// 5. Where an element's rule is nonzero, replace its paths by the outlines of what it fills.
// 6. Unite the filled elements of one colour that cross. Those that nest stay outline and hole.
//
// No step leaves out all that there is, and a path that no step needs to change keeps every bit.
// The steps are our own. They guess at intent: a shape that lies on one of the same colour cannot
// be seen, and yet is taken for a hole, since that is how parts are drawn for cutting.
// `Fill::painted` does not guess: see painting.cpp. Nor does a hatch: see filled_shapes.cpp.

#include "io/drawing/fill.hpp"

#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/colour.hpp"
#include "io/drawing/areas.hpp"
#include "io/drawing/chaining.hpp"
#include "io/drawing/duplicates.hpp"
#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

/// A hairline is what rounding can make of no width at all: `rounding_gap`, or this part of the
/// size of a drawing so small that its digits must go further.
constexpr double relative_hairline = 1e-4;

/// Editors that save two decimals let a shape stick out of one that it touches by so many
/// hairlines.
constexpr double hairlines_in_sliver = 10;

/// A background reaches to this part of the page's size from each edge, and fills its own box but
/// for this part, which allows for rounded corners.
constexpr double background_slack = 0.02;

double hairline_of(const std::vector<DrawnPath>& paths) {
  Box box;
  for (const DrawnPath& path : paths) box.extend(path.contour.bounding_box());
  return std::min(rounding_gap, relative_hairline * box.size().norm());
}

bool is_known_white(const std::optional<Colour>& colour) {
  return colour && is_white(*colour);
}

class AutomaticFill {
 public:
  AutomaticFill(std::vector<DrawnPath>& paths, const Sketch& sketch, const DrawingOptions& options)
      : paths_(paths), sketch_(sketch), options_(options), hairline_(hairline_of(paths)) {}

  /// Returns what was changed, in words.
  std::vector<std::string> apply() && {
    if (options_.prefers_fills && options_.fill == Fill::automatic) {
      const std::size_t drawn = paths_.size();
      if (keep_what_is_filled(paths_, sketch_, hairline_)) {
        if (paths_.size() != drawn) changes_.emplace_back("took only what is filled");
        return std::move(changes_);
      }
    }
    if (leave_out_backgrounds() > 0) changes_.emplace_back("left out the white page background");
    tell("left out {} with nothing painted", "path",
         leave_out([&](const DrawnPath& path) { return paints_nothing(path); }));
    tell("closed {}", "filled path", close_filled_paths());
    if (options_.for_region) {
      tell("left out {} without area", "closed path", leave_out([&](const DrawnPath& path) {
             return path.contour.is_closed() && !has_area(path.contour, hairline_);
           }));
    }
    tell("left out {}", "repeated outline", leave_out_repeats(false) + leave_out_repeats(true));
    tell("followed the nonzero fill-rule of {}", "element",
         apply_nonzero_rule(paths_, nonzero_groups(), hairline_));
    tell("united {} that cross", "filled shape",
         unite_crossing_elements(paths_, sketch_, options_,
                                 hairlines_in_sliver * hairline_ + fitting_error()));
    return std::move(changes_);
  }

 private:
  [[nodiscard]] const Element& element_of(const DrawnPath& path) const {
    return sketch_.elements[path.element];
  }

  /// How far two fits of one curve may be apart. A coarse tolerance must not make shapes alike
  /// that are not, so it counts only up to a sliver.
  [[nodiscard]] double fitting_error() const {
    return std::min(sketch_.deviation, hairlines_in_sliver * hairline_);
  }

  void tell(std::string_view change, const std::string& noun, std::size_t count) {
    if (count > 0) changes_.push_back(fmt::format(fmt::runtime(change), counted(count, noun)));
  }

  /// Returns how many paths were left out, which is none rather than all.
  std::size_t leave_out(const std::function<bool(const DrawnPath&)>& is_unwanted) {
    std::vector<DrawnPath> kept;
    for (const DrawnPath& path : paths_) {
      if (!is_unwanted(path)) kept.push_back(path);
    }
    if (kept.empty()) return 0;
    paths_.swap(kept);
    return kept.size() - paths_.size();
  }

  std::size_t leave_out_backgrounds() {
    if (!sketch_.page) return 0;
    const Box page = *sketch_.page;
    const Vector slack = background_slack * page.size();
    // A white sheet with holes in it is a part.
    std::vector<std::size_t> path_counts(sketch_.elements.size());
    for (const DrawnPath& path : paths_) ++path_counts[path.element];
    return leave_out([&](const DrawnPath& path) {
      const Element& element = element_of(path);
      if (!element.filling || !is_known_white(element.filling->colour) ||
          !is_known_white(element.label.colour) || path_counts[path.element] > 1)
        return false;
      const Box box = path.contour.bounding_box();
      return (page.min + slack - box.min).minCoeff() >= 0 &&
             (box.max + slack - page.max).minCoeff() >= 0 &&
             std::abs(path.contour.closed().signed_area()) >=
                 (1 - background_slack) * box.size().prod();
    });
  }

  [[nodiscard]] bool paints_nothing(const DrawnPath& path) const {
    const Element& element = element_of(path);
    return !element.is_stroked && !(element.filling && has_area(path.contour, hairline_));
  }

  std::size_t close_filled_paths() {
    std::vector<bool> is_area(sketch_.elements.size(), options_.for_region);
    for (const DrawnPath& path : paths_) {
      if (path.contour.is_closed()) is_area[path.element] = true;
    }
    std::size_t count = 0;
    for (DrawnPath& path : paths_) {
      if (path.contour.is_closed() || !element_of(path).filling || !is_area[path.element] ||
          !has_area(path.contour, hairline_))
        continue;
      path.contour = path.contour.closed();
      ++count;
    }
    return count;
  }

  /// Where layers are kept apart, a copy is another job if it is on another layer, or if both are
  /// stroked and in different colours. A fill and its stroke are one shape.
  [[nodiscard]] bool is_same_job(const DrawnPath& first, const DrawnPath& second) const {
    const Element& a = sketch_.elements[first.labelled_as];
    const Element& b = sketch_.elements[second.labelled_as];
    return !options_.keep_layers_apart || (a.label.layer == b.label.layer &&
                                           (a.label == b.label || !a.is_stroked || !b.is_stroked));
  }

  /// The places of the closed paths that are the same outline, either among those that have fitted
  /// curves or among the others.
  [[nodiscard]] std::map<std::size_t, std::vector<std::size_t>> copies_among(bool fitted) const {
    std::vector<std::vector<Segment>> outlines;
    std::vector<std::size_t> places;
    const auto is_fitted = [](const Segment& segment) {
      return segment.kind() != SegmentKind::line && segment.kind() != SegmentKind::arc;
    };
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      if (!paths_[i].contour.is_closed()) continue;
      std::vector<Segment> segments = paths_[i].contour.segments();
      if (std::any_of(segments.begin(), segments.end(), is_fitted) != fitted) continue;
      outlines.push_back(std::move(segments));
      places.push_back(i);
    }
    std::vector<PossibleDuplicate> candidates;
    candidates.reserve(outlines.size());
    for (const std::vector<Segment>& outline : outlines) candidates.push_back({outline});
    const std::vector<std::size_t> originals =
        find_originals(candidates, fitted ? std::max(hairline_, fitting_error()) : hairline_);
    std::map<std::size_t, std::vector<std::size_t>> copies;
    for (std::size_t i = 0; i < places.size(); ++i) copies[originals[i]].push_back(places[i]);
    return copies;
  }

  /// A filled copy stays, so that its element stays whole. It takes the label of a stroked one.
  std::size_t leave_out_repeats(bool fitted) {
    std::vector<bool> is_repeat(paths_.size());
    for (auto& [original, copies] : copies_among(fitted)) {
      std::stable_partition(copies.begin(), copies.end(), [&](std::size_t i) {
        return element_of(paths_[i]).filling.has_value();
      });
      std::vector<DrawnPath*> kept;
      for (const std::size_t i : copies) {
        DrawnPath& copy = paths_[i];
        const auto same = std::find_if(kept.begin(), kept.end(), [&](const DrawnPath* path) {
          return is_same_job(*path, copy);
        });
        is_repeat[i] = same != kept.end();
        if (!is_repeat[i]) {
          kept.push_back(&copy);
        } else if (!sketch_.elements[(*same)->labelled_as].is_stroked &&
                   element_of(copy).is_stroked) {
          (*same)->labelled_as = copy.labelled_as;
        }
      }
    }
    return leave_out([&](const DrawnPath& path) {
      return is_repeat[static_cast<std::size_t>(&path - paths_.data())];
    });
  }

  [[nodiscard]] std::vector<std::vector<std::size_t>> nonzero_groups() const {
    std::vector<std::vector<std::size_t>> groups(sketch_.elements.size());
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      const std::optional<Filling>& filling = element_of(paths_[i]).filling;
      if (paths_[i].contour.is_closed() && filling && filling->rule == FillRule::nonzero)
        groups[paths_[i].element].push_back(i);
    }
    return groups;
  }

  std::vector<DrawnPath>& paths_;
  const Sketch& sketch_;
  const DrawingOptions& options_;
  double hairline_;
  std::vector<std::string> changes_;
};

}  // namespace

void resolve_fill(std::vector<DrawnPath>& paths, const Sketch& sketch,
                  const DrawingOptions& options, std::vector<std::string>& notes) {
  if (options.fill == Fill::even_odd || paths.empty()) return;
  if (options.fill == Fill::nonzero) {
    std::vector<std::size_t> closed;
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (paths[i].contour.is_closed()) closed.push_back(i);
    }
    apply_nonzero_rule(paths, {closed}, hairline_of(paths));
    return;
  }
  const std::vector<std::string> changes = AutomaticFill(paths, sketch, options).apply();
  if (changes.empty()) return;
  notes.push_back(fmt::format("--fill {} {}; --fill even-odd takes every outline as it is",
                              options.fill == Fill::painted ? "painted" : "auto",
                              fmt::join(changes, ", ")));
}

Curves with_fill_resolved(const Curves& curves, const DrawingOptions& options,
                          std::vector<std::string>& notes) {
  Sketch sketch{.elements = {}};
  std::vector<DrawnPath> paths;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    sketch.elements.push_back({std::string(curves.name(i)), curves.label(i)});
    paths.push_back({curves.paths[i], i, i});
  }
  resolve_fill(paths, sketch, options, notes);
  Curves resolved{.units = curves.units, .page = curves.page};
  add_paths(paths, sketch, resolved);
  return resolved;
}

void add_paths(const std::vector<DrawnPath>& paths, const Sketch& sketch, Curves& curves) {
  for (const DrawnPath& path : paths) {
    const Element& element = sketch.elements[path.labelled_as];
    curves.add(path.contour, element.label, element.name);
  }
}

}  // namespace phspline::io::detail
