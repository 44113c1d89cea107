// Finding out how a list of points is laid out, from its first lines.
//
// 1. The separator is the one under which most lines hold two numbers.
// 2. The first such line is the first row. The header is the nearest line above it that names x and
//    y, or else one with as many fields and no numbers. Other lines above it are titles, unless
//    they look like a row with a fault, which is left for the reader to refuse.
// 3. The columns are those that were asked for, or else those with the usual names, or else the
//    first that hold numbers. Where two readings are as likely, the file is refused.

#include "io/text/table_layout.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

#include <fmt/format.h>

#include "io/text/column_names.hpp"
#include "io/text/number_reader.hpp"

namespace phspline::io::detail {

namespace {

/// The layout is judged from this many lines that are neither empty nor comments.
constexpr std::size_t lines_examined = 200;

struct Line {
  std::string_view text;
  std::size_t number;
  bool is_comment;
};

std::vector<Line> first_lines(const Text& text) {
  std::vector<Line> lines;
  std::size_t examined = 0;
  for (LineReader reader(text.view()); examined < lines_examined && reader.next();) {
    const std::string_view line = trim(reader.line());
    if (line.find_first_not_of(",;|\t\" ") == std::string_view::npos) continue;
    const std::size_t mark = comment_mark(line);
    // Only the last of a block of comments can be the header.
    if (mark > 0 && lines.size() > lines_examined && lines.back().is_comment) lines.pop_back();
    const bool names_first_column = mark > 0 && line.find_first_of(",;\t", mark) == mark;
    lines.push_back({mark == 0            ? reader.line()
                     : names_first_column ? line
                                          : trim(line.substr(mark)),
                     reader.number(), mark > 0});
    if (mark == 0) ++examined;
  }
  return lines;
}

Fields fields_of(const Line& line, char separator) {
  Fields fields;
  split_row(line.text, separator, fields);
  return fields;
}

std::size_t count_numbers(const Fields& fields) {
  return static_cast<std::size_t>(std::count_if(fields.begin(), fields.end(), is_number));
}

/// The separator under which most lines hold two numbers. A tie goes to the earlier in the list,
/// since commas and blanks also occur inside fields.
char find_separator(const std::vector<Line>& lines) {
  char best = ',';
  std::ptrdiff_t best_rows = 0;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const auto rows = std::count_if(lines.begin(), lines.end(), [&](const Line& line) {
      const Fields fields = fields_of(line, separator);
      // "1,5 2,5" is not the three fields 1, "5 2" and 5.
      const auto is_two_numbers = [](std::string_view field) {
        Fields parts;
        return split_row(field, ' ', parts) && parts.size() > 1 &&
               count_numbers(parts) == parts.size();
      };
      const bool cuts_numbers = separator == ',' && line.text.find('"') == std::string_view::npos &&
                                std::any_of(fields.begin(), fields.end(), is_two_numbers);
      return !line.is_comment && !cuts_numbers && count_numbers(fields) >= 2;
    });
    if (rows > best_rows) {
      best = separator;
      best_rows = rows;
    }
  }
  return best;
}

class LayoutFinder {
 public:
  LayoutFinder(const Text& text, const PointListOptions& options)
      : text_(text), options_(options), lines_(first_lines(text)) {}

  TableLayout find() && {
    layout_.separator = find_separator(lines_);
    find_header();
    choose_number_columns();
    check_for_split_decimals();
    layout_.path = named_column("path");
    if (options_.with_z) {
      choose_z();
      return std::move(layout_);
    }
    if (!layout_.header.empty()) {
      layout_.z = named_column("z");
    } else if (options_.columns.empty() && first_row_.size() > layout_.numbers.back() + 1) {
      layout_.z = layout_.numbers.back() + 1;
    }
    const auto is_used = [&](std::optional<std::size_t> column) {
      return std::find(layout_.numbers.begin(), layout_.numbers.end(), column) !=
             layout_.numbers.end();
    };
    if (is_used(layout_.z)) layout_.z.reset();
    return std::move(layout_);
  }

 private:
  [[nodiscard]] bool names_axes(const Fields& fields) const {
    const auto has = [&](std::string_view role) {
      return std::any_of(fields.begin(), fields.end(),
                         [&](std::string_view name) { return fit_of_name(name, role) > 0; });
    };
    return fields.size() >= 2 && has("x") && has("y");
  }

  /// Under blanks, "x (mm) y (mm)" is two names.
  [[nodiscard]] Fields names_in(const Line& line) const {
    Fields names = fields_of(line, layout_.separator);
    if (layout_.separator == ' ' && names.size() == 1) names = fields_of(line, ',');
    if (layout_.separator != ' ') return names;
    std::erase_if(names, [](std::string_view name) {
      return name.starts_with('(') || name.starts_with('[') || name == "mm" || name == "cm" ||
             name == "inch";
    });
    return names;
  }

  /// pandas heads unnamed columns with their numbers.
  [[nodiscard]] bool is_numbering(const Line& line) const {
    return &line == &lines_.front() && line.text.starts_with(",0,1");
  }

  [[nodiscard]] bool is_row(const Line& line) const {
    return !line.is_comment && !is_numbering(line) &&
           count_numbers(fields_of(line, layout_.separator)) >= 2;
  }

  void find_header() {
    auto row =
        std::find_if(lines_.begin(), lines_.end(), [&](const Line& line) { return is_row(line); });
    // Titles can hold two numbers, such as a date. A header below them gives them away.
    const auto has_words = [&](const Line& line) {
      const Fields fields = fields_of(line, layout_.separator);
      return count_numbers(fields) < fields.size();
    };
    for (auto line = lines_.begin(); line != lines_.end() && (line->is_comment || has_words(*line));
         ++line) {
      if (line->is_comment || is_row(*line) || !names_axes(names_in(*line))) continue;
      row = std::find_if(line, lines_.end(), [&](const Line& next) { return is_row(next); });
      if (row == line + 1) break;
    }
    if (row == lines_.end()) refuse_without_rows();
    first_row_ = fields_of(*row, layout_.separator);
    layout_.first_line = row->number;
    layout_.width = first_row_.size();

    auto unexplained = lines_.begin();
    for (auto line = row; line-- != lines_.begin();) {
      const Fields names = names_in(*line);
      // Prose is no header, though it may mention x and y.
      const bool fits =
          names.size() == first_row_.size() ||
          (!line->is_comment && layout_.separator != ' ' && names.size() > first_row_.size());
      const bool is_named =
          names_axes(names) && (fits || (!line->is_comment && layout_.separator != ' '));
      const bool is_plain = fits && !line->is_comment && layout_.header.empty() &&
                            (count_numbers(names) == 0 || is_numbering(*line));
      if (!is_named && !is_plain) continue;
      layout_.header = names;
      layout_.width = names.size();
      layout_.header_line = line->number;
      unexplained = line + 1;
      if (is_named) break;
    }
    for (; unexplained != row; ++unexplained) account_for(*unexplained);
    // R writes no name over its row numbers.
    if (!layout_.header.empty() && layout_.header.size() + 1 == first_row_.size() &&
        first_row_[0] == "1" && row + 1 != lines_.end() &&
        trim(row[1].text).find_first_not_of('"') == trim(row[1].text).find('2')) {
      layout_.header.insert(layout_.header.begin(), "");
      ++layout_.width;
    }
  }

  /// A line above the first point that holds a number may be a point with a fault.
  void account_for(const Line& line) {
    const Fields fields = fields_of(line, layout_.separator);
    const bool starts_as_number =
        line.text.find_first_not_of(" \t+-.") == line.text.find_first_of("0123456789");
    if (line.is_comment) return;
    const auto is_gap = [](std::string_view field) {
      return field.starts_with('#') || field == "NA" || field == "N/A" ||
             lower_case(field) == "null";
    };
    if (layout_.header.empty() && names_axes(names_in(line))) {
      return layout_.warnings.push_back(text_.warning(
          WarningKind::suspect_input, line.number,
          quote(trim(line.text)) + " does not fit the columns, so they were taken in order"));
    }
    if (count_numbers(fields) == 0 && !starts_as_number &&
        (layout_.header.empty() || std::none_of(fields.begin(), fields.end(), is_gap)))
      return;
    const bool is_cut_like_a_row =
        layout_.separator != ' ' ? line.text.find(layout_.separator) != std::string_view::npos &&
                                       (starts_as_number || fields.size() == first_row_.size())
                                 : starts_as_number && fields.size() == first_row_.size();
    if (is_cut_like_a_row || !layout_.header.empty()) {
      layout_.first_line = std::min(layout_.first_line, line.number);
    } else {
      layout_.warnings.push_back(
          text_.warning(WarningKind::skipped_input, line.number,
                        quote(trim(line.text)) + " was taken as a title, not as a point"));
    }
  }

  /// "10,5,5,25" may be four numbers, or two with decimal commas.
  void check_for_split_decimals() {
    const auto may_be_split = [&](const Line& line) {
      const Fields fields = fields_of(line, ',');
      return line.is_comment || line.number < layout_.first_line ||
             (fields.size() >= 4 &&
              line.text.find_first_not_of("0123456789,+- \t") == std::string_view::npos);
    };
    if (layout_.separator != ',' || !layout_.header.empty() || !options_.columns.empty() ||
        options_.with_tangents || options_.decimal_mark == DecimalMark::point ||
        !std::all_of(lines_.begin(), lines_.end(), may_be_split))
      return;
    const std::string cause = "commas cannot both part the columns and mark decimals";
    if (options_.decimal_mark == DecimalMark::comma) text_.fail(layout_.first_line, cause);
    layout_.warnings.push_back(text_.warning(WarningKind::suspect_input, layout_.first_line,
                                             cause + ", so x and y were read as whole numbers"));
  }

  [[noreturn]] void refuse_without_rows() const {
    const auto line = std::find_if(lines_.rbegin(), lines_.rend(),
                                   [](const Line& entry) { return !entry.is_comment; });
    if (line == lines_.rend()) text_.fail(0, "it holds no points");
    text_.fail(line->number,
               "no points were found: " + quote(trim(line->text)) + " is not a row of two numbers");
  }

  [[nodiscard]] std::optional<std::size_t> named_column(std::string_view role) const {
    std::vector<int> fits;
    for (const std::string_view name : layout_.header) fits.push_back(fit_of_name(name, role));
    const auto best = std::max_element(fits.begin(), fits.end());
    if (best == fits.end() || *best == 0) return std::nullopt;
    if ((role != "z" || options_.with_z) && std::count(fits.begin(), fits.end(), *best) > 1) {
      text_.fail(layout_.header_line,
                 fmt::format("several columns could be {}: choose with --columns", role));
    }
    return static_cast<std::size_t>(best - fits.begin());
  }

  [[nodiscard]] std::size_t requested_column(const std::string& wanted) const {
    for (std::size_t i = 0; i < layout_.header.size(); ++i) {
      if (lower_case(layout_.header[i]) == lower_case(trim(wanted))) return i;
    }
    std::size_t number = 0;
    const char* const last = wanted.data() + wanted.size();
    if (std::from_chars(wanted.data(), last, number).ptr == last && number > 0) return number - 1;
    if (const auto column = named_column(lower_case(wanted))) return *column;
    text_.fail(layout_.header_line, "there is no column " + quote(wanted));
  }

  void choose_number_columns() {
    std::vector<std::size_t>& numbers = layout_.numbers;
    const std::size_t wanted = options_.with_tangents ? 4 : 2;
    if (options_.with_z &&
        (options_.with_tangents || (!options_.columns.empty() && options_.columns.size() != 3)))
      throw InvalidArgument("with z, the columns must be three, for x, y and z");
    if (!options_.with_z && !options_.columns.empty() && options_.columns.size() != 2 &&
        options_.columns.size() != 4) {
      throw InvalidArgument("the columns must be two, for x and y, or four, with tx and ty");
    }
    for (const std::string& column : options_.columns) numbers.push_back(requested_column(column));
    if (numbers.size() > wanted) numbers.resize(wanted);

    constexpr std::array<std::string_view, 4> roles{"x", "y", "tx", "ty"};
    while (numbers.size() < wanted) {
      const auto first = named_column(roles.at(numbers.size()));
      const auto second = named_column(roles.at(numbers.size() + 1));
      if (!first || !second) break;
      numbers.insert(numbers.end(), {*first, *second});
    }
    if (numbers.size() < wanted) take_columns_in_order(wanted);
    if (!options_.weight_column.empty())
      numbers.push_back(requested_column(options_.weight_column));
  }

  /// The column that was asked for or is named so, or else the one after a y that has no name.
  void choose_z() {
    const std::vector<std::size_t>& numbers = layout_.numbers;
    std::optional<std::size_t>& z = layout_.z;
    z = options_.columns.empty() ? named_column("z") : requested_column(options_.columns[2]);
    const std::size_t next = numbers[1] + 1;
    if (!z && !names_axes(layout_.header) && next < first_row_.size()) z = next;
    if (!z || (options_.columns.empty() && std::count(numbers.begin(), numbers.end(), *z) > 0))
      text_.fail(layout_.first_line, fmt::format("x and y are columns {} and {}, but no column of "
                                                 "z was found: name it z, or choose with --columns",
                                                 numbers[0] + 1, numbers[1] + 1));
    if (options_.columns.empty() && layout_.header.empty() &&
        count_numbers(first_row_) > numbers.size() + 1) {
      layout_.warnings.push_back(text_.warning(
          WarningKind::suspect_input, layout_.first_line,
          "the first three of its numbers were read as x, y and z: choose with --columns"));
    }
  }

  void take_columns_in_order(std::size_t wanted) {
    std::vector<std::size_t>& numbers = layout_.numbers;
    const std::optional<std::size_t> path = named_column("path");
    const bool may_guess = numbers.empty();
    if (named_column("wkt"))
      text_.fail(layout_.header_line, "a column holds WKT: save that alone, as a .wkt file");
    for (std::size_t i = 0; may_guess && i < first_row_.size() && numbers.size() < wanted; ++i) {
      if (i != path && (is_number(first_row_[i]) || !numbers.empty())) numbers.push_back(i);
    }
    if (numbers.size() < wanted) {
      text_.fail(
          layout_.first_line,
          wanted == 2
              ? "no columns of x and y were found: choose with --columns"
              : "no columns of tangents were found: name them tx and ty, or choose with --columns");
    }
    if (!layout_.header.empty() &&
        count_numbers(first_row_) > wanted + (options_.with_z ? 1 : 0) + (path ? 1 : 0) +
                                        (options_.weight_column.empty() ? 0 : 1)) {
      text_.fail(layout_.header_line,
                 "no columns are named x and y: choose among them with --columns");
    }
  }

  const Text& text_;
  const PointListOptions& options_;
  std::vector<Line> lines_;
  Fields first_row_;

  TableLayout layout_;
};

}  // namespace

TableLayout find_layout(const Text& text, const PointListOptions& options) {
  return LayoutFinder(text, options).find();
}

}  // namespace phspline::io::detail
