// The band of some curves, the source, is the set of points within the distance of them. The offset
// is the band's boundary: for a region, the part of that on one side of it.
//
//  1. Prepare the source (source.cpp). Closed paths become the outlines of their region, which do
//     not cross and have a known inside. Here "outline" means those of holes too. Any other path is
//     a stroke: it encloses nothing.
//  2. Make the raw offset (raw.cpp). Move each segment sideways by the distance, which is exact for
//     PH curves. Where the joint between two segments is a corner, fill the gap with a join.
//     Outlines are offset to one side. Strokes are offset to both, with a cap round each end. The
//     raw offset contains the result, and also loops and stubs that lie within the band.
//  3. Cut the raw offset wherever it meets itself, into an arrangement (region/arrangement.cpp).
//  4. Tell the faces that the band covers from the free ones (trim.cpp).
//  5. Trace the boundary of the free faces. It is made of closed loops by construction.
//  6. Turn round joins into bevels if those were asked for. For one side of an open path, keep only
//     what came from that side (finish.cpp).
//
// A raw offset that is to be trimmed is always at a positive distance, to the left. The other side
// is had by reversing the source, and the result after it.
//
// Where the source bends towards the offset with a radius under the distance, the offset has a cusp
// and runs backwards (R. T. Farouki and C. A. Neff, "Analytic properties of plane offset curves",
// Computer Aided Geometric Design 7, 1990). Such segments lie within the band, and are dropped in
// step 2. Cutting a raw offset at its crossings and discarding what is too near the source follows
// X.-Z. Liu, J.-H. Yong, G.-Q. Zheng and J.-G. Sun, "An offset algorithm for polyline curves",
// Computers in Industry 58 (2007). Judging faces and not edges, so that nothing has to be stitched,
// is our own. For flat ends we use winding numbers, as do X. Chen and S. McMains, "Polygon
// offsetting by computing winding numbers", ASME IDETC/CIE (2005).
//
// The tolerance is about 1e-12 of the size plus the distance. Detail under a few times that is
// lost, and a distance that is itself so small gives the source back.

#include "phspline/offset/offset.hpp"

#include "curve/checks.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "curve/rounding.hpp"
#include "offset/finish.hpp"

namespace phspline {

using namespace detail;

namespace {

/// Under this many tolerances, or this share of the size, the raw offset cannot be told from the
/// source with certainty. The source itself is then within the promised accuracy of the offset.
constexpr double least_distance_in_tolerances = 16;
constexpr double least_distance_per_size = 2e-10;

/// In roundings, the width under which a join of an untrimmed offset is left out, and the length
/// under which a segment is. A contour lets its joints have gaps of several times as much.
constexpr double narrowest_raw_join = 8;
constexpr double shortest_raw_segment = 2;

bool is_negligible(const OffsetSource& source, double distance) {
  return std::abs(distance) <= std::max(least_distance_in_tolerances * source.tolerance(0),
                                        least_distance_per_size * source.size());
}

TrimmedOffset free_boundary(const OffsetSource& source, RegionSide side, double distance,
                            const OffsetOptions& options);

/// With flat ends the raw offset is kept whole, and can cross itself very often. A closed path has
/// no ends, so its band can be trimmed by distance first. The loops of that wind once round the
/// band, and so can stand in for the raw offset.
void append_band_of_closed_paths(const OffsetSource& source, double distance, OffsetOptions options,
                                 RawOffset& raw) {
  std::vector<Contour> closed;
  std::copy_if(source.paths().begin(), source.paths().end(), std::back_inserter(closed),
               std::mem_fn(&Contour::is_closed));
  if (closed.empty()) return;
  options.ends = Ends::round;
  const TrimmedOffset band =
      free_boundary(OffsetSource(std::move(closed)), RegionSide::outside, distance, options);
  const std::size_t first_join = raw.segments.size();
  for (const LabelledChain& loop : band.loops) {
    raw.segments.insert(raw.segments.end(), loop.segments.begin(), loop.segments.end());
    for (const Index label : loop.labels)
      raw.roles.emplace_back(band.roles[label]).join += first_join;
    raw.chain_ends.push_back(raw.segments.size());
  }
}

/// Steps 2 to 5. A negative distance is inside a region, and has the first side of an open path on
/// its right.
TrimmedOffset free_boundary(const OffsetSource& source, RegionSide side, double distance,
                            const OffsetOptions& options) {
  const RawSettings settings{std::abs(distance), source.tolerance(distance), options};
  RawSettings outline_settings = settings;
  outline_settings.overlap = source.overlap();
  RawOffset raw;
  raw.segments.reserve(2 * source.index().size());
  raw.roles.reserve(raw.segments.capacity());
  for (std::size_t i = 0; i < source.paths().size(); ++i) {
    const std::span<const Segment> chain = source.segments_of(i);
    if (i < source.outline_count()) {
      source.has_inside_on_left(i) == (side == RegionSide::inside)
          ? append_raw_offset(chain, true, outline_settings, raw)
          : append_raw_offset(reversed_chain(chain), true, outline_settings, raw);
    } else if (source.paths()[i].is_closed()) {
      if (settings.sweeps_normals()) continue;
      append_raw_offset(chain, true, settings, raw);
      append_raw_offset(reversed_chain(chain), true, settings, raw);
    } else {
      distance > 0 ? append_raw_stroke(chain, settings, raw)
                   : append_raw_stroke(reversed_chain(chain), settings, raw);
    }
  }
  if (settings.sweeps_normals()) append_band_of_closed_paths(source, distance, options, raw);
  return trim_offset(source, side, settings, std::move(raw));
}

/// The same, and the bevels.
TrimmedOffset trimmed_offset(const OffsetSource& source, RegionSide side, double distance,
                             const OffsetOptions& options) {
  TrimmedOffset trimmed = free_boundary(source, side, distance, options);
  if (options.join == Join::bevel) bevel_joins(trimmed, source.tolerance(distance));
  return trimmed;
}

void offset_region(const OffsetSource& source, double distance, OffsetOptions options,
                   std::vector<Contour>& contours) {
  if (source.paths().empty()) return;
  if (is_negligible(source, distance)) {
    for (std::size_t i = 0; i < source.outline_count(); ++i) {
      const Contour& path = source.paths()[i];
      contours.push_back(source.has_inside_on_left(i) ? path : path.reversed());
    }
    return;
  }
  // No disc of this radius fits into the region's box.
  if (-2 * distance > source.index().tree().bounds().size().minCoeff()) return;
  options.ends = Ends::round;
  const RegionSide side = distance > 0 ? RegionSide::outside : RegionSide::inside;
  // The loops have the free faces on their left. Those are outside a region that has grown.
  append_loops(trimmed_offset(source, side, distance, options), distance > 0, contours);
}

void offset_strokes(const OffsetSource& source, double distance, const OffsetOptions& options,
                    std::vector<Contour>& contours) {
  const bool is_one_sided = options.ends == Ends::open;
  if (is_negligible(source, distance)) {
    if (is_one_sided) contours.insert(contours.end(), source.paths().begin(), source.paths().end());
    return;
  }
  TrimmedOffset trimmed = trimmed_offset(source, RegionSide::outside, distance, options);
  is_one_sided ? append_left_sides(trimmed, distance < 0, contours)
               : append_loops(std::move(trimmed), true, contours);
}

/// For `OffsetOptions::band`. Open paths share the band of the closed ones, unless they are to be
/// offset on one side only.
void offset_as_band(std::span<const Contour> paths, double distance, const OffsetOptions& options,
                    std::vector<Contour>& contours) {
  std::vector<Contour> two_sided;
  std::vector<Contour> one_sided;
  for (const Contour& path : paths)
    (path.is_closed() || options.ends != Ends::open ? two_sided : one_sided).push_back(path);
  OffsetOptions band_options = options;
  if (std::all_of(two_sided.begin(), two_sided.end(), std::mem_fn(&Contour::is_closed)))
    band_options.ends = Ends::round;
  if (!two_sided.empty()) offset_strokes(OffsetSource(two_sided), distance, band_options, contours);
  if (!one_sided.empty()) offset_strokes(OffsetSource(one_sided), distance, options, contours);
}

void offset_untrimmed(std::span<const Contour> paths, double distance, const OffsetOptions& options,
                      std::vector<Contour>& contours) {
  const std::vector<Nesting> nests = nesting(paths);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const Contour& path = paths[i];
    check_moderate_size(path.length());
    const bool is_stroke = !path.is_closed() && options.ends != Ends::open;
    const double rounding = std::max(path.rounding(), coordinate_rounding(std::abs(distance)));
    const auto append = [&](double leftwards) {
      const RawSettings settings{leftwards, narrowest_raw_join * rounding, options};
      RawOffset raw;
      is_stroke ? append_raw_stroke(path.segments(), settings, raw)
                : append_raw_offset(path.segments(), path.is_closed(), settings, raw);
      const double shortest = shortest_raw_segment * rounding;
      std::erase_if(raw.segments, [&](const Segment& side) { return side.length() <= shortest; });
      if (!raw.segments.empty())
        contours.emplace_back(std::move(raw.segments),
                              ContourOptions{path.is_closed() || is_stroke, shortest});
    };
    const bool grows_to_the_right =
        path.is_closed() && (path.signed_area() >= 0) == (nests[i].depth % 2 == 0);
    append(is_stroke ? std::abs(distance) : grows_to_the_right ? -distance : distance);
    if (options.band && path.is_closed()) append(grows_to_the_right ? distance : -distance);
  }
}

void check_offset(double distance, const OffsetOptions& options) {
  if (!(std::abs(distance) < 1e50))
    throw InvalidArgument("the distance must be finite and under 1e50, not " + to_text(distance));
  if (!(options.mitre_limit >= 1 && options.mitre_limit <= 1e6))
    throw InvalidArgument("the mitre limit must be from 1 to 1e6, not " +
                          to_text(options.mitre_limit));
}

void note_if_vanished(double distance, OffsetResult& result) {
  if (result.contours.empty())
    result.warnings.push_back(
        {WarningKind::vanished, {}, "nothing is left at the distance " + to_text(distance)});
}

}  // namespace

struct Offsetter::Data {
  std::vector<Contour> paths;
  std::optional<OffsetSource> region{};
  std::optional<OffsetSource> open_paths{};
};

Offsetter::Offsetter(std::span<const Contour> paths) : Offsetter(paths, FillRule::even_odd) {}

Offsetter::Offsetter(std::span<const Contour> paths, FillRule rule) try {
  const auto data = std::make_shared<Data>(Data{{paths.begin(), paths.end()}});
  std::vector<Contour> open;
  std::vector<Contour> closed;
  for (const Contour& path : paths) (path.is_closed() ? closed : open).push_back(path);
  if (!open.empty()) data->open_paths.emplace(std::move(open));
  if (!closed.empty()) data->region.emplace(OffsetSource::of_region(closed, rule));
  data_ = data;
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

OffsetResult Offsetter::offset(double distance, const OffsetOptions& options) const try {
  if (!options.trim || options.band) return phspline::offset(data_->paths, distance, options);
  check_offset(distance, options);
  OffsetResult result;
  if (data_->region) {
    result.warnings = data_->region->warnings();
    offset_region(*data_->region, distance, options, result.contours);
    if (data_->open_paths && result.contours.empty()) {
      result.warnings.push_back(
          {WarningKind::vanished,
           {},
           "nothing is left of the closed paths at the distance " + to_text(distance)});
    }
  }
  if (data_->open_paths) offset_strokes(*data_->open_paths, distance, options, result.contours);
  note_if_vanished(distance, result);
  return result;
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

OffsetResult offset(std::span<const Contour> paths, double distance,
                    const OffsetOptions& options) try {
  if (options.trim && !options.band) return Offsetter(paths).offset(distance, options);
  check_offset(distance, options);
  OffsetResult result;
  options.trim ? offset_as_band(paths, distance, options, result.contours)
               : offset_untrimmed(paths, distance, options, result.contours);
  note_if_vanished(distance, result);
  return result;
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

OffsetResult offset(const Contour& path, double distance, const OffsetOptions& options) {
  return offset(std::span(&path, 1), distance, options);
}

}  // namespace phspline
