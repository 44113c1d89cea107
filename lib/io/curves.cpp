#include "phspline/io/curves.hpp"

#include <algorithm>

#include "phspline/query/curve_index.hpp"

namespace phspline::io {

namespace {

/// So many places along a new path vote on its label, which finds each part of over 3% of it.
constexpr int label_votes = 32;

const Label& label_nearest_to(const Contour& path, const Curves& source, const CurveIndex& index) {
  std::vector<const Label*> votes;
  for (int i = 0; i < label_votes; ++i) {
    const Point place = path.point_at(path.length() * (i + 0.5) / label_votes);
    votes.push_back(&source.label(index.nearest(place).path));
  }
  const auto count = [&](const Label* label) {
    return std::count_if(votes.begin(), votes.end(),
                         [&](const Label* vote) { return *vote == *label; });
  };
  return **std::max_element(votes.begin(), votes.end(),
                            [&](const Label* a, const Label* b) { return count(a) < count(b); });
}

}  // namespace

const Label& Curves::label(std::size_t path) const {
  static const Label none;
  return path < labels.size() ? labels[path] : none;
}

void Curves::add(const Contour& path, Label path_label, std::string path_name) {
  labels.resize(paths.size());
  names.resize(paths.size());
  paths.push_back(path);
  labels.push_back(std::move(path_label));
  names.push_back(std::move(path_name));
}

Curves curves_like(const Curves& source, std::vector<Contour> paths) {
  Curves curves{.paths = std::move(paths), .units = source.units, .page = source.page};
  bool has_one_label = true;
  for (std::size_t i = 1; i < source.paths.size(); ++i)
    has_one_label = has_one_label && source.label(i) == source.label(0);
  if (has_one_label) {
    curves.labels.assign(curves.paths.size(), source.label(0));
    return curves;
  }
  const CurveIndex index(source.paths);
  for (const Contour& path : curves.paths)
    curves.labels.push_back(label_nearest_to(path, source, index));
  return curves;
}

Curves scaled(Curves curves, double factor) {
  if (factor == 1) return curves;
  for (Contour& path : curves.paths) path = path.transformed(Similarity::scaling(factor));
  for (Point& point : curves.points) point *= factor;
  if (curves.page) curves.page = Box{factor * curves.page->min, factor * curves.page->max};
  return curves;
}

}  // namespace phspline::io
