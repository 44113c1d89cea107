#include "phspline/offset/offset.hpp"

#include "curve/checks.hpp"
#include "curve/number_text.hpp"
#include "curve/rounding.hpp"
#include "offset/region.hpp"
#include "offset/stitch.hpp"
#include "offset/trim.hpp"
#include "phspline/query/nesting.hpp"

namespace phspline {

using namespace detail;

namespace {

using Role = RawPiece::Role;

/// Under this, the offset is within the promised accuracy of its source.
bool is_negligible(const PathList& source, double distance) {
  return std::abs(distance) <=
         std::max(16 * source.tolerance, 2e-10 * source.index.tree().bounds().size().maxCoeff());
}

/// Replaces what is left of each join's arc by its chord. All of the sector is nearer to its corner
/// than to anything else, so the chords cross nothing.
void bevel(Outline& outline, double tolerance) {
  Outline cut{.rounding = outline.rounding};
  std::optional<Point> last_centre;
  for (std::size_t i = 0; i < outline.segments.size(); ++i) {
    Segment segment = outline.segments[i];
    const bool is_join = outline.pieces[i].role == Role::join && !outline.pieces[i].is_backwards &&
                         segment.kind() == SegmentKind::arc;
    const std::optional<Point> centre = is_join ? std::optional(segment.centre()) : std::nullopt;
    if (centre && last_centre && (*centre - *last_centre).norm() <= 1e3 * tolerance &&
        cut.segments.back().start() != segment.end()) {
      cut.segments.back() = Segment::line(cut.segments.back().start(), segment.end());
    } else {
      cut.segments.push_back(is_join ? Segment::line(segment.start(), segment.end()) : segment);
      cut.pieces.push_back(outline.pieces[i]);
    }
    last_centre = centre;
  }
  outline = std::move(cut);
}

/// The runs of the outline that are on the left of the source.
void append_left_sides(const Outline& outline, bool reverses, std::vector<Contour>& contours) {
  const std::size_t count = outline.segments.size();
  const auto is_left = [&](std::size_t i) {
    return outline.pieces[i % count].role != Role::cap && !outline.pieces[i % count].is_returning;
  };
  std::size_t first = 0;
  while (first < count && is_left(first)) ++first;
  std::vector<Segment> run;
  for (std::size_t i = first; i <= first + count; ++i) {
    if (i < first + count && is_left(i)) {
      run.push_back(outline.segments[i % count]);
    } else if (!run.empty()) {
      contours.push_back(
          tidy_contour(reverses ? reversed_chain(run) : run, first == count, outline.rounding));
      run.clear();
    }
  }
}

std::vector<Outline> trimmed_outlines(const TrimProblem& problem, double distance,
                                      const OffsetOptions& options) {
  std::vector<Outline> outlines = trim_offset(problem, std::abs(distance), options);
  if (options.join != Join::bevel) return outlines;
  const double tolerance = offset_tolerance(problem.source, distance);
  for (Outline& outline : outlines) bevel(outline, tolerance);
  std::erase_if(outlines,
                [&](const Outline& outline) { return is_sliver(outline.segments, tolerance); });
  return outlines;
}

void offset_region(const Region& region, double distance, OffsetOptions options,
                   std::vector<Contour>& contours) {
  const PathList& source = *region.outlines;
  const std::size_t bounding = region.has_inside_on_left.size();
  if (source.paths.empty()) return;
  if (is_negligible(source, distance)) {
    for (std::size_t i = 0; i < bounding; ++i)
      contours.push_back(region.has_inside_on_left[i] ? source.paths[i]
                                                      : source.paths[i].reversed());
    return;
  }
  options.ends = Ends::round;
  const auto make_raw = [&](const RawSettings& settings, RawOffset& raw) {
    std::vector<std::size_t> ends;
    for (std::size_t i = 0; i < source.paths.size(); ++i) {
      const std::span<const Segment> chain = source.segments_of(i);
      if (i >= bounding) {
        append_raw_outline(chain, settings, raw);
      } else if (region.has_inside_on_left[i] == (distance < 0)) {
        append_raw_offset(chain, true, settings, raw);
      } else {
        append_raw_offset(reversed_chain(chain), true, settings, raw);
      }
      ends.push_back(raw.segments.size());
    }
    return ends;
  };
  TrimProblem problem{source, make_raw};
  // Hairlines and slivers have an offset on whichever side they lie, and a mitre may reach across.
  if (!region.warnings.empty() || options.join == Join::mitre)
    problem.is_on_other_side = [&](const Point& point) {
      return region.encloses(point) != (distance < 0);
    };
  for (Outline& outline : trimmed_outlines(problem, distance, options)) {
    contours.push_back(
        tidy_contour(distance > 0 ? reversed_chain(outline.segments) : std::move(outline.segments),
                     true, outline.rounding));
  }
}

void offset_open_paths(const PathList& source, double distance, const OffsetOptions& options,
                       std::vector<Contour>& contours) {
  const bool is_one_sided = options.ends == Ends::open;
  if (is_negligible(source, distance)) {
    if (is_one_sided) contours.insert(contours.end(), source.paths.begin(), source.paths.end());
    return;
  }
  const auto make_raw = [&](const RawSettings& settings, RawOffset& raw) {
    std::vector<std::size_t> ends;
    for (std::size_t i = 0; i < source.paths.size(); ++i) {
      distance > 0 ? append_raw_outline(source.segments_of(i), settings, raw)
                   : append_raw_outline(reversed_chain(source.segments_of(i)), settings, raw);
      ends.push_back(raw.segments.size());
    }
    return ends;
  };
  for (const Outline& outline : trimmed_outlines({source, make_raw}, distance, options)) {
    if (is_one_sided) {
      append_left_sides(outline, distance < 0, contours);
    } else {
      contours.push_back(tidy_contour(reversed_chain(outline.segments), true, outline.rounding));
    }
  }
}

void offset_untrimmed(std::span<const Contour> paths, double distance, const OffsetOptions& options,
                      std::vector<Contour>& contours) {
  const std::vector<Nesting> nests = nesting(paths);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const Contour& path = paths[i];
    check_moderate_size(path.length());
    const bool grows_to_the_right =
        path.is_closed() && (path.signed_area() >= 0) == (nests[i].depth % 2 == 0);
    const bool is_outline = !path.is_closed() && options.ends != Ends::open;
    const double rounding = std::max(path.rounding(), coordinate_rounding(std::abs(distance)));
    const RawSettings settings{is_outline           ? std::abs(distance)
                               : grows_to_the_right ? -distance
                                                    : distance,
                               8 * rounding, options};
    RawOffset raw;
    is_outline ? append_raw_outline(path.segments(), settings, raw)
               : append_raw_offset(path.segments(), path.is_closed(), settings, raw);
    std::erase_if(raw.segments,
                  [&](const Segment& piece) { return piece.length() <= 2 * rounding; });
    if (!raw.segments.empty())
      contours.emplace_back(std::move(raw.segments),
                            ContourOptions{path.is_closed() || is_outline, 2 * rounding});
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

StitchError::StitchError(const Point& position)
    : Error("the pieces of the outline could not be joined at " + to_text(position) +
            "; a slightly different distance will probably work"),
      position_(position) {}

struct Offsetter::Data {
  std::vector<Contour> paths;
  std::optional<Region> region{};
  std::optional<PathList> open_paths{};
};

Offsetter::Offsetter(std::span<const Contour> paths) {
  const auto data = std::make_shared<Data>(Data{{paths.begin(), paths.end()}});
  std::array<std::vector<Contour>, 2> sorted;
  for (const Contour& path : paths) sorted.at(path.is_closed() ? 1 : 0).push_back(path);
  if (!sorted[0].empty()) data->open_paths.emplace(sorted[0]);
  if (!sorted[1].empty()) data->region.emplace(sorted[1]);
  data_ = data;
}

OffsetResult Offsetter::offset(double distance, const OffsetOptions& options) const {
  if (!options.trim) return phspline::offset(data_->paths, distance, options);
  check_offset(distance, options);
  OffsetResult result;
  if (data_->region) {
    result.warnings = data_->region->warnings;
    offset_region(*data_->region, distance, options, result.contours);
    if (data_->open_paths && result.contours.empty()) {
      result.warnings.push_back(
          {WarningKind::vanished,
           {},
           "nothing is left of the closed paths at the distance " + to_text(distance)});
    }
  }
  if (data_->open_paths) offset_open_paths(*data_->open_paths, distance, options, result.contours);
  note_if_vanished(distance, result);
  return result;
}

OffsetResult offset(std::span<const Contour> paths, double distance, const OffsetOptions& options) {
  if (options.trim) return Offsetter(paths).offset(distance, options);
  check_offset(distance, options);
  OffsetResult result;
  offset_untrimmed(paths, distance, options, result.contours);
  note_if_vanished(distance, result);
  return result;
}

OffsetResult offset(const Contour& path, double distance, const OffsetOptions& options) {
  return offset(std::span(&path, 1), distance, options);
}

}  // namespace phspline
