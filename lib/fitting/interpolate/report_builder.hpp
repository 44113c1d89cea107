#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "fitting/analysis/polyline.hpp"
#include "phspline/fitting/interpolate.hpp"

namespace phspline::detail {

/// Collects what happened on the spans of a polyline, and tells it by the caller's own point
/// numbers and scale. A span that is not mentioned became one segment without a fault.
class ReportBuilder {
 public:
  template <int D>
  explicit ReportBuilder(const BasicPolyline<D>& polyline) : polyline_(&polyline) {
    report_.spans.exceptions_.reserve(8);
  }

  /// Split spans must come in rising order.
  void add_split_span(Vertex span, std::size_t segments);

  /// The same for many spans of two segments each, which are counted from `origin`. Adding
  /// them one by one, the benchmark `build-rough` takes 1.26 times as long.
  void add_spans_split_in_two(Vertex origin, std::span<const std::int64_t> spans);

  /// The curve leaves this span's chord by `height`, which is more than `stray_height` of it.
  void add_straying_span(Vertex span, double height) { strays_.add(span, height); }
  void add_looping_span(Vertex span, double length) { loops_.add(span, length); }

  /// The span's number among the caller's points, where repeats count too.
  [[nodiscard]] std::size_t callers_span(Vertex span) const;

  /// To be called once, after the last span.
  [[nodiscard]] InterpolateReport take_report();
  [[nodiscard]] std::vector<Warning> warnings() const;

 private:
  /// How many spans share a fault, and the worst of them.
  struct FaultCount {
    std::size_t count = 0;
    Vertex worst_span = 0;
    double worst = 0;

    void add(Vertex span, double amount);
  };

  template <typename Question>
  [[nodiscard]] auto ask(Question question) const {
    return std::visit([&](const auto* polyline) { return question(*polyline); }, polyline_);
  }
  [[nodiscard]] std::size_t first_point(Vertex vertex) const;
  [[nodiscard]] bool has_inner_repeats() const;

  void map_spans_up_to(Vertex vertex);
  [[nodiscard]] Warning warning_of(WarningKind kind, const FaultCount& faults,
                                   std::string_view what, std::string_view worst) const;

  std::variant<const Polyline*, const BasicPolyline<3>*> polyline_;
  InterpolateReport report_;
  Vertex mapped_ = 0;  ///< The spans before this one are in the report's map.
  FaultCount strays_;
  FaultCount loops_;
};

}  // namespace phspline::detail
