#include "fitting/approximate/arc_length_polyline.hpp"

#include "phspline/error.hpp"

namespace phspline::detail {

template <int D>
BasicArcLengthPolyline<D>::BasicArcLengthPolyline(std::vector<PointOf<D>> vertices, bool closed)
    : vertices_(std::move(vertices)), lengths_(vertices_.size()), closed_(closed) {
  const std::size_t edges = edge_count();
  if (edges >= std::numeric_limits<std::uint32_t>::max())
    throw InvalidArgument("there are too many points to fit");
  double sum = 0;
  for (std::size_t i = 0; i < edges; ++i) lengths_[i + 1] = sum += std::sqrt(dot(edge(i), edge(i)));
  buckets_per_length_ = length() > 0 ? static_cast<double>(edges) / length() : 0;
  first_edges_.resize(edges + 2);
  for (std::size_t i = 0; i < edges; ++i) {
    first_edges_[static_cast<std::size_t>(
                     static_cast<std::int64_t>(lengths_[i] * buckets_per_length_)) +
                 1] = static_cast<std::uint32_t>(i);
  }
  std::uint32_t latest = 0;
  for (std::uint32_t& first : first_edges_) first = latest = std::max(latest, first);
}

template <int D>
std::size_t BasicArcLengthPolyline<D>::search(double s, std::size_t low, std::size_t high) const {
  const double* const lengths = lengths_.data();
  return static_cast<std::size_t>(std::upper_bound(lengths + low + 1, lengths + high + 1, s) -
                                  lengths - 1);
}

template <int D>
BasicArcLengthPolyline<D> BasicArcLengthPolyline<D>::restarted(double s) const {
  const auto cut = vertices_.begin() + static_cast<std::ptrdiff_t>(edge_at(s)) + 1;
  const PointOf<D> start = at(s);
  std::vector<PointOf<D>> vertices;
  vertices.reserve(vertices_.size() + 1);
  vertices.push_back(start);
  vertices.insert(vertices.end(), cut, vertices_.end() - 1);
  vertices.insert(vertices.end(), vertices_.begin(), cut);
  if (vertices.back() != start) vertices.push_back(start);
  return {std::move(vertices), true};
}

template class BasicArcLengthPolyline<2>;
template class BasicArcLengthPolyline<3>;

}  // namespace phspline::detail
