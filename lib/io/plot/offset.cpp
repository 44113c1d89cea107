#include <fmt/format.h>

#include "curve/number_text.hpp"
#include "io/plot/drawing.hpp"
#include "phspline/io/plot.hpp"

namespace phspline::io {

using namespace detail;

void plot_offset(std::ostream& out, std::string_view title, std::span<const Contour> source,
                 std::span<const Contour> offsets, std::span<const Warning> warnings) {
  Box box = box_of_paths(source);
  box.extend(box_of_paths(offsets));
  Canvas canvas(
      box, 16, title,
      fmt::format("{}, length {:.6g}", phspline::detail::counted(offsets.size(), "offset contour"),
                  length_of_paths(offsets)));
  const Stroke source_stroke{colours::ink, 1.8};
  const Stroke offset_stroke{colours::blue, 1.1};
  for (const Contour& path : source) draw_curve(canvas, path, source_stroke);
  for (const Contour& path : offsets) draw_curve(canvas, path, offset_stroke);
  canvas.legend("source", source_stroke);
  canvas.legend("offset", offset_stroke);
  draw_warnings(canvas, warnings);
  canvas.write(out);
}

}  // namespace phspline::io
