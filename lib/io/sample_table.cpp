#include "phspline/io/sample_table.hpp"

#include <algorithm>
#include <vector>

#include "io/text/text_writer.hpp"
#include "phspline/query/sample.hpp"

namespace phspline::io {

void write_sample_header(std::ostream& out) {
  out << "path,s,x,y,tx,ty,curvature\n";
}

void write_samples(std::ostream& out, std::size_t path, const Contour& curve,
                   std::span<const double> arc_lengths) {
  std::vector<Frame> frames(arc_lengths.size());
  sample(curve, arc_lengths, frames);
  detail::TextWriter csv(out);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    // The ends are exact, so that a closed curve reads back as one.
    const Frame frame =
        arc_lengths[i] == curve.length() ? curve.frame_at(curve.length()) : frames[i];
    // Adding zero turns -0 into 0.
    csv.print("{},{},{},{},{},{},{}\n", path, arc_lengths[i] + 0.0, frame.point.x() + 0.0,
              frame.point.y() + 0.0, frame.tangent.x() + 0.0, frame.tangent.y() + 0.0,
              frame.curvature + 0.0);
  }
  csv.flush();
}

}  // namespace phspline::io
