#include "phspline/io/point_list.hpp"

#include "support/checks.hpp"

namespace phspline::test {
namespace {

io::PointPaths read_list(const std::string& text, const io::PointListOptions& options = {}) {
  return io::read_point_list({"in.csv", text}, options);
}

std::string as_utf16(std::string_view ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST_CASE("untidy point lists give the clean file's points") {
  const std::string clean = "x,y\n0.5,-1\n1250.25,2\n";
  const std::vector<std::string> forms{
      clean,
      "0.5,-1\n1250.25,2",
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + as_utf16(clean, false),
      "\xFE\xFF" + as_utf16(clean, true),
      as_utf16(clean, false),
      "Ma\xDF"
      "e in \xB5m\r\nX;Y\r\n0,5;-1\r\n1250,25;2\r\n\x1A",
      "x,y\r0.5,-1\r1250.25,2\r",
      "sep=;\nx;y\n0,5;-1\n1.250,25;2\n;\n",
      "x\ty\n0,5\t-1\n1\u202F250,25\t2\n",
      "0,5 -1\n1250,25 2\n",
      "  x (mm)  y (mm)\n  5.0D-01  -1.\n  +1.25025E+03  2\n",
      "\"x\",\"y\"\n\"0,5\",\"\u22121\"\n\"1250,25\",\"2\"\n",
      "x,y\n0.5,-1\n\"1,250.25\",2\n",
      "Survey, 2026, 12\nx,y\n\n0.5, -1,\n,,\n# a note\n1250.25, 2 # last\n",
      "# made by hand, with x and y\n# y_m,x_m,width\n-1,0.5,3\n2,1250.25,4\n",
      "Name,Northing,Easting,Note\nA,-1,0.5,\"two\nlines, \"\"quoted\"\"\"\nB,2,1250.25\n",
      "#,X,Y,Z\n1,0.5,-1,7\n2,1250.25,2,7\n",
      "x,y\nmm,mm\n0.5,-1\nx,y\n1250.25,2\n",
      "x\ty\n1\t0.5\t-1\n2\t1250.25\t2\n",
      "Y mm X mm\n-1 0.5\n2 1250.25\n",
      "x_err,y_err,pos_x,pos_y\n9,9,0.5,-1\n9,9,1250.25,2\n",
      "By,Bob,\nPart,12,3\nx,y\n0.5,-1\n1250.25,2\n",
      "P1 0.5 -1\nP2 1250.25 2\n"};
  for (const std::string& text : forms) {
    CAPTURE(text);
    const io::PointPaths read = read_list(text);
    REQUIRE(read.paths.size() == 1);
    CHECK(read.paths[0].points == Points{{0.5, -1}, {1250.25, 2}});
    CHECK(read.warnings.empty());
  }
}

TEST_CASE("a row that is not a point is refused with its line") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"x,y\n0,0\n1,nan\n", "line 3: y is \"nan\", which is not finite"},
      {"inf,0\n1,1\n", "line 1: x is \"inf\", which is not finite"},
      {"0,0\n1e999,1\n", "line 2: x is \"1e999\", which is not finite"},
      {"0,O\n1,1\n2,2\n", "line 1: y is \"O\", which is not a number"},
      {"x,y\n,5\n1,1\n", "line 2: x is missing"},
      {"0,0\n1,1\n2\n", "line 3: y is missing"},
      {"0,0\n#N/A,1\n2,2\n", "line 2: x is \"#N/A\""},
      {"0,0\n1,1\nTotal,2\n", "line 3: x is \"Total\""},
      {"x,y\n0,0\n1,5,2,5\n", "line 3: it has 4 fields"},
      {"0\t1,234\n1\t2,500\n", "line 1: the comma in \"1,234\" may mark decimals or thousands"},
      {"0,5;1\n2.5;1\n", "line 2: x is \"2.5\", which has another decimal mark"},
      {"0,5;1\n2.125;1\n", "line 2: \"2.125\" has another decimal mark"},
      {"id,a,b\n1,2,3\n2,3,4\n", "line 1: no columns are named x and y"},
      {"x_left,x_right,y\n1,2,3\n", "line 1: several columns could be x"},
      {"0,0\n\"1,1\n", "line 2: a quote is never closed"},
      {"", "it holds no points"},
      {"x,y\n", "line 1: no points were found"}};
  for (const auto& fault : faults) {
    const std::string message = message_of<io::FileError>([&] { return read_list(fault.first); });
    CAPTURE(message);
    CAPTURE(fault.second);
    CHECK(message.starts_with("in.csv: " + fault.second));
  }
}

TEST_CASE("options settle what a point list leaves open") {
  CHECK(read_list("id,a,b\n1,2,3\n", {.columns = {"B", "2"}}).paths[0].points == Points{{3, 2}});
  CHECK(read_list("0\t1,234\n", {.decimal_mark = io::DecimalMark::comma}).paths[0].points ==
        Points{{0, 1.234}});
  CHECK(read_list("0\t1,234\n", {.decimal_mark = io::DecimalMark::point}).paths[0].points ==
        Points{{0, 1234}});
  CHECK(read_list("0,1,2,3\n", {.with_tangents = true}).paths[0].tangents == Points{{2, 3}});
  CHECK(read_list("ty,tx,x,y\n0,1,2,3\n", {.with_tangents = true}).paths[0].tangents ==
        Points{{1, 0}});
  CHECK_THROWS_AS(read_list("x,y,w1,w2\n0,1,2,3\n", {.with_tangents = true}), io::FileError);
  CHECK_THROWS_AS(read_list("x,y\n0,1\n", {.columns = {"x", "q"}}), io::FileError);
}

TEST_CASE("a path column divides the rows") {
  const io::PointPaths read = read_list("Path,x,y\na,0,0\n,1,0\nb,5,5\na,2,0\n");
  REQUIRE(read.paths.size() == 2);
  CHECK(read.paths[0].points == Points{{0, 0}, {1, 0}, {2, 0}});
  CHECK(read.paths[1].name == "b");
}

TEST_CASE("what a point list leaves unused is warned of") {
  for (const char* text :
       {"x,y,z\n0,0,1\n1,1,2\n", "5 0 1\n1 1 2\n", "2\n0 0\n1 1\n", "101,5,0\n102,7,0\n103,9,0\n",
        "0,5,1,0\n10,5,1,25\n", "y x note\n0 0\n1 1\n", "id,x,y\n#1,0,0\nb,1,1\n"}) {
    CAPTURE(text);
    CHECK(read_list(text).warnings.size() == 1);
  }
}

TEST_CASE("a first row that is missing, or columns that mean something else, are refused") {
  for (const char* text : {"x,y\n#N/A,#N/A\n0,0\n1,1\n", ",0,1\n0,5,5\n1,7,9\n",
                           "WKT,id,v\nPOINT(1 1),1,5\nPOINT(2 2),2,7\n"}) {
    CAPTURE(text);
    CHECK_THROWS_AS((void)read_list(text), io::FileError);
  }
  CHECK_THROWS_AS((void)read_list("0,5,1,0\n10,5,1,25\n", {.decimal_mark = io::DecimalMark::comma}),
                  io::FileError);
}

}  // namespace
}  // namespace phspline::test
