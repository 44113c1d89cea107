#include "phspline/query/intersections.hpp"

#include <numeric>
#include <tuple>

#include "curve/checks.hpp"
#include "query/contacts.hpp"
#include "query/segment_index.hpp"

namespace phspline {

using namespace detail;

namespace {

/// Tangents nearer than this angle are common. A crossing this shallow is within the tolerance of
/// a tangency, for curves that bend on the scale of their size.
constexpr double tangency_angle = 1e-6;

/// The two ways out of a place on a path, each as a direction and the curvature that way.
struct Branches {
  FixedVector<Frame, 2> ways;

  Branches(const Contour& path, double s, double tolerance) {
    const std::span<const double> knots = path.knot_arc_lengths();
    const std::size_t count = path.segment_count();
    const auto leave = [&](const Segment& segment, double t, double way) {
      ways.push_back({segment.point(t), way * segment.tangent(t), way * segment.curvature(t)});
    };
    const Location at = path.locate(s);
    const bool at_start = s - knots[at.segment] <= tolerance;
    if (!at_start && knots[at.segment + 1] - s > tolerance) {
      for (const double way : {-1.0, 1.0}) leave(path.segment(at.segment), at.parameter, way);
      return;
    }
    const std::size_t knot = at.segment + (at_start ? 0 : 1);
    if (knot > 0 || path.is_closed()) leave(path.segment((knot + count - 1) % count), 1, -1);
    if (knot < count || path.is_closed()) leave(path.segment(knot % count), 0, 1);
  }

  [[nodiscard]] bool is_smooth() const {
    return ways.size() == 2 && (ways[0].tangent + ways[1].tangent).norm() <= tangency_angle;
  }
};

/// The angle from one way to another, from 0 to 2π, with ties broken by which bends more.
double turn_between(const Frame& from, const Frame& to) {
  const double angle = angle_between(to_complex(from.tangent), to_complex(to.tangent));
  if (std::abs(angle) <= tangency_angle) return to.curvature > from.curvature ? 0 : 2 * pi;
  return angle < 0 ? angle + 2 * pi : angle;
}

IntersectionKind kind_at_point(const Branches& first, const Branches& second) {
  if (first.ways.size() < 2 || second.ways.size() < 2) return IntersectionKind::touch;
  if (first.is_smooth() && second.is_smooth()) {
    const double sine =
        cross(to_complex(first.ways[0].tangent), to_complex(second.ways[0].tangent));
    return std::abs(sine) <= tangency_angle ? IntersectionKind::tangency
                                            : IntersectionKind::crossing;
  }
  const auto is_on_left = [&](const Frame& way) {
    const double beyond = turn_between(first.ways[0], way);
    const double limit = turn_between(first.ways[0], first.ways[1]);
    return std::abs(beyond - limit) <= tangency_angle ? way.curvature > first.ways[1].curvature
                                                      : beyond > limit;
  };
  return is_on_left(second.ways[0]) != is_on_left(second.ways[1]) ? IntersectionKind::crossing
                                                                  : IntersectionKind::touch;
}

/// Collects the contacts of pairs of segments, and joins those that are one meeting of the paths.
class Meetings {
 public:
  Meetings(const PathList& first, const PathList& second)
      : first_(first),
        second_(second),
        tolerance_(std::max(first.tolerance, second.tolerance)),
        finder_(tolerance_) {}

  std::vector<Intersection> find() && {
    const bool is_self = &first_ == &second_;
    for (std::size_t a = 0; a < first_.index.size(); ++a) {
      const Segment& segment = first_.index[a];
      if (is_self && !segment.is_straight() && dot(segment.form().w0, segment.form().w1) < 0)
        add_own_loop(a);
      second_.index.for_each_near(first_.index, a, 2 * tolerance_, [&](std::size_t b) {
        if (is_self && first_.next(a) == b && meet_only_at_joint(segment, first_.index[b])) return;
        for (const Contact& contact : finder_.find(segment, second_.index[b])) add(a, b, contact);
      });
    }
    return joined();
  }

 private:
  struct Stretch {
    Intersection ends;
    Intersection best;
    bool is_overlap;
    double angle;
  };

  void add_own_loop(std::size_t index) {
    const Segment& loop = first_.index[index];
    const double middle = half_turn_parameter(loop.form().w0, loop.form().w1);
    for (const Contact& contact : finder_.find(loop.part(0, middle), loop.part(middle, 1))) {
      const ParameterPair at{contact.best.first * middle,
                             middle + contact.best.second * (1 - middle)};
      add(index, index, {at, at, at});
    }
  }

  [[nodiscard]] Intersection between(std::size_t a, std::size_t b, const ParameterPair& from,
                                     const ParameterPair& to) const {
    return {.point = first_.index[a].point(from.first),
            .first = {first_.path_of(a), first_.arc_length(a, from.first)},
            .second = {second_.path_of(b), second_.arc_length(b, from.second)},
            .first_end = first_.arc_length(a, to.first),
            .second_end = second_.arc_length(b, to.second),
            .is_opposed = to.second < from.second};
  }

  /// The distance along a path, the short way round.
  static double apart(const Contour& path, double from, double to) {
    const double distance = std::abs(to - from);
    return path.is_closed() ? std::min(distance, path.length() - distance) : distance;
  }

  void add(std::size_t a, std::size_t b, const Contact& contact) {
    const Segment& one = first_.index[a];
    const Segment& other = second_.index[b];
    Stretch stretch{between(a, b, contact.begin, contact.end),
                    between(a, b, contact.best, contact.best), false,
                    std::abs(cross(to_complex(one.tangent(contact.best.first)),
                                   to_complex(other.tangent(contact.best.second))))};
    const Intersection& ends = stretch.ends;
    const double length = ends.first_end - ends.first.arc_length;
    const double parting = std::abs(one.curvature(contact.best.first)) -
                           std::abs(other.curvature(contact.best.second));
    const double bend = std::abs(one.curvature(contact.best.first)) +
                        std::abs(other.curvature(contact.best.second));
    const bool bend_alike =
        std::abs(parting) <= 1e-3 * bend && one.curvature(contact.best.first) *
                                                    other.curvature(contact.best.second) *
                                                    (ends.second_end - ends.second.arc_length) >=
                                                0;
    // A tangency stays within the tolerance too, but only for about the root of it.
    stretch.is_overlap = length > 16 * tolerance_ && stretch.angle <= tangency_angle &&
                         (bend_alike || length > 1e8 * tolerance_);

    if (&first_ == &second_ && ends.first.path == ends.second.path && !stretch.is_overlap) {
      // Neighbours meet at their joint, which is no intersection.
      const Contour& path = first_.paths[ends.first.path];
      const double gap = std::min(apart(path, ends.first.arc_length, ends.second.arc_length),
                                  apart(path, ends.first_end, ends.second_end));
      if (gap <= 16 * tolerance_) return;
    }
    stretches_.push_back(stretch);
  }

  /// Whether `next`, which is not earlier on the first path, goes on where `last` stops.
  [[nodiscard]] bool continues(const Stretch& last, const Stretch& next) const {
    const Intersection& a = last.ends;
    const Intersection& b = next.ends;
    if (a.first.path != b.first.path || a.second.path != b.second.path) return false;
    const double slack = 8 * tolerance_ /
                         (last.is_overlap && next.is_overlap
                              ? 1
                              : std::max(std::min(last.angle, next.angle), tangency_angle));
    const Contour& first = first_.paths[a.first.path];
    const Contour& second = second_.paths[a.second.path];
    const auto near = [&](double s, double u, double t, double v) {
      return apart(first, s, t) <= slack && apart(second, u, v) <= slack;
    };
    if (near(a.first_end, a.second_end, b.first.arc_length, b.second.arc_length)) return true;
    return !(last.is_overlap && next.is_overlap) &&
           near(a.first.arc_length, a.second.arc_length, b.first.arc_length, b.second.arc_length);
  }

  static void absorb(Stretch& last, const Stretch& next) {
    if (next.is_overlap && !last.is_overlap) last.ends = next.ends;
    if (next.is_overlap || !last.is_overlap) {
      last.ends.first_end = next.ends.first_end;
      last.ends.second_end = next.ends.second_end;
    }
    last.is_overlap = last.is_overlap || next.is_overlap;
    if (next.angle >= last.angle) return;
    last.best = next.best;
    last.angle = next.angle;
  }

  std::vector<Intersection> joined() {
    const auto key = [](const Stretch& s) {
      return std::tuple(s.ends.first.path, s.ends.second.path, s.ends.first.arc_length,
                        s.ends.first_end);
    };
    std::sort(stretches_.begin(), stretches_.end(),
              [&](const Stretch& a, const Stretch& b) { return key(a) < key(b); });
    std::vector<Stretch> merged;
    for (const Stretch& stretch : stretches_) {
      // Several strands can run along the same piece of the first path, but only a few.
      const auto recent = merged.rbegin() + std::min<std::ptrdiff_t>(std::ssize(merged), 32);
      const auto last = std::find_if(
          merged.rbegin(), recent, [&](const Stretch& other) { return continues(other, stretch); });
      last == recent ? merged.push_back(stretch) : absorb(*last, stretch);
    }
    join_across_seams(merged);
    drop_ends_of_overlaps_at_seams(merged);

    std::vector<Intersection> found;
    for (const Stretch& stretch : merged) {
      Intersection& meeting = found.emplace_back(stretch.is_overlap ? stretch.ends : stretch.best);
      if (!stretch.is_overlap) move_to_start_of_seams(meeting);
      meeting.kind = stretch.is_overlap
                         ? IntersectionKind::overlap
                         : kind_at_point({first_.paths[meeting.first.path],
                                          meeting.first.arc_length, 8 * tolerance_},
                                         {second_.paths[meeting.second.path],
                                          meeting.second.arc_length, 8 * tolerance_});
    }
    std::stable_sort(found.begin(), found.end(), [](const Intersection& a, const Intersection& b) {
      return std::pair(a.first.path, a.first.arc_length) <
             std::pair(b.first.path, b.first.arc_length);
    });
    return found;
  }

  [[nodiscard]] bool is_at_seam(const PathList& list, const PathPlace& place) const {
    const Contour& path = list.paths[place.path];
    return path.is_closed() && apart(path, 0, place.arc_length) <= 8 * tolerance_;
  }

  void move_to_start_of_seams(Intersection& point) const {
    if (is_at_seam(first_, point.first)) point.first.arc_length = 0;
    if (is_at_seam(second_, point.second)) point.second.arc_length = 0;
    if (&first_ == &second_ && point.first.path == point.second.path &&
        point.second.arc_length < point.first.arc_length)
      std::swap(point.first, point.second);
    point.first_end = point.first.arc_length;
    point.second_end = point.second.arc_length;
  }

  /// Within one path, the two sides of a seam list the same meeting in opposite orders.
  void drop_ends_of_overlaps_at_seams(std::vector<Stretch>& merged) const {
    if (&first_ != &second_) return;
    const std::vector<Stretch> all = merged;
    std::erase_if(merged, [&](const Stretch& point) {
      const Intersection& at = point.best;
      if (point.is_overlap || !(is_at_seam(first_, at.first) || is_at_seam(first_, at.second)))
        return false;
      const Stretch swapped{{.first = at.second,
                             .second = at.first,
                             .first_end = at.second_end,
                             .second_end = at.first_end},
                            at,
                            false,
                            1};
      return std::any_of(all.begin(), all.end(), [&](const Stretch& other) {
        return other.is_overlap && continues(other, swapped);
      });
    });
  }

  void join_across_seams(std::vector<Stretch>& merged) const {
    const bool is_self = &first_ == &second_;
    std::vector<bool> absorbed(merged.size());
    for (std::size_t early = 0; early < merged.size(); ++early) {
      const Intersection& start = merged[early].ends;
      if (!first_.paths[start.first.path].is_closed() ||
          start.first.arc_length > 8 * tolerance_ / tangency_angle)
        continue;
      for (std::size_t late = early + 1; late < merged.size() && !absorbed[early]; ++late) {
        if (merged[late].ends.first.path != start.first.path ||
            merged[late].ends.second.path != start.second.path)
          break;
        // On one path, the end's side of the seam is listed as the second place.
        Stretch swapped = merged[late];
        std::swap(swapped.ends.first, swapped.ends.second);
        std::swap(swapped.ends.first_end, swapped.ends.second_end);
        if (is_self && !swapped.is_overlap && continues(swapped, merged[early]))
          absorbed[late] = true;
        if (absorbed[late] || !continues(merged[late], merged[early])) continue;
        absorb(merged[late], merged[early]);
        absorbed[early] = true;
      }
    }
    std::size_t index = 0;
    std::erase_if(merged, [&](const Stretch& /*stretch*/) { return absorbed[index++]; });
  }

  const PathList& first_;
  const PathList& second_;
  double tolerance_;
  ContactFinder finder_;
  std::vector<Stretch> stretches_;
};

}  // namespace

std::vector<Intersection> intersections(const CurveIndex& first, const CurveIndex& second) {
  // The same list twice would be taken for a search within it.
  if (&PathList::of(first) == &PathList::of(second))
    return intersections(first, CurveIndex(second.paths()));
  return Meetings(PathList::of(first), PathList::of(second)).find();
}

std::vector<Intersection> intersections(const CurveIndex& curves, const Pose& line) {
  const Vector direction = to_point(checked_tangent(line.tangent, 0));
  checked_point(line.point, 0);
  const Box& box = PathList::of(curves).index.tree().bounds();
  const double reach = box.size().norm();
  const double start = direction.dot(box.centre() - line.point) - reach;
  const Point from = line.point + start * direction;
  if ((from - box.centre()).norm() > 2 * reach) return {};
  std::vector<Intersection> found =
      intersections(curves, Contour({Segment::line(from, from + 2 * reach * direction)}));
  for (Intersection& meeting : found) {
    meeting.second.arc_length += start;
    meeting.second_end += start;
  }
  return found;
}

std::vector<Intersection> self_intersections(const CurveIndex& curves) {
  return Meetings(PathList::of(curves), PathList::of(curves)).find();
}

}  // namespace phspline
