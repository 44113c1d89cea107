#include "io/text/table.hpp"

#include <algorithm>

#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

constexpr std::size_t none = std::string_view::npos;

/// The position of the quote that closes the one `text` starts with. Two in a row are a literal.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != none && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

std::size_t field_end(std::string_view row, std::size_t from, char separator) {
  if (separator != ' ') return std::min(row.find(separator, from), row.size());
  while (from < row.size() && !is_blank(row[from])) ++from;
  return from;
}

/// Cuts off a comment that follows a value and a blank.
bool cut_comment(std::string_view& field) {
  for (std::size_t i = 1; i < field.size(); ++i) {
    if (field[i] == '#' && is_blank(field[i - 1]) && is_digit(trim(field.substr(0, i)).back())) {
      field = trim(field.substr(0, i));
      return true;
    }
  }
  return false;
}

}  // namespace

bool split_row(std::string_view row, char separator, Fields& fields) {
  fields.clear();
  const bool may_have_comment = row.find('#') != none;
  while (!row.empty()) {
    while (!row.empty() && is_blank(row.front()) && (separator == ' ' || row.front() != separator))
      row.remove_prefix(1);
    const std::size_t quote_end = row.starts_with('"') ? closing_quote(row) : 0;
    if (quote_end == none) return false;
    const std::size_t end = field_end(row, quote_end, separator);
    std::string_view field = trim(row.substr(0, end));
    row.remove_prefix(std::min(end + 1, row.size()));

    if (quote_end > 0 && field.size() == quote_end + 1) {
      field = trim(field.substr(1, quote_end - 1));
    } else if (may_have_comment) {
      if (separator == ' ' && field.starts_with('#')) break;
      if (cut_comment(field)) row = {};
    }
    fields.push_back(field);
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return true;
}

std::size_t comment_mark(std::string_view line) {
  if (line.starts_with("//")) return 2;
  // A spreadsheet's error values, such as #N/A and #REF!, stand where a number should.
  for (const std::string_view error :
       {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (line.starts_with(error)) return 0;
  }
  return line.starts_with('#') || line.starts_with('%') || line.starts_with('!') ? 1 : 0;
}

}  // namespace phspline::io::detail
