#include "phspline/io/saved_curve.hpp"

#include <algorithm>
#include <sstream>

#include "support/checks.hpp"

namespace phspline::test {
namespace {

std::string saved_text(const io::Curves& curves) {
  std::ostringstream out;
  io::write_saved_curves(out, curves);
  return out.str();
}

io::Curves read_saved(const std::string& text) {
  return io::read_saved_curves({"in.json", text});
}

std::string with_segments(const std::string& segments) {
  return R"({"format": "phspline", "version": 1, "units": "mm", "paths": [)"
         "\n"
         R"({"closed": false, "length": 20.0, "corners": [], "segments": [)"
         "\n" +
         segments + "]}]}";
}

TEST_CASE("contours of every kind of segment come back bit for bit") {
  const Contour ring = interpolate(flower(60), {.closed = true}).spline;
  const io::Curves curves{
      {offset(ring, 7, {.trim = false}).contours.at(0), offset(ring, -7).contours.at(0),
       offset(rectangle({0, 0}, {3, 4}), 1).contours.at(0),
       Contour(ring.segments(), {.closed = true})},
      Units::millimetres,
      {"", "a \"b\"", "", ""}};
  const io::Curves loaded = read_saved(saved_text(curves));
  CHECK(loaded.paths == curves.paths);
  CHECK(loaded.names == curves.names);
  CHECK(saved_text(loaded) == saved_text(curves));
}

TEST_CASE("a curve saved in format version 1 opens whole") {
  const io::Curves curves =
      io::read_saved_curves(io::load_file(PHSPLINE_TEST_DATA "/version_1.json"));
  REQUIRE(curves.paths.size() == 3);
  CHECK(curves.paths[0].as_spline()->length() == doctest::Approx(20).epsilon(1e-14));
  CHECK(curves.name(1) == "tab");
  CHECK(curves.paths[1].signed_area() == doctest::Approx(100 + 12.5 * pi).epsilon(1e-14));
  // The arch, carried past its least radius of 3.75: two cusps.
  CHECK(curves.paths[2].corners().size() == 2);
  CHECK(curves.paths[2].segment(1).form().base == -1);
  CHECK(gap(curves.paths[2].point_at(0.5 * curves.paths[2].length()), {15, 11.5}) < 1e-12);
}

TEST_CASE("a curve saved in format version 2 opens whole") {
  const io::Curves curves =
      io::read_saved_curves(io::load_file(PHSPLINE_TEST_DATA "/version_2.json"));
  REQUIRE(curves.paths.size() == 3);
  // The S with w = 3 + 6 i t (1 - t), given by its control points alone, and then in full.
  for (const std::size_t path : {0U, 1U}) {
    CHECK(curves.paths[path].segment(0).kind() == SegmentKind::quintic);
    CHECK(curves.paths[path].length() == doctest::Approx(10.2).epsilon(1e-14));
  }
  // Its offset by 4, which is past the least radius on one side.
  CHECK(curves.paths[2].segment(0).kind() == SegmentKind::quintic_offset);
  CHECK(curves.paths[2].segment(0).quintic_form().base == -1);
  CHECK(curves.paths[2].corners().size() == 1);
  CHECK(gap(curves.paths[2].point_at(curves.paths[2].length()), {7.8, 10}) < 1e-13);
}

TEST_CASE("quintics come back bit for bit, and only they make a file version 2") {
  Random random(16);
  io::Curves curves{{rectangle({0, 0}, {3, 4})}};
  CHECK(saved_text(curves).find(R"("version": 1,)") != std::string::npos);
  curves.paths.push_back(quintic_flower(30).transformed(Similarity::translation({5e5, 4e6})));
  for (int i = 0; i < 100; ++i) curves.paths.push_back(Contour({random.quintic_segment()}));
  const std::string text = saved_text(curves);
  CHECK(text.find(R"("version": 2,)") != std::string::npos);
  CHECK(read_saved(text).paths == curves.paths);
  CHECK(saved_text(read_saved(text)) == text);
}

TEST_CASE("saving and loading gives the same curves, bit for bit") {
  Random random(15);
  const Vector far(5e5, 4e6);
  const Spline distant =
      interpolate(mapped(flower(70), Similarity::translation(far)), {.closed = true}).spline;
  const io::Curves curves{
      {interpolate(random.walk(900, 3)).spline, distant,
       distant.transformed(Similarity::translation(-far)), distant.part(400, 30).reversed(),
       interpolate(random.walk(50, 2), {.split = Split::needed}).spline,
       interpolate(Points{{-0.0, 0}, {1e200, 3}}).spline},
      Units::inches};
  const io::Curves loaded = read_saved(saved_text(curves));
  REQUIRE(loaded.paths == curves.paths);
  CHECK(saved_text(loaded) == saved_text(curves));
  const auto knots = loaded.paths[0].knot_arc_lengths();
  const auto expected = curves.paths[0].knot_arc_lengths();
  CHECK(std::equal(knots.begin(), knots.end(), expected.begin(), expected.end()));
}

TEST_CASE("control points alone are enough to load a curve") {
  const io::Curves curves =
      read_saved(with_segments(R"({"control": [[10,10],[10,20],[20,20],[20,10]]})"));
  CHECK(curves.units == Units::millimetres);
  CHECK(curves.paths.at(0).length() == doctest::Approx(20));
}

TEST_CASE("a saved curve that is not what it claims is refused") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {R"({"paths": 5, "version": 4, "format": "phspline"})", "line 1: it has format version 4"},
      {R"({"type": "Point"})", "line 1: this is no saved curve"},
      {"{\"format\":\n\"phspline\",", "line 2: the JSON ends too early"},
      {std::string(300, '['), "line 1: the JSON is nested deeper"},
      {with_segments(R"({"control": [[10,10],[10,21],[20,20],[20,10]]})"),
       "line 3: segment 0 is not a PH cubic"},
      {with_segments(R"({"control": [[0,0],[1,0],[2,1],[3,0],[4,2],[5,0]]})"),
       "line 3: segment 0 is not a PH cubic or quintic"},
      {with_segments(
           R"({"control": [[0,0],[1,0],[2,1],[3,0],[4,2],[5,0]], "w": [[2,0],[2,1],[2,0]]})"),
       "line 3: the \"control\" and \"w\""},
      {with_segments(R"({"control": [[0,0],[1,0]], "w": [[1,0],[1,0],[1,0],[1,0]]})"),
       "line 3: 2 to 3 pairs of numbers should stand here, not 4"},
      {with_segments(R"({"control": [[0,0],[1,0],[2,0],[3,0]]})"),
       "line 2: the length is given as 20"},
      {with_segments(R"({"control": [[0,0],[1,0],[2,0],[3,0]], "w": [[1,0],[1,0]]})"),
       "line 3: the \"control\" and \"w\""},
      {with_segments(R"({"control": [[0,0],[10,0]]}, {"control": [[10,0],[10,10]]})"),
       "line 2: in path 0, segment 1 begins with a kink"},
      {with_segments(R"({"control": [[0,0],[1e999,0]]})"),
       "line 3: the number \"1e999\" is not finite"},
      {with_segments(R"({"control": [[0,0],["1",0]]})"),
       "line 3: a string stands where a number should"}};
  for (const auto& fault : faults) {
    const std::string message = message_of<io::FileError>([&] { return read_saved(fault.first); });
    CAPTURE(message);
    CHECK(message.starts_with("in.json: " + fault.second));
  }
}

}  // namespace
}  // namespace phspline::test
