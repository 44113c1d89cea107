#include "phspline/io/point_list.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "io/text/number_reader.hpp"
#include "io/text/table_layout.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// A first column of names may hold "#2" or "#ff0000", which begins no comment.
bool is_named_row(std::string_view line, const TableLayout& layout) {
  Fields fields;
  const auto holds_number = [&](std::size_t column) {
    return column > 0 && column < fields.size() && is_number(fields[column]);
  };
  return layout.separator != ' ' && split_row(line, layout.separator, fields) &&
         fields.size() == layout.width && fields[0].find(' ') == std::string_view::npos &&
         std::all_of(layout.numbers.begin(), layout.numbers.end(), holds_number);
}

/// Calls `visit(fields, line)` for each row of points, until it returns false.
template <typename Visit>
void for_each_row(const Text& text, const TableLayout& layout, Visit visit) {
  constexpr std::size_t most_lines_in_a_field = 100;
  Fields fields;
  for (LineReader reader(text.view()); reader.next();) {
    const std::size_t line = reader.number();
    if (line <= layout.header_line ||
        (line < layout.first_line && comment_mark(trim(reader.line())) == 0))
      continue;
    if (comment_mark(trim(reader.line())) > 0 && !is_named_row(trim(reader.line()), layout))
      continue;
    while (!split_row(reader.line(), layout.separator, fields)) {
      if (reader.number() - line > most_lines_in_a_field || !reader.extend())
        text.fail(line, "a quote is never closed");
    }
    if (fields.empty() || fields == layout.header) continue;
    if (!visit(fields, line)) return;
  }
}

/// The first field that shows which decimal mark is meant. "1,234" and "1.234" do not.
DecimalMark find_decimal_mark(const Text& text, const TableLayout& layout, bool with_z) {
  std::vector<std::size_t> columns = layout.numbers;
  if (with_z) columns.push_back(*layout.z);
  std::optional<DecimalMark> mark;
  std::string_view doubtful;
  std::size_t doubtful_line = 0;
  for_each_row(text, layout, [&](const Fields& fields, std::size_t line) {
    for (const std::size_t column : columns) {
      if (column >= fields.size() || mark) continue;
      const bool by_point = parse_number(fields[column], DecimalMark::point).has_value();
      const bool by_comma = parse_number(fields[column], DecimalMark::comma).has_value();
      if (by_point != by_comma) mark = by_point ? DecimalMark::point : DecimalMark::comma;
      if (by_point && doubtful.empty() && fields[column].find(',') != std::string_view::npos) {
        doubtful = fields[column];
        doubtful_line = line;
      }
    }
    return !mark;
  });
  if (mark) return *mark;
  if (doubtful.empty()) return DecimalMark::point;
  // Semicolons are what spreadsheets use where the comma is the decimal mark.
  if (layout.separator == ';') return DecimalMark::comma;
  text.fail(doubtful_line, "the comma in " + quote(doubtful) +
                               " may mark decimals or thousands: say which with --decimal");
}

class PointListReader {
 public:
  PointListReader(const File& file, const PointListOptions& options)
      : text_(file),
        layout_(find_layout(text_, options)),
        mark_(options.decimal_mark == DecimalMark::detect
                  ? find_decimal_mark(text_, layout_, options.with_z)
                  : options.decimal_mark),
        grouping_is_known_(options.decimal_mark != DecimalMark::detect),
        with_z_(options.with_z),
        rows_count_up_(!with_z_ && options.columns.empty() && layout_.header.empty() &&
                       layout_.width > layout_.numbers.back() + 1) {}

  PointPaths read() && {
    result_.warnings = layout_.warnings;
    bool has_marked_row = false;
    for_each_row(text_, layout_, [&](const Fields& fields, std::size_t line) {
      if (fields[0].starts_with('#') && !std::exchange(has_marked_row, true))
        result_.warnings.push_back(
            text_.warning(WarningKind::suspect_input, line,
                          "it was read as a row; for a comment, put a blank after the #"));
      read_row(fields, line);
      return true;
    });
    if (result_.paths.empty()) text_.fail(0, "it holds no points");
    if (first_grouped_line_ > 0 && !grouping_is_known_) {
      text_.fail(first_grouped_line_, quote(first_grouped_) +
                                          " has another decimal mark than the rest, or a thousands "
                                          "separator: say which mark is meant with --decimal");
    }
    if (rows_count_up_ && result_.paths.front().points.size() > 2) {
      result_.warnings.push_back(text_.warning(
          WarningKind::suspect_input, layout_.first_line,
          "the first column was read as x, but counts the rows: choose with --columns"));
    }
    return std::move(result_);
  }

 private:
  void read_row(const Fields& fields, std::size_t line) {
    // An unquoted decimal comma shifts every field after it, and shows only in their number.
    const bool is_ragged =
        layout_.header.empty() ? fields.size() != layout_.width : fields.size() > layout_.width;
    if (is_ragged && fields.size() > layout_.numbers.back() && is_number(fields.back()) &&
        layout_.separator != '\t' && layout_.separator != ';' &&
        (fields.size() > layout_.width || first_row_ends_in_number_)) {
      text_.fail(
          line,
          fmt::format("it has {} fields where {} has {}; is the separator used inside a number?",
                      fields.size(), layout_.header.empty() ? "the first row" : "the header",
                      layout_.width));
    }
    if (result_.paths.empty()) first_row_ends_in_number_ = is_number(fields.back());

    PointPath& path = path_of(fields);
    const Point point{number(fields, 0, line), number(fields, 1, line)};
    rows_count_up_ =
        rows_count_up_ && (path.points.empty() ? point.x() == std::floor(point.x())
                                               : point.x() == path.points.back().x() + 1);
    if (with_z_) path.heights.push_back(number_in(fields, *layout_.z, "z", line));
    if (!with_z_ && layout_.z && *layout_.z < fields.size()) watch_z(fields[*layout_.z], line);
    path.points.push_back(point);
    if (layout_.numbers.size() % 2 == 1) {
      path.weights.push_back(number(fields, layout_.numbers.size() - 1, line));
      if (path.weights.back() < 0) text_.fail(line, "the weight is negative");
    }
    if (layout_.numbers.size() < 4) return;
    path.tangents.push_back({number(fields, 2, line), number(fields, 3, line)});
    if (path.tangents.back().isZero(0)) text_.fail(line, "the tangent is zero");
  }

  double number(const Fields& fields, std::size_t role, std::size_t line) {
    static constexpr std::array<std::string_view, 4> roles{"x", "y", "tx", "ty"};
    const std::string_view name =
        role % 2 == 0 && role + 1 == layout_.numbers.size() ? "the weight" : roles.at(role);
    return number_in(fields, layout_.numbers[role], name, line);
  }

  double number_in(const Fields& fields, std::size_t column, std::string_view name,
                   std::size_t line) {
    if (column >= fields.size() || fields[column].empty())
      text_.fail(line, fmt::format("{} is missing", name));
    const std::string_view field = fields[column];
    const std::optional<double> value = parse_number(field, mark_);
    if (!value || !std::isfinite(*value)) {
      text_.fail(line, fmt::format("{} is {}, which {}", name, quote(field),
                                   value              ? "is not finite"
                                   : is_number(field) ? "has another decimal mark than the rest"
                                                      : "is not a number"));
    }
    if (!grouping_is_known_ && std::abs(*value) >= 1000) watch_grouping(field, line);
    return *value;
  }

  /// Among decimal commas, "1.234" is a thousand only if some "1.234,5" shows that digits are
  /// grouped. The same goes the other way round.
  void watch_grouping(std::string_view field, std::size_t line) {
    const bool by_comma = mark_ == DecimalMark::comma;
    if (field.find(by_comma ? '.' : ',') == std::string_view::npos) return;
    grouping_is_known_ = !parse_number(field, by_comma ? DecimalMark::point : DecimalMark::comma);
    if (first_grouped_line_ > 0) return;
    first_grouped_ = field;
    first_grouped_line_ = line;
  }

  void watch_z(std::string_view field, std::size_t line) {
    const std::optional<double> z = parse_number(field, mark_);
    if (!first_z_) first_z_ = z;
    if (!z || z == first_z_) return;
    result_.warnings.push_back(text_.warning(
        WarningKind::skipped_input, line,
        fmt::format("z (column {}) varies, but the curve is planar and uses only x and y{}",
                    *layout_.z + 1, see_3d)));
    layout_.z.reset();
  }

  /// A row with no name belongs to the path of the row above, as under merged cells.
  PointPath& path_of(const Fields& fields) {
    const std::string_view name =
        layout_.path && *layout_.path < fields.size() ? fields[*layout_.path] : "";
    if (result_.paths.empty() || (!name.empty() && name != result_.paths[current_path_].name)) {
      const auto [entry, is_new] = path_indices_.try_emplace(name, result_.paths.size());
      if (is_new) result_.paths.push_back({.name = std::string(name)});
      current_path_ = entry->second;
    }
    return result_.paths[current_path_];
  }

  Text text_;
  TableLayout layout_;
  DecimalMark mark_;
  bool grouping_is_known_;
  bool with_z_;
  bool rows_count_up_;
  bool first_row_ends_in_number_ = false;
  std::string_view first_grouped_;
  std::size_t first_grouped_line_ = 0;
  std::optional<double> first_z_;
  std::unordered_map<std::string_view, std::size_t> path_indices_;
  std::size_t current_path_ = 0;
  PointPaths result_;
};

}  // namespace

PointPaths read_point_list(const File& file, const PointListOptions& options) {
  return PointListReader(file, options).read();
}

}  // namespace phspline::io
