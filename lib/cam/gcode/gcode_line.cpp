#include "cam/gcode/gcode_line.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include "curve/read_double.hpp"

namespace phspline::detail {

namespace {

/// No machine reaches this far, and sums of such numbers still keep their whole part.
constexpr double largest_word_value = 1e12;

/// A G or M number above this is no code, and would not fit an int.
constexpr double largest_code = 1e6;

char upper(char c) {
  return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}
bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}
bool is_decimal_digit(char c) {
  return c >= '0' && c <= '9';
}
bool is_number_part(char c) {
  return is_decimal_digit(c) || c == '.';
}

int code_of(double value, double scale) {
  return value >= 0 && value <= largest_code ? static_cast<int>(std::lround(scale * value))
                                             : unknown_code;
}

void skip_blanks(std::string_view& text) {
  while (!text.empty() && static_cast<unsigned char>(text.front()) <= ' ') text.remove_prefix(1);
}

std::string_view take_while(std::string_view& text, auto is_wanted) {
  const auto size = static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_wanted) -
                                             text.begin());
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(size);
  return taken;
}

/// Skips to the next word that is outside all brackets.
void skip_expression(std::string_view& text) {
  int depth = 0;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char c = upper(text.front());
    const bool begins_function = text.size() > 1 && is_capital(upper(text[1]));
    if (depth == 0 && ((is_capital(c) && !begins_function) || c == '(' || c == ';')) return;
    if (c == '[' || c == '<' || c == '{') ++depth;
    if (c == ']' || c == '>' || c == '}') depth = std::max(depth - 1, 0);
  }
}

/// All but the standard M codes of mills: 0 to 9, 30, 48 to 73, and 97 to 99 for subprograms.
bool may_have_arguments(int m_code) {
  return m_code > 9 && m_code != 30 && (m_code < 48 || m_code > 73) && (m_code < 97 || m_code > 99);
}

/// The M codes of printers whose axis words name motors or settings. Mills have none from 200 on.
bool has_axes_as_arguments(int m_code) {
  return m_code >= 200 || m_code == 17 || m_code == 18 || m_code == 84 || m_code == 92 ||
         m_code == 114 || m_code == 122 || m_code == 125;
}

/// A script printed a number such as 1e-05, which no controller reads as that.
bool begins_with_exponent(std::string_view rest) {
  return rest.size() > 3 && rest[0] == 'e' && (rest[1] == '-' || rest[1] == '+') &&
         rest.substr(2, 3).find('.') == std::string_view::npos && is_decimal_digit(rest[3]);
}

}  // namespace

double resolution_of(int decimals, double millimetres_per_unit) {
  // Two decimals of a millimetre, or three of an inch, are the fewest that CAM programs print.
  constexpr double coarsest_rounding = 0.03;
  const double step = millimetres_per_unit * std::pow(10.0, -decimals);
  return step <= coarsest_rounding ? step : 0;
}

GcodeLine::GcodeLine(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  skip_blanks(text);
  whole_ = text;
  read_words(text, true);
  if (!is_foreign && !text.empty()) read_m_arguments(text);
  if (is_foreign) find_possible_g_codes();
}

/// Leaves in `text` what follows a fault, or an M word that may have arguments.
void GcodeLine::read_words(std::string_view& text, bool stops_at_m_arguments) {
  for (skip_blanks(text); !text.empty() && !is_foreign; skip_blanks(text)) {
    const char c = upper(text.front());
    if (c == ';' || c == '(') {
      comment = text.substr(
          0, c == ';' ? text.find_first_of("\r\n") : std::min(text.find(')'), text.size() - 1) + 1);
      text.remove_prefix(comment.size());
      ++comment_count;
      continue;
    }
    text.remove_prefix(1);
    if (c == 'O') {
      read_label(std::exchange(text, {}));
    } else if (is_capital(c)) {
      read_word(c, text);
      if (c == 'M' && stops_at_m_arguments && g_codes.empty() &&
          may_have_arguments(m_codes[m_codes.size() - 1]))
        return;
    } else if (c == '#') {
      has_expression = true;
      skip_expression(text);
    } else if (c == '*') {
      has_checksum = true;
      text = {};
    } else {
      is_optional = is_optional || c == '/';
      is_foreign = c != '/' && c != '%';
    }
  }
}

void GcodeLine::read_label(std::string_view text) {
  skip_blanks(text);
  label = text.starts_with('<') ? take_while(text, [](char next) { return next != '>'; })
                                : take_while(text, is_decimal_digit);
  take_while(text, [](char next) { return next == '>' || next == ' ' || next == '\t'; });
  keyword = take_while(text, [](char next) { return is_capital(upper(next)); });
  is_foreign = label.empty();
}

void GcodeLine::read_m_arguments(std::string_view text) {
  const int m_code = m_codes[m_codes.size() - 1];
  GcodeLine arguments;
  std::string_view rest = text;
  arguments.read_words(rest, false);
  const bool is_readable = !arguments.is_foreign && arguments.label.empty();
  const bool may_move = arguments.has_any(letters("XYZ")) && !has_axes_as_arguments(m_code);
  has_command_after_m =
      is_readable && (!arguments.g_codes.empty() ||
                      (!is_message(m_code) && (may_move || !arguments.m_codes.empty())));
  if (has_command_after_m) return read_words(text, false);
  has_feed_after_m = arguments.has('F');
  may_hide_move = is_readable ? may_move : !is_message(m_code);
}

/// LinuxCNC and GRBL ignore blanks even within a number, so they read "G9 1" as G91.
void GcodeLine::find_possible_g_codes() {
  g_codes = {};
  const bool is_macro = whole_.size() < 2 || whole_[0] == '$' || whole_[0] == '_' ||
                        whole_[1] == '_' ||
                        (is_capital(upper(whole_[0])) && is_capital(upper(whole_[1])));
  if (is_macro) return;
  std::string_view text = whole_.substr(0, whole_.find(';'));
  while (!text.empty() && g_codes.size() < most_g_codes) {
    take_while(text, [](char c) { return upper(c) != 'G'; });
    text.remove_prefix(std::min<std::size_t>(text.size(), 1));
    std::string number(
        take_while(text, [](char c) { return is_number_part(c) || c == ' ' || c == '\t'; }));
    std::erase_if(number, std::not_fn(is_number_part));
    double value = 0;
    if (read_double(number.data(), number.data() + number.size(), value).ec == std::errc())
      g_codes.push_back(code_of(value, 10));
  }
}

void GcodeLine::read_word(char letter, std::string_view& rest) {
  skip_blanks(rest);
  const std::string_view start = rest;
  const bool is_negative = rest.starts_with('-');
  if (is_negative || rest.starts_with('+')) rest.remove_prefix(1);
  const std::string_view digits = take_while(rest, is_number_part);
  double value = std::nan("");
  if (!digits.empty()) {
    // Fixed notation only, for E is a word.
    const auto [end, error] =
        read_double(digits.data(), digits.data() + digits.size(), value, Exponent::none);
    is_foreign = error != std::errc() || end != digits.data() + digits.size() ||
                 value > largest_word_value || begins_with_exponent(rest);
    if (is_negative) value = -value;
  } else if (!rest.empty() &&
             std::string_view("#[{").find(rest.front()) != std::string_view::npos) {
    has_expression = true;
    skip_expression(rest);
  } else {
    // G28 takes bare axis letters.
    is_foreign = g_codes.size() != 1 || g_codes[0] != 28_g;
  }

  if (letter == 'G' && g_codes.size() < most_g_codes) return g_codes.push_back(code_of(value, 10));
  if (letter == 'M' && m_codes.size() < most_m_codes) return m_codes.push_back(code_of(value, 1));
  is_foreign = is_foreign || has(letter) || letter == 'G' || letter == 'M';
  present_ |= letters({&letter, 1});
  values_[index(letter)] = value;
  texts_[index(letter)] = start.substr(0, start.size() - rest.size());
}

bool GcodeLine::has_g(int code) const {
  return std::find(g_codes.begin(), g_codes.end(), code) != g_codes.end();
}

int GcodeLine::decimals(std::string_view upper_case) const {
  std::size_t most = 0;
  for (const char letter : upper_case) {
    const std::string_view number = text(letter);
    const std::size_t point = number.find('.');
    if (point != std::string_view::npos)
      most = std::max(most, number.find_last_not_of('0') - point);
  }
  return static_cast<int>(most);
}

bool GcodeLine::calls_macro(std::string_view name) const {
  return whole_.size() >= name.size() &&
         std::equal(name.begin(), name.end(), whole_.begin(),
                    [](char wanted, char found) { return wanted == upper(found); });
}

}  // namespace phspline::detail
