#include "phspline/io/airfoil.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/text/number_reader.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"
#include "phspline/curve/box.hpp"

namespace phspline::io {

using namespace detail;

namespace {

struct Row {
  Point point;
  std::size_t line;
};

using Rows = std::vector<Row>;

/// Tables in old reports put brackets round values that the formula gives but the wing lacks.
std::optional<double> parse_ordinate(std::string_view field) {
  if (field.starts_with('(') && field.ends_with(')')) field = field.substr(1, field.size() - 2);
  return parse_number(
      field, field.find(',') == std::string_view::npos ? DecimalMark::point : DecimalMark::comma);
}

bool is_placeholder(std::string_view field) {
  return field.find_first_not_of(".-") == std::string_view::npos;
}

Fields split_ordinates(std::string_view line) {
  Fields fields;
  for (const char separator : {';', ' ', ','}) {
    split_row(line, separator, fields);
    if (fields.size() >= 2 && parse_ordinate(fields[0]) && !fields[0].ends_with(',')) break;
  }
  return fields;
}

/// It begins as a number, or is two words with decimals, such as "l.000 0.001".
bool looks_like_a_point(std::string_view line, const Fields& fields) {
  if (fields.size() <= 2 && line.find_first_not_of("+-.") == line.find_first_of("0123456789"))
    return true;
  Fields words;
  const auto has_decimals = [](std::string_view word) {
    return word.find('.') != std::string_view::npos && is_digit(word.back());
  };
  return split_row(line, ' ', words) && words.size() == 2 &&
         std::all_of(words.begin(), words.end(), has_decimals);
}

/// The size of the section without its outermost points, so that no typing error counts.
double typical_size(const Rows& rows) {
  const std::size_t outer = 1 + rows.size() / 20;
  double size = 0;
  for (const Eigen::Index axis : {0, 1}) {
    std::vector<double> values;
    for (const Row& row : rows) values.push_back(row.point[axis]);
    std::sort(values.begin(), values.end());
    size = std::max(size, values[values.size() - 1 - outer] - values[outer]);
  }
  return size;
}

class AirfoilReader {
 public:
  explicit AirfoilReader(const File& file) : text_(file) {}

  PointPaths read() && {
    for (LineReader reader(text_.view()); reader.next();)
      read_line(trim(reader.line()), reader.number());
    finish_element();
    if (result_.paths.empty()) text_.fail(0, "it holds no points");
    return std::move(result_);
  }

 private:
  void read_line(std::string_view line, std::size_t number) {
    if (line.empty() || comment_mark(line) > 0) return;
    const Fields fields = split_ordinates(line);
    const std::optional<double> x = fields.size() >= 2 ? parse_ordinate(fields[0]) : std::nullopt;
    const std::optional<double> y = fields.size() >= 2 ? parse_ordinate(fields[1]) : std::nullopt;
    if (x && y) {
      add_row({{*x, *y}, number}, fields);
    } else if (is_label(line)) {
      return;
    } else if (x && is_placeholder(fields[1])) {
      warn(WarningKind::skipped_input, number, "it gives no y, and was left out");
    } else if (looks_like_a_point(line, fields) && (!title_.empty() || !rows_.empty())) {
      text_.fail(number, quote(line) + " is not a pair of numbers");
    } else if (rows_.empty() && result_.paths.empty()) {
      if (title_.empty()) title_ = printable(line);
    } else if (note_line_ == 0) {
      note_line_ = number;
      note_ = line;
    }
  }

  /// The name of a surface, or one count above the points.
  [[nodiscard]] bool is_label(std::string_view line) const {
    const std::string start = lower_case(line.substr(0, 5));
    return !title_.empty() &&
           (start == "upper" || start == "lower" ||
            (rows_.empty() && line.find_first_not_of("0123456789") == std::string_view::npos));
  }

  void add_row(const Row& row, const Fields& fields) {
    if (note_line_ > 0)
      text_.fail(note_line_, quote(note_) + " stands among the points, but is not one");
    if (!row.point.allFinite()) text_.fail(row.line, "the point is not finite");
    // MSES gives its domain as four numbers under the title, and ends an element with 999 999.
    if (rows_.size() == 1 && result_.paths.empty() && first_width_ >= 4 && fields.size() == 2)
      rows_.clear();
    if (rows_.empty()) first_width_ = fields.size();
    if (rows_.size() == 2 && fields.size() > 2 && parse_ordinate(fields[2]))
      warn(WarningKind::skipped_input, row.line, "only the first two columns are used");
    if (row.point == Point(999, 999)) return finish_element();
    rows_.push_back(row);
  }

  void finish_element() {
    if (rows_.empty()) return;
    if (rows_.size() >= 6) {
      reorder_if_lednicer();
      drop_counts();
      drop_far_points();
    }
    if (rows_.empty()) text_.fail(0, "its points are too scattered to be a section");
    if (rows_.size() >= 6) {
      warn_of_spikes();
      start_at_trailing_edge();
    }
    PointPath path{.name = title_};
    Box box;
    for (const Row& row : rows_) {
      path.points.push_back(row.point);
      box.extend(row.point);
    }
    const Point& first = path.points.front();
    const Point& last = path.points.back();
    const double near = 0.1 * box.size().x();
    path.closed =
        rows_.size() > 3 && (last - first).norm() <= near && box.max.x() - first.x() <= near;
    if (path.closed) path.corners = {0, rows_.size() - 1};
    if (!path.closed && rows_.size() >= 6 &&
        std::min(first.x(), last.x()) > box.min.x() + 0.5 * near && (last - first).norm() > near)
      warn(WarningKind::suspect_input, rows_[first.x() < last.x() ? 0 : rows_.size() - 1].line,
           "the section does not come back to its trailing edge, so it was left open");
    result_.paths.push_back(std::move(path));
    rows_.clear();
  }

  /// Lednicer files give two counts, then each surface from the leading edge. The counts are often
  /// wrong, so the surfaces are told apart by where x jumps back.
  void reorder_if_lednicer() {
    const Point counts = rows_.front().point;
    const bool has_counts = counts.minCoeff() >= 2 && counts == counts.array().floor().matrix();
    const auto upper = rows_.begin() + (has_counts ? 1 : 0);
    const double chord = typical_size(rows_);
    const auto jumps_back = [&](const Row& from, const Row& to) {
      return from.point.x() - to.point.x() > 0.5 * chord &&
             (to.point - upper->point).norm() < 0.05 * chord;
    };
    const auto upper_end = std::adjacent_find(upper, rows_.end(), jumps_back);
    if (upper_end == rows_.end() || rows_.back().point.x() - upper->point.x() < 0.5 * chord) return;

    const auto lower = upper_end + 1;
    const Point found(static_cast<double>(lower - upper), static_cast<double>(rows_.end() - lower));
    if (has_counts && found != counts) {
      warn(WarningKind::suspect_input, rows_.front().line,
           fmt::format(
               "it counts {} and {} points, but the surfaces have {} and {}, which were all used",
               counts.x(), counts.y(), found.x(), found.y()));
    }
    std::reverse(upper, lower);
    if (upper_end->point == lower->point) rows_.erase(lower);
    if (has_counts) rows_.erase(rows_.begin());
  }

  /// Some Selig files have Lednicer's line of counts all the same.
  void drop_counts() {
    const Point counts = rows_.front().point;
    if (counts.minCoeff() >= 2 && counts == counts.array().floor().matrix() &&
        std::abs(counts.sum() - static_cast<double>(rows_.size()) + 0.5) < 1 &&
        (rows_[1].point - rows_.back().point).norm() < 0.1 * typical_size(rows_))
      rows_.erase(rows_.begin());
  }

  /// For a section that is listed from its nose and back to it.
  void start_at_trailing_edge() {
    const auto by_x = [](const Row& a, const Row& b) { return a.point.x() < b.point.x(); };
    const auto nose = std::min_element(rows_.begin(), rows_.end(), by_x);
    const auto tail = std::max_element(rows_.begin(), rows_.end(), by_x);
    const double chord = tail->point.x() - nose->point.x();
    const auto is_at_nose = [&](const Row& row) {
      return (row.point - nose->point).norm() < 0.05 * chord;
    };
    if (!is_at_nose(rows_.front()) || !is_at_nose(rows_.back())) return;
    const auto is_blunt = [&](const Row& other) {
      const Vector step = other.point - tail->point;
      return std::abs(step.x()) < 0.2 * std::abs(step.y());
    };
    const Row apex = *tail;
    const bool is_sharp = !is_blunt(tail[-1]) && !is_blunt(tail[1]);
    std::rotate(rows_.begin(), is_blunt(tail[1]) ? tail + 1 : tail, rows_.end());
    if (is_sharp) rows_.push_back(apex);
  }

  void drop_far_points() {
    const double far = 4 * typical_size(rows_);
    Rows kept;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const auto is_far_from = [&](std::size_t other) {
        return other >= rows_.size() || (rows_[other].point - rows_[i].point).norm() > far;
      };
      if (far > 0 && is_far_from(i - 1) && is_far_from(i + 1)) {
        warn(WarningKind::suspect_input, rows_[i].line,
             fmt::format("({}, {}) is far outside the section, and was left out as a typing error",
                         rows_[i].point.x(), rows_[i].point.y()));
      } else {
        kept.push_back(rows_[i]);
      }
    }
    rows_ = std::move(kept);
  }

  void warn_of_spikes() {
    const double chord = typical_size(rows_);
    for (std::size_t i = 1; i + 1 < rows_.size(); ++i) {
      const Vector before = rows_[i].point - rows_[i - 1].point;
      const Vector after = rows_[i + 1].point - rows_[i].point;
      const double shorter = std::min(before.norm(), after.norm());
      const bool is_leading_edge = before.x() <= 0 && after.x() >= 0 &&
                                   std::abs(before.y() + after.y()) > 0.5 * std::abs(before.y());
      if (!is_leading_edge && shorter > 0.02 * chord &&
          before.dot(after) < -0.2 * before.norm() * after.norm()) {
        warn(WarningKind::suspect_input, rows_[i].line,
             "the point sticks out from its neighbours like a typing error, but was kept");
      }
    }
  }

  void warn(WarningKind kind, std::size_t line, const std::string& cause) {
    result_.warnings.push_back(text_.warning(kind, line, cause));
  }

  Text text_;
  std::string title_;
  Rows rows_;
  std::size_t first_width_ = 0;
  std::string_view note_;
  std::size_t note_line_ = 0;
  PointPaths result_;
};

}  // namespace

PointPaths read_airfoil(const File& file) {
  return AirfoilReader(file).read();
}

}  // namespace phspline::io
