#pragma once

// Decoding and cutting up text, for all readers.

#include <cstddef>
#include <string>
#include <string_view>

#include "curve/number_text.hpp"
#include "io/text/code_page.hpp"
#include "phspline/io/file.hpp"
#include "phspline/warning.hpp"

namespace phspline::io::detail {

/// Ends each message about a z that is not used.
inline constexpr std::string_view see_3d = "; for curves in space, see --3d";

/// A file as UTF-8 without a byte-order mark. What is neither UTF-8 nor UTF-16 is taken to be in
/// `code_page`. They all agree on digits, so only names can come out wrong.
class Text {
 public:
  /// @throws FileError if the file is binary.
  explicit Text(const File& file, unsigned code_page = windows_1252);

  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;

  [[nodiscard]] std::string_view view() const { return view_; }

  /// The line, from 1, that holds this byte of `view`.
  [[nodiscard]] std::size_t line_at(std::size_t offset) const;

  [[nodiscard]] FileError fault(std::size_t line, const std::string& cause) const {
    return {name_, line, cause};
  }
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const;
  [[nodiscard]] Warning warning(WarningKind kind, std::size_t line, const std::string& cause) const;

 private:
  std::string name_;
  std::string converted_;
  std::string_view view_;
};

/// Walks through lines that end in any of LF, CR LF and CR.
class LineReader {
 public:
  explicit LineReader(std::string_view text) : rest_(text) {}

  /// Moves to the next line, if there is one.
  bool next();

  /// Adds the following line to this one, if there is one.
  bool extend();

  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t number() const { return number_; }

 private:
  std::string_view rest_;
  std::string_view line_;
  std::size_t number_ = 0;
};

inline bool is_blank(char c) {
  return c == ' ' || c == '\t';
}
inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// Without white space, no-break and zero-width kinds included, at either end.
std::string_view trim(std::string_view text);

std::string lower_case(std::string_view text);

void append_utf8(std::string& out, unsigned code);

/// Valid UTF-8 on one line: control characters become spaces, and stray bytes question marks.
std::string printable(std::string_view text);

/// A piece of the input for a message: printable, short, and in quotes.
std::string quote(std::string_view text);

using phspline::detail::counted;

/// Printable text as a JSON string, in its quotes.
std::string json_string(std::string_view text);

/// Printable text with XML's special characters escaped.
std::string escape_xml(std::string_view text);

}  // namespace phspline::io::detail
