#pragma once

#include <string_view>
#include <vector>

namespace phspline::io::detail {

using Fields = std::vector<std::string_view>;

/// Cuts a row into trimmed, unquoted fields, without the empty ones at its end or a comment after
/// them. The separator ' ' stands for any run of blanks. Returns false if a quote is left open.
bool split_row(std::string_view row, char separator, Fields& fields);

/// The length of the mark that makes this trimmed line a comment, or 0.
std::size_t comment_mark(std::string_view line);

}  // namespace phspline::io::detail
