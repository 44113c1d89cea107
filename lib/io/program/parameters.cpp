#include "io/program/parameters.hpp"

#include <algorithm>

#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

/// Without its comments and blanks, in lower case.
std::string bare_words(std::string_view line) {
  std::string words;
  bool is_comment = false;
  for (const char c : lower_case(line)) {
    if (c == ';' && !is_comment) break;
    if (!is_comment && c != '(' && !is_blank(c)) words += c;
    is_comment = c == '(' || (is_comment && c != ')');
  }
  return words;
}

/// Of the parameter that `text` begins with.
std::string_view parameter_name(std::string_view text) {
  return text.substr(0, text.starts_with("#<") ? std::min(text.find('>'), text.size()) + 1
                                               : text.find_first_not_of("0123456789", 1));
}

}  // namespace

std::string_view PlainParameters::resolved(std::string_view line) {
  if (line.find('#') == std::string_view::npos) return line;
  const std::string words = bare_words(line);
  if (words.find('#') == std::string::npos) return line;
  if (const std::size_t equals = words.find('='); equals != std::string::npos) {
    const std::string_view name = parameter_name(std::string_view(words).substr(words.find('#')));
    const std::string value = words.substr(equals + 1);
    if (words.find('#') + name.size() != equals || value.find('=') != std::string::npos) {
      values_.clear();
    } else if (value.find_first_not_of("+-.0123456789") == std::string::npos) {
      values_[std::string(name)] = value;
    } else {
      values_.erase(std::string(name));
    }
    return line;
  }
  line_.clear();
  for (std::string_view rest = words; !rest.empty();) {
    const std::string_view word = rest[0] == '#' ? parameter_name(rest) : rest.substr(0, 1);
    const auto known = values_.find(word);
    line_ += known != values_.end() ? known->second : word;
    rest.remove_prefix(word.size());
  }
  return line_;
}

}  // namespace phspline::io::detail
